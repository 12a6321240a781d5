//! What is known of the columns that give forecasts as distributions.

use crate::read::naming::{LevelScale, Property};
use std::collections::HashMap;

/// A column with the role `Given`.
#[derive(Clone, Default)]
pub(crate) struct GivenColumn {
    /// The model that the heading names. It is empty if only the rows or the file's name tell the model.
    pub model: String,
    /// The family that the heading names.
    pub family: Option<String>,
    /// What the column's numbers are. It is `None` if each row says so, in the columns with the role `Property`.
    pub property: Option<Property>,
}

/// What a layout knows of its given forecasts, beside the roles of its columns.
#[derive(Default)]
pub(crate) struct GivenLayout<'a> {
    /// The column that names each row's family.
    pub family_column: Option<usize>,
    /// How the levels of quantiles are written, if they stand in cells.
    pub levels: LevelScale,
    /// The model that each file's path names, by the name of its table.
    pub file_models: HashMap<&'a str, String>,
    /// The model of a lone set of summaries, which are read in the place of members.
    pub summarised_model: Option<String>,
}

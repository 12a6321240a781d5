//! One row of a table of given forecasts, with what its cells say about its values.

use crate::read::format::Record;
use crate::read::join::keyed::{KeyedTable, Origin, Row};
use crate::read::naming::{LevelScale, NamedFamily, Property, PropertyName, Spelling};

pub(super) struct GivenRow<'a> {
    pub table: &'a KeyedTable<'a>,
    pub keys: &'a Row,
    pub record: &'a Record,
    pub origin: Origin,
    /// The index of its case among those of all given forecasts.
    pub case: usize,
    /// The model that its cell or its file names. Like `family`, it may be empty.
    pub model: &'a str,
    pub family: &'a str,
    pub in_cells: &'a RowProperty,
}

/// What the columns with the role `Property` say about a row's value.
pub(super) struct RowProperty {
    pub property: Option<Property>,
    /// The model, if the cell names it too, as nn_q10 does.
    pub model: String,
}

impl RowProperty {
    /// Reads the cell that names a row's property, or a hub's output type with its id.
    pub fn parse(cells: &[&str], family: &str, levels: LevelScale) -> Self {
        let plain = |property| Self { property, model: String::new() };
        match cells {
            ["quantile", level] => plain(levels.quantile(level)),
            ["cdf", threshold] => {
                plain(threshold.parse().ok().filter(|own: &f64| own.is_finite()).map(Property::Below))
            }
            ["sample", _] => plain(Some(Property::Sample)),
            [_] if NamedFamily::parse(family) == Some(NamedFamily::Samples) => plain(Some(Property::Sample)),
            [name] => PropertyName::parse(name).map_or(plain(None), |PropertyName { spelling, rest, .. }| {
                let parameter = spelling.as_numbered_parameter().filter(|_| !family.is_empty());
                let property = parameter.or_else(|| match spelling {
                    Spelling::Plain(property) => Some(property),
                    Spelling::Level { digits, .. } => levels.quantile(&digits),
                });
                Self { property, model: rest }
            }),
            _ => plain(None),
        }
    }
}

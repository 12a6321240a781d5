//! What a NetCDF or Parquet file declares about its columns, so that it need not be guessed.
use crate::data::Timing;

#[derive(Clone)]
pub(crate) struct Schema {
    /// The name of the file format, such as "Parquet".
    pub format: &'static str,
    pub headings: Vec<String>,
    /// What each column holds. The list is empty if the file gives only the columns' names.
    pub declared: Vec<Declared>,
    /// Whether the table's stations are the points of a grid.
    pub is_grid: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Declared {
    pub content: Content,
    pub unit: Option<String>,
    pub legend: Option<String>,
    /// What the column's values mean in time, if the file says so.
    pub timing: Option<Timing>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Content {
    ValidTime,
    IssueTime,
    Lead,
    Station,
    /// A further name or id of the station.
    OtherName,
    Position,
    Member {
        variable: String,
        member: String,
    },
    /// The observation of the forecasts in the same row.
    Observation,
    /// A measured quantity in a table that holds no forecasts.
    Measurement,
    /// A quantity that stands beside an ensemble, but is neither a member nor called its observation.
    Spare,
    /// The file does not say what the column holds, so that is guessed from its name and values.
    Unstated,
}

impl From<Content> for Declared {
    fn from(content: Content) -> Self {
        Self { content, unit: None, legend: None, timing: None }
    }
}

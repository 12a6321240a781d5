//! The series of one study.

use super::dataset::Dataset;
use super::export;
use std::io;
use std::path::PathBuf;

/// Forecasts at one or more lead times. Each pair of lead time and hour of the day is a series, which is fitted alone.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Leads {
    /// The series, in order of lead time and hour. There is at least one.
    pub(crate) series: Vec<Dataset>,
    /// The names of all members that occur in any series.
    pub(crate) member_names: Vec<String>,
    /// Whether tables name each row's series. They do, unless the data are a single [`Dataset`], as [`crate::read()`]
    /// gives.
    pub(crate) is_by_lead: bool,
    pub(crate) notes: Vec<String>,
    /// The last of the notes, which put the table in doubt.
    pub(crate) warnings: Vec<String>,
    /// The files that the series were read from, which no result may overwrite.
    #[serde(skip)]
    pub(crate) inputs: Vec<PathBuf>,
}

impl Leads {
    /// Sentences on how the files were read, as [`Dataset::notes`] has them.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The reasons to doubt that the files were read rightly, each with its remedy. The notes end with them too.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Writes `time,lead_hours,station,obs,<members>,<given forecasts>`, which [`read_leads`](crate::read_leads) gives
    /// back unchanged.
    pub fn write_csv(&self, output: impl io::Write) -> io::Result<()> {
        export::clean_by_lead(output, &self.series, &self.member_names)
    }
}

impl From<Dataset> for Leads {
    fn from(dataset: Dataset) -> Self {
        Self {
            member_names: dataset.member_names.clone(),
            notes: dataset.notes.clone(),
            warnings: dataset.warnings.clone(),
            inputs: dataset.inputs.clone(),
            is_by_lead: false,
            series: vec![dataset],
        }
    }
}

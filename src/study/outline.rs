//! A study as a whole: its series, each with its backtest.

use super::backtest::Backtest;
use crate::{Error, Settings};

/// Which series a study has, and under which numbers the scheduler keeps their backtests.
pub(crate) struct Outline {
    /// The series in order of lead time and hour. At least one has a backtest.
    pub series: Vec<SeriesOutline>,
    /// The settings as they were given.
    pub settings: Settings,
    /// The members of any series.
    pub member_names: Vec<String>,
    /// Whether results name their series.
    pub is_by_lead: bool,
}

pub(crate) struct SeriesOutline {
    pub lead_hours: Option<f64>,
    pub valid_hour: Option<u8>,
    /// The number of its backtest, or why there is none.
    pub backtest: Result<u32, Error>,
}

/// An outline with its backtests at hand. All have the same methods.
pub(crate) struct StudyResults<'a> {
    pub outline: &'a Outline,
    pub backtests: Vec<&'a Backtest>,
}

impl Outline {
    pub fn backtests(&self) -> impl Iterator<Item = u32> {
        self.series.iter().filter_map(|series| series.backtest.as_ref().ok().copied())
    }

    /// Names a series, with its hour where another has the same lead time.
    pub fn label(&self, series: usize) -> String {
        let SeriesOutline { lead_hours, valid_hour, .. } = self.series[series];
        let is_shared = self.series.iter().filter(|other| other.lead_hours == lead_hours).count() > 1;
        let lead = lead_hours.map(|hours| format!("{} h", (100.0 * hours).round() / 100.0));
        let hour = valid_hour.filter(|_| is_shared).map(|hour| format!("{hour:02} UTC"));
        lead.into_iter().chain(hour).collect::<Vec<_>>().join(" at ")
    }
}

impl StudyResults<'_> {
    /// Settings that repeat the study. What was chosen for each series by itself stays open.
    pub fn settings(&self) -> Settings {
        let given = &self.outline.settings;
        let mut filled = self.backtests[0].settings().clone();
        if self.outline.is_by_lead {
            filled.read.lead_hours = given.read.lead_hours;
            filled.window = given.window;
            filled.coverage = given.coverage;
        }
        filled
    }
}

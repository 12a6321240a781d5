//! The runs of one study: one for each series.

use super::run::Backtest;
use crate::{Error, Settings};

pub(crate) struct Lineup {
    /// One per series, in order of lead time and hour. At least one has a run.
    pub slots: Vec<Slot>,
    /// As they were given.
    pub settings: Settings,
    /// Those of any series.
    pub member_names: Vec<String>,
    /// Whether results name their series.
    pub is_by_lead: bool,
}

pub(crate) struct Slot {
    pub lead_hours: Option<f64>,
    pub valid_hour: Option<u8>,
    /// Its number in the session, or why there is none.
    pub run: Result<u32, Error>,
}

/// A lineup with its runs at hand. All have the same methods.
pub(crate) struct StudyResults<'a> {
    pub lineup: &'a Lineup,
    pub all: Vec<&'a Backtest>,
}

impl Lineup {
    pub fn runs(&self) -> impl Iterator<Item = u32> {
        self.slots.iter().filter_map(|slot| slot.run.clone().ok())
    }

    /// Names a series, with its hour where another has the same lead time.
    pub fn label(&self, series: usize) -> String {
        let Slot { lead_hours, valid_hour, .. } = self.slots[series];
        let is_shared = self.slots.iter().filter(|other| other.lead_hours == lead_hours).count() > 1;
        let lead = lead_hours.map(|hours| format!("{} h", (100.0 * hours).round() / 100.0));
        let hour = valid_hour.filter(|_| is_shared).map(|hour| format!("{hour:02} UTC"));
        lead.into_iter().chain(hour).collect::<Vec<_>>().join(" at ")
    }
}

impl StudyResults<'_> {
    /// Settings that repeat the study. What was chosen for each series by itself stays open.
    pub fn settings(&self) -> Settings {
        let (given, mut filled) = (&self.lineup.settings, self.all[0].plan.settings.clone());
        if self.lineup.is_by_lead {
            (filled.read.lead_hours, filled.window, filled.coverage) =
                (given.read.lead_hours, given.window, given.coverage);
        }
        filled
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        self.all.iter().map(|run| run.progress()).sum::<f64>() / self.all.len() as f64
    }
}

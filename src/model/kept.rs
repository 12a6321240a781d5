//! One method, fitted to each series of a study.

use super::layout::Layout;
use crate::Error;
use crate::data::{Day, lag_in_days};
use crate::methods::{Forecaster, Method, Sites};
use crate::study::{FittedSeries, PendingFit, Scheduler};
use serde::{Deserialize, Serialize};

/// Its fields and theirs, by their names, are the format of the model file.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct KeptModel {
    /// The id of a method, or of a component such as `tn:local`.
    pub method: String,
    /// The seed that breaks ties among the members of scenarios.
    pub seed: u32,
    /// The options with which the training files were read, as a settings file has them.
    pub reading: String,
    /// Whether it was fitted to whole runs, and not to one chosen lead time.
    pub is_by_lead: bool,
    /// The series are in order of lead time and hour. There is at least one.
    pub series: Vec<KeptSeries>,
    pub notes: Vec<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct KeptSeries {
    pub layout: Layout,
    pub forecaster: Forecaster,
    pub sites: Sites,
}

impl KeptSeries {
    /// The first date whose forecast could know every observation that was trained on.
    pub fn first_day(&self) -> Day {
        Day(self.layout.observed[1].0 + lag_in_days(self.layout.lead_hours))
    }
}

impl KeptModel {
    /// Gathers the models of a fit whose scheduler is done.
    pub fn new(pending: &PendingFit, scheduler: &Scheduler) -> Result<Self, Error> {
        let kept = |FittedSeries { record, lead_hours, first_day, forecaster, sites }| KeptSeries {
            layout: Layout::of(&record, lead_hours, first_day),
            forecaster,
            sites,
        };
        Ok(Self {
            method: pending.id.clone(),
            seed: pending.settings.seed,
            reading: serde_json::to_string(&pending.settings.read).map_err(|_| Error::internal())?,
            is_by_lead: pending.is_by_lead,
            series: pending.finish(scheduler).map(|fitted| fitted.map(kept)).collect::<Result<_, _>>()?,
            notes: pending.notes.clone(),
        })
    }

    pub fn family(&self) -> Method {
        Method::of_id(&self.method).unwrap_or(Method::Raw)
    }

    /// The last date that any series has learnt from.
    pub fn last_observed(&self) -> Day {
        self.series.iter().map(|series| series.layout.observed[1]).max().unwrap_or(Day(0))
    }

    /// A sentence on what the model is.
    pub fn description(&self) -> String {
        let (first, last) = (&self.series[0].layout, &self.series[self.series.len() - 1].layout);
        let unit = first.unit.as_ref().map(|unit| format!(" in {unit}")).unwrap_or_default();
        let stations = match self.series.iter().map(|series| series.layout.stations.len()).max() {
            Some(1) => "1 station".to_owned(),
            count => format!("{} stations", count.unwrap_or_default()),
        };
        let leads = match first.lead_hours == last.lead_hours {
            true => format!("a lead time of {} h", first.lead_hours),
            false => format!("lead times of {} to {} h", first.lead_hours, last.lead_hours),
        };
        let (method, variable) = (&self.method, first.variable.spoken());
        format!(
            "The model is {method}, for {variable}{unit} at {stations} and {leads}. It has learnt from observations of {} to {}.",
            first.observed[0],
            self.last_observed()
        )
    }
}

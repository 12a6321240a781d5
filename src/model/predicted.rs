//! What a kept model forecasts for new runs.

use crate::data::Dataset;
use crate::methods::Issued;
use crate::verify::scenarios::{coupled, even_quantiles};

pub(crate) struct Predicted {
    /// The id of the model's method.
    pub method: String,
    pub seed: u32,
    /// The new cases of each series, as the model has arranged them. There is at least one.
    pub series: Vec<Dataset>,
    /// The forecasts are in order of time, lead time and station. There is at least one.
    pub(super) forecasts: Vec<CaseForecast>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

pub(super) struct CaseForecast {
    pub series: usize,
    pub case: usize,
    pub issued: Issued,
}

/// One forecast, with the case that it is for.
#[derive(Clone, Copy)]
pub(crate) struct PredictedCase<'a> {
    pub dataset: &'a Dataset,
    pub case: usize,
    pub issued: &'a Issued,
}

impl Predicted {
    pub fn cases(&self) -> impl Iterator<Item = PredictedCase<'_>> + Clone {
        self.forecasts.iter().map(|own| PredictedCase {
            dataset: &self.series[own.series],
            case: own.case,
            issued: &own.issued,
        })
    }

    /// The members of any series.
    pub fn member_names(&self) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for dataset in &self.series {
            let new: Vec<String> = dataset.member_names.iter().filter(|name| !names.contains(name)).cloned().collect();
            names.extend(new);
        }
        names
    }
}

impl PredictedCase<'_> {
    pub fn lead_hours(&self) -> f64 {
        self.dataset.lead_hours.unwrap_or_default()
    }

    /// The start of its run, in minutes since the start of 1970.
    pub fn issue(&self) -> i32 {
        self.dataset.issue(self.case, self.lead_hours())
    }

    pub fn station(&self) -> &str {
        self.dataset.station(self.case)
    }

    /// The calibrated members, in the order of the raw ones.
    pub fn scenarios(&self, seed: u32) -> Vec<f64> {
        let present = self.dataset.members(self.case).filter(|member| !member.is_nan()).count();
        let quantiles = self.issued.prediction.with(|prediction| even_quantiles(prediction, present));
        coupled(
            self.dataset,
            self.case,
            &quantiles,
            &mut self.dataset.stream(self.case, self.lead_hours(), seed, "ties"),
        )
    }
}

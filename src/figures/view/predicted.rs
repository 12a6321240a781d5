//! A kept model's forecasts, station by station.

use super::meteogram::{Meteogram, Step};
use crate::math::sample::round_upper_decile;
use crate::model::{Predicted, PredictedCase};
use crate::verify::LEVELS;
use std::collections::BTreeMap;

/// The latest run at each station. Without a `threshold`, one is chosen that about a tenth of the members exceed.
pub(crate) fn latest_runs(predicted: &Predicted, threshold: Option<f64>) -> Vec<Meteogram> {
    let members = || predicted.cases().flat_map(|own| own.dataset.members(own.case)).collect::<Vec<_>>();
    let threshold = threshold.unwrap_or_else(|| round_upper_decile(&members()));
    let mut of_stations: BTreeMap<&str, Vec<PredictedCase>> = BTreeMap::new();
    predicted.cases().for_each(|own| of_stations.entry(own.dataset.station(own.case)).or_default().push(own));
    let member_names = predicted.member_names();
    let latest_run = |(station, mut cases): (&str, Vec<PredictedCase>)| {
        let issue = cases.iter().map(PredictedCase::issue).max().unwrap_or_default();
        cases.retain(|own| own.issue() == issue);
        Meteogram {
            id: predicted.method.clone(),
            station: station.into(),
            has_hours: cases[0].dataset.time_of_day.is_some(),
            runs: vec![[issue, cases[0].dataset.minutes(cases[0].case)]],
            run: 0,
            steps: cases.iter().map(|own| step(own, threshold, &member_names)).collect(),
            threshold,
        }
    };
    of_stations.into_iter().map(latest_run).collect()
}

fn step(own: &PredictedCase, threshold: f64, member_names: &[String]) -> Step {
    let &PredictedCase { dataset, case, issued } = own;
    let (quantiles, chances) = issued
        .prediction
        .with(|prediction| (prediction.quantiles(LEVELS), [threshold, 0.0].map(|amount| 1.0 - prediction.cdf(amount))));
    Step {
        minutes: dataset.minutes(case),
        lead_hours: own.lead_hours(),
        observation: dataset.observations[case],
        members: dataset.among(member_names, dataset.members(case).collect()),
        scenarios: Vec::new(),
        quantiles,
        chances,
        is_unobserved_site: issued.is_unobserved_site,
    }
}

//! Makes observed precipitation comparable with the forecasts: zero on a dry day, and the total of a whole forecast
//! step.

use super::pairing::own_reports;
use super::reports::AllReports;
use crate::math::sample::mean;
use crate::read::join::forecasts::accumulation::steps;
use crate::read::join::forecasts::ensemble::Ensemble;
use crate::read::remark::{Answer, Remark};
use crate::read::similarity::mean_of_present;
use crate::read::words::counted;

/// The value that some services write for a day without precipitation.
const DRY_MARK: f64 = -1.0;
/// The factor by which a model's amounts may differ from a gauge's.
const LARGEST_BIAS: f64 = 2.5;
/// Dry days are common, so a mark for them occurs at least once in this many observations.
const OBSERVATIONS_PER_MARK: usize = 10;
/// Fewer marks than this can fall on dry forecasts by chance.
const FEWEST_MARKS: usize = 5;
/// Marked days must be forecast less than this share of the other days' amount, which missing days would not be.
const DRY_FORECAST_SHARE: f64 = 0.5;

/// Adjusts the observed amounts. If any changes, `reports` is replaced by the observations that the cases now have.
pub(crate) fn settle(ensemble: &mut Ensemble, reports: &mut AllReports) -> Vec<Remark> {
    let remarks = Vec::from_iter(sum_over_steps(ensemble, reports).into_iter().chain(zero_dry_marks(ensemble)));
    if !remarks.is_empty() {
        *reports = AllReports::new(vec![own_reports(ensemble)]);
    }
    remarks
}

fn mean_forecast(ensemble: &Ensemble, is_counted: impl Fn(usize) -> bool) -> f64 {
    let cases = (0..ensemble.cases.len()).filter(|&case| is_counted(case));
    mean(cases.map(|case| mean_of_present(ensemble.members(case))).filter(|mean| !mean.is_nan()))
}

/// Adds up frequent reports over each forecast step, if that fits the forecasts' size better. Forecasts six hours apart
/// may be amounts of six hours or of the last hour.
fn sum_over_steps(ensemble: &mut Ensemble, reports: &AllReports) -> Option<Remark> {
    let (steps, gaps) = (steps(ensemble), reports.gaps());
    if steps.len() < 2 || !ensemble.has_hours || ensemble.unit.is_some_and(|unit| unit.is_rate()) {
        return None;
    }
    let total = |index: usize| {
        let case = ensemble.cases[index];
        let (step, gap) = (steps[&case.lead_minutes?], *gaps.get(&case.station)?);
        (step > gap).then(|| reports.total(case.station, case.minutes(), step, gap))
    };
    let totals: Vec<Option<f64>> = (0..ensemble.cases.len()).map(total).collect();
    let is_compared = |case: usize| totals[case].is_some_and(|total| !(total + ensemble.observations[case]).is_nan());
    let compared = || (0..totals.len()).filter(|&case| is_compared(case));
    let forecast = mean_forecast(ensemble, is_compared);
    let misfit = |observed: f64| libm::log(observed / forecast).abs();
    let of_totals = misfit(mean(compared().filter_map(|case| totals[case])));
    let of_last_reports = misfit(mean(compared().map(|case| ensemble.observations[case])));
    let totals_fit = of_totals < of_last_reports.min(libm::log(LARGEST_BIAS));
    totals_fit.then(|| {
        for (observation, total) in ensemble.observations.iter_mut().zip(&totals) {
            *observation = total.unwrap_or(*observation);
        }
        Remark::new(
            "The observations come more often than the forecasts' steps, and are added up over each step, which fits \
             the forecast amounts. A step that lacks a report has no observation.",
        )
    })
}

/// Reads -1 as zero if it falls mostly on days that were forecast dry. A missing value would fall on wet days as often
/// as on dry ones.
fn zero_dry_marks(ensemble: &mut Ensemble) -> Option<Remark> {
    let is_marked = |case: usize| ensemble.observations[case] == DRY_MARK;
    let marked = (0..ensemble.cases.len()).filter(|&case| is_marked(case)).count();
    let observed = ensemble.observations.iter().filter(|value| !value.is_nan()).count();
    let when_unmarked = mean_forecast(ensemble, |case| ensemble.observations[case] >= 0.0);
    let means_dry = marked >= (observed / OBSERVATIONS_PER_MARK).max(FEWEST_MARKS)
        && mean_forecast(ensemble, is_marked) < DRY_FORECAST_SHARE * when_unmarked;
    means_dry.then(|| {
        ensemble.observations.iter_mut().filter(|value| **value == DRY_MARK).for_each(|value| *value = 0.0);
        let text = format!("Read as 0: {} of -1, as little was forecast for them.", counted(marked, "observation"));
        let answer = Answer::new("It marks a missing value", "missing", "-1");
        Remark::new(text).offer("If -1 marks a missing value, set --missing=-1.", [answer])
    })
}

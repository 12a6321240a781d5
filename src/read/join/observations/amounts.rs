//! Makes observed precipitation comparable with the forecasts: zero on a dry day, and the total of a whole forecast
//! step.

use super::pairing::own_reports;
use super::reports::AllReports;
use crate::data::MINUTES_PER_DAY;
use crate::math::sample::mean;
use crate::read::join::forecasts::accumulation::{Periods, add_up, steps};
use crate::read::join::forecasts::ensemble::Ensemble;
use crate::read::remark::{Answer, Remark};
use crate::read::similarity::mean_of_present;
use crate::read::words::counted;

/// The value that some services write for a day without precipitation.
const DRY_MARK: f64 = -1.0;
/// The factor by which a model's amounts may differ from a gauge's.
const LARGEST_BIAS: f64 = 2.5;
/// A model that is merely too dry seldom falls short of a gauge by this factor.
const LEAST_UNSTATED_RATIO: f64 = 1.7;
/// Dry days are common, so a mark for them occurs at least once in this many observations.
const OBSERVATIONS_PER_MARK: usize = 10;
/// Fewer marks than this can fall on dry forecasts by chance.
const FEWEST_MARKS: usize = 5;
/// Marked days must be forecast less than this share of the other days' amount, which missing days would not be.
const DRY_FORECAST_SHARE: f64 = 0.5;

/// The minutes that the amounts of each side cover.
pub(crate) struct AmountPeriods<'a> {
    pub forecasts: &'a Periods,
    /// Whether the files state the forecasts' period, which is otherwise taken to be their step.
    pub are_stated: bool,
    /// The observations' period, if the user set it.
    pub given: Option<i32>,
    /// The observations' period, if their files state it.
    pub stated: Option<i32>,
}

/// Brings both sides' amounts to one period. If an observation changes, `reports` is replaced by those that the cases
/// now have.
pub(crate) fn settle(ensemble: &mut Ensemble, reports: &mut AllReports, periods: &AmountPeriods) -> Vec<Remark> {
    let mut remarks = Vec::from_iter(sum_over_steps(ensemble, reports).into_iter().chain(zero_dry_marks(ensemble)));
    if !remarks.is_empty() {
        *reports = AllReports::new(vec![own_reports(ensemble)]);
    }
    remarks.extend(match_longer_period(ensemble, reports, periods));
    remarks
}

/// Adds up the forecasts' steps where a gauge's total covers several of them, or warns that it may.
fn match_longer_period(ensemble: &mut Ensemble, reports: &AllReports, periods: &AmountPeriods) -> Option<Remark> {
    let between_reports = || reports.gaps().into_values().min().filter(|&gap| gap <= MINUTES_PER_DAY && gap % 60 == 0);
    let observed = periods.given.or(periods.stated).or_else(between_reports)?;
    let step = periods.forecasts.usual();
    let has_steps = ensemble.has_hours && ensemble.leads().len() > 1;
    if observed <= step || !(has_steps || periods.are_stated || periods.given.is_some()) {
        return None;
    }
    let [hours, step_hours] = [observed, step].map(|minutes| f64::from(minutes) / 60.0);
    let is_known = periods.given.is_some() || periods.stated.is_some() && periods.are_stated;
    // Forecasts every six hours may be totals of a whole day already, so a period that is not known must fit.
    if !is_known && !fits_longer_period(ensemble, f64::from(observed) / f64::from(step), periods.stated.is_some()) {
        return None;
    }
    if periods.given.or(periods.stated).is_none() {
        let text = format!(
            "The observations come every {hours} hours, and are as large as totals of that period, but the forecasts \
             are for steps of {step_hours} hours."
        );
        let answer = Answer::new(format!("They are totals of {hours} hours"), "observation_period", observed / 60);
        let advice = format!("--observation-period {hours} adds the steps up to match.");
        return Some(Remark::new(text).offer(advice, [answer]).warning());
    }
    let own_step = steps(ensemble).into_values().next_back();
    if !has_steps || own_step != Some(step) || ensemble.summarised_by.is_some() || !ensemble.given.is_empty() {
        let text = format!(
            "The observations are totals of {hours} hours, a longer period than the forecasts' {step_hours}, and those \
             cannot be added up. Give the members at every step of each run, or observations of the same period."
        );
        return Some(Remark::new(text).warning());
    }
    add_up(ensemble, observed);
    Some(Remark::new(format!(
        "The observations are totals of {hours} hours, so the forecasts' steps are added up to match."
    )))
}

/// Whether the observations are nearer in size to the forecasts times `steps` than to the forecasts themselves.
fn fits_longer_period(ensemble: &Ensemble, steps: f64, is_stated: bool) -> bool {
    let is_observed = |case: usize| ensemble.observations[case] >= 0.0;
    let observed: Vec<f64> = ensemble.observations.iter().copied().filter(|&y| y >= 0.0).collect();
    let ratio = mean(observed.iter().copied()) / mean_forecast(ensemble, is_observed);
    // Without a word from the files, a model's own bias must be ruled out as well.
    ratio > steps.sqrt() && (is_stated || ratio > LEAST_UNSTATED_RATIO)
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

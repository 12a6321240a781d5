//! Decides the variable's bounds, and deals with observations that lie beyond them.

use super::forecasts::ensemble::Ensemble;
use crate::data::Variable;
use crate::distribution::Bounds;
use crate::read::options::ReadOptions;
use crate::read::remark::{Answer, ReadResult, Refusal, Remark};
use crate::read::words::quoted;

/// An observation that is no further beyond a bound than this lies on it, and was only blurred by packing.
const PACKING_NOISE: f64 = 0.05;
/// The slack below zero for radiation, in W/m². Pyranometers read below zero on clear nights.
const THERMAL_OFFSET: f64 = 20.0;
/// The slack beyond two finite bounds, as a share of their range. Hygrometers read above 100% in fog.
const OVERSHOOT: f64 = 0.05;
/// A number beyond this is read as a fill value, and so cannot be a bound.
const LARGEST_BOUND: f64 = 1e15;
/// Fractions may overshoot 1 up to here, and percentages go far beyond.
const LARGEST_FRACTION: f64 = 1.5;
/// Oktas may overshoot 8 up to here, and percentages go far beyond.
const LARGEST_OKTA: f64 = 8.5;

pub(super) fn given(options: &ReadOptions) -> ReadResult<Option<Bounds>> {
    let Some(text) = &options.bounds else { return Ok(None) };
    let end = |text: &str, open: f64| match text.trim() {
        "" => Some(open),
        number => number.parse().ok().filter(|end: &f64| end.abs() < LARGEST_BOUND || *end == open),
    };
    let ends = text.split_once(',').and_then(|(low, high)| end(low, f64::NEG_INFINITY).zip(end(high, f64::INFINITY)));
    match ends {
        Some((low, high)) if low < high => Ok(Some(Bounds { low: low + 0.0, high })),
        _ => Err(Refusal::new(format!(
            "--bounds: {} is not LOW,HIGH with LOW below HIGH, as in 0,100. Either may be empty.",
            quoted(text)
        ))),
    }
}

/// The variable's usual bounds, unless the values show that humidity or cloud is not in percent.
pub(super) fn usual(variable: Variable, ensemble: &Ensemble) -> (Bounds, Option<Remark>) {
    if !matches!(variable, Variable::Humidity | Variable::Cloud) {
        return (variable.bounds(), None);
    }
    let highest = ensemble.forecasts.iter().copied().fold(0.0, f64::max);
    let observed = || ensemble.observations.iter().filter(|value| !value.is_nan());
    // Only most observations need fit, since an okta of 9 is a hidden sky and a few values may be markers.
    let stay_below =
        |limit: f64| highest <= limit && 2 * observed().filter(|&&y| y > limit).count() <= observed().count();
    let (high, unit) = match variable {
        _ if stay_below(LARGEST_FRACTION) => (1.0, "fractions"),
        Variable::Cloud if stay_below(LARGEST_OKTA) => (8.0, "oktas"),
        _ => return (variable.bounds(), None),
    };
    let remark =
        Remark::new(format!("No member exceeds {highest}, so the values are taken as {unit}, from 0 to {high}."))
            .offer("If they are not, set --bounds.", [Answer::new("They are in percent", "bounds", "0,100")]);
    (Bounds { low: 0.0, high }, Some(remark))
}

/// Clamps an observation to the bounds. Returns `None` if it is too far beyond them to be believed.
pub(super) fn within(bounds: Bounds, variable: Variable, observation: f64) -> Option<f64> {
    let slack = match bounds.high - bounds.low {
        range if range.is_finite() => OVERSHOOT * range,
        _ if variable == Variable::Radiation => THERMAL_OFFSET,
        _ => PACKING_NOISE,
    };
    let nearest = bounds.clamp(observation);
    (observation.is_nan() || (observation - nearest).abs() <= slack).then_some(nearest)
}

/// The reason, for the report, why a row with an observation out of bounds is left out.
pub(super) fn objection(bounds: Bounds, variable: Variable) -> String {
    match bounds.ends() {
        [Some(0.0), None] => format!("a negative observation of {}", variable.spoken()),
        [Some(low), Some(high)] => format!("an observation outside {low} to {high}"),
        [Some(low), None] => format!("an observation below {low}"),
        [None, _] => format!("an observation above {}", bounds.high),
    }
}

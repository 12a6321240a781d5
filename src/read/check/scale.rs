//! Notices that forecasts and observations are in different units, and says which.

use crate::data::{Unit, Variable};
use crate::math::CompactSort;
use crate::read::join::Joined;
use crate::read::remark::{Answer, Remark};
use crate::read::similarity::Size;

/// With fewer pairs than this, only a gross difference counts.
const PAIRS_TO_JUDGE: usize = 10;
/// A model's bias explains a mismatch below this.
const LEAST_MISMATCH: f64 = 1.0;
/// With few pairs, the weather alone can explain a mismatch below this.
const GROSS_MISMATCH: f64 = 4.0;
/// Other units are proposed only if they bring the mismatch well within what a bias explains.
const FITTING_MISMATCH: f64 = 0.6;
/// A mismatch above this deserves a remark even if no pair of units explains it.
const UNEXPLAINED_MISMATCH: f64 = 2.0;
/// With this many pairs, the weather explains little, and a mismatch of `SURE_MISMATCH` deserves one.
const PAIRS_FOR_ANY_FACTOR: usize = 50;
const SURE_MISMATCH: f64 = 1.1;
/// Only the likeliest pairs of units are offered, to keep the choice short.
const OFFERED_UNITS: usize = 3;
/// The logarithm of a ratio is capped, since a size of zero or of the other sign gives no finite one.
const LARGEST_LOG_FACTOR: f64 = 99.0;
/// Forecasts in the right unit vary within this factor of the observations.
const VARIATION_BIAS: f64 = 3.0;
/// A model's wind is taken to be right within this factor, which is below that of knots to metres per second.
const WIND_BIAS: f64 = 1.6;
/// A model's temperature may be off by this many degrees, as at a mountain station.
const TEMPERATURE_BIAS: f64 = 8.0;
/// A model's radiation is taken to be right within this factor, since the sun sets most of it.
const RADIATION_BIAS: f64 = 2.0;
/// Precipitation and the remaining variables are forecast less well, and may be off by this factor.
const AMOUNT_BIAS: f64 = 3.0;
/// This penalty lets knots win over miles per hour, which are nearly the same size.
const RARE_UNIT_PENALTY: f64 = 0.2;
/// This penalty lets the guessed variable win over another that fits about as well.
const OTHER_VARIABLE_PENALTY: f64 = 0.15;

/// The units that forecasts and observations might be in.
type Units = [&'static Unit; 2];

pub(super) fn compare(joined: &Joined) -> Option<Remark> {
    let pairs = joined.mean_sample.pairs();
    let sizes = [Size::of(&pairs.first), Size::of(&pairs.second)];
    let variable = match joined.archive.variable {
        // Among the variables that have units to compare, an unknown one is most like a temperature.
        Variable::Other if joined.variable_is_doubtful => Variable::Temperature,
        variable => variable,
    };
    let is_informative = pairs.len() >= PAIRS_TO_JUDGE;
    let as_read = mismatch(variable, sizes, is_informative);
    if pairs.len() == 0 || as_read < if is_informative { LEAST_MISMATCH } else { GROSS_MISMATCH } {
        return None;
    }
    let misfit = |units: &Units| mismatch(units[0].variable, in_standard_unit(sizes, *units), is_informative);
    let mut fitting: Vec<Units> =
        hypotheses(joined).filter(|units| misfit(units) < FITTING_MISMATCH.min(as_read / 2.0)).collect();
    fitting.compact_sort_by(|a, b| (misfit(a) + rarity(a, variable)).total_cmp(&(misfit(b) + rarity(b, variable))));
    let averages = format!("Members average {:.3} and observations {:.3}", sizes[0].level, sizes[1].level);
    let Some(&best) = fitting.first() else {
        let limit = if pairs.len() >= PAIRS_FOR_ANY_FACTOR { SURE_MISMATCH } else { UNEXPLAINED_MISMATCH };
        let text = format!("{averages}. Are they in the same unit?");
        let advice =
            "State the units with --forecast-unit and --observation-unit, or check that both cover the same period.";
        return (as_read > limit).then(|| Remark::new(text).offer(advice, []));
    };
    let [forecasts, observations] = best.map(spoken);
    let text = format!("{averages}, not in the same unit but as if in {forecasts} and in {observations}.");
    let flags = changes(joined, best).map(|(option, unit)| format!("--{} '{unit}'", option.replace('_', "-")));
    let advice = format!("To convert them, set {}.", flags.collect::<Vec<_>>().join(" "));
    Some(Remark::new(text).offer(advice, fitting.iter().take(OFFERED_UNITS).map(|&units| answer(joined, units))))
}

/// Whether forecasts and observations of these sizes are further apart than a model's bias explains.
pub(super) fn is_beyond_bias(variable: Variable, sizes: [Size; 2]) -> bool {
    mismatch(variable, sizes, true) >= LEAST_MISMATCH
}

/// How far apart forecasts and observations are, scaled so that 1 is the most that a model's bias explains.
fn mismatch(variable: Variable, [forecast, observed]: [Size; 2], is_informative: bool) -> f64 {
    let factor = |first: f64, second: f64| {
        if first == second { 0.0 } else { libm::log(first / second).abs().min(LARGEST_LOG_FACTOR) }
    };
    let in_variation =
        if is_informative { factor(forecast.variation, observed.variation) / libm::log(VARIATION_BIAS) } else { 0.0 };
    match variable {
        Variable::Wind => factor(forecast.level, observed.level) / libm::log(WIND_BIAS),
        Variable::Temperature => ((forecast.level - observed.level).abs() / TEMPERATURE_BIAS).max(in_variation),
        Variable::Other => in_variation,
        Variable::Radiation if is_informative => factor(forecast.level, observed.level) / libm::log(RADIATION_BIAS),
        _ if is_informative => factor(forecast.level, observed.level) / libm::log(AMOUNT_BIAS),
        _ => 0.0,
    }
}

fn in_standard_unit(sizes: [Size; 2], units: Units) -> [Size; 2] {
    [0, 1].map(|side| {
        let convert = |value: f64| units[side].convert(value, Unit::standard(units[side].variable));
        let Size { level, variation } = sizes[side];
        Size { level: convert(level), variation: convert(level + variation) - convert(level) }
    })
}

/// The pairs of units that are worth trying. A side whose unit is known has been converted to the archive's unit. If
/// neither is known, one side must be in a unit that models write.
fn hypotheses(joined: &Joined) -> impl Iterator<Item = Units> {
    let (archive, known) = (&joined.archive, joined.known_units);
    let could_be = move |is_known: bool| {
        Unit::all().filter(move |unit| match is_known {
            true => archive.unit == Some(unit),
            false => {
                unit.may_be_proposed()
                    && (unit.suits(archive.variable) || joined.variable_is_doubtful && is_common(unit))
            }
        })
    };
    let pairs =
        could_be(known.forecasts).flat_map(move |own| could_be(known.observations).map(move |other| [own, other]));
    pairs.filter(move |units| {
        let has_anchor =
            known.forecasts || known.observations || units.iter().any(|u| u.is_standard() || u.label == "K");
        units[0].variable == units[1].variable && units[0] != units[1] && has_anchor
    })
}

fn is_common(unit: &Unit) -> bool {
    matches!(unit.variable, Variable::Wind | Variable::Precipitation | Variable::Temperature)
}

/// A small penalty that breaks near ties: it prefers knots to miles per hour, and the guessed variable to another.
fn rarity(units: &Units, variable: Variable) -> f64 {
    let rare = units.iter().filter(|unit| matches!(unit.label, "mph" | "cm")).count();
    RARE_UNIT_PENALTY * rare as f64 + if units[0].variable == variable { 0.0 } else { OTHER_VARIABLE_PENALTY }
}

fn spoken(unit: &Unit) -> String {
    match (unit.label, unit.label.strip_prefix("0.1 ")) {
        (_, Some(whole)) => format!("tenths of {whole}"),
        ("kn", _) => "knots".into(),
        ("inch", _) => "inches".into(),
        ("m", _) => "metres".into(),
        ("okta" | "fraction", _) => format!("{}s", unit.label),
        (label, _) => label.into(),
    }
}

fn changes(joined: &Joined, units: Units) -> impl Iterator<Item = (&'static str, &'static str)> {
    let sides =
        [("forecast_unit", joined.known_units.forecasts), ("observation_unit", joined.known_units.observations)];
    sides.into_iter().zip(units).filter(|((_, is_known), _)| !is_known).map(|((option, _), unit)| (option, unit.label))
}

fn answer(joined: &Joined, units: Units) -> Answer {
    let [forecasts, observations] = units.map(spoken);
    Answer {
        label: format!("Forecasts in {forecasts}, observations in {observations}"),
        changes: changes(joined, units).map(|(option, unit)| (option, unit.into())).collect(),
    }
}

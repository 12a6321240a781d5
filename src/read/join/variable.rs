//! Decides which weather variable the values are, from the options, names and units, or else from the values
//! themselves.

use super::align::variable_name::FileVariable;
use super::forecasts::ensemble::Ensemble;
use super::keyed::KeyedTable;
use super::observations::source::Source;
use super::wanted::Wanted;
use crate::data::Variable;
use crate::read::dialect::MODEL_OUTPUT;
use crate::read::naming::{is_other_quantity, mentioned_variable};
use crate::read::options::ReadOptions;
use crate::read::remark::{Answer, Remark};
use crate::read::words::quoted;
use std::ops::Range;

const BY_SIZE: &str = "the size of its values alone";
/// About this many values are enough to tell their size and their share of zeros.
const SAMPLED_VALUES: usize = 100_000;
/// This share of the members must lie in a range, which allows for a few undeclared markers.
const NEARLY_ALL: f64 = 0.97;
/// Wind, precipitation and temperatures in degrees are seldom above this.
const LARGE_VALUE: f64 = 150.0;
/// If more than this share of the members is large, that is the variable's size and not an extreme.
const MOSTLY_LARGE: f64 = 0.9;
/// Air temperatures in degrees Celsius or Fahrenheit lie in this range.
const DEGREES: Range<f64> = -70.0..115.0;
/// Air temperatures in kelvin lie in this range.
const KELVIN: Range<f64> = 215.0..325.0;
/// A member below this is truly negative, and no amount that packing has blurred.
const PLAINLY_NEGATIVE: f64 = -0.5;
/// More than this share of negative members outweighs a title or a file's name.
const MANY_NEGATIVE: f64 = 0.02;
/// More than this share of negative values is a rare frost and not a stray error.
const SOME_NEGATIVE: f64 = 0.002;
/// A member nearer to zero than this is dry, since models drizzle.
const NEAR_ZERO: f64 = 0.1;
/// This share of dry members suggests precipitation if the observations have zeros too.
const SOME_DRY_MEMBERS: f64 = 0.05;
/// Calms also give observed zeros, so this share counts only together with dry members.
const SOME_DRY_OBSERVATIONS: f64 = 0.1;
/// This share of dry members suggests precipitation by itself, since a model's wind is hardly ever calm.
const MANY_DRY_MEMBERS: f64 = 0.2;
/// This share of observed zeros suggests precipitation by itself, since calms are rarer.
const MANY_DRY_OBSERVATIONS: f64 = 0.25;
/// Wind in m/s is below this most of the time.
const HIGH_WIND: f64 = 12.0;

pub(super) struct Decision {
    pub variable: Variable,
    /// Whether the guess rests only on the size of the values, which another unit would change.
    pub is_doubtful: bool,
    pub remark: Option<Remark>,
}

/// A variable, and the name in the files that suggests it.
pub(super) struct Named {
    pub variable: Variable,
    name: String,
}

/// The variable that the forecasts' name suggests, or else the observations' name.
pub(super) fn named(file_variable: Option<&FileVariable>, sources: &[Source]) -> Option<Named> {
    let by_forecasts = file_variable.and_then(|file_variable| {
        let variable =
            file_variable.variable().or(is_other_quantity(&file_variable.label).then_some(Variable::Other))?;
        Some(Named { variable, name: file_variable.name() })
    });
    let by_source = |source: &Source| {
        Some(Named { variable: source.candidate.meaning.variable()?, name: source.candidate.name.clone() })
    };
    by_forecasts.or_else(|| sources.iter().find_map(by_source))
}

pub(super) fn decide(
    ensemble: &Ensemble,
    named: Option<Named>,
    tables: &[KeyedTable],
    options: &ReadOptions,
) -> Decision {
    let by_name = named.map(|Named { variable, name }| (variable, format!("the name {}", quoted(&name))));
    let informative = ensemble.unit.filter(|unit| !unit.suits(Variable::Humidity));
    let by_unit = informative
        .or(ensemble.unit.filter(|_| by_name.is_none() && options.variable.is_none()))
        .map(|unit| (unit.variable, format!("the unit {}", unit.label)));
    let known = |variable, remark| Decision { variable, is_doubtful: false, remark };
    // A name of another quantity yields to the unit: a dew point is none of the variables by name, but has a
    // temperature's unit.
    let stated = by_name.clone().filter(|named| named.0 != Variable::Other).or(by_unit).or(by_name);
    match (options.variable, stated) {
        (Some(given), Some((stated, evidence))) if given != stated && stated != Variable::Other => {
            let text =
                format!("The variable is set to {}, though {evidence} speaks for {}.", given.spoken(), stated.spoken());
            known(given, Some(Remark::new(text).offer("Leave out --variable to go by the files.", []).warning()))
        }
        (Some(variable), _) | (None, Some((variable, _))) => known(variable, None),
        (None, None) => {
            let (variable, evidence) = guess(&sample(ensemble, Wanted::new(options, ensemble.has_hours)), tables);
            let others = Variable::ALL.iter().filter(|&&other| other != variable);
            let answer = |other: &Variable| Answer::new(format!("It is {}", other.spoken()), "variable", other.name());
            let remark = match variable {
                Variable::Other => Remark::new("Nothing says what the variable is, so it gets no bounds.")
                    .offer("Set --variable, or --bounds, to have methods that suit it.", others.map(answer)),
                _ => Remark::new(format!("The variable is guessed to be {} from {evidence}.", variable.spoken()))
                    .offer("If it is not, set --variable.", others.map(answer)),
            };
            Decision { variable, is_doubtful: evidence == BY_SIZE, remark: Some(remark) }
        }
    }
}

/// The members and the observations of some of the wanted cases.
fn sample(ensemble: &Ensemble, wanted: Wanted) -> [Vec<f64>; 2] {
    let cases: Vec<usize> = (0..ensemble.cases.len()).filter(|&case| wanted.covers(ensemble.cases[case])).collect();
    let some = cases.iter().step_by(cases.len() * ensemble.width() / SAMPLED_VALUES + 1);
    let observations = cases.iter().map(|&case| ensemble.observations[case]);
    [some.flat_map(|&case| ensemble.members(case)).copied().collect(), observations.collect()]
}

/// The share of the present values that pass the test.
fn share(values: &[f64], test: impl Fn(f64) -> bool) -> f64 {
    let present = || values.iter().filter(|value| !value.is_nan());
    present().filter(|&&value| test(value)).count() as f64 / present().count().max(1) as f64
}

/// Guesses the variable, and says from what. Values that leave no doubt come before titles and file names, which may be
/// left over from other data.
fn guess([members, observations]: &[Vec<f64>; 2], tables: &[KeyedTable]) -> (Variable, &'static str) {
    if tables.iter().any(|table| table.layout.producer == Some(MODEL_OUTPUT)) {
        return (Variable::Other, "the format");
    }
    let lie_within = |range: Range<f64>| share(members, |value| range.contains(&value)) > NEARLY_ALL;
    let is_large = share(members, |value| value > LARGE_VALUE) > MOSTLY_LARGE;
    // Negative values are temperatures if they fit degrees Celsius or Fahrenheit.
    let signed = if lie_within(DEGREES) { Variable::Temperature } else { Variable::Other };
    if lie_within(KELVIN) {
        return (Variable::Temperature, "its large values, as in kelvin");
    }
    if share(members, |value| value < PLAINLY_NEGATIVE) > MANY_NEGATIVE
        && share(observations, |value| value < 0.0) > 0.0
    {
        return (signed, "its negative values");
    }
    let could_be = |variable: &Variable| !is_large || matches!(variable, Variable::Radiation | Variable::Flow);
    if let Some(variable) = mentioned_variable(&tables[0].part.preamble.title).filter(could_be) {
        return (variable, "the title");
    }
    let near_zero = share(members, |value| value.abs() < NEAR_ZERO);
    let has_zeros = near_zero > SOME_DRY_MEMBERS && share(observations, |value| value == 0.0) > SOME_DRY_OBSERVATIONS
        || near_zero > MANY_DRY_MEMBERS;
    // In a file's name, "temp" and "tmp" say nothing about the weather.
    let by_name = |table: &KeyedTable| {
        let name = table.name().rsplit(['/', '\\']).next()?.to_lowercase();
        mentioned_variable(&name.replace("temperat", "tair ").replace("temp", "").replace("tmp", ""))
    };
    let may_be_zero = |variable: &Variable| !has_zeros || !matches!(variable, Variable::Wind | Variable::Temperature);
    if let Some(variable) = tables.iter().find_map(by_name).filter(could_be).filter(may_be_zero) {
        return (variable, "the file's name");
    }
    if has_zeros {
        (Variable::Precipitation, "its many zeros")
    } else if is_large {
        (Variable::Other, "its large values")
    } else if share(members, |value| value < PLAINLY_NEGATIVE) > SOME_NEGATIVE
        && share(observations, |value| value < 0.0) > SOME_NEGATIVE
    {
        (signed, "its negative values")
    } else if share(observations, |value| value == 0.0) > MANY_DRY_OBSERVATIONS {
        (Variable::Precipitation, "its many zeros")
    } else if share(members, |value| value > HIGH_WIND) > 0.5 {
        (Variable::Other, BY_SIZE)
    } else {
        (Variable::Wind, BY_SIZE)
    }
}

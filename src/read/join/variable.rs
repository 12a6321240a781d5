//! Decides which weather variable the values are, from the options, names and units, or else from the values
//! themselves.

use super::align::variable_name::FileVariable;
use super::forecasts::ensemble::Ensemble;
use super::keyed::KeyedTable;
use super::observations::source::Source;
use super::wanted::Wanted;
use crate::data::Variable;
use crate::read::naming::{is_other_quantity, mentioned_variable};
use crate::read::options::ReadOptions;
use crate::read::remark::{Answer, Remark};
use crate::read::words::quoted;

const BY_SIZE: &str = "the size of its values alone";
const SAMPLED_VALUES: usize = 100_000;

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
            known(given, Some(Remark::new(text)))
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
    let lie_within = |low: f64, high: f64| share(members, |value| (low..high).contains(&value)) > 0.97;
    let is_large = share(members, |value| value > 150.0) > 0.9;
    // Negative values are temperatures if they fit degrees Celsius or Fahrenheit.
    let signed = if lie_within(-70.0, 115.0) { Variable::Temperature } else { Variable::Other };
    if lie_within(215.0, 325.0) {
        return (Variable::Temperature, "its large values, as in kelvin");
    }
    if share(members, |value| value < -0.5) > 0.02 && share(observations, |value| value < 0.0) > 0.0 {
        return (signed, "its negative values");
    }
    let could_be = |variable: &Variable| !is_large || matches!(variable, Variable::Radiation | Variable::Flow);
    if let Some(variable) = mentioned_variable(&tables[0].part.preamble.title).filter(could_be) {
        return (variable, "the title");
    }
    let near_zero = share(members, |value| value.abs() < 0.1);
    let has_zeros = near_zero > 0.05 && share(observations, |value| value == 0.0) > 0.1 || near_zero > 0.2;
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
    } else if share(members, |value| value < -0.5) > 0.002 && share(observations, |value| value < 0.0) > 0.002 {
        (signed, "its negative values")
    } else if share(observations, |value| value == 0.0) > 0.25 {
        (Variable::Precipitation, "its many zeros")
    } else if share(members, |value| value > 12.0) > 0.5 {
        (Variable::Other, BY_SIZE)
    } else {
        (Variable::Wind, BY_SIZE)
    }
}

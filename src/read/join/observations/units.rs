//! Brings forecasts and observations into one unit.

use super::source::Source;
use crate::data::{Unit, Variable};
use crate::read::join::findings::{Findings, Found};
use crate::read::join::forecasts::ensemble::Ensemble;
use crate::read::join::given_units::GivenUnits;
use crate::read::join::values::conversion;
use crate::read::remark::{ReadResult, Remark};
use crate::read::similarity::mean_of_present;

/// Whether the files or the options state the unit of each side. Where not, the values are taken as they are.
#[derive(Clone, Copy)]
pub(crate) struct KnownUnits {
    pub forecasts: bool,
    pub observations: bool,
    /// The unit that the forecasts were taken to be written in.
    pub of_forecasts: Option<&'static Unit>,
}

/// What is known about the unit and the size of one side's values, forecasts or observations.
#[derive(Clone, Copy)]
struct Side<'a> {
    unit: Option<&'static Unit>,
    is_given: bool,
    values: &'a [f64],
}

impl Side<'_> {
    /// Whether the side must be converted: results should not be in its unit, or the user named the unit in order to
    /// have it converted.
    fn calls_for_conversion(self) -> bool {
        self.unit.is_some_and(|unit| self.is_given || unit.is_for_storage())
    }

    /// The side's own unit. If it has none and the other side must be converted, this is the other's unit or the
    /// standard one, whichever its size suggests.
    fn unit_beside(self, other: Self) -> Option<&'static Unit> {
        let Some(theirs) = other.unit.filter(|_| self.unit.is_none() && other.calls_for_conversion()) else {
            return self.unit;
        };
        let standard = Unit::standard(theirs.variable);
        let [own_mean, other_mean] = [self.values, other.values].map(mean_of_present);
        let distance = |mean: f64| match theirs.variable.is_non_negative() {
            true => libm::log(mean / own_mean).abs(),
            false => (mean - own_mean).abs(),
        };
        Some(if distance(other_mean) < distance(theirs.convert(other_mean, standard)) { theirs } else { standard })
    }
}

/// Converts both sides, and leaves the common unit in the ensemble.
pub(crate) fn reconcile(
    ensemble: &mut Ensemble,
    sources: &mut [Source],
    given: GivenUnits,
    variable: Option<Variable>,
) -> ReadResult<Found<KnownUnits>> {
    forget_unfitting_units(ensemble, sources, variable);
    let reported = Vec::from_iter(sources.iter().flat_map(|source| &source.reports.list).map(|report| report.value));
    let forecasts = Side { unit: ensemble.unit, is_given: given.forecasts.is_some(), values: &ensemble.forecasts };
    let observations = Side {
        unit: ensemble.observation_unit.or(sources.iter().find_map(|source| source.unit)),
        is_given: given.observations.is_some(),
        values: if reported.is_empty() { &ensemble.observations } else { &reported },
    };
    let (of_forecasts, of_observations) = (forecasts.unit_beside(observations), observations.unit_beside(forecasts));
    let common = common_unit([of_forecasts, of_observations], forecasts.is_given || observations.is_given);
    let assumed = of_observations.filter(|_| observations.unit.is_none());
    let is_known = |side: Side, taken: Option<&Unit>| side.unit.is_some() || taken.is_some() && taken != common;
    let known = KnownUnits {
        forecasts: is_known(forecasts, of_forecasts),
        observations: is_known(observations, of_observations),
        of_forecasts,
    };
    let mut remarks = Vec::from_iter(convert("Forecasts", of_forecasts, common, ensemble.forecasts.iter_mut())?);
    if ensemble.has_observations() {
        let unit = ensemble.observation_unit.or(assumed);
        remarks.extend(convert("Observations", unit, common, ensemble.observations.iter_mut())?);
    }
    for source in sources {
        let values = source.reports.list.iter_mut().map(|report| &mut report.value);
        remarks.extend(convert(source.files.layout().name(), source.unit.or(assumed), common, values)?);
    }
    ensemble.unit = common;
    Ok((known, Findings { remarks, ..Findings::default() }))
}

fn convert<'a>(
    name: &str,
    from: Option<&Unit>,
    to: Option<&Unit>,
    values: impl Iterator<Item = &'a mut f64>,
) -> ReadResult<Option<Remark>> {
    let Some((from, to)) = from.zip(to).filter(|(from, to)| from != to) else { return Ok(None) };
    let remark = conversion(name, from, to)?;
    values.for_each(|value| *value = from.convert(*value, to));
    Ok(Some(remark))
}

/// The unit of the results. That is the forecasts' unit if it is an everyday one, but a standard unit is preferred if
/// the user gave any unit.
fn common_unit(units: [Option<&'static Unit>; 2], any_is_given: bool) -> Option<&'static Unit> {
    let units = || units.into_iter().flatten();
    let standard = units().find(|unit| any_is_given && unit.is_standard());
    let readable = units().find(|unit| !unit.is_for_storage());
    standard.or(readable).or(units().next().map(|unit| Unit::standard(unit.variable)))
}

/// Forgets stated units that do not fit the variable. Metres count only for precipitation, and shares only for cloud
/// and humidity.
fn forget_unfitting_units(ensemble: &mut Ensemble, sources: &mut [Source], variable: Option<Variable>) {
    let of_sources = sources.iter_mut().map(|source| &mut source.unit);
    let mut units: Vec<_> =
        [&mut ensemble.unit, &mut ensemble.observation_unit].into_iter().chain(of_sources).collect();
    let by_unit = units.iter().find_map(|unit| unit.filter(|unit| unit.tells_variable())).map(|unit| unit.variable);
    let fits = |unit: &&Unit| unit.tells_variable() || variable.or(by_unit).is_some_and(|own| unit.suits(own));
    units.iter_mut().for_each(|unit| **unit = unit.filter(fits));
}

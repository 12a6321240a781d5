//! Turns energies into irradiances, where the two sides could not be compared otherwise.

use super::source::Source;
use crate::data::{Unit, Variable};
use crate::read::join::forecasts::accumulation::Periods;
use crate::read::join::forecasts::ensemble::Ensemble;
use crate::read::join::given_units::GivenUnits;
use crate::read::remark::Remark;

/// Energies stay as they are while nothing says that the other side is of another kind or another period.
pub(crate) fn to_irradiance(
    ensemble: &mut Ensemble,
    periods: &Periods,
    sources: &mut [Source],
    given: GivenUnits,
) -> Vec<Remark> {
    let own = [ensemble.unit, ensemble.observation_unit];
    let units: Vec<&Unit> = own.into_iter().chain(sources.iter().map(|source| source.unit)).flatten().collect();
    let has_irradiance = units.iter().any(|unit| unit.variable == Variable::Radiation && !unit.is_energy());
    let periods_differ = sources.iter().any(|source| source.period != periods.usual());
    let is_asked_for = given.forecasts.or(given.observations).is_some();
    if !(has_irradiance || is_asked_for || periods_differ && units.len() > 1) {
        return Vec::new();
    }

    let watts = Some(Unit::standard(Variable::Radiation));
    let mut remarks = Vec::new();
    if let Some(unit) = ensemble.unit.filter(|unit| unit.is_energy()) {
        for case in 0..ensemble.cases.len() {
            let minutes = periods.of(ensemble.cases[case]);
            ensemble.members_mut(case).iter_mut().for_each(|value| *value = irradiance(unit, *value, minutes));
        }
        ensemble.unit = watts;
        remarks.push(announce("Forecasts", unit, periods.usual()));
    }
    if let Some(unit) = ensemble.observation_unit.filter(|unit| unit.is_energy()) {
        for (value, &case) in ensemble.observations.iter_mut().zip(&ensemble.cases) {
            *value = irradiance(unit, *value, periods.of(case));
        }
        ensemble.observation_unit = watts;
        remarks.push(announce("Observations", unit, periods.usual()));
    }
    for source in sources {
        if let Some(unit) = source.unit.filter(|unit| unit.is_energy()) {
            source
                .reports
                .list
                .iter_mut()
                .for_each(|report| report.value = irradiance(unit, report.value, source.period));
            source.unit = watts;
            let remark = announce(source.files.layout().name(), unit, source.period);
            remarks.push(remark.offer("If they cover another period, set --observation-period.", []));
        }
    }
    remarks
}

/// The value at the very start of a run covers no time, and so has no irradiance.
fn irradiance(unit: &Unit, energy: f64, minutes: i32) -> f64 {
    if minutes > 0 { unit.irradiance(energy, minutes) } else { f64::NAN }
}

fn announce(place: &str, unit: &Unit, minutes: i32) -> Remark {
    let hours = f64::from(minutes) / 60.0;
    Remark::at(
        place,
        format!("energies in {} are taken to cover {hours} h each, and become means in W/m².", unit.label),
    )
}

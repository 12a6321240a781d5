//! Converts given forecasts to another unit, each form by its own rule.

use super::leave_out;
use crate::data::{Given, Unit, Variable};
use crate::distribution::{Family, Form};
use crate::read::join::forecasts::ensemble::{Ensemble, GivenInUnit};
use crate::read::join::values::conversion;
use crate::read::remark::{ReadResult, Refusal, Remark};
use crate::read::words::quoted;

/// Converts all to the ensemble's unit. Those that state none are in `assumed`, as the members were.
pub(crate) fn convert_all(
    ensemble: &mut Ensemble,
    assumed: Option<&Unit>,
    variable: Variable,
) -> ReadResult<Vec<Remark>> {
    let stated = |own: &GivenInUnit| own.unit.filter(|unit| unit.tells_variable() || unit.suits(variable));
    ensemble.unit = ensemble.unit.or(ensemble.given.iter().find_map(stated));
    let mut remarks = Vec::new();
    for own in &mut ensemble.given {
        let unit = stated(own);
        let remark = convert(&mut own.given, unit.or(assumed), ensemble.unit)?;
        // The remark on the members has said it for those that share their unit.
        remarks.extend(remark.filter(|_| unit.is_some()));
    }
    Ok(remarks)
}

pub(super) fn convert(given: &mut Given, from: Option<&Unit>, to: Option<&Unit>) -> ReadResult<Option<Remark>> {
    let Some((from, to)) = from.zip(to).filter(|(from, to)| from != to) else { return Ok(None) };
    let place = format!("The forecast {}", quoted(&given.name));
    let refuse = |cause: &str| {
        let text = format!("it cannot be converted from {} to {}, {cause}.", from.label, to.label);
        Err(leave_out::offer(Refusal::at(&place, text), &given.name))
    };
    if from.variable != to.variable || from.is_rate() != to.is_rate() || from.is_energy() != to.is_energy() {
        return refuse("which measure different things");
    }
    if given.form.starts_at_zero() && from.convert(0.0, to) != 0.0 {
        return refuse("as its family starts at zero, which differs between the two");
    }
    let factor = from.factor_to(to);
    let converted = |position: usize, value: f64| match (&given.form, position) {
        (Form::Chances(_), _) | (Form::Family(Family::Ln), 1) => value,
        (Form::Family(Family::Csg), 0) | (Form::Family(Family::Gev), 2) => value,
        (Form::Family(Family::Ln), _) => value + libm::log(factor),
        (Form::Quantiles(_), _) | (_, 0) => from.convert(value, to),
        _ => value * factor,
    };
    let width = given.form.width();
    let mut values: Vec<f64> = given.values.iter().enumerate().map(|(at, &own)| converted(at % width, own)).collect();
    if let Form::Chances(thresholds) = &mut given.form {
        thresholds.iter_mut().for_each(|threshold| *threshold = from.convert(*threshold, to));
    }
    // A parameter at the very end of its range may have left it.
    for row in values.chunks_mut(width) {
        given.form.mend(row);
    }
    given.values = values.into();
    conversion(&place, from, to).map(Some)
}

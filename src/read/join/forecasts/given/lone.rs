//! A lone set of summaries stands in for an ensemble, and is a given forecast too. This file makes each from the other.

use super::model::UNNAMED;
use crate::data::{Given, STAND_INS};
use crate::distribution::Form;
use crate::read::join::forecasts::ensemble::{Ensemble, GivenInUnit};
use crate::read::join::forecasts::summaries;
use crate::read::join::keyed::KeyedTable;
use crate::read::layout::Summary;
use crate::read::remark::ReadResult;

/// Names the given forecast that the summaries among the members have become.
pub(super) fn name(ensemble: &mut Ensemble, tables: &[KeyedTable]) {
    let named = tables.iter().find_map(|table| table.layout.given.summarised_model.as_deref());
    ensemble.given.iter_mut().for_each(|own| own.given.name = named.unwrap_or(UNNAMED).into());
}

/// Makes members of the only given forecast, if it is a set of summaries. Returns whether it is.
pub(super) fn expand(ensemble: &mut Ensemble, files: &str) -> ReadResult<bool> {
    let [GivenInUnit { given, .. }] = &ensemble.given[..] else { return Ok(false) };
    let summaries: Vec<Summary> = match &given.form {
        Form::Quantiles(levels) => levels.iter().map(|&level| Summary::Quantile(level)).collect(),
        Form::MeanAndSpread => vec![Summary::Mean, Summary::Spread],
        _ => return Ok(false),
    };
    ensemble.member_names = vec![String::new(); summaries.len()];
    ensemble.forecasts = given.values.to_vec();
    let name = given.name.clone();
    summaries::expand(ensemble, &Vec::from_iter(summaries.into_iter().zip(0..)), files)?;
    ensemble.given[0].given.name = name;
    Ok(true)
}

/// The quantiles that stand in for the members, as a given forecast. They serve where a step such as `--daily` has
/// changed them, and the summaries could not follow.
pub(super) fn of_stand_ins(ensemble: &Ensemble, name: &str) -> Given {
    let (form, first) = (Form::Quantiles(summaries::levels().into()), ensemble.width() - STAND_INS);
    let mut values: Vec<f64> =
        (0..ensemble.cases.len()).flat_map(|case| &ensemble.members(case)[first..]).copied().collect();
    for row in values.chunks_mut(STAND_INS) {
        form.mend(row);
    }
    Given { name: name.into(), form, values: values.into() }
}

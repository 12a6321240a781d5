//! Takes given forecasts through the join: it adds them to the gathered members, guards the steps that they cannot
//! follow, and finishes them once the variable and its bounds are known.

use super::collect::collect;
use super::mend::Mender;
use super::merge::Merger;
use super::{leave_out, lone};
use crate::data::{Given, STAND_INS, Variable, stand_in_members};
use crate::distribution::Bounds;
use crate::read::join::findings::{Findings, Found};
use crate::read::join::forecasts::ensemble::Ensemble;
use crate::read::join::forecasts::gather::Gathering;
use crate::read::join::forecasts::summaries;
use crate::read::join::keyed::{KeyedTable, names};
use crate::read::limits;
use crate::read::options::ReadOptions;
use crate::read::remark::{ReadResult, Refusal};
use crate::read::words::{listed, quoted};

/// The models that the files hold.
pub(crate) struct ReadModels {
    /// The names of all of them, given or ensembles, with those that are left out.
    pub names: Vec<String>,
    /// The names of the given forecasts that are read.
    given: Vec<String>,
    /// Whether there is neither an ensemble nor a lone set of summaries.
    pub are_pooled: bool,
}

/// Adds the given forecasts to the members that were gathered, and leaves out the models that the options name.
pub(in crate::read::join::forecasts) fn add(
    ensemble: &mut Ensemble,
    tables: &[KeyedTable],
    task: &Gathering,
    options: &ReadOptions,
) -> ReadResult<Found<ReadModels>> {
    let mut found = Findings::default();
    lone::name(ensemble, tables);
    let ensembles = leave_out::drop_ensembles(ensemble, options)?;
    let is_left_out = |name: &str| leave_out::is_left_out(name, options);
    let mut collected = found.take(collect(tables, task, ensemble.observation_unit, &is_left_out)?);
    let names = [&ensembles[..], &given_names(ensemble), &collected.names].concat();
    leave_out::check(&names, options)?;
    if ensemble.given.iter().any(|own| is_left_out(&own.given.name)) {
        ensemble.keep_members(&[]);
    }

    let models = std::mem::take(&mut collected.models);
    let mender = Mender { tables, task, cases: &collected.cases };
    let mut given = Vec::new();
    for model in models {
        given.extend(found.take(mender.mend(model)?));
    }
    let has_members = ensemble.width() > 0;
    if !has_members && given.is_empty() {
        // The last warning says why a model is not read, which is now the reason to give up.
        let cause = found.remarks.pop().filter(|remark| remark.is_warning).map(|warning| Refusal::new(warning.text));
        return Err(cause.unwrap_or_else(|| Refusal::at(&self::names(tables), "no row holds a forecast.")));
    }
    let mut merger = Merger { tables, task, collected: &collected, found: &mut found };
    if !has_members {
        merger.in_place_of_members(ensemble, given)?;
    } else if !given.is_empty() {
        let kept: Vec<String> = ensembles.into_iter().filter(|name| !is_left_out(name)).collect();
        merger.beside_members(ensemble, given, &kept)?;
    }
    let are_pooled = !has_members && ensemble.summarised_by.is_none();
    Ok((ReadModels { names, given: given_names(ensemble), are_pooled }, found))
}

/// Refuses distributions of the wind's components, which do not say how the two vary together.
pub(in crate::read::join::forecasts) fn check_not_components(
    tables: &[KeyedTable],
    has_components: bool,
) -> ReadResult {
    let names_variable = |table: &&KeyedTable| {
        let is_labelled = |&column: &usize| table.layout.columns[column].label.is_some();
        table.has_given() && (!table.variables.is_empty() || table.forecast_columns.iter().any(is_labelled))
    };
    match tables.iter().find(names_variable).filter(|_| has_components) {
        Some(table) => {
            Err(Refusal::at(table.name(), "a speed from u and v needs members, and it gives distributions."))
        }
        None => Ok(()),
    }
}

fn given_names(ensemble: &Ensemble) -> Vec<String> {
    ensemble.given.iter().map(|own| own.given.name.clone()).collect()
}

impl ReadModels {
    /// Refuses a step that changes members in a way that distributions cannot follow. A lone set of summaries follows
    /// through the members that stand in for it.
    pub fn allow(&self, step: &str, ensemble: &mut Ensemble) -> ReadResult {
        if self.given.is_empty() || ensemble.summarised_by.is_some() && self.given.len() == 1 {
            ensemble.given.clear();
            return Ok(());
        }
        let names = listed(self.given.iter().map(|name| quoted(name)));
        let refusal = Refusal::new(format!("{step} needs members, and the files give only distributions for {names}."));
        if self.are_pooled {
            return Err(refusal);
        }
        let advice = format!("To read the ensemble alone, set {}.", leave_out::flag(&self.given.join(",")));
        Err(refusal.offer(advice, [leave_out::answer("Read the ensemble alone", &self.given)]))
    }

    /// Takes the given forecasts out of the ensemble. Where they are all that there is, the quantiles of their equal
    /// pool become its members.
    pub fn finish(
        &self,
        ensemble: &mut Ensemble,
        variable: Variable,
        bounds: Bounds,
        tables: &[KeyedTable],
    ) -> ReadResult<Vec<Given>> {
        let mut given: Vec<Given> = ensemble.given.drain(..).map(|own| own.given).collect();
        if let ([], [name]) = (&given[..], &self.given[..]) {
            given.push(lone::of_stand_ins(ensemble, name));
        }
        if self.are_pooled {
            limits::check_cases(&names(tables), ensemble.cases.len() as u64, STAND_INS)?;
            let members = |case: usize| stand_in_members(&given, case, variable, bounds);
            ensemble.forecasts = (0..ensemble.cases.len()).flat_map(members).collect();
            ensemble.member_names = summaries::stand_in_names().collect();
        }
        Ok(given)
    }
}

//! Calls the steps that join the tables into an archive, in order.

use super::align::variable_name::{self, FileVariable};
use super::column_use::ColumnUse;
use super::findings::Findings;
use super::forecasts::ensemble::Ensemble;
use super::forecasts::given::{self, leave_out};
use super::forecasts::members::MemberSelectors;
use super::forecasts::{Forecasts, groups, predictors, summaries};
use super::given_units::GivenUnits;
use super::keyed::{KeyedTable, describe, names};
use super::left_out::LeftOut;
use super::observations::amounts::AmountPeriods;
use super::observations::mean_sample::MeanSample;
use super::observations::pairing::ObservationMatcher;
use super::observations::units::{self, KnownUnits};
use super::wanted::Wanted;
use super::{align, bounds, forecasts, keys, observations, variable};
use crate::data::{Archive, Case, MemberOrigin, Station, Variable};
use crate::distribution::Bounds;
use crate::read::layout::{Layout, RoleRules};
use crate::read::limits;
use crate::read::options::{DateOrder, ReadOptions};
use crate::read::remark::{ReadResult, Refusal, Remark};
use crate::read::words::counted;
use std::collections::BTreeSet;

pub(crate) struct Joined {
    pub archive: Archive,
    pub selectors: MemberSelectors,
    pub mean_sample: MeanSample,
    pub known_units: KnownUnits,
    pub variable_is_doubtful: bool,
    /// The values that the files offer for the option `variable_name`. `date_orders` holds those for `date_order`.
    pub variable_names: Vec<String>,
    pub date_orders: Vec<DateOrder>,
    /// The values for the option `leave_out`.
    pub model_names: Vec<String>,
    /// The use of the columns of each layout.
    pub columns: Vec<ColumnUse>,
    pub left_out: LeftOut,
    pub remarks: Vec<Remark>,
}

pub(crate) fn join(layouts: &[&Layout], rules: &RoleRules, options: &ReadOptions) -> ReadResult<Joined> {
    let given_units = GivenUnits::parse(options)?;
    let given_bounds = bounds::given(options)?;
    let mut found = Findings::default();

    let mut tables = found.take(keys::scan_all(layouts, rules, options)?);
    let choice = variable_name::choose(&tables, options)?;
    let stations = found.take(align::tables(&mut tables, &choice, options)?);
    let Forecasts { mut ensemble, selectors, models, periods, states_periods, plain_steps } =
        found.take(forecasts::assemble(&tables, &choice, &stations, given_units, options)?);
    check_any_left(ensemble.cases.len(), &tables, &found)?;

    let matcher = ObservationMatcher::new(&tables, &stations.list, &ensemble, options);
    let sources = observations::read(&matcher, &ensemble, choice.chosen.as_ref(), given_units.observations);
    let mut sources = found.take(sources?);
    let named = variable::named(choice.chosen.as_ref(), &sources);
    let expected = options.variable.or(named.as_ref().map(|named| named.variable));
    let unit_as_read = ensemble.unit;
    found.remarks.extend(observations::energy::to_irradiance(&mut ensemble, &periods, &mut sources, given_units));
    if ensemble.unit != unit_as_read {
        models.allow("Turning energies into irradiances", &mut ensemble)?;
    }
    let amount_periods = AmountPeriods {
        forecasts: &periods,
        are_stated: states_periods,
        given: options.observation_period.map(|hours| 60 * hours as i32),
        stated: sources.iter().find_map(|source| source.stated_period),
    };
    let known_units = found.take(units::reconcile(&mut ensemble, &mut sources, given_units, expected)?);
    let columns = layouts.iter().map(|layout| ColumnUse::of(layout, &tables, &sources)).collect();
    let mut reports = found.take(matcher.attach(&mut ensemble, sources)?);

    let decision = variable::decide(&ensemble, named, &tables, options);
    found.remarks.extend(decision.remark);
    let variable = decision.variable;
    found.remarks.extend(given::convert_all(&mut ensemble, known_units.of_forecasts, variable)?);
    let member_origin = match summaries::finish(&mut ensemble, variable) {
        Some(sentence) => MemberOrigin::Summaries(sentence),
        None if models.are_pooled => MemberOrigin::EqualPool,
        None => MemberOrigin::Ensemble,
    };
    found.remarks.extend(plain_steps.and_then(|steps| steps.doubt(variable)));
    if variable == Variable::Precipitation || variable == Variable::Other && options.observation_period.is_some() {
        found.remarks.extend(observations::amounts::settle(&mut ensemble, &mut reports, &amount_periods));
    }
    let (bounds, remark) = given_bounds.map_or_else(|| bounds::usual(variable, &ensemble), |given| (given, None));
    found.remarks.extend(remark);
    let wanted = Wanted::new(options, ensemble.has_hours);
    let mut cleaning = Cleaning { tables: &tables, stations: &stations.list, wanted, left_out: &mut found.left_out };
    cleaning.drop_empty(&mut ensemble);
    let spoilt = cleaning.bound_observations(&mut ensemble, bounds, variable);
    check_any_left(ensemble.cases.len() - spoilt.len(), &tables, &found)?;
    let predictors = predictors::read(&tables, &stations, &ensemble.cases, options)?;
    found.remarks.extend(found.tally.remarks());
    let given = models.finish(&mut ensemble, variable, bounds, &tables)?;
    let mean_sample = MeanSample::new(&ensemble, reports);
    let Ensemble { member_names, has_hours, unit, cases, forecasts, observations, .. } = ensemble;
    let mut archive = Archive {
        variable,
        bounds,
        unit,
        stations: stations.list,
        groups: groups::form(&member_names, &leave_out::remaining_groups(&member_names, options))?,
        member_names,
        has_hours,
        cases,
        observations,
        forecasts,
        member_origin,
        given,
        predictors,
        spoilt,
    };
    found.remarks.extend(add_older_runs(&mut archive, options, &names(&tables))?);
    Ok(Joined {
        archive,
        selectors,
        mean_sample,
        known_units,
        variable_is_doubtful: decision.is_doubtful,
        model_names: models.names,
        variable_names: choice.offered.iter().map(FileVariable::name).collect(),
        date_orders: tables.iter().map(|table| table.date_orders.clone()).max_by_key(Vec::len).unwrap_or_default(),
        columns,
        left_out: found.left_out,
        remarks: found.remarks,
    })
}

fn add_older_runs(archive: &mut Archive, options: &ReadOptions, files: &str) -> ReadResult<Option<Remark>> {
    let Some(wanted) = options.lagged_runs.filter(|&runs| runs > 0) else { return Ok(None) };
    if archive.member_origin == MemberOrigin::EqualPool {
        return Err(Refusal::at(files, "--lagged-runs needs members, and the files give only distributions."));
    }
    let runs = archive.older_runs(wanted as usize);
    if runs == 0 {
        return Err(Refusal::at(files, "--lagged-runs needs longer lead times for the same hour, and there are none."));
    }
    let members = archive.member_names.len() * (runs + 1);
    if members > limits::MEMBERS {
        return Err(limits::exceeded(files, limits::MEMBERS, "members with the older runs"));
    }
    limits::check_cases(files, archive.cases.len() as u64, members)?;
    archive.add_older_runs(runs);
    let runs = counted(runs, "older run");
    Ok(Some(Remark::new(format!("The members of {runs} for the same time are added, wherever the files hold them."))))
}

fn check_any_left(cases: usize, tables: &[KeyedTable], found: &Findings) -> ReadResult {
    match cases == 0 {
        true => Err(Refusal::at(&names(tables), format!("every row is left out ({}).", found.left_out.reasons()))),
        false => Ok(()),
    }
}

/// Deals with the cases that cannot be used, and lists in the report those that the user asked for.
struct Cleaning<'a> {
    tables: &'a [KeyedTable<'a>],
    stations: &'a [Station],
    wanted: Wanted,
    left_out: &'a mut LeftOut,
}

impl Cleaning<'_> {
    fn name(&mut self, reason: &str, ensemble: &Ensemble, index: usize, detail: &str) {
        let (case, origin) = (ensemble.cases[index], ensemble.origins[index]);
        if self.wanted.covers(case) {
            self.left_out.name(reason, || describe(self.tables, self.stations, origin, case) + detail);
        }
    }

    fn drop_empty(&mut self, ensemble: &mut Ensemble) {
        ensemble.retain(|ensemble, index| {
            if !ensemble.has_members(index) {
                self.name("no members", ensemble, index, "");
            }
            ensemble.has_members(index)
        });
    }

    /// Clamps the observations to the bounds. Returns the cases whose observation lies too far out, and makes it
    /// missing.
    fn bound_observations(&mut self, ensemble: &mut Ensemble, bounds: Bounds, variable: Variable) -> BTreeSet<Case> {
        let (mut spoilt, objection) = (BTreeSet::new(), bounds::objection(bounds, variable));
        for index in 0..ensemble.cases.len() {
            let observation = ensemble.observations[index];
            ensemble.observations[index] = bounds::within(bounds, variable, observation).unwrap_or_else(|| {
                self.name(&objection, ensemble, index, &format!(": {observation}"));
                spoilt.insert(ensemble.cases[index]);
                f64::NAN
            });
        }
        spoilt
    }
}

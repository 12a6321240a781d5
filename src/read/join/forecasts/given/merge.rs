//! Puts the given forecasts beside the ensemble's members, or in their place.

use super::collect::Collected;
use super::{leave_out, lone, units};
use crate::data::{Given, ROUGH_LEVELS, Unit, Variable};
use crate::distribution::Bounds;
use crate::read::join::conflicts::CONFLICTS;
use crate::read::join::findings::Findings;
use crate::read::join::forecasts::ensemble::{Ensemble, GivenInUnit};
use crate::read::join::forecasts::gather::Gathering;
use crate::read::join::keyed::{KeyedTable, describe, names};
use crate::read::limits;
use crate::read::remark::{ReadResult, Remark};
use crate::read::similarity::mean_of_present;
use crate::read::words::counted;

pub(super) struct Merger<'a> {
    pub tables: &'a [KeyedTable<'a>],
    pub task: &'a Gathering<'a>,
    pub collected: &'a Collected,
    pub found: &'a mut Findings,
}

impl Merger<'_> {
    /// Gives the ensemble's cases their given forecasts. `models` are the names of the ensembles that it holds.
    pub fn beside_members(
        &mut self,
        ensemble: &mut Ensemble,
        given: Vec<GivenInUnit>,
        models: &[String],
    ) -> ReadResult {
        let widths: usize = given.iter().map(|own| own.given.form.width()).sum();
        limits::check_cases(&names(self.tables), ensemble.cases.len() as u64, ensemble.width() + widths)?;
        let cases = &self.collected.cases;
        let places: Vec<Option<usize>> = ensemble.cases.iter().map(|case| cases.binary_search(case).ok()).collect();
        for (case, place) in places.iter().enumerate() {
            place.iter().for_each(|&place| self.add_observation(ensemble, case, place));
        }
        self.account_for_cases_without_members(ensemble, &given, models);
        for GivenInUnit { given: own, unit } in given {
            let gap = vec![f64::NAN; own.form.width()];
            let values =
                places.iter().flat_map(|place| place.map_or(&gap[..], |place| own.row(place))).copied().collect();
            let is_taken = ensemble.given.iter().any(|other| other.given.name == own.name);
            let name = if is_taken { format!("{}_2", own.name) } else { own.name };
            ensemble.given.push(GivenInUnit { given: Given { name, form: own.form, values }, unit });
        }
        ensemble.observation_unit = self.collected.observation_unit;
        Ok(())
    }

    fn add_observation(&mut self, ensemble: &mut Ensemble, case: usize, place: usize) {
        let (known, value) = (ensemble.observations[case], self.collected.observations[place]);
        let (origin, key) = (self.collected.origins[place], ensemble.cases[case]);
        if known.is_nan() && !value.is_nan() {
            (ensemble.observations[case], ensemble.origins[case]) = (value, origin);
        } else if !value.is_nan() && value != known {
            ensemble.observations[case] = f64::NAN;
            if self.task.wanted.covers(key) {
                let row = || describe(self.tables, self.task.stations, origin, key) + ": the observation";
                self.found.left_out.name(CONFLICTS, row);
            }
        }
    }

    fn account_for_cases_without_members(&mut self, ensemble: &Ensemble, given: &[GivenInUnit], models: &[String]) {
        let Collected { cases, origins, .. } = self.collected;
        let is_lost = |&case: &usize| {
            let is_forecast = given.iter().any(|own| own.given.forecasts(case));
            is_forecast && self.task.wanted.covers(cases[case]) && ensemble.cases.binary_search(&cases[case]).is_err()
        };
        let lost: Vec<usize> = (0..cases.len()).filter(is_lost).collect();
        let Some(&first) = lost.first() else { return };
        let first = describe(self.tables, self.task.stations, origins[first], cases[first]);
        let count = counted(lost.len(), "case");
        let text = format!(
            "The ensemble has no members for {count} of the given forecasts, which are left out. The first is {first}."
        );
        let advice = format!("To read them without the ensemble, set {}.", leave_out::flag(&models.join(",")));
        let answer = leave_out::answer("Leave the ensemble out", models);
        self.found.remarks.push(Remark::new(text).offer(advice, [answer]).warning());
    }

    /// Makes the cases that any model forecasts the ensemble's own. `ensemble` has no members, but may have
    /// observations.
    pub fn in_place_of_members(&mut self, ensemble: &mut Ensemble, mut given: Vec<GivenInUnit>) -> ReadResult {
        let Collected { cases, observations, origins, observation_unit, .. } = self.collected;
        let unit: Option<&Unit> = self.task.given_units.forecasts.or(given.iter().find_map(|own| own.unit));
        for own in &mut given {
            self.found.remarks.extend(units::convert(&mut own.given, own.unit.take(), unit)?);
        }
        let observed = |(case, &own): (_, &f64)| match ensemble.cases.binary_search(case) {
            Ok(place) if own.is_nan() => ensemble.observations[place],
            _ => own,
        };
        *ensemble = Ensemble {
            member_names: Vec::new(),
            summarised_by: None,
            has_hours: self.tables.iter().any(|table| table.has_forecasts() && table.has_hours),
            unit,
            observation_unit: *observation_unit,
            cases: cases.clone(),
            forecasts: Vec::new(),
            observations: cases.iter().zip(observations).map(observed).collect(),
            origins: origins.clone(),
            given,
        };
        ensemble.retain(|ensemble, case| ensemble.given.iter().any(|own| own.given.forecasts(case)));
        if !lone::expand(ensemble, &names(self.tables))? {
            add_provisional_members(ensemble);
        }
        Ok(())
    }
}

/// Until the variable and its bounds are known, the means of a few of the models' quantiles serve as members.
fn add_provisional_members(ensemble: &mut Ensemble) {
    let of_case = |case: usize| {
        let of_model = |own: &GivenInUnit| own.given.rough_quantiles(case, Variable::Other, Bounds::NONE);
        let models: Vec<_> = ensemble.given.iter().map(of_model).collect();
        (0..ROUGH_LEVELS.len()).map(move |level| mean_of_present(&Vec::from_iter(models.iter().map(|own| own[level]))))
    };
    ensemble.forecasts = (0..ensemble.cases.len()).flat_map(of_case).collect();
    ensemble.member_names = ROUGH_LEVELS.iter().map(|level| format!("q{level}")).collect();
}

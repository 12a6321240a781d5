//! What fits take from the dataset, worked out once for all their blocks.

use super::run::Backtest;
use super::stage::{Inputs, Kind, Learning, Stage};
use crate::methods::covariates::{self, Covariates};
use crate::methods::emos::Predictors;
use crate::settings::Method;

/// What a table depends on, beside the series.
#[derive(PartialEq)]
struct Recipe {
    members: Vec<usize>,
    /// For one that draws on past observations: the lag, and how many are left out.
    past: Option<(i32, usize)>,
}

#[derive(Default)]
pub(super) struct Tables {
    predictors: Vec<(Recipe, Predictors)>,
    covariates: Vec<(Recipe, Covariates)>,
}

impl Recipe {
    fn new(run: &Backtest, members: &[usize], knows_past: bool) -> Self {
        Self { members: members.to_vec(), past: knows_past.then(|| (run.plan.lag, run.left_out())) }
    }
}

impl Tables {
    pub fn plain(&mut self, run: &Backtest, members: &[usize]) -> Predictors {
        kept(&mut self.predictors, Recipe::new(run, members, false), || Predictors::new(&run.dataset, members))
    }

    pub fn predictors(&mut self, run: &Backtest, Inputs { members, is_adaptive }: &Inputs) -> Predictors {
        let plain = self.plain(run, members);
        let adapt = || plain.with_station_history(&run.dataset, &run.screening, run.plan.lag);
        kept(&mut self.predictors, Recipe::new(run, members, *is_adaptive), adapt)
    }

    pub fn covariates(&mut self, run: &Backtest, Learning { method, members, .. }: &Learning) -> Covariates {
        let recipe = Recipe::new(run, members, *method != Method::Bma);
        if let Some((_, table)) = self.covariates.iter().find(|(own, _)| *own == recipe) {
            return table.clone();
        }
        let plain = self.plain(run, members);
        kept(&mut self.covariates, recipe, || match method {
            Method::Bma => covariates::members(&run.dataset, &plain, members),
            _ => covariates::all(&run.dataset, &plain, &run.screening, run.plan.lag),
        })
    }

    pub fn is_empty(&self) -> bool {
        self.predictors.is_empty() && self.covariates.is_empty()
    }

    /// Forgets each kind of table that none of these stages will ask for.
    pub fn keep_for<'a>(&mut self, stages: impl Iterator<Item = &'a Stage>) {
        let (mut needs_predictors, mut needs_covariates) = (false, false);
        for stage in stages {
            let is_model = matches!(stage.kind, Kind::Model(_));
            needs_covariates |= is_model;
            needs_predictors |= stage.inputs().next().is_some() || (is_model && self.covariates.is_empty());
        }
        self.predictors.retain(|_| needs_predictors);
        self.covariates.retain(|_| needs_covariates);
    }
}

/// Copies of a table share its columns.
fn kept<T: Clone>(tables: &mut Vec<(Recipe, T)>, recipe: Recipe, make: impl FnOnce() -> T) -> T {
    let position = tables.iter().position(|(own, _)| *own == recipe).unwrap_or_else(|| {
        tables.push((recipe, make()));
        tables.len() - 1
    });
    tables[position].1.clone()
}

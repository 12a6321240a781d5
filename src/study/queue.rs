//! What a backtest still waits for, and what it can let go of.

use super::backtest::Backtest;
use super::digest::Digest;
use super::job::Output;
use super::specification::Specification;
use super::task::{Key, Measure, Task, Work};
use super::tasks::REFERENCE_RANK;
use crate::math::CompactSort;

/// The tasks of one backtest that are not done, the most urgent first.
#[derive(Default)]
pub(super) struct Queue {
    pending: Vec<Task>,
    /// The measures that have been asked for.
    pub measures: Vec<Measure>,
    total_cost: f64,
    pending_cost: f64,
    spares_memory: bool,
}

impl Queue {
    pub fn pending(&self) -> &[Task] {
        &self.pending
    }

    pub fn add(&mut self, tasks: Vec<Task>) {
        let cost: f64 = tasks.iter().map(|task| task.cost).sum();
        self.total_cost += cost;
        self.pending_cost += cost;
        self.pending.extend(tasks);
    }

    /// Hands an output to the backtest, if it waits for it.
    pub fn deliver(&mut self, backtest: &mut Backtest, address: Digest, output: &Output) {
        // Two methods may differ in name alone, and then wait for the same output.
        let alike: Vec<Task> = self.pending.extract_if(.., |task| task.address == address).collect();
        let Some(task) = alike.first() else { return };
        self.pending_cost -= task.cost * alike.len() as f64;
        backtest.insert(task.key, output.clone());
        if task.fit().is_some_and(Specification::takes_terms) {
            self.drop_spent_terms(backtest, &task.needs);
        }
        if self.spares_memory && self.pending.is_empty() {
            backtest.drop_components();
        }
    }

    /// Scores the references last, when the fits have given their memory back, and drops the components at the end.
    pub fn spare_memory(&mut self) {
        self.spares_memory = true;
        self.pending.compact_sort_by_key(|task| task.rank == REFERENCE_RANK);
    }

    fn drop_spent_terms(&mut self, backtest: &mut Backtest, keys: &[Key]) {
        for key in keys {
            if self.pending.iter().all(|task| !task.needs.contains(key)) {
                self.pending.retain(|task| task.key != *key || !matches!(task.work, Work::Terms(_)));
                backtest.drop_terms(*key);
            }
        }
    }

    pub fn progress(&self) -> Progress {
        let is_done = self.pending.is_empty();
        let share = if is_done { 1.0 } else { (1.0 - self.pending_cost / self.total_cost).clamp(0.0, 1.0) };
        Progress { share, is_done }
    }
}

/// How far a backtest or a study has come.
#[derive(Clone, Copy)]
pub(crate) struct Progress {
    /// The share of the work that is done, from 0 to 1.
    pub share: f64,
    pub is_done: bool,
}

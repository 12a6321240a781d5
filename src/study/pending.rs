//! What a run still waits for, and what it can let go of.

use super::digest::Digest;
use super::job::Output;
use super::run::Backtest;
use super::stage::Stage;
use super::task::{Key, Measure, Task, Work};

impl Backtest {
    /// Adds a measure's tasks, and returns the address and key of each.
    pub(super) fn ask_for(&mut self, measure: Measure) -> Vec<(Digest, Key)> {
        let tasks = self.tasks(measure);
        let asked = tasks.iter().map(|task| (task.address, task.key)).collect();
        let cost: f64 = tasks.iter().map(|task| task.cost).sum();
        self.total_cost += cost;
        self.pending_cost += cost;
        self.measures.push(measure);
        self.pending.extend(tasks);
        asked
    }

    /// Keeps an output if it waits for it.
    pub(super) fn take(&mut self, address: Digest, output: &Output) {
        // Two methods may differ in name alone.
        let alike: Vec<Task> = self.pending.extract_if(.., |task| task.address == address).collect();
        let Some(task) = alike.first() else { return };
        self.pending_cost -= task.cost * alike.len() as f64;
        self.outputs.insert(task.key, output.clone());
        if task.fitted_stage().is_some_and(Stage::takes_terms) {
            self.drop_spent_terms(&task.needs);
        }
        if self.spares_memory && self.is_done() {
            self.drop_components();
        }
    }

    pub(super) fn spare_memory(&mut self) {
        self.spares_memory = true;
        self.pending.sort_by_key(|task| task.turn == 0.0);
    }

    /// Keeps the fits of the methods that have a row.
    fn drop_components(&mut self) {
        self.keys.iter_mut().for_each(|keys| keys.fits.truncate(1));
        let has_row = |key: &Key| self.keys.iter().any(|keys| keys.fits.contains(&key.0));
        self.outputs.retain(|key, output| !matches!(output, Output::Fitted(_)) || has_row(key));
    }

    fn drop_spent_terms(&mut self, keys: &[Key]) {
        for key in keys {
            if self.pending.iter().any(|task| task.needs.contains(key)) {
                continue;
            }
            self.pending.retain(|task| task.key != *key || !matches!(task.work, Work::Terms(_)));
            if matches!(self.outputs.get(key), Some(Output::Terms(_))) {
                self.outputs.remove(key);
            }
        }
    }

    pub fn is_done(&self) -> bool {
        self.pending.is_empty()
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        if self.is_done() { 1.0 } else { (1.0 - self.pending_cost / self.total_cost).clamp(0.0, 1.0) }
    }
}

//! Counts the rows that do not reach the dataset.

use crate::data::report::LeftOutRows;

const NAMED_ROWS: usize = 200;

#[derive(Default)]
pub(super) struct LeftOut(Vec<LeftOutRows>);

impl LeftOut {
    /// Counts a faulty row, and names it if it is among the first.
    pub fn name(&mut self, reason: &str, row: impl FnOnce() -> String) {
        let entry = self.entry(reason);
        entry.rows += 1;
        if entry.examples.len() < NAMED_ROWS {
            entry.examples.push(row());
        }
    }

    /// Counts sound rows that were not asked for.
    pub fn count(&mut self, reason: &str, rows: usize) {
        if rows > 0 {
            self.entry(reason).rows += rows;
        }
    }

    pub fn into_report(self) -> Vec<LeftOutRows> {
        self.0
    }

    pub fn reasons(&self) -> String {
        let reason = |entry: &LeftOutRows| match entry.examples.first() {
            Some(first) => format!("{}, first {first}", entry.reason),
            None => entry.reason.clone(),
        };
        self.0.iter().map(reason).collect::<Vec<_>>().join("; ")
    }

    fn entry(&mut self, reason: &str) -> &mut LeftOutRows {
        let index = self.0.iter().position(|entry| entry.reason == reason).unwrap_or_else(|| {
            self.0.push(LeftOutRows { reason: reason.into(), rows: 0, examples: Vec::new() });
            self.0.len() - 1
        });
        &mut self.0[index]
    }
}

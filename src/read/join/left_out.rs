//! Counts the rows that do not reach the dataset, by the reason for which they are left out.

use serde::Serialize;

/// Only this many rows are named for each reason, to keep the report small.
const NAMED_ROWS: usize = 200;

/// Rows that were left out for one reason.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct LeftOutRows {
    /// The reason, such as "exact duplicates, which count once".
    pub reason: String,
    pub rows: usize,
    /// The first of these rows, each described as in "wind.csv row 7 (2020-01-03, Oslo)".
    pub examples: Vec<String>,
}

impl LeftOutRows {
    /// Whether forecasts or observations were lost with these rows, which is not so for copies and empty rows.
    pub fn is_loss(&self) -> bool {
        !self.examples.is_empty()
            && !["exact duplicates", "no values", "no members"].iter().any(|harmless| self.reason.starts_with(harmless))
    }
}

#[derive(Default)]
pub(crate) struct LeftOut(Vec<LeftOutRows>);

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

    pub fn add(&mut self, other: impl Into<Vec<LeftOutRows>>) {
        for LeftOutRows { reason, rows, examples } in other.into() {
            let entry = self.entry(&reason);
            entry.rows += rows;
            entry.examples.extend(examples.into_iter().take(NAMED_ROWS - entry.examples.len()));
        }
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

impl From<LeftOut> for Vec<LeftOutRows> {
    fn from(left_out: LeftOut) -> Self {
        left_out.0
    }
}

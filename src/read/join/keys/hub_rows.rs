//! Picks the rows of a forecast hub's files that hold a distribution or an observation.

use crate::read::dialect::{MODEL_OUTPUT, TARGET_DATA};
use crate::read::format::Record;
use crate::read::join::keyed::{KeyedTable, Row};
use crate::read::join::left_out::LeftOut;
use crate::read::layout::Layout;
use crate::read::remark::ReadResult;
use std::collections::{HashMap, HashSet};

fn column(layout: &Layout, heading: &str) -> Option<usize> {
    layout.columns.iter().position(|column| column.heading == heading)
}

/// The output types that a layout's rows cannot be read for, whatever their keys.
pub(super) struct UnreadTypes {
    column: Option<usize>,
    is_oracle: bool,
}

impl UnreadTypes {
    pub fn of(layout: &Layout) -> Self {
        let is_hub = matches!(layout.producer, Some(MODEL_OUTPUT | TARGET_DATA));
        Self {
            column: column(layout, "output_type").filter(|_| is_hub),
            is_oracle: layout.producer == Some(TARGET_DATA),
        }
    }

    /// The reason why a row is not read, if it is of such a type.
    pub fn objection(&self, record: &Record) -> Option<&'static str> {
        match record.cell(self.column?) {
            "pmf" | "cdf" if self.is_oracle => Some("the oracle's chances, which are 0 or 1"),
            "pmf" => Some("chances of categories (pmf), which are no distribution of a number"),
            _ => None,
        }
    }
}

/// Keeps the latest version of each observation in a hub's target data, once. The oracle repeats it for each horizon
/// and output type.
pub(super) fn keep_latest(table: &mut KeyedTable, left_out: &mut LeftOut) -> ReadResult {
    let as_of = column(table.layout, "as_of");
    let (mut latest, mut seen) = (HashMap::new(), HashSet::new());
    let mut versions = Vec::new();
    let key_of = |row: &Row| (row.minutes, row.station, row.variable);
    table.visit(|row, record| {
        let version = as_of.map_or("", |as_of| record.cell(as_of)).to_owned();
        let key = key_of(row);
        let known: &mut String = latest.entry(key).or_default();
        if version > *known {
            known.clone_from(&version);
        }
        versions.push((version, record.pick(&table.observation_columns).concat()));
        Ok(())
    })?;
    let mut versions = versions.into_iter();
    let others = table.keep(|row| {
        let (key, (version, value)) = (key_of(row), versions.next().unwrap_or_default());
        latest[&key] == version && seen.insert((key, value))
    });
    left_out.count("repeats and older versions in the target data", others);
    Ok(())
}

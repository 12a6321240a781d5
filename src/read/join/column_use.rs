//! Records which columns of a layout were read as forecasts and which as observations, for the report.

use super::keyed::KeyedTable;
use super::observations::source::Source;
use crate::read::layout::Layout;
use std::collections::BTreeSet;

#[derive(Default)]
pub(crate) struct ColumnUse {
    pub forecasts: BTreeSet<usize>,
    pub observations: BTreeSet<usize>,
    /// Remarks on how some columns were read, each with the column's index.
    pub remarks: Vec<(usize, String)>,
}

impl ColumnUse {
    pub(super) fn of(layout: &Layout, tables: &[KeyedTable], sources: &[Source]) -> Self {
        let mut used = Self::default();
        for table in tables.iter().filter(|table| std::ptr::eq(table.layout, layout)) {
            used.forecasts.extend(&table.forecast_columns);
            used.observations.extend(&table.observation_columns);
            if used.remarks.is_empty() {
                used.remarks.clone_from(&table.column_remarks);
            }
        }
        if let Some(source) = sources.iter().find(|source| std::ptr::eq(source.files.layout(), layout)) {
            let field = &source.candidate.field;
            used.observations = [field.column].into_iter().chain(field.northward).collect();
        }
        used
    }
}

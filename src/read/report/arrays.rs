//! Builds the report's entries for the dimensions and variables of NetCDF files.

use super::files::{ColumnReport, FileReport};
use crate::read::dialect::Entry;
use crate::read::layout::Layout;
use std::collections::HashMap;

fn described(entry: &Entry, selector: String) -> ColumnReport {
    let (remark, legend) = (entry.remark.map(String::from), Some(entry.legend.clone()));
    ColumnReport { name: entry.name.clone(), selector, role: entry.role, remark, legend }
}

/// Reports on a NetCDF file that gave no table, so that the user can correct the roles of its arrays.
pub(crate) fn unread_arrays(file: &str, entries: &[Entry]) -> FileReport {
    let arrays = entries.iter().map(|entry| described(entry, entry.name.clone())).collect();
    FileReport { name: file.into(), format: Some("NetCDF"), arrays, ..FileReport::default() }
}

/// Adds the arrays to `files`, which are the reports on `layouts`. An array that became a column shows that column's
/// role.
pub(crate) fn add_arrays(files: &mut [FileReport], layouts: &[&Layout], inventories: &HashMap<String, Vec<Entry>>) {
    let file_of = |index: usize| &layouts[index].batch.first().table.name;
    for index in 0..files.len() {
        let tables: Vec<usize> = (0..files.len()).filter(|&other| file_of(other) == file_of(index)).collect();
        let Some(entries) = inventories.get(file_of(index)).filter(|_| tables[0] == index) else { continue };
        let prefix =
            if tables.len() < files.len() { format!("{}:", layouts[index].file_selector()) } else { String::new() };
        let report = |entry: &Entry| {
            let own = described(entry, format!("{prefix}{}", entry.name));
            let mut columns = tables.iter().flat_map(|&table| &files[table].columns);
            match columns.find(|column| column.name == entry.name).filter(|_| entry.may_be_column) {
                Some(column) => ColumnReport { role: column.role, remark: column.remark.clone(), ..own },
                None => own,
            }
        };
        files[index].arrays = entries.iter().map(report).collect();
    }
}

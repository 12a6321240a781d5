//! The first pass over the tables' rows, which reads their keys: when, where and for what each row is.

mod key;
mod lead_times;
mod scan;
mod stamps;
mod times;

use super::findings::{Findings, Found};
use super::keyed::KeyedTable;
use crate::read::layout::{ColumnRole, Layout, RoleRules};
use crate::read::options::ReadOptions;
use crate::read::remark::ReadResult;

/// Reads the keys of all tables. The tables of one layout stay together in the result.
pub(super) fn scan_all<'a>(
    layouts: &[&'a Layout<'a>],
    rules: &RoleRules,
    options: &ReadOptions,
) -> ReadResult<Found<Vec<KeyedTable<'a>>>> {
    // A rule may also select a member or a variable that is named in a cell. If such cells exist, unused rules are
    // known only after reading.
    if !layouts.iter().any(|layout| layout.has(ColumnRole::MemberName) || layout.has(ColumnRole::VariableName)) {
        rules.check_all_used()?;
    }
    let (mut tables, mut found) = (Vec::new(), Findings::default());
    for layout in layouts {
        for part in &layout.batch.parts {
            tables.extend(found.take(scan::scan(layout, part, rules, options)?));
        }
    }
    rules.check_all_used()?;
    Ok((tables, found))
}

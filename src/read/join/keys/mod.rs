//! The first pass over the tables' rows, which reads their keys: when, where and for what each row is.

mod horizons;
mod hub_rows;
mod key;
mod lead_times;
mod scan;
mod stamps;
mod times;

use super::findings::{Findings, Found};
use super::keyed::KeyedTable;
use super::left_out::LeftOut;
use crate::read::dialect::{MODEL_OUTPUT, TARGET_DATA};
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
            for mut table in found.take(scan::scan(layout, part, rules, options)?) {
                apply_file_name(&mut table, &mut found.left_out);
                match layout.producer {
                    Some(TARGET_DATA) => hub_rows::keep_latest(&mut table, &mut found.left_out)?,
                    Some(MODEL_OUTPUT) if layout.has_leads() => {
                        let known = table.keep(|row| row.lead_minutes.is_some());
                        found.left_out.count("targets from before the last known observation", known);
                    }
                    _ => {}
                }
                tables.push(table);
            }
        }
    }
    rules.check_all_used()?;
    Ok((tables, found))
}

/// Gives a table the member that its file is named after, and leaves out the rows from before the run in that name.
fn apply_file_name(table: &mut KeyedTable, left_out: &mut LeftOut) {
    let layout = table.layout;
    if layout.file_key.is_run {
        left_out.count("before the run in the file's name", table.keep(|row| row.lead_minutes.is_some()));
    }
    let Some(member) = layout.file_members.get(table.name()) else { return };
    let role = member.role.unwrap_or(ColumnRole::Ignore);
    table.forecast_columns = layout.with_role(ColumnRole::Value);
    table.members = vec![(member.name.clone(), role)];
    if role == ColumnRole::Ignore {
        left_out.count(&format!("{} is not a member", member.name), table.keep(|_| false));
    }
}

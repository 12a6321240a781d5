//! Decides whether the names of files tell runs or stations apart.

use crate::read::cell::{DateFormat, Stamp};
use crate::read::layout::ColumnRole::{Date, IssueDate, Lead, Member, Observation, Station, Value, Year};
use crate::read::layout::{Layout, Part};
use crate::read::naming::{run_in_name, without_run};
use std::collections::{HashMap, HashSet};

/// How many neighbouring files are compared.
const COMPARED_PAIRS: usize = 20;
/// Two gauges agree on dry days, so files disagree if more than one shared row in this many differs.
const ROWS_PER_DIFFERENCE: usize = 4;

/// The time in each file's name, if all have one.
fn runs(layout: &Layout) -> Option<Vec<Stamp>> {
    layout.batch.parts.iter().map(|part| run_in_name(&part.table.name)).collect()
}

/// Decides whether each file is one run, whose time is in its name. `beside_runs` is whether other files have been
/// found to be runs.
pub(super) fn assign_runs(layout: &mut Layout, beside_runs: bool) {
    let Some(runs) = runs(layout).filter(|_| !layout.has(IssueDate)) else { return };
    layout.file_key.is_run = match layout.first_with(Date) {
        None => layout.has(Lead) && !layout.has(Year),
        Some(_) if layout.has(Lead) => false,
        Some(date) => periods(layout, date, &runs).is_some_and(|periods| beside_runs || overlap(layout, date, periods)),
    };
}

/// Each file's run time, first time and last time. Returns `None` if some file starts before its run.
fn periods(layout: &Layout, date: usize, runs: &[Stamp]) -> Option<Vec<[i32; 3]>> {
    let format = layout.columns[date].profile.date_format();
    let of_file = |(part, run): (&Part, &Stamp)| {
        let (first, last) = period(part, date, format)?;
        (run.minutes <= first.in_utc().minutes || !first.has_time && run.day() == first.day()).then_some([
            run.minutes,
            first.minutes,
            last.minutes,
        ])
    };
    layout.batch.parts.iter().zip(runs).map(of_file).collect()
}

/// Whether the files forecast the same times anew, as runs do. Files that merely continue one another may have a date
/// in their names too.
fn overlap(layout: &Layout, date: usize, mut periods: Vec<[i32; 3]>) -> bool {
    periods.sort();
    periods.dedup_by_key(|[run, ..]| *run);
    let overlaps = periods.windows(2).filter(|pair| pair[1][1] <= pair[0][2]).count();
    2 * overlaps >= periods.len()
        && disagree_on_shared_keys(layout, &[date], &layout.unassigned(|column| column.profile.is_numeric()))
}

fn period(part: &Part, date: usize, format: DateFormat) -> Option<(Stamp, Stamp)> {
    let stamps: Vec<Stamp> = part.table.sample.iter().filter_map(|row| format.parse(row.cell(date))).collect();
    Some((*stamps.iter().min_by_key(|stamp| stamp.minutes)?, *stamps.iter().max_by_key(|stamp| stamp.minutes)?))
}

/// Whether neighbouring files mostly give other values for the same keys, which two copies of one table do not.
fn disagree_on_shared_keys(layout: &Layout, keys: &[usize], values: &[usize]) -> bool {
    let (mut shared, mut differing) = (0, 0);
    for pair in layout.batch.parts.windows(2).take(COMPARED_PAIRS) {
        let mut known: HashMap<Vec<&str>, HashSet<Vec<&str>>> = HashMap::new();
        for row in &pair[0].table.sample {
            known.entry(row.pick(keys)).or_default().insert(row.pick(values));
        }
        for row in &pair[1].table.sample {
            let Some(others) = known.get(&row.pick(keys)) else { continue };
            shared += 1;
            differing += usize::from(!others.contains(&row.pick(values)));
        }
    }
    ROWS_PER_DIFFERENCE * differing > shared
}

pub(super) fn assign_stations(layout: &mut Layout) {
    if layout.has(Station) {
        return;
    }
    let parts = &layout.batch.parts;
    layout.file_key.is_station = if layout.file_key.is_run {
        let runs: HashSet<_> = parts.iter().map(|part| run_in_name(&part.table.name).map(|run| run.minutes)).collect();
        let rests: HashSet<_> = parts.iter().map(|part| without_run(&part.table.name)).collect();
        runs.len() < parts.len() && rests.len() > 1 && !layout.has(Value)
    } else {
        let observed = layout.find(|column| column.is(Observation) || column.role.is_none());
        let values = if observed.is_empty() { layout.find(|c| c.is(Member) || c.is(Value)) } else { observed };
        disagree_on_shared_keys(layout, &layout.keys(), &values)
    };
}

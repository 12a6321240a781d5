//! Decides whether the names of files tell runs or stations apart.

use crate::data::distinct;
use crate::math::CompactSort;
use crate::read::cell::{DateFormat, Stamp};
use crate::read::layout::ColumnRole::{Date, Given, IssueDate, Lead, Member, Model, Observation, Station, Value, Year};
use crate::read::layout::{Layout, LayoutColumn, Part};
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
        Some(_) if layout.has_leads() => false,
        Some(date) => periods(layout, date, &runs).is_some_and(|periods| {
            beside_runs && periods.iter().all(Period::starts_with_run) || overlap(layout, date, periods)
        }),
    };
}

/// The time in a file's name, and the first and the last time of its rows.
struct Period {
    run: Stamp,
    first: Stamp,
    last: Stamp,
}

impl Period {
    fn starts_with_run(&self) -> bool {
        self.run.minutes <= self.first.in_utc().minutes || !self.first.has_time && self.run.day() == self.first.day()
    }

    /// Whether the file looks ahead from the time in its name. A download may begin with hours or days that were
    /// already past.
    fn looks_ahead(&self) -> bool {
        self.starts_with_run() || self.run.day() < self.last.day()
    }
}

/// Each file's period. Returns `None` if some file does not look ahead from the time in its name.
fn periods(layout: &Layout, date: usize, runs: &[Stamp]) -> Option<Vec<Period>> {
    let format = layout.columns[date].profile.date_format();
    let of_file = |(part, &run): (&Part, &Stamp)| {
        let (first, last) = period(part, date, format)?;
        Some(Period { run, first, last }).filter(Period::looks_ahead)
    };
    layout.batch.parts.iter().zip(runs).map(of_file).collect()
}

/// Whether the files forecast the same times anew, as runs do. Files that merely continue one another may have a date
/// in their names too.
fn overlap(layout: &Layout, date: usize, mut periods: Vec<Period>) -> bool {
    periods.compact_sort_by_key(|period| (period.run.minutes, period.first.minutes, period.last.minutes));
    periods.dedup_by_key(|period| period.run.minutes);
    let overlaps = periods.windows(2).filter(|pair| pair[1].first.minutes <= pair[0].last.minutes).count();
    let pairs = if layout.file_members.is_empty() { neighbours(layout) } else { of_one_member(layout, false) };
    2 * overlaps >= periods.len() && Agreement::of(pairs, &[date], &value_columns(layout)).mostly_differ()
}

fn period(part: &Part, date: usize, format: DateFormat) -> Option<(Stamp, Stamp)> {
    let stamps: Vec<Stamp> = part.table.sample.iter().filter_map(|row| format.parse(row.cell(date))).collect();
    Some((*stamps.iter().min_by_key(|stamp| stamp.minutes)?, *stamps.iter().max_by_key(|stamp| stamp.minutes)?))
}

/// The columns that hold forecasts, or may.
pub(super) fn value_columns(layout: &Layout) -> Vec<usize> {
    let is_forecast = |column: &LayoutColumn| [Member, Value, Given].into_iter().any(|role| column.is(role));
    layout.find(|column| is_forecast(column) || column.role.is_none() && column.profile.is_numeric())
}

pub(super) fn neighbours<'a>(layout: &Layout<'a>) -> Vec<[&'a Part<'a>; 2]> {
    layout.batch.parts.windows(2).take(COMPARED_PAIRS).map(|pair| [&pair[0], &pair[1]]).collect()
}

/// Pairs of files that hold the same member. With `of_one_run`, their names also hold the same time.
fn of_one_member<'a>(layout: &Layout<'a>, of_one_run: bool) -> Vec<[&'a Part<'a>; 2]> {
    let mut latest = HashMap::new();
    let pair = |part: &'a Part<'a>| {
        let member = layout.file_members.get(&*part.table.name)?;
        let run = run_in_name(&part.table.name).filter(|_| of_one_run).map(|run| run.minutes);
        Some([latest.insert((&member.name, run), part)?, part])
    };
    layout.batch.parts.iter().filter_map(pair).take(COMPARED_PAIRS).collect()
}

/// How many sampled rows some pairs of files share, and in how many of those their values differ.
#[derive(Default)]
pub(super) struct Agreement {
    pub shared: usize,
    pub differing: usize,
}

impl Agreement {
    pub fn of<'a>(pairs: impl IntoIterator<Item = [&'a Part<'a>; 2]>, keys: &[usize], values: &[usize]) -> Self {
        let mut agreement = Self::default();
        for [first, second] in pairs.into_iter().take(COMPARED_PAIRS) {
            let mut known: HashMap<Vec<&str>, HashSet<Vec<&str>>> = HashMap::new();
            for row in &first.table.sample {
                known.entry(row.pick(keys)).or_default().insert(row.pick(values));
            }
            for row in &second.table.sample {
                let Some(others) = known.get(&row.pick(keys)) else { continue };
                agreement.add(!others.contains(&row.pick(values)));
            }
        }
        agreement
    }

    /// Counts one shared row.
    pub fn add(&mut self, differs: bool) {
        self.shared += 1;
        self.differing += usize::from(differs);
    }

    /// Whether the files give other values for the same keys, which two copies of one table do not.
    pub fn mostly_differ(&self) -> bool {
        ROWS_PER_DIFFERENCE * self.differing > self.shared
    }
}

pub(super) fn assign_stations(layout: &mut Layout) {
    if layout.has(Station) {
        return;
    }
    let parts = &layout.batch.parts;
    layout.file_key.is_station = if !layout.file_members.is_empty() {
        let pairs = of_one_member(layout, layout.file_key.is_run);
        Agreement::of(pairs, &layout.keys(), &value_columns(layout)).differing > 0
    } else if distinct(layout.given.file_models.values()).len() > 1 {
        let model = |part: &Part| layout.given.file_models.get(&*part.table.name);
        let run = |part: &Part| run_in_name(&part.table.name).filter(|_| layout.file_key.is_run);
        let of_one_model = |[first, second]: &[&Part; 2]| model(first) == model(second) && run(first) == run(second);
        let pairs = neighbours(layout).into_iter().filter(of_one_model);
        Agreement::of(pairs, &layout.keys(), &value_columns(layout)).mostly_differ()
    } else if layout.file_key.is_run {
        let runs: HashSet<_> = parts.iter().map(|part| run_in_name(&part.table.name).map(|run| run.minutes)).collect();
        let rests: HashSet<_> = parts.iter().map(|part| without_run(&part.table.name)).collect();
        runs.len() < parts.len() && rests.len() > 1 && !layout.has(Value) && !layout.has(Model)
    } else {
        let observed = layout.find(|column| column.is(Observation) || column.role.is_none());
        let values = if observed.is_empty() { value_columns(layout) } else { observed };
        Agreement::of(neighbours(layout), &layout.keys(), &values).mostly_differ()
    };
}

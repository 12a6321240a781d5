//! The second pass over the forecasts' rows, which puts each value into its case and member, and deals with duplicate
//! and conflicting rows.

use super::ensemble::Ensemble;
use super::members::Members;
use super::summaries;
use crate::data::{Case, Station};
use crate::read::cell::Value;
use crate::read::format::Record;
use crate::read::join::conflicts::{CONFLICTS, COPIES, most_rows_conflict};
use crate::read::join::findings::{Findings, Found};
use crate::read::join::given_units::GivenUnits;
use crate::read::join::keyed::{KeyedTable, Origin, Row, describe, names};
use crate::read::join::left_out::LeftOut;
use crate::read::join::values::{Tally, TargetUnit, explain, plain_below};
use crate::read::join::wanted::Wanted;
use crate::read::limits;
use crate::read::remark::ReadResult;

/// The fraction of the golden ratio in 64 bits, whose multiples differ in all their bits.
const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;

/// The settings that are the same for each variable that is gathered.
pub(super) struct Gathering<'a> {
    pub stations: &'a [Station],
    pub wanted: Wanted,
    pub given_units: GivenUnits,
    pub has_several_variables: bool,
}

/// A row that went into a wanted case.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    case: u32,
    /// A hash of the row's values, to recognise exact duplicates.
    hash: u64,
    origin: Origin,
}

struct Gatherer<'a> {
    tables: &'a [KeyedTable<'a>],
    task: &'a Gathering<'a>,
    members: Vec<Vec<Option<usize>>>,
    /// The unit of the forecasts and that of the observations.
    targets: [TargetUnit; 2],
    ensemble: Ensemble,
    conflicts: Vec<bool>,
    entries: Vec<Entry>,
    left_out: LeftOut,
    tally: Tally,
}

pub(super) fn gather(tables: &[KeyedTable], task: &Gathering) -> ReadResult<Found<Ensemble>> {
    let forecasts = || tables.iter().filter(|table| table.has_forecasts());
    let members = Members::new(tables, task.has_several_variables)?;
    let cases = cases(tables, members.names.len())?;
    let (of_forecasts, remark) =
        TargetUnit::of(task.given_units.forecasts, columns(forecasts(), |table| &table.forecast_columns[..]))?;
    let (of_observations, other_remark) =
        TargetUnit::of(task.given_units.observations, columns(forecasts(), KeyedTable::columns_with_observations))?;
    let ensemble = Ensemble {
        has_hours: forecasts().any(|table| table.has_hours),
        unit: of_forecasts.unit,
        observation_unit: of_observations.unit,
        forecasts: vec![f64::NAN; cases.len() * members.names.len()],
        observations: vec![f64::NAN; cases.len()],
        origins: vec![Origin::default(); cases.len()],
        member_names: members.names,
        summarised_by: None,
        cases,
    };
    let mut gatherer = Gatherer {
        tables,
        task,
        members: members.of_tables,
        targets: [of_forecasts, of_observations],
        conflicts: vec![false; ensemble.cases.len()],
        ensemble,
        entries: Vec::new(),
        left_out: LeftOut::default(),
        tally: Tally::default(),
    };
    for (index, table) in tables.iter().enumerate().filter(|(_, table)| table.has_forecasts()) {
        let limit = |column| {
            let [of_forecasts, of_observations] = gatherer.targets.map(|target| plain_below(table, column, target));
            of_forecasts.min(of_observations)
        };
        let plain_limits: Vec<f64> = (0..table.layout.columns.len()).map(limit).collect();
        table.visit(|row, record| gatherer.add(index, row, record, &plain_limits))?;
    }
    gatherer.settle()?;
    let Gatherer { mut ensemble, left_out, tally, .. } = gatherer;
    summaries::expand(&mut ensemble, &members.summaries, &names(forecasts()))?;
    Ok((ensemble, Findings { left_out, tally, remarks: remark.into_iter().chain(other_remark).collect() }))
}

fn columns<'a>(
    tables: impl Iterator<Item = &'a KeyedTable<'a>>,
    of_table: fn(&'a KeyedTable<'a>) -> &'a [usize],
) -> impl Iterator<Item = (&'a KeyedTable<'a>, usize)> {
    tables.flat_map(move |table| of_table(table).iter().map(move |&column| (table, column)))
}

fn cases(tables: &[KeyedTable], members: usize) -> ReadResult<Vec<Case>> {
    let forecasts = || tables.iter().filter(|table| table.has_forecasts());
    let mut cases: Vec<Case> = forecasts().flat_map(|table| &table.rows).map(Row::case).collect();
    cases.sort_unstable();
    cases.dedup();
    cases.shrink_to_fit();
    // The cells are counted against the limit too, because short rows stand for more cells than they have bytes.
    let cells: u64 = forecasts().map(|table| table.rows.len() as u64 * table.forecast_columns.len() as u64).sum();
    limits::check_values(&names(forecasts()), cells)?;
    limits::check_cases(&names(forecasts()), cases.len() as u64, members)?;
    Ok(cases)
}

impl Gatherer<'_> {
    /// Adds a row of the table at `index`. Below its entry in `plain_limits`, a column's numbers stand as written.
    fn add(&mut self, index: usize, row: &Row, record: &Record, plain_limits: &[f64]) -> ReadResult {
        let (table, members, width) = (&self.tables[index], &self.members[index], self.ensemble.width());
        let case = self.ensemble.cases.partition_point(|&case| case < row.case());
        let (origin, objection) =
            (Origin { table: index as u32, line: row.line }, self.task.wanted.objection(row.case()));
        let forecasts = table.forecast_columns.iter().enumerate().map(|(position, &column)| {
            (column, members[if table.members.is_empty() { position } else { row.member as usize }])
        });
        let (mut hash, mut unheeded) = (0u64, Tally::default());
        let tally = if objection.is_none() { &mut self.tally } else { &mut unheeded };
        for (column, member) in forecasts.chain(table.observation_columns.iter().map(|&column| (column, None))) {
            let typed = record.number(column).filter(|&number| number < plain_limits[column]);
            let value = match typed.map(|number| table.part.numbers.of_number(number)) {
                Some(Value::Number(number)) => number,
                _ => match tally.read(table, row, record, column, self.targets[usize::from(member.is_none())]) {
                    None if objection.is_none() => return Err(explain(table, record, column)),
                    value => value.unwrap_or(f64::NAN),
                },
            };
            let of_member = (member.unwrap_or(width) as u64 + 1).wrapping_mul(GOLDEN_RATIO);
            hash = hash.wrapping_add(scramble(value.to_bits() ^ of_member));
            let place = match member {
                Some(member) => &mut self.ensemble.forecasts[case * width + member],
                None => &mut self.ensemble.observations[case],
            };
            // A value fills a gap, so a later file may bring the observation that an earlier one lacked.
            if !place.is_nan() {
                self.conflicts[case] |= !value.is_nan() && *place != value;
            } else if !value.is_nan() {
                *place = value;
                if member.is_none() || self.ensemble.origins[case] == Origin::default() {
                    self.ensemble.origins[case] = origin;
                }
            }
        }
        match objection {
            Some(reason) => self.left_out.count(reason, 1),
            None => self.entries.push(Entry { case: case as u32, hash, origin }),
        }
        Ok(())
    }

    fn describe(&self, entry: &Entry) -> String {
        describe(self.tables, self.task.stations, entry.origin, self.ensemble.cases[entry.case as usize])
    }

    /// Counts exact duplicates once, and leaves out all rows that contradict one another or hold no member.
    fn settle(&mut self) -> ReadResult {
        let (mut entries, mut left_out) = (std::mem::take(&mut self.entries), LeftOut::default());
        entries.sort_unstable();
        entries.dedup_by(|later, first| {
            let is_copy = (later.case, later.hash) == (first.case, first.hash);
            if is_copy {
                left_out.name(COPIES, || self.describe(later));
            }
            is_copy
        });
        entries.sort_unstable_by_key(|entry| (entry.case, entry.origin));
        let conflicting: Vec<&Entry> = entries.iter().filter(|entry| self.conflicts[entry.case as usize]).collect();
        if 2 * conflicting.len() > entries.len() {
            let examples: Vec<String> = conflicting.iter().take(2).map(|entry| self.describe(entry)).collect();
            let table = &self.tables[conflicting[0].origin.table as usize];
            return Err(most_rows_conflict(table.layout, conflicting.len(), &examples));
        }
        conflicting.iter().for_each(|entry| left_out.name(CONFLICTS, || self.describe(entry)));
        for entry in entries.iter().filter(|entry| !self.ensemble.has_members(entry.case as usize)) {
            left_out.name("no members", || self.describe(entry));
        }
        self.left_out.add(left_out);
        self.ensemble.retain(|ensemble, case| !self.conflicts[case] && ensemble.has_members(case));
        Ok(())
    }
}

/// Spreads every bit over the whole word, so that a sum of such words identifies a row whatever the order of its
/// columns.
fn scramble(word: u64) -> u64 {
    let word = (word ^ word >> 32).wrapping_mul(GOLDEN_RATIO);
    let word = (word ^ word >> 29).wrapping_mul(GOLDEN_RATIO);
    word ^ word >> 32
}

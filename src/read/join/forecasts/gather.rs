//! The second pass over the forecasts' rows, which puts each value into its case and member, and deals with duplicate
//! and conflicting rows.

use super::ensemble::Ensemble;
use super::members::Members;
use super::summaries;
use crate::data::{Case, Station};
use crate::read::format::Record;
use crate::read::format::typed::NumberRows;
use crate::read::join::conflicts::{CONFLICTS, COPIES, most_rows_conflict};
use crate::read::join::findings::{Findings, Found};
use crate::read::join::given_units::GivenUnits;
use crate::read::join::keyed::{KeyedTable, Origin, Row, describe, names};
use crate::read::join::left_out::LeftOut;
use crate::read::join::values::{Tally, TargetUnit, explain, plain_range};
use crate::read::join::wanted::Wanted;
use crate::read::limits;
use crate::read::remark::ReadResult;
use std::ops::Range;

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

/// The columns of one table that hold values: first the forecasts, and then the observations beside them.
struct ValueColumns<'a> {
    table: usize,
    columns: Vec<usize>,
    /// The range in which a number of any of the columns stands as it is stored.
    plain: Range<f64>,
    stored: Option<NumberRows<'a>>,
}

struct Gatherer<'a> {
    tables: &'a [KeyedTable<'a>],
    task: &'a Gathering<'a>,
    members: Vec<Vec<Option<usize>>>,
    /// The unit of the forecasts and that of the observations.
    targets: [TargetUnit; 2],
    ensemble: Ensemble,
    conflicts: Vec<bool>,
    /// Whether some case has several rows, of which one may be a copy.
    has_shared_cases: bool,
    /// The values of the row at hand, in the order of its [`ValueColumns`].
    values: Vec<f64>,
    /// The indices of the cases of the last two rows.
    last_cases: [usize; 2],
    entries: Vec<Entry>,
    left_out: LeftOut,
    tally: Tally,
}

pub(super) fn gather(tables: &[KeyedTable], task: &Gathering) -> ReadResult<Found<Ensemble>> {
    let forecasts = || tables.iter().filter(|table| table.has_members());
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
        given: Vec::new(),
        cases,
    };
    let mut gatherer = Gatherer {
        tables,
        task,
        members: members.of_tables,
        targets: [of_forecasts, of_observations],
        conflicts: vec![false; ensemble.cases.len()],
        has_shared_cases: forecasts().map(|table| table.rows.len()).sum::<usize>() > ensemble.cases.len(),
        ensemble,
        values: Vec::new(),
        last_cases: [0; 2],
        entries: Vec::new(),
        left_out: LeftOut::default(),
        tally: Tally::default(),
    };
    for (index, table) in tables.iter().enumerate().filter(|(_, table)| table.has_members()) {
        let mut columns = ValueColumns::of(table, index, gatherer.targets);
        table.visit(|row, record| gatherer.add(&mut columns, row, record))?;
    }
    gatherer.settle()?;
    let Gatherer { mut ensemble, left_out, tally, .. } = gatherer;
    if forecasts().any(|table| !table.models.is_empty()) {
        // A model with fewer members than another leaves the last columns empty.
        let has_value =
            |&member: &usize| (0..ensemble.cases.len()).any(|case| !ensemble.members(case)[member].is_nan());
        ensemble.keep_members(&Vec::from_iter((0..ensemble.width()).filter(has_value)));
    }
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
    let forecasts = || tables.iter().filter(|table| table.has_members());
    let mut cases: Vec<Case> = forecasts().flat_map(|table| &table.rows).map(Row::case).collect();
    // The stable sort makes use of the stretches that are in order already.
    cases.sort();
    cases.dedup();
    cases.shrink_to_fit();
    // The cells are counted against the limit too, because short rows stand for more cells than they have bytes.
    let cells: u64 = forecasts().map(|table| table.rows.len() as u64 * table.forecast_columns.len() as u64).sum();
    limits::check_values(&names(forecasts()), cells)?;
    limits::check_cases(&names(forecasts()), cases.len() as u64, members)?;
    Ok(cases)
}

impl<'a> ValueColumns<'a> {
    fn of(table: &KeyedTable<'a>, index: usize, targets: [TargetUnit; 2]) -> Self {
        let columns = [&table.forecast_columns[..], &table.observation_columns].concat();
        let ranges = columns.iter().flat_map(|&column| targets.map(|target| plain_range(table, column, target)));
        let plain = ranges.reduce(|all, own| all.start.max(own.start)..all.end.min(own.end)).unwrap_or_default();
        Self { table: index, plain, stored: table.part.table.number_rows(&columns), columns }
    }

    /// The row's numbers, if a binary file stores them and none needs a second look.
    fn plain_numbers(&mut self, record: &Record) -> Option<&[f64]> {
        let numbers = self.stored.as_mut().filter(|_| !self.plain.is_empty())?.row(record.typed_index());
        let is_outside = |number: f64| (number < self.plain.start) | (number >= self.plain.end);
        // A fold without an early end can be vectorised.
        (!numbers.iter().fold(false, |any, &number| any | is_outside(number))).then_some(numbers)
    }
}

impl Gatherer<'_> {
    #[inline(never)]
    fn add(&mut self, columns: &mut ValueColumns, row: &Row, record: &Record) -> ReadResult {
        let origin = Origin { table: columns.table as u32, line: row.line };
        let objection = self.task.wanted.objection(row.case());
        self.values.clear();
        match columns.plain_numbers(record) {
            // Adding zero turns -0 into 0.
            Some(numbers) => self.values.extend(numbers.iter().map(|number| number + 0.0)),
            None => self.read_cells(columns, row, record, objection.is_none())?,
        }
        let case = self.index_of(row.case());
        let hash = self.place_values(case, row, origin);
        match objection {
            Some(reason) => self.left_out.count(reason, 1),
            None => self.entries.push(Entry { case: case as u32, hash, origin }),
        }
        Ok(())
    }

    /// Files mostly go through the cases in even strides, so the last stride is tried before a search.
    fn index_of(&mut self, case: Case) -> usize {
        let (cases, [earlier, last]) = (&self.ensemble.cases, self.last_cases);
        let guess = (2 * last).checked_sub(earlier).filter(|&guess| cases.get(guess) == Some(&case));
        let index = guess.unwrap_or_else(|| cases.partition_point(|&other| other < case));
        self.last_cases = [last, index];
        index
    }

    /// Reads a row's values cell by cell. In a row that is not wanted, odd cells are neither counted nor refused.
    fn read_cells(&mut self, columns: &ValueColumns, row: &Row, record: &Record, is_wanted: bool) -> ReadResult {
        let (table, mut unheeded) = (&self.tables[columns.table], Tally::default());
        let tally = if is_wanted { &mut self.tally } else { &mut unheeded };
        for (&column, member) in columns.columns.iter().zip(members_of(table, &self.members[columns.table], row)) {
            match tally.read(table, row, record, column, self.targets[usize::from(member.is_none())]) {
                None if is_wanted => return Err(explain(table, record, column)),
                value => self.values.push(value.unwrap_or(f64::NAN)),
            }
        }
        Ok(())
    }

    /// Puts a row's values into its case, and returns their hash.
    fn place_values(&mut self, case: usize, row: &Row, origin: Origin) -> u64 {
        let (table, width) = (origin.table as usize, self.ensemble.width());
        let members = members_of(&self.tables[table], &self.members[table], row);
        let forecasts = &mut self.ensemble.forecasts[case * width..][..width];
        let (mut hash, mut conflicts, mut adds_member, mut adds_observation) = (0u64, false, false, false);
        for (&value, member) in self.values.iter().zip(members) {
            if self.has_shared_cases {
                let of_member = (member.unwrap_or(width) as u64 + 1).wrapping_mul(GOLDEN_RATIO);
                hash = hash.wrapping_add(scramble(value.to_bits() ^ of_member));
            }
            let (place, adds) = match member {
                Some(member) => (&mut forecasts[member], &mut adds_member),
                None => (&mut self.ensemble.observations[case], &mut adds_observation),
            };
            // A value fills a gap, so a later file may bring the observation that an earlier one lacked.
            if !place.is_nan() {
                conflicts |= !value.is_nan() && *place != value;
            } else if !value.is_nan() {
                (*place, *adds) = (value, true);
            }
        }
        self.conflicts[case] |= conflicts;
        if adds_observation || adds_member && self.ensemble.origins[case] == Origin::default() {
            self.ensemble.origins[case] = origin;
        }
        hash
    }

    fn describe(&self, entry: &Entry) -> String {
        describe(self.tables, self.task.stations, entry.origin, self.ensemble.cases[entry.case as usize])
    }

    /// Counts exact duplicates once, and leaves out all rows that contradict one another or hold no member.
    fn settle(&mut self) -> ReadResult {
        let (mut entries, mut left_out) = (std::mem::take(&mut self.entries), LeftOut::default());
        entries.sort();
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

/// The member to which each of a row's values belongs, or `None` for an observation. `members` has an entry for each
/// column of forecasts, or for each name if the table has one row per member.
fn members_of(table: &KeyedTable, members: &[Option<usize>], row: &Row) -> impl Iterator<Item = Option<usize>> {
    let (of_row, forecasts) =
        ((!table.members.is_empty()).then_some(row.member as usize), table.forecast_columns.len());
    // With a column for the model, each model has its own members for the same columns.
    let first = row.member as usize * forecasts;
    (0..).map(move |position| if position < forecasts { members[of_row.unwrap_or(first + position)] } else { None })
}

/// Spreads every bit over the whole word, so that a sum of such words identifies a row whatever the order of its
/// columns.
fn scramble(word: u64) -> u64 {
    let word = (word ^ word >> 32).wrapping_mul(GOLDEN_RATIO);
    let word = (word ^ word >> 29).wrapping_mul(GOLDEN_RATIO);
    word ^ word >> 32
}

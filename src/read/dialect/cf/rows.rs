//! Reads windows of a table's arrays a slice at a time, and lays their values out as typed columns.

use super::field_table::{FieldTable, Values};
use super::fields::Usage;
use crate::read::format::arrays::{ArrayFile, Block, Kind, Window, advance};
use crate::read::format::typed::{Cell, TypedColumn, print_duration, print_time, shortest_decimal};
use crate::read::limits;
use crate::read::remark::ReadResult;
use crate::read::similarity::mean_of_present;
use foldhash::HashMap;
use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

/// About this many values are in memory at once, unless a chunk of the file holds more.
const SLICE_VALUES: u64 = 500_000;
/// The values of this many rows stay in the processor's cache while they are dealt out to the columns.
const CACHED_ROWS: usize = 128;
/// Only this many times keep their text, so that a file whose times all differ needs no long list of them.
const REMEMBERED_TIMES: usize = 100_000;

pub(super) fn count(table: &FieldTable, windows: &[Window]) -> u64 {
    let lengths =
        |window: &Window| -> Vec<u64> { table.row_dimensions.iter().map(|&own| window[own].len() as u64).collect() };
    windows.iter().map(|window| lengths(window).into_iter().fold(1, u64::saturating_mul)).fold(0, u64::saturating_add)
}

pub(super) fn values(table: &FieldTable, windows: &[Window]) -> u64 {
    count(table, windows).saturating_mul(table.width() as u64)
}

struct Reader<'a> {
    file: &'a ArrayFile,
    table: &'a FieldTable<'a>,
    times: TimeColumn,
    leads: TimeColumn,
    keys: Vec<TypedColumn>,
    /// The columns of each field.
    values: Vec<Vec<TypedColumn>>,
    /// The hashes of the rows so far, to drop duplicates. Observations that are stored by run come once for each run
    /// that reaches them.
    seen: Option<HashSet<u64>>,
}

/// Reads the rows of the windows into the columns of the table's schema. `budget` is how many bytes they may take.
pub(super) fn read(
    file: &ArrayFile,
    table: &FieldTable,
    windows: &[Window],
    budget: usize,
) -> ReadResult<Vec<TypedColumn>> {
    let rows = count(table, windows) as usize;
    let spans_leads = |window: &Window| table.timeline.lead_dimensions.iter().any(|&own| window[own].len() > 1);
    let has_several_leads = table.timeline.has_leads() && (windows.len() > 1 || windows.iter().any(spans_leads));
    let mut reader = Reader {
        file,
        table,
        times: TimeColumn::default(),
        leads: TimeColumn::default(),
        keys: vec![TypedColumn::default(); table.keys.len()],
        values: table.values.iter().map(|values| empty_columns(values, rows)).collect(),
        seen: (!table.may_hold_forecasts && has_several_leads).then(HashSet::new),
    };
    let value_bytes = reader.values.iter().flatten().map(|column| rows * column.bytes_per_row()).sum();
    let key_budget = budget.checked_sub(value_bytes).ok_or_else(|| limits::too_many_values(&file.name))?;
    for slice in windows.iter().flat_map(|window| slices(file, table, window)) {
        reader.add_slice(&slice, key_budget)?;
    }
    let times = table.timeline.has_times().then_some(reader.times.column);
    let leads = table.has_lead_column().then_some(reader.leads.column);
    Ok(times.into_iter().chain(leads).chain(reader.keys).chain(reader.values.into_iter().flatten()).collect())
}

/// Makes the columns of a field, with room for all rows. Plain 32-bit floats stay so, which halves their memory.
fn empty_columns(values: &Values, rows: usize) -> Vec<TypedColumn> {
    let array = values.field.array;
    if values.field.usage == Usage::Averaged {
        return vec![TypedColumn::Doubles(Vec::with_capacity(rows))];
    }
    let column = |_| match array.kind == Kind::Float && !array.is_scaled() {
        true => TypedColumn::Singles(Vec::with_capacity(rows)),
        false => TypedColumn::Doubles(Vec::with_capacity(rows)),
    };
    values.members.iter().map(column).collect()
}

/// Cuts a window into slices that fit in memory. It cuts the outermost dimension that is long enough, at the borders of
/// the file's chunks.
fn slices(file: &ArrayFile, table: &FieldTable, window: &Window) -> Vec<Window> {
    let values = values(table, std::slice::from_ref(window));
    let is_long = |&&dimension: &&usize| window[dimension].len() as u64 >= values / SLICE_VALUES;
    let Some(&outer) = table.row_dimensions.iter().find(is_long).filter(|_| values > SLICE_VALUES) else {
        return vec![window.clone()];
    };
    let chunk = file.store.chunk_length(table.values[0].field.array, outer).unwrap_or(1);
    let length = (window[outer].len() as u64 * SLICE_VALUES / values).max(1) as usize;
    let length = (length / chunk).max(1) * chunk;
    let slice = |start: usize| {
        let mut slice = window.clone();
        slice[outer] = start..window[outer].end.min(start.saturating_add(length));
        slice
    };
    window[outer].clone().step_by(length).map(slice).collect()
}

impl Reader<'_> {
    #[inline(never)]
    fn add_slice(&mut self, slice: &Window, key_budget: usize) -> ReadResult {
        let table = self.table;
        let read = |values| FieldSlice::read(self.file, values, slice);
        let mut fields = table.values.iter().map(read).collect::<ReadResult<Vec<FieldSlice>>>()?;
        let mut place: Vec<usize> = slice.iter().map(|range| range.start).collect();
        loop {
            table.link.iter().for_each(|link| link.follow(&mut place));
            if self.is_new(&place, &fields) {
                self.push_keys(&place);
                fields.iter_mut().for_each(|field| field.rows.push(field.offset(&place)));
            }
            if self.keys.iter().chain([&self.times.column]).map(TypedColumn::bytes).sum::<usize>() > key_budget {
                return Err(limits::too_many_values(&self.file.name));
            }
            if !advance(&mut place, &table.row_dimensions, slice) {
                break;
            }
        }
        fields.iter().zip(&mut self.values).for_each(|(field, columns)| field.add_to(columns));
        Ok(())
    }

    fn is_new(&mut self, place: &[usize], fields: &[FieldSlice]) -> bool {
        let Some(seen) = &mut self.seen else { return true };
        let mut hasher = DefaultHasher::new();
        self.table.timeline.time(place).to_bits().hash(&mut hasher);
        self.table.keys.iter().for_each(|key| key.text(place).hash(&mut hasher));
        for field in fields {
            field.members_at(field.offset(place)).for_each(|value| value.to_bits().hash(&mut hasher));
        }
        seen.insert(hasher.finish())
    }

    fn push_keys(&mut self, place: &[usize]) {
        let timeline = &self.table.timeline;
        if timeline.has_times() {
            self.times.push(timeline.time(place), |seconds| print_time(seconds as i64, Some(0)));
        }
        if self.table.has_lead_column() {
            self.leads.push(timeline.lead(place), print_duration);
        }
        for (key, column) in self.table.keys.iter().zip(&mut self.keys) {
            column.push(Cell::Text(&key.text(place)));
        }
    }
}

/// A column of times or lead times. They recur at every station, so each is printed once.
#[derive(Default)]
struct TimeColumn {
    column: TypedColumn,
    texts: HashMap<u64, String>,
}

impl TimeColumn {
    fn push(&mut self, seconds: f64, print: fn(f64) -> String) {
        if seconds.is_nan() {
            return self.column.push(Cell::Missing);
        }
        if self.texts.len() == REMEMBERED_TIMES {
            self.texts.clear();
        }
        self.column.push(Cell::Text(self.texts.entry(seconds.to_bits()).or_insert_with(|| print(seconds))));
    }
}

/// The values of one field within a slice.
struct FieldSlice<'a> {
    values: &'a Values<'a>,
    block: Block<f64>,
    /// The offset in the block of each row that is kept.
    rows: Vec<usize>,
    /// The offset of each member from that of its row.
    members: Vec<usize>,
}

impl<'a> FieldSlice<'a> {
    fn read(file: &ArrayFile, values: &'a Values<'a>, slice: &Window) -> ReadResult<Self> {
        let mut window = slice.clone();
        values.field.level.iter().for_each(|&(dimension, index)| window[dimension] = index..index + 1);
        let mut block = file.numbers(values.field.array, &window)?;
        if let Some((dimension, length)) = values.field.version_dimension {
            block.fill_first_along(dimension, length);
        }
        let members = values.members.iter().map(|member| block.offset(member.place.iter().copied())).collect();
        Ok(Self { values, block, rows: Vec::new(), members })
    }

    fn offset(&self, place: &[usize]) -> usize {
        self.block.offset(self.values.field.row_dimensions.iter().map(|&dimension| (dimension, place[dimension])))
    }

    fn members_at(&self, row: usize) -> impl Iterator<Item = f64> {
        self.members.iter().map(move |member| self.block.values()[row + member])
    }

    fn add_to(&self, columns: &mut [TypedColumn]) {
        if self.values.field.usage == Usage::Averaged {
            let mean = |&row: &usize| mean_of_present(&self.members_at(row).collect::<Vec<f64>>());
            return self.extend(&mut columns[0], self.rows.iter().map(mean));
        }
        for rows in self.rows.chunks(CACHED_ROWS) {
            for (column, &member) in columns.iter_mut().zip(&self.members) {
                let values = &self.block.values()[member..];
                self.extend(column, rows.iter().map(|&row| values[row]));
            }
        }
    }

    fn extend(&self, column: &mut TypedColumn, numbers: impl Iterator<Item = f64>) {
        let is_single_precision = self.values.field.array.has_single_precision();
        match column {
            TypedColumn::Singles(singles) => singles.extend(numbers.map(|number| number as f32)),
            _ if is_single_precision => numbers.for_each(|number| column.push(Cell::Double(shortest_decimal(number)))),
            _ => numbers.for_each(|number| column.push(Cell::Double(number))),
        }
    }
}

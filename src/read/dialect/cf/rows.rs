//! Reads windows of a table's NetCDF arrays a slice at a time, and writes them as tab-separated rows.

use super::field_table::FieldTable;
use super::fields::Usage;
use crate::read::format::arrays::{ArrayFile, Block, Window};
use crate::read::format::cells::{push_duration, push_number, push_time};
use crate::read::limits;
use crate::read::remark::ReadResult;
use crate::read::similarity::mean_of_present;
use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

/// About this many values are in memory at once, unless a chunk of the file holds more.
const SLICE_VALUES: u64 = 500_000;
/// After this many rows, the size of the whole text can be estimated.
const MEASURED_ROWS: u64 = 200;

pub(super) fn count(table: &FieldTable, windows: &[Window]) -> u64 {
    let lengths =
        |window: &Window| -> Vec<u64> { table.row_dimensions.iter().map(|&own| window[own].len() as u64).collect() };
    windows.iter().map(|window| lengths(window).into_iter().fold(1, u64::saturating_mul)).fold(0, u64::saturating_add)
}

pub(super) fn values(table: &FieldTable, windows: &[Window]) -> u64 {
    count(table, windows).saturating_mul(table.width() as u64)
}

struct Writer<'a> {
    file: &'a ArrayFile,
    table: &'a FieldTable<'a>,
    text: String,
    budget: usize,
    rows: u64,
    expected_rows: u64,
    /// The hashes of the rows so far, to drop duplicates. Observations that are stored by run come once for each run
    /// that reaches them.
    seen: Option<HashSet<u64>>,
}

/// Writes the rows of the windows. `budget` is how many bytes they may take.
pub(super) fn write(file: &ArrayFile, table: &FieldTable, windows: &[Window], budget: usize) -> ReadResult<String> {
    let expected_rows = count(table, windows);
    let seen = (!table.may_hold_forecasts && table.timeline.has_leads()).then(HashSet::new);
    let mut writer = Writer { file, table, text: String::new(), budget, rows: 0, expected_rows, seen };
    for window in windows {
        slices(file, table, window).iter().try_for_each(|slice| writer.add_slice(slice))?;
    }
    writer.text.shrink_to_fit();
    Ok(writer.text)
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

/// Moves `place` on to the next row, and returns whether there is one.
fn advance(place: &mut [usize], dimensions: &[usize], window: &Window) -> bool {
    for &dimension in dimensions.iter().rev() {
        place[dimension] += 1;
        if place[dimension] < window[dimension].end {
            return true;
        }
        place[dimension] = window[dimension].start;
    }
    false
}

fn go_to(place: &mut [usize], indices: &[(usize, usize)]) {
    indices.iter().for_each(|&(dimension, index)| place[dimension] = index);
}

impl Writer<'_> {
    fn add_slice(&mut self, slice: &Window) -> ReadResult {
        let mut blocks = Vec::new();
        for values in &self.table.values {
            let mut window = slice.clone();
            values.field.level.iter().for_each(|&(dimension, index)| window[dimension] = index..index + 1);
            blocks.push(self.file.numbers(values.field.array, &window)?);
        }
        let mut place: Vec<usize> = slice.iter().map(|range| range.start).collect();
        let mut row = String::new();
        loop {
            row.clear();
            self.table.link.iter().for_each(|link| link.follow(&mut place));
            self.push_keys(&mut row, &place);
            self.push_values(&mut row, place.clone(), &blocks);
            self.add_row(&row)?;
            if !advance(&mut place, &self.table.row_dimensions, slice) {
                return Ok(());
            }
        }
    }

    fn push_keys(&self, row: &mut String, place: &[usize]) {
        let timeline = &self.table.timeline;
        if timeline.has_times() {
            let time = timeline.time(place);
            if !time.is_nan() {
                push_time(row, time as i64, true);
            }
            row.push('\t');
        }
        if self.table.has_lead_column() {
            push_duration(row, timeline.lead(place));
            row.push('\t');
        }
        for key in &self.table.keys {
            key.push(row, place);
            row.push('\t');
        }
    }

    fn push_values(&self, row: &mut String, mut place: Vec<usize>, blocks: &[Block<f64>]) {
        for (values, block) in self.table.values.iter().zip(blocks) {
            let is_single_precision = values.field.array.has_single_precision();
            go_to(&mut place, &values.field.level);
            let members = values.members.iter().map(|member| {
                go_to(&mut place, &member.place);
                *block.at(&place)
            });
            let mut push = |number: f64| {
                push_number(row, number, is_single_precision);
                row.push('\t');
            };
            match values.field.usage {
                Usage::Averaged => push(mean_of_present(&members.collect::<Vec<f64>>())),
                _ => members.for_each(push),
            }
        }
        row.pop();
        row.push('\n');
    }

    fn add_row(&mut self, row: &str) -> ReadResult {
        if let Some(seen) = &mut self.seen {
            let mut hasher = DefaultHasher::new();
            row.hash(&mut hasher);
            if !seen.insert(hasher.finish()) {
                return Ok(());
            }
        }
        if self.text.len() + row.len() > self.budget {
            return Err(limits::too_large(&self.file.name));
        }
        self.text.push_str(row);
        self.rows += 1;
        // The text is reserved at once, because growing by doubling would leave as much again unused in WebAssembly's
        // memory.
        if self.rows == MEASURED_ROWS {
            let expected = self.text.len() as u64 * self.expected_rows / MEASURED_ROWS;
            self.text.reserve((expected + expected / 4).min(self.budget as u64) as usize);
        }
        Ok(())
    }
}

//! The dates of a dataset, and which of them a forecast may learn from.

use crate::Dataset;
use crate::data::Day;
use std::ops::Range;

/// Dates per job. Blocks are fixed by the data alone, so that warm starts never depend on the number of workers.
const BLOCK: usize = 32;

/// Dates are numbered in order, from 0; days without a row have no number.
pub(crate) struct Calendar {
    pub days: Vec<Day>,
    /// Each date's first case, and lastly the number of cases.
    starts: Vec<usize>,
    /// The dates that hold an observation.
    pub usable: Vec<usize>,
}

impl Calendar {
    pub fn new(dataset: &Dataset) -> Self {
        let mut calendar = Self { days: Vec::new(), starts: vec![0], usable: Vec::new() };
        for same_day in dataset.days.chunk_by(Day::eq) {
            let start = calendar.starts[calendar.days.len()];
            if dataset.observations[start..][..same_day.len()].iter().any(|y| !y.is_nan()) {
                calendar.usable.push(calendar.days.len());
            }
            calendar.days.push(same_day[0]);
            calendar.starts.push(start + same_day.len());
        }
        calendar
    }

    pub fn cases(&self, dates: Range<usize>) -> Range<usize> {
        self.starts[dates.start]..self.starts[dates.end]
    }

    /// The usable dates, from `earliest` on, whose observations were known when the forecast for `date` was issued.
    pub fn known(&self, date: usize, lag: i32, earliest: usize) -> &[usize] {
        let known = &self.usable[..self.usable.partition_point(|&past| self.days[past].0 <= self.days[date].0 - lag)];
        &known[known.partition_point(|&past| past < earliest)..]
    }

    /// The first date that knows `count` usable dates from `earliest` on; the number of dates if none does.
    pub fn first_knowing(&self, count: usize, lag: i32, earliest: usize) -> usize {
        let Some(last) = self.usable.get(self.usable.partition_point(|&date| date < earliest) + count - 1) else {
            return self.days.len();
        };
        self.days.partition_point(|day| day.0 < self.days[*last].0 + lag)
    }

    pub fn date_of(&self, case: usize) -> usize {
        self.starts.partition_point(|&start| start <= case) - 1
    }

    pub fn block_of(&self, case: usize) -> usize {
        self.date_of(case) / BLOCK
    }

    pub fn block_dates(&self, block: usize) -> Range<usize> {
        block * BLOCK..((block + 1) * BLOCK).min(self.days.len())
    }
}

/// The blocks that the dates fall in.
pub(crate) fn blocks(dates: Range<usize>) -> Range<usize> {
    if dates.is_empty() { 0..0 } else { dates.start / BLOCK..dates.end.div_ceil(BLOCK) }
}

pub(crate) fn overlap(first: Range<usize>, second: Range<usize>) -> Range<usize> {
    let start = first.start.max(second.start);
    start..first.end.min(second.end).max(start)
}

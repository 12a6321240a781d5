//! Samples rows from all over a table in one pass, for guessing what its columns hold.

use super::records::Record;

/// The sample holds this many rows from the top, and between one and two times as many from all over.
const SAMPLED_ROWS: usize = 600;
/// Even the widest table gets this many rows, since fewer say too little about a column.
const FEWEST_ROWS: usize = 20;

/// A sample of a table's rows. Each row gets a pseudo-random rank. Rows whose rank reaches a threshold are kept, and
/// the threshold rises whenever there are too many.
pub(super) struct Sample {
    size: usize,
    rows: Vec<(u32, Record)>,
    threshold: u32,
    thinned_rows: usize,
    unseen_columns: Vec<usize>,
}

impl Sample {
    pub fn new(cells: usize, width: usize) -> Self {
        let size = (cells / width.max(1)).clamp(FEWEST_ROWS, SAMPLED_ROWS);
        Self { size, rows: Vec::new(), threshold: 0, thinned_rows: 0, unseen_columns: (0..width).collect() }
    }

    pub fn into_rows(self) -> Vec<Record> {
        self.rows.into_iter().map(|(_, record)| record).collect()
    }

    pub fn offer(&mut self, row: usize, record: &Record) {
        let unseen = self.unseen_columns.len();
        if self.unseen_columns.first().is_some_and(|&column| column < record.len()) {
            self.unseen_columns.retain(|&column| record.is_blank(column));
        }
        if row < self.size || self.unseen_columns.len() < unseen {
            return self.rows.push((u32::MAX, record.clone()));
        }
        // Taking every n-th row could meet the same station or lead time each time. Multiples of the golden ratio have
        // no such period.
        let rank = (row as u32).wrapping_mul(0x9e37_79b9).leading_zeros();
        if rank >= self.threshold {
            self.rows.push((rank, record.clone()));
            self.thinned_rows += 1;
        }
        if self.thinned_rows > 2 * self.size {
            self.threshold += 1;
            self.rows.retain(|(rank, _)| *rank >= self.threshold);
            self.thinned_rows = self.rows.iter().filter(|(rank, _)| *rank < u32::MAX).count();
        }
    }
}

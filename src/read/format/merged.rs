//! Gives each row under a merged cell that cell's value. pandas merges the repeated keys of an index by default.

use calamine::Dimensions;
use std::collections::{BTreeMap, HashMap};

pub(super) struct MergedCells {
    /// The last row of each merged region, by the region's first row and column.
    last_rows: HashMap<(u32, u32), u32>,
    /// For each column, the last row and the text of the merged region that covers the present row.
    open: BTreeMap<u32, (u32, String)>,
}

impl MergedCells {
    pub fn new(regions: &[Dimensions]) -> Self {
        let tall = regions.iter().filter(|region| region.end.0 > region.start.0);
        Self { last_rows: tall.map(|region| (region.start, region.end.0)).collect(), open: BTreeMap::new() }
    }

    /// Fills in the cells of a row that lie under a merged cell. Rows must be passed in order.
    pub fn fill(&mut self, row: u32, cells: &mut BTreeMap<u32, String>) {
        self.open.retain(|_, (last_row, _)| *last_row >= row);
        for (&column, (_, text)) in &self.open {
            cells.entry(column).or_insert_with(|| text.clone());
        }
        for (&column, text) in cells.iter() {
            if let Some(&last_row) = self.last_rows.get(&(row, column)) {
                self.open.insert(column, (last_row, text.clone()));
            }
        }
    }
}

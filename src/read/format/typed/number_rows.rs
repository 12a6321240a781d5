//! Reads the numbers of several typed columns row by row.

use super::column::TypedColumn;

/// The numbers of this many rows fit in the processor's cache, even for a hundred members.
const BLOCK_ROWS: usize = 128;

/// Turns columns into rows a block at a time. Fetching each row's cells from fifty columns takes several times as long.
pub(crate) struct NumberRows<'a> {
    columns: Vec<&'a TypedColumn>,
    /// The first row of the block that `numbers` holds, one row after another.
    start: Option<usize>,
    numbers: Vec<f64>,
}

impl<'a> NumberRows<'a> {
    /// Returns `None` unless there are columns, and all of them hold numbers.
    pub fn new(columns: Vec<&'a TypedColumn>) -> Option<Self> {
        let has_text = columns.iter().any(|column| matches!(column, TypedColumn::Texts { .. }));
        let numbers = vec![f64::NAN; BLOCK_ROWS * columns.len()];
        (!columns.is_empty() && !has_text).then_some(Self { columns, start: None, numbers })
    }

    /// The number in each column, or NaN if it is missing. This is quick if the rows are asked for in order.
    pub fn row(&mut self, row: usize) -> &[f64] {
        let (start, width) = (row - row % BLOCK_ROWS, self.columns.len());
        if self.start != Some(start) {
            self.load(start);
        }
        &self.numbers[(row - start) * width..][..width]
    }

    fn load(&mut self, start: usize) {
        let (width, mut buffer) = (self.columns.len(), Vec::new());
        for (index, column) in self.columns.iter().enumerate() {
            let numbers = column.numbers(start..column.len().min(start + BLOCK_ROWS), &mut buffer);
            self.numbers.chunks_exact_mut(width).zip(numbers).for_each(|(row, &number)| row[index] = number);
        }
        self.start = Some(start);
    }
}

#[test]
fn rows_hold_the_numbers_of_the_columns_in_any_order() {
    let rows = 2 * BLOCK_ROWS + 3;
    let singles = TypedColumn::Singles((0..rows).map(|row| row as f32 / 10.0).collect());
    let doubles = TypedColumn::Doubles((0..rows).map(|row| -(row as f64)).collect());
    let Some(mut numbers) = NumberRows::new(vec![&doubles, &singles]) else { panic!("both hold numbers") };
    for row in (0..rows).chain([BLOCK_ROWS - 1, rows - 1, 1]) {
        assert_eq!(numbers.row(row), [-(row as f64), row as f64 / 10.0]);
    }
}

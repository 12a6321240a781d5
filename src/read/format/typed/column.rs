//! One column of a binary file, which holds numbers as numbers.

use super::decimal::{print_number, shortest_decimal, shortest_decimals};
use std::borrow::Cow;
use std::ops::Range;

#[derive(Clone, Copy)]
pub(crate) enum Cell<'a> {
    Missing,
    Single(f32),
    Double(f64),
    Text(&'a str),
}

impl<'a> Cell<'a> {
    /// The cell as text, which is empty if it is missing.
    pub fn text(self) -> Cow<'a, str> {
        match self {
            Self::Missing => "".into(),
            Self::Single(number) => print_number(number.into(), true).into(),
            Self::Double(number) => print_number(number, false).into(),
            Self::Text(text) => text.into(),
        }
    }
}

/// A column takes the type of its first value. A missing number is NaN, and a missing text is empty.
#[derive(Clone)]
pub(crate) enum TypedColumn {
    Singles(Vec<f32>),
    Doubles(Vec<f64>),
    /// Each row has the start and the end of its text in `joined`. Equal neighbours share theirs.
    Texts {
        joined: String,
        spans: Vec<[u32; 2]>,
    },
}

impl Default for TypedColumn {
    fn default() -> Self {
        Self::Singles(Vec::new())
    }
}

impl TypedColumn {
    pub fn len(&self) -> usize {
        match self {
            Self::Singles(numbers) => numbers.len(),
            Self::Doubles(numbers) => numbers.len(),
            Self::Texts { spans, .. } => spans.len(),
        }
    }

    /// The bytes that each row takes in memory, apart from its text.
    pub fn bytes_per_row(&self) -> usize {
        match self {
            Self::Singles(_) => size_of::<f32>(),
            Self::Doubles(_) => size_of::<f64>(),
            Self::Texts { .. } => size_of::<[u32; 2]>(),
        }
    }

    pub fn bytes(&self) -> usize {
        let text = if let Self::Texts { joined, .. } = self { joined.len() } else { 0 };
        self.len() * self.bytes_per_row() + text
    }

    #[inline]
    pub fn cell(&self, row: usize) -> Cell<'_> {
        match self {
            Self::Singles(numbers) if !numbers[row].is_nan() => Cell::Single(numbers[row]),
            Self::Doubles(numbers) if !numbers[row].is_nan() => Cell::Double(numbers[row]),
            Self::Texts { joined, spans } if spans[row][0] < spans[row][1] => {
                Cell::Text(&joined[spans[row][0] as usize..spans[row][1] as usize])
            }
            _ => Cell::Missing,
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        (0..self.len()).map(|row| self.cell(row))
    }

    /// The number in a row, which is NaN if it is missing. Returns `None` in a column of text.
    #[inline]
    pub fn number(&self, row: usize) -> Option<f64> {
        match self {
            Self::Singles(numbers) => Some(shortest_decimal(numbers[row].into())),
            Self::Doubles(numbers) => Some(numbers[row]),
            Self::Texts { .. } => None,
        }
    }

    /// The numbers in some rows, which may be put into `buffer`. A column of text has none.
    pub(super) fn numbers<'a>(&'a self, rows: Range<usize>, buffer: &'a mut Vec<f64>) -> &'a [f64] {
        match self {
            Self::Singles(numbers) => {
                shortest_decimals(&numbers[rows], buffer);
                buffer
            }
            Self::Doubles(numbers) => &numbers[rows],
            Self::Texts { .. } => &[],
        }
    }

    /// Adds a row. The caller keeps the column within `limits::TYPED_BYTES`, so that the spans do not overflow.
    pub fn push(&mut self, cell: Cell) {
        match (&mut *self, cell) {
            (Self::Singles(numbers), Cell::Single(number)) => numbers.push(number),
            (Self::Singles(numbers), Cell::Missing) => numbers.push(f32::NAN),
            (Self::Doubles(numbers), Cell::Double(number)) => numbers.push(number),
            (Self::Doubles(numbers), Cell::Single(number)) => numbers.push(shortest_decimal(number.into())),
            (Self::Doubles(numbers), Cell::Missing) => numbers.push(f64::NAN),
            (Self::Texts { joined, spans }, _) => push_text(joined, spans, &cell.text()),
            (_, Cell::Double(_)) => self.change_type(Self::Doubles(Vec::new()), cell),
            (_, Cell::Text(_)) => self.change_type(Self::Texts { joined: String::new(), spans: Vec::new() }, cell),
        }
    }

    /// Moves the rows into an empty column of a type that can hold the next cell too.
    fn change_type(&mut self, mut wider: Self, next: Cell) {
        wider.append(self);
        wider.push(next);
        *self = wider;
    }

    pub fn append(&mut self, other: &Self) {
        other.cells().for_each(|cell| self.push(cell));
    }

    /// Gives back unused room, of which growing by doubling leaves up to as much again.
    pub fn shrink(&mut self) {
        match self {
            Self::Singles(numbers) => numbers.shrink_to_fit(),
            Self::Doubles(numbers) => numbers.shrink_to_fit(),
            Self::Texts { joined, spans } => {
                joined.shrink_to_fit();
                spans.shrink_to_fit();
            }
        }
    }
}

fn push_text(joined: &mut String, spans: &mut Vec<[u32; 2]>, text: &str) {
    let repeated = spans.last().copied().filter(|&[start, end]| &joined[start as usize..end as usize] == text);
    spans.push(repeated.unwrap_or_else(|| {
        let start = joined.len();
        joined.push_str(text);
        [start as u32, joined.len() as u32]
    }));
}

//! How many points a grid's rows have, and in which order their values are stored.

use crate::read::format::grib::fault::{Decoded, Fault, require};
use crate::read::words::grouped;

/// A compressed field is unpacked whole, so its size must be bounded. ECMWF's finest grid has 6.6 million points.
const MOST_POINTS: u64 = 25_000_000;

pub(in crate::read::format::grib) enum Rows {
    Regular {
        columns: usize,
        rows: usize,
    },
    /// The rows differ in length. The list holds the index of each row's first point, and then the number of points.
    Reduced(Vec<usize>),
}

/// A point of a grid, counted from the grid's first point.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub row: usize,
    pub column: usize,
}

#[derive(Clone, Copy)]
pub(in crate::read::format::grib) struct Scanning {
    /// This is 1 if the columns run eastward, and else -1.
    pub(super) eastward: f64,
    /// This is 1 if the rows run northward, and else -1.
    pub(super) northward: f64,
    pub(super) is_by_column: bool,
    is_alternating: bool,
}

impl Scanning {
    pub fn new(flags: u8) -> Decoded<Self> {
        const WESTWARD: u8 = 0x80;
        const NORTHWARD: u8 = 0x40;
        const BY_COLUMN: u8 = 0x20;
        const ALTERNATING: u8 = 0x10;
        const STAGGERED: u8 = 0x0f;
        if flags & STAGGERED != 0 {
            return Err(Fault::unsupported("a staggered grid"));
        }
        Ok(Self {
            eastward: if flags & WESTWARD == 0 { 1.0 } else { -1.0 },
            northward: if flags & NORTHWARD == 0 { -1.0 } else { 1.0 },
            is_by_column: flags & BY_COLUMN != 0,
            is_alternating: flags & ALTERNATING != 0,
        })
    }
}

fn check_size(points: u64) -> Decoded<()> {
    if points > MOST_POINTS {
        return Err(Fault::unsupported(format!("a grid of more than {} points", grouped(MOST_POINTS as usize))));
    }
    Ok(())
}

impl Rows {
    pub fn regular(columns: u32, rows: u32) -> Decoded<Self> {
        require(columns > 0 && rows > 0, "its grid has no points")?;
        check_size(u64::from(columns) * u64::from(rows))?;
        Ok(Self::Regular { columns: columns as usize, rows: rows as usize })
    }

    pub fn reduced(lengths: impl Iterator<Item = Decoded<u32>>) -> Decoded<Self> {
        let mut starts = vec![0];
        let mut points = 0;
        for length in lengths {
            points += u64::from(length?);
            check_size(points)?;
            starts.push(points as usize);
        }
        require(points > 0, "its grid has no points")?;
        Ok(Self::Reduced(starts))
    }

    pub(super) fn count(&self) -> usize {
        match self {
            Self::Regular { rows, .. } => *rows,
            Self::Reduced(starts) => starts.len() - 1,
        }
    }

    fn start(&self, row: usize) -> usize {
        match self {
            Self::Regular { columns, .. } => row * columns,
            Self::Reduced(starts) => starts[row],
        }
    }

    pub(super) fn length(&self, row: usize) -> usize {
        self.start(row + 1) - self.start(row)
    }

    pub(super) fn points(&self) -> usize {
        self.start(self.count())
    }

    pub(super) fn index(&self, Cell { row, column }: Cell, scanning: Scanning) -> usize {
        let along = |line: usize, place: usize, length: usize| {
            if scanning.is_alternating && line % 2 == 1 { length - 1 - place } else { place }
        };
        if scanning.is_by_column {
            column * self.count() + along(column, row, self.count())
        } else {
            self.start(row) + along(row, column, self.length(row))
        }
    }
}

/// The index that is nearest to a fractional one, if that is at most half a step beyond the ends.
pub(super) fn nearest_index(place: f64, count: usize) -> Option<usize> {
    (-0.5..=count as f64 - 0.5).contains(&place).then(|| (place.round() as usize).min(count - 1))
}

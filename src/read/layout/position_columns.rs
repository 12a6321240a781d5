//! Finds the columns that give a station's position, and reads it from a row.

use super::batch::Part;
use super::roles::Layout;
use crate::data::Position;
use crate::read::format::Record;
use crate::read::naming::vocabulary::{HEIGHT, LATITUDE, LONGITUDE};

/// The columns of latitude, longitude and height.
pub(crate) struct PositionColumns([Option<usize>; 3]);

impl PositionColumns {
    /// Finds the columns by their names. None of `taken` is one, whatever it is called.
    pub fn of(layout: &Layout, taken: &[usize]) -> Self {
        let find = |words| {
            // The EUMETNET benchmark also gives the position of the model's nearest point.
            let named = layout.find(|column| column.name.has(words) && !column.name.has_word("model"));
            named.into_iter().find(|column| !taken.contains(column))
        };
        Self([LATITUDE, LONGITUDE, HEIGHT].map(find))
    }

    pub fn has_coordinates(&self) -> bool {
        matches!(self.0, [Some(_), Some(_), _])
    }

    pub fn read(&self, part: &Part, record: &Record) -> Position {
        let [north, east, height] = self.0.map(|column| part.value(record, column?).number());
        Position::new(north.zip(east).map(<[f64; 2]>::from), height)
    }
}

//! A file of labelled arrays, whatever its format.

use super::array::{Array, Attributes, Dimension};
use super::block::{Block, Window};
use crate::read::limits;
use crate::read::remark::{ReadResult, Refusal};
use crate::read::words::quoted;

/// The values of a file's arrays. They come in the order of the array's dimensions, of which the last changes fastest.
pub(crate) trait ArrayStore {
    /// The numbers in a window of an array, unpacked, and with NaN for missing ones.
    fn numbers(&self, array: &Array, window: &Window) -> ReadResult<Vec<f64>>;

    /// All strings of an array of text.
    fn texts(&self, array: &Array) -> ReadResult<Vec<String>>;

    /// The length of the array's chunks along a dimension. Reading part of a chunk costs as much as reading all of it.
    fn chunk_length(&self, _array: &Array, _dimension: usize) -> Option<usize> {
        None
    }
}

pub(crate) struct ArrayFile {
    pub name: String,
    /// The name of the file format, such as "NetCDF-4".
    pub format: &'static str,
    pub dimensions: Vec<Dimension>,
    /// The numeric and text variables of all groups.
    pub arrays: Vec<Array>,
    pub attributes: Attributes,
    pub store: Box<dyn ArrayStore>,
}

impl ArrayFile {
    pub fn whole_window(&self) -> Window {
        self.dimensions.iter().map(|dimension| 0..dimension.length).collect()
    }

    /// The product of the lengths of these dimensions.
    pub fn size(&self, dimensions: &[usize]) -> u64 {
        dimensions.iter().fold(1, |size, &dimension| size.saturating_mul(self.dimensions[dimension].length as u64))
    }

    /// Reads a window of an array. The caller keeps the window within the limits.
    pub fn numbers(&self, array: &Array, window: &Window) -> ReadResult<Block<f64>> {
        self.block(array, window, self.store.numbers(array, window)?)
    }

    /// Reads all values of a numeric coordinate.
    pub fn all_numbers(&self, array: &Array) -> ReadResult<Block<f64>> {
        array.check_as_coordinate(&self.name, self.size(&array.dimensions))?;
        self.numbers(array, &self.whole_window())
    }

    pub fn all_texts(&self, array: &Array) -> ReadResult<Block<String>> {
        array.check_as_coordinate(&self.name, self.size(&array.dimensions))?;
        self.block(array, &self.whole_window(), self.store.texts(array)?)
    }

    fn block<T>(&self, array: &Array, window: &Window, values: Vec<T>) -> ReadResult<Block<T>> {
        Block::new(&array.dimensions, window, values).ok_or_else(|| {
            let name = quoted(&array.name);
            Refusal::at(&self.name, format!("the file is damaged or cut short ({name} has the wrong size)."))
        })
    }
}

impl Array {
    /// Refuses a coordinate of `size` values if that is too many to read at once.
    pub fn check_as_coordinate(&self, file: &str, size: u64) -> ReadResult {
        if size > limits::COORDINATE_VALUES as u64 {
            let things = format!("values in the coordinate {}", quoted(&self.name));
            return Err(limits::exceeded(file, limits::COORDINATE_VALUES, &things));
        }
        Ok(())
    }
}

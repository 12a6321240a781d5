//! Reads the values of a NetCDF coordinate as text labels.

use crate::data::{distinct, plain_name};
use crate::read::format::arrays::{Array, ArrayFile, Block, Kind};
use crate::read::format::typed::print_number;
use crate::read::remark::ReadResult;

/// The label of each element of the array, which is empty where the value is missing.
pub(super) fn of(file: &ArrayFile, array: &Array) -> ReadResult<Block<String>> {
    if array.kind == Kind::Text {
        return Ok(file.all_texts(array)?.map(|text| plain_name(text)));
    }
    Ok(file.all_numbers(array)?.map(|&number| print_number(number, array.has_single_precision())))
}

/// A label for each index along a dimension, which the caller must keep short. If `key` does not tell all indices
/// apart, the labels are 0, 1, 2 and so on.
pub(super) fn along(file: &ArrayFile, dimension: usize, key: Option<&Array>) -> ReadResult<Vec<String>> {
    let length = file.dimensions[dimension].length;
    let stated = key.map(|key| of(file, key)).transpose()?.map_or(Vec::new(), |labels| labels.values().to_vec());
    let tell_all_apart = stated.len() == length && count_distinct(&stated) == length;
    Ok(if tell_all_apart { stated } else { (0..length).map(|index| index.to_string()).collect() })
}

/// The number of distinct labels, not counting missing ones.
pub(super) fn count_distinct(labels: &[String]) -> usize {
    distinct(labels.iter().filter(|label| !label.is_empty())).len()
}

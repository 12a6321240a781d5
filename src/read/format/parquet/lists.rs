//! Reads a column whose rows each hold a list of numbers as one column for each place in the list.

use super::column::ParquetColumn;
use super::fault::{Decoded, Fault};
use crate::read::format::typed::{Cell, TypedColumn};
use crate::read::limits;
use crate::read::naming::vocabulary::MEMBER_NAME;
use crate::read::naming::{Name, split_number};

const BAD_LIST: Fault = Fault::Damaged("a column of lists");
/// This many numbered columns are likely to be the members.
const FEWEST_NUMBERED: usize = 3;

/// Whether the file's lists of numbers can be its members. They cannot if the members stand in columns or rows of their
/// own, and beside a list of times they are series.
pub(super) fn may_hold_members(columns: &[ParquetColumn]) -> bool {
    let (lists, plain): (Vec<&ParquetColumn>, Vec<&ParquetColumn>) =
        columns.iter().partition(|column| column.list_depth > 0);
    let is_of_times = |list: &&ParquetColumn| {
        let name = Name::new(&list.field_name);
        list.holds_times() || name.is_of_time() || name.is_of_lead()
    };
    let names_members =
        plain.iter().any(|column| column.holds_whole_numbers() && Name::new(&column.name).is(MEMBER_NAME));
    let numbered = plain.iter().filter(|column| split_number(&column.name).is_some()).count();
    !lists.iter().any(is_of_times) && !names_members && numbered < FEWEST_NUMBERED
}

/// Spreads the items of all rows over columns. `starts_row` says of each item whether it is the first of its row. Short
/// lists are filled with missing values, and `budget` is how many bytes the columns may take.
pub(super) fn spread(
    items: &TypedColumn,
    starts_row: &[bool],
    rows: usize,
    budget: usize,
) -> Decoded<Vec<TypedColumn>> {
    let lengths: Vec<usize> = starts_row.chunk_by(|_, &starts| !starts).map(<[bool]>::len).collect();
    if lengths.len() != rows {
        return Err(BAD_LIST);
    }
    let width = lengths.iter().copied().max().unwrap_or(0);
    if width > limits::MEMBERS {
        return Err(Fault::Beyond(limits::MEMBERS, "values in one list"));
    }
    if rows.saturating_mul(width).saturating_mul(items.bytes_per_row()) > budget {
        return Err(Fault::TooLarge);
    }
    let mut columns = vec![TypedColumn::default(); width];
    let mut first = 0;
    for length in lengths {
        for (place, column) in columns.iter_mut().enumerate() {
            column.push(if place < length { items.cell(first + place) } else { Cell::Missing });
        }
        first += length;
    }
    Ok(columns)
}

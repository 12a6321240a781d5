//! Typed columns, in which every binary format hands over its rows. Numbers stay numbers up to the archive. Keys, such
//! as times and names, are text, so that the same steps read them in every format.

mod column;
mod decimal;
mod number_rows;
mod row;
mod times;

pub(crate) use column::{Cell, TypedColumn};
pub(crate) use decimal::{print_number, shortest_decimal};
pub(crate) use number_rows::NumberRows;
pub(super) use row::TypedRow;
pub(crate) use times::{print_date, print_duration, print_time};

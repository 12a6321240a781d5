//! Lists the columns of a Parquet file by walking the tree of its schema.

use super::arrow;
use super::logical_type::LogicalType;
use super::thrift::Thrift;
use crate::data::plain_name;

/// Groups may be nested this deep, so that a damaged schema cannot overflow the stack.
const DEEPEST: u8 = 8;
/// A name is cut to this many characters, since each column of a group repeats the group's name.
const LONGEST_NAME: usize = 400;
const OPTIONAL: i64 = 1;
const REPEATED: i64 = 2;

/// The type in which a column's values are stored.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Physical {
    Boolean,
    Int32,
    Int64,
    Float,
    Double,
    Bytes,
    FixedBytes(usize),
}

/// A leaf of the schema's tree.
pub(super) struct ParquetColumn {
    pub name: String,
    pub physical: Physical,
    pub logical_type: LogicalType,
    /// The definition level of a value that is present. It is 0 if no value can be missing.
    pub full_level: u8,
    is_repeated: bool,
}

impl ParquetColumn {
    /// Whether the column has one value for each row, of a type that can be written as a cell.
    pub fn is_readable(&self) -> bool {
        !self.is_repeated && self.logical_type != LogicalType::Unknown
    }
}

/// What a group of the schema hands down to the columns in it.
#[derive(Default)]
struct Path {
    name: String,
    depth: u8,
    full_level: u8,
    is_repeated: bool,
}

/// Lists the columns in the order of each row group's chunks.
pub(super) fn all(footer: &Thrift) -> Option<Vec<ParquetColumn>> {
    let arrow_schema = footer.list(5).iter().find(|entry| entry.bytes(1) == Some(arrow::KEY));
    let durations = arrow_schema.and_then(|entry| entry.bytes(2)).map_or(Some(Vec::new()), arrow::durations)?;
    let (mut elements, mut columns) = (footer.list(2).iter(), Vec::new());
    for field in 0..elements.next()?.count(5)? {
        add(&mut elements, &Path::default(), &mut columns)?;
        if let Some(&Some(ticks)) = durations.get(field) {
            columns.last_mut()?.logical_type = LogicalType::Duration(ticks);
        }
    }
    Some(columns)
}

/// Adds the next element of the schema if it is a column, or the columns in it if it is a group.
fn add(elements: &mut std::slice::Iter<Thrift>, parent: &Path, columns: &mut Vec<ParquetColumn>) -> Option<()> {
    let element = elements.next().filter(|_| parent.depth < DEEPEST)?;
    let own_name: String = String::from_utf8_lossy(element.bytes(4)?).chars().take(LONGEST_NAME).collect();
    let path = Path {
        name: if parent.depth == 0 { own_name } else { format!("{}.{own_name}", parent.name) },
        depth: parent.depth + 1,
        full_level: parent.full_level + u8::from(element.integer(3) == Some(OPTIONAL)),
        is_repeated: parent.is_repeated || element.integer(3) == Some(REPEATED),
    };
    if let Some(children @ 1..) = element.count(5) {
        return (0..children).try_for_each(|_| add(elements, &path, columns));
    }
    let (physical, logical_type) = match (element.integer(1)?, LogicalType::of(element)) {
        (0, logical_type) => (Physical::Boolean, logical_type),
        (1, logical_type) => (Physical::Int32, logical_type),
        (2, logical_type) => (Physical::Int64, logical_type),
        (3, _) => (Physical::FixedBytes(12), LogicalType::OldTimestamp),
        (4, logical_type) => (Physical::Float, logical_type),
        (5, logical_type) => (Physical::Double, logical_type),
        (6, logical_type) => (Physical::Bytes, logical_type),
        (7, logical_type) => (Physical::FixedBytes(element.count(2)?), logical_type),
        _ => return None,
    };
    // An index that has no name in pandas has none in its CSV either.
    let name = if path.name.starts_with("__index_level_") { String::new() } else { plain_name(&path.name) };
    columns.push(ParquetColumn {
        name,
        physical,
        logical_type,
        full_level: path.full_level,
        is_repeated: path.is_repeated,
    });
    Some(())
}

//! Lists the columns of a Parquet file by walking the tree of its schema.

use super::arrow::{self, ArrowType};
use super::fields::{file_metadata, key_value, schema_element};
use super::logical_type::LogicalType;
use super::thrift::Thrift;
use crate::data::plain_name;
use crate::read::cell::zone_of_cell;
use jiff::tz::{Offset, TimeZone};

/// Groups may be nested this deep, so that a damaged schema cannot overflow the stack.
const DEEPEST: u8 = 8;
/// A name is cut to this many characters, since each column of a group repeats the group's name.
const LONGEST_NAME: usize = 400;
const OPTIONAL: i64 = 1;
const REPEATED: i64 = 2;
const INT96_BYTES: usize = 12;

/// The values of the enum `Type`.
mod stored_as {
    pub const BOOLEAN: i64 = 0;
    pub const INT32: i64 = 1;
    pub const INT64: i64 = 2;
    pub const INT96: i64 = 3;
    pub const FLOAT: i64 = 4;
    pub const DOUBLE: i64 = 5;
    pub const BYTE_ARRAY: i64 = 6;
    pub const FIXED_LEN_BYTE_ARRAY: i64 = 7;
}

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
    /// The name of the top-level field that the column belongs to.
    pub field_name: String,
    /// Whether that field has no other column.
    pub is_whole_field: bool,
    pub physical: Physical,
    pub logical_type: LogicalType,
    /// The definition level of a value that is present. It is 0 if no value can be missing.
    pub full_level: u8,
    /// The number of lists that each value lies in.
    pub list_depth: u8,
    /// The zone of the column's times, if its offsets are not known, so that the times stay in UTC.
    pub unknown_zone: Option<String>,
}

impl ParquetColumn {
    /// Whether the column has one value for each row, of a type that can become a cell.
    pub fn is_flat(&self) -> bool {
        self.list_depth == 0 && self.logical_type != LogicalType::Unknown
    }

    /// Whether each row holds one plain list of numbers with fractions.
    pub fn is_list_of_numbers(&self) -> bool {
        let is_float = matches!(self.physical, Physical::Float | Physical::Double);
        let has_fractions = is_float || matches!(self.logical_type, LogicalType::Decimal { .. } | LogicalType::Float16);
        self.list_depth == 1 && self.is_whole_field && has_fractions
    }

    pub fn holds_whole_numbers(&self) -> bool {
        matches!(self.physical, Physical::Int32 | Physical::Int64)
            && matches!(self.logical_type, LogicalType::Plain | LogicalType::Unsigned)
    }

    pub fn holds_times(&self) -> bool {
        use LogicalType::{Date, Interval, OldTimestamp, TimeOfDay, Timestamp};
        matches!(self.logical_type, Date | Interval | OldTimestamp | TimeOfDay(_) | Timestamp { .. })
    }

    fn refine(&mut self, arrow_type: &ArrowType) {
        match (arrow_type, &mut self.logical_type) {
            (ArrowType::Duration(ticks), own) => *own = LogicalType::Duration(*ticks),
            (ArrowType::Period(frequency), own) => *own = period(frequency),
            (ArrowType::Zoned(name), LogicalType::Timestamp { zone: Some(zone), .. }) => match find_zone(name) {
                Some(found) => *zone = found,
                None => self.unknown_zone = Some(name.clone()),
            },
            _ => {}
        }
    }
}

/// The type of a pandas period. It is stored as the number of its units since 1970, whatever multiple of the unit its
/// length is.
fn period(frequency: &str) -> LogicalType {
    match frequency.trim_start_matches(|c: char| c.is_ascii_digit()) {
        "M" | "ME" => LogicalType::Month,
        "D" => LogicalType::Date,
        "h" | "H" => LogicalType::Period(3600),
        "min" | "T" => LogicalType::Period(60),
        "s" | "S" => LogicalType::Period(1),
        _ => LogicalType::Unknown,
    }
}

/// Finds a zone by a name such as Europe/Berlin, or by an offset such as +01:00.
fn find_zone(name: &str) -> Option<TimeZone> {
    let fixed = || Offset::from_seconds(60 * zone_of_cell(name)?).ok().map(TimeZone::fixed);
    TimeZone::get(name).ok().or_else(fixed)
}

/// What a group of the schema hands down to the columns in it.
#[derive(Default)]
struct Path {
    name: String,
    field_name: String,
    depth: u8,
    full_level: u8,
    list_depth: u8,
}

/// Lists the columns in the order of each row group's chunks.
pub(super) fn all(footer: &Thrift) -> Option<Vec<ParquetColumn>> {
    let mut metadata = footer.list(file_metadata::KEY_VALUE_METADATA).iter();
    let arrow_schema = metadata.find(|entry| entry.bytes(key_value::KEY) == Some(arrow::KEY));
    let arrow_schema = arrow_schema.and_then(|entry| entry.bytes(key_value::VALUE));
    let arrow_types = arrow_schema.map_or(Some(Vec::new()), arrow::types)?;
    let (mut elements, mut columns) = (footer.list(file_metadata::SCHEMA).iter(), Vec::new());
    for field in 0..elements.next()?.count(schema_element::NUM_CHILDREN)? {
        let first = columns.len();
        add(&mut elements, &Path::default(), &mut columns)?;
        if let [column] = &mut columns[first..] {
            column.is_whole_field = true;
            column.refine(arrow_types.get(field).unwrap_or(&ArrowType::Other));
        }
    }
    Some(columns)
}

/// Adds the next element of the schema if it is a column, or the columns in it if it is a group.
fn add(elements: &mut std::slice::Iter<Thrift>, parent: &Path, columns: &mut Vec<ParquetColumn>) -> Option<()> {
    let element = elements.next().filter(|_| parent.depth < DEEPEST)?;
    let own_name = String::from_utf8_lossy(element.bytes(schema_element::NAME)?);
    let own_name: String = own_name.chars().take(LONGEST_NAME).collect();
    let repetition = element.integer(schema_element::REPETITION_TYPE);
    let path = Path {
        field_name: if parent.depth == 0 { plain_name(&own_name) } else { parent.field_name.clone() },
        name: if parent.depth == 0 { own_name } else { format!("{}.{own_name}", parent.name) },
        depth: parent.depth + 1,
        full_level: parent.full_level + u8::from(matches!(repetition, Some(OPTIONAL | REPEATED))),
        list_depth: parent.list_depth + u8::from(repetition == Some(REPEATED)),
    };
    if let Some(children @ 1..) = element.count(schema_element::NUM_CHILDREN) {
        return (0..children).try_for_each(|_| add(elements, &path, columns));
    }
    let stored_as = element.integer(schema_element::TYPE)?;
    let physical = match stored_as {
        stored_as::BOOLEAN => Physical::Boolean,
        stored_as::INT32 => Physical::Int32,
        stored_as::INT64 => Physical::Int64,
        stored_as::INT96 => Physical::FixedBytes(INT96_BYTES),
        stored_as::FLOAT => Physical::Float,
        stored_as::DOUBLE => Physical::Double,
        stored_as::BYTE_ARRAY => Physical::Bytes,
        stored_as::FIXED_LEN_BYTE_ARRAY => Physical::FixedBytes(element.count(schema_element::TYPE_LENGTH)?),
        _ => return None,
    };
    columns.push(ParquetColumn {
        // An index that has no name in pandas has none in its CSV either.
        name: if path.name.starts_with("__index_level_") { String::new() } else { plain_name(&path.name) },
        field_name: path.field_name,
        is_whole_field: false,
        physical,
        logical_type: if stored_as == stored_as::INT96 { LogicalType::OldTimestamp } else { LogicalType::of(element) },
        full_level: path.full_level,
        list_depth: path.list_depth,
        unknown_zone: None,
    });
    Some(())
}

//! Parses Thrift's compact protocol, in which Parquet's footer and page headers are written.

use super::cursor::Cursor;

/// The deepest nesting that is accepted. Parquet's own structures are about half as deep.
const DEEPEST: usize = 16;

// These are the compact protocol's codes for the types of values.
const TRUE: u8 = 1;
const FALSE: u8 = 2;
const I8: u8 = 3;
const I16: u8 = 4;
const I64: u8 = 6;
const DOUBLE: u8 = 7;
const BINARY: u8 = 8;
const LIST: u8 = 9;
const SET: u8 = 10;
const STRUCT: u8 = 12;

pub(super) enum Thrift<'a> {
    /// An integer, or a Boolean as 1 or 0.
    Integer(i64),
    Bytes(&'a [u8]),
    List(Vec<Thrift<'a>>),
    /// The fields of a struct with their numbers. A union has exactly one field.
    Struct(Vec<(i64, Thrift<'a>)>),
}

impl<'a> Thrift<'a> {
    pub fn parse(cursor: &mut Cursor<'a>) -> Option<Self> {
        parse_struct(cursor, 0)
    }

    pub fn field(&self, number: i64) -> Option<&Self> {
        let Self::Struct(fields) = self else { return None };
        fields.iter().find(|field| field.0 == number).map(|field| &field.1)
    }

    /// The number and the value of a union's field.
    pub fn variant(&self, number: i64) -> Option<(i64, &Self)> {
        let Self::Struct(fields) = self.field(number)? else { return None };
        fields.first().map(|(number, value)| (*number, value))
    }

    pub fn integer(&self, number: i64) -> Option<i64> {
        if let Self::Integer(integer) = self.field(number)? { Some(*integer) } else { None }
    }

    pub fn boolean(&self, number: i64) -> Option<bool> {
        self.integer(number).map(|value| value == 1)
    }

    pub fn count(&self, number: i64) -> Option<usize> {
        self.integer(number)?.try_into().ok()
    }

    pub fn bytes(&self, number: i64) -> Option<&'a [u8]> {
        if let Self::Bytes(bytes) = self.field(number)? { Some(bytes) } else { None }
    }

    /// The items of a list field, or none if the field is absent.
    pub fn list(&self, number: i64) -> &[Self] {
        if let Some(Self::List(items)) = self.field(number) { items } else { &[] }
    }
}

fn parse_struct<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Option<Thrift<'a>> {
    let (mut fields, mut number) = (Vec::new(), 0i64);
    loop {
        let header = cursor.byte()?;
        if header == 0 {
            return Some(Thrift::Struct(fields));
        }
        number = if header >> 4 == 0 { cursor.zigzag()? } else { number.checked_add(i64::from(header >> 4))? };
        let value = match header & 0xf {
            // A Boolean field has no data: its type says whether it is true.
            kind @ (TRUE | FALSE) => Thrift::Integer(i64::from(kind == TRUE)),
            kind => parse_value(cursor, kind, depth + 1)?,
        };
        fields.push((number, value));
    }
}

/// Parses one value. Each value takes at least a byte, so no list can outgrow the input.
fn parse_value<'a>(cursor: &mut Cursor<'a>, kind: u8, depth: usize) -> Option<Thrift<'a>> {
    match kind {
        _ if depth > DEEPEST => None,
        TRUE | FALSE | I8 => cursor.byte().map(|byte| Thrift::Integer(byte.into())),
        I16..=I64 => cursor.zigzag().map(Thrift::Integer),
        DOUBLE => cursor.take(8).map(Thrift::Bytes),
        BINARY => cursor.count().and_then(|length| cursor.take(length)).map(Thrift::Bytes),
        LIST | SET => {
            let header = cursor.byte()?;
            let length = if header >> 4 == 0xf { cursor.count()? } else { usize::from(header >> 4) };
            (0..length).map(|_| parse_value(cursor, header & 0xf, depth + 1)).collect::<Option<_>>().map(Thrift::List)
        }
        STRUCT => parse_struct(cursor, depth),
        _ => None,
    }
}

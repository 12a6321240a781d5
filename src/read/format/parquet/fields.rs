//! The numbers of the Thrift fields that are read, named as in the format's `parquet.thrift`. Each module is a struct or
//! a union.

pub(super) mod file_metadata {
    pub const SCHEMA: i64 = 2;
    pub const NUM_ROWS: i64 = 3;
    pub const ROW_GROUPS: i64 = 4;
    pub const KEY_VALUE_METADATA: i64 = 5;
}

pub(super) mod key_value {
    pub const KEY: i64 = 1;
    pub const VALUE: i64 = 2;
}

pub(super) mod schema_element {
    pub const TYPE: i64 = 1;
    pub const TYPE_LENGTH: i64 = 2;
    pub const REPETITION_TYPE: i64 = 3;
    pub const NAME: i64 = 4;
    pub const NUM_CHILDREN: i64 = 5;
    pub const CONVERTED_TYPE: i64 = 6;
    pub const SCALE: i64 = 7;
    pub const LOGICAL_TYPE: i64 = 10;
}

pub(super) mod logical_type {
    pub const DECIMAL: i64 = 5;
    pub const DATE: i64 = 6;
    pub const TIME: i64 = 7;
    pub const TIMESTAMP: i64 = 8;
    pub const INTEGER: i64 = 10;
    pub const BSON: i64 = 13;
    pub const UUID: i64 = 14;
    pub const FLOAT16: i64 = 15;
    pub const VARIANT: i64 = 16;
}

pub(super) mod decimal_type {
    pub const SCALE: i64 = 1;
}

/// `TimeType` and `TimestampType` have the same fields.
pub(super) mod time_type {
    pub const IS_ADJUSTED_TO_UTC: i64 = 1;
    pub const UNIT: i64 = 2;
}

pub(super) mod time_unit {
    pub const MILLIS: i64 = 1;
    pub const MICROS: i64 = 2;
}

pub(super) mod int_type {
    pub const IS_SIGNED: i64 = 2;
}

pub(super) mod row_group {
    pub const COLUMNS: i64 = 1;
    pub const NUM_ROWS: i64 = 3;
}

pub(super) mod column_chunk {
    pub const META_DATA: i64 = 3;
    pub const CRYPTO_METADATA: i64 = 8;
}

pub(super) mod column_metadata {
    pub const CODEC: i64 = 4;
    pub const NUM_VALUES: i64 = 5;
    pub const TOTAL_COMPRESSED_SIZE: i64 = 7;
    pub const DATA_PAGE_OFFSET: i64 = 9;
    pub const DICTIONARY_PAGE_OFFSET: i64 = 11;
}

pub(super) mod page_header {
    pub const TYPE: i64 = 1;
    pub const UNCOMPRESSED_PAGE_SIZE: i64 = 2;
    pub const COMPRESSED_PAGE_SIZE: i64 = 3;
    pub const CRC: i64 = 4;
    pub const DATA_PAGE_HEADER: i64 = 5;
    pub const DICTIONARY_PAGE_HEADER: i64 = 7;
    pub const DATA_PAGE_HEADER_V2: i64 = 8;
}

pub(super) mod dictionary_page {
    pub const NUM_VALUES: i64 = 1;
}

pub(super) mod data_page {
    pub const NUM_VALUES: i64 = 1;
    pub const ENCODING: i64 = 2;
    pub const DEFINITION_LEVEL_ENCODING: i64 = 3;
    pub const REPETITION_LEVEL_ENCODING: i64 = 4;
}

pub(super) mod data_page_v2 {
    pub const NUM_VALUES: i64 = 1;
    pub const ENCODING: i64 = 4;
    pub const DEFINITION_LEVELS_BYTE_LENGTH: i64 = 5;
    pub const REPETITION_LEVELS_BYTE_LENGTH: i64 = 6;
    pub const IS_COMPRESSED: i64 = 7;
}

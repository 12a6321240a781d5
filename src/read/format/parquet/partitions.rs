//! Reads Hive-style partitions: folders named `key=value`, which stand for columns that the Parquet files in them leave
//! out.

use crate::read::format::Document;
use std::rc::Rc;

/// The folder name that Hive and its successors give to a missing value.
const MISSING: &str = "__HIVE_DEFAULT_PARTITION__";

pub(super) struct Partition<'a> {
    /// The folder of the whole table, with its slash.
    pub root: &'a str,
    /// Each key in the path with its value.
    pub columns: Vec<(String, String)>,
}

impl<'a> Partition<'a> {
    pub fn of(path: &'a str) -> Self {
        let (mut partition, mut start) = (Self { root: "", columns: Vec::new() }, 0);
        for folder in path.split_inclusive(['/', '\\']) {
            if let Some((key, value)) = folder.strip_suffix(['/', '\\']).and_then(|name| name.split_once('=')) {
                if partition.columns.is_empty() {
                    partition.root = &path[..start];
                }
                partition
                    .columns
                    .push((unescaped(key), if value == MISSING { String::new() } else { unescaped(value) }));
            }
            start += folder.len();
        }
        partition
    }
}

/// Undoes percent-encoding, as in `Mace%20Head`.
fn unescaped(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece.bytes().skip(2))),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Adds a document, or appends its rows to the last one if both are parts of one partitioned table. Such parts bear the
/// name of the table's folder, and each alone shows too little to guess from.
pub(crate) fn append<'a>(documents: &mut Vec<Document<'a>>, part: Document<'a>) {
    let has_same_columns = |other: &Document| {
        other.schema.as_ref().map(|schema| &schema.headings) == part.schema.as_ref().map(|schema| &schema.headings)
    };
    let is_part = part.schema.is_some() && part.name.ends_with('*');
    match documents.last_mut() {
        Some(table) if is_part && table.name == part.name && has_same_columns(table) => {
            let columns = Rc::make_mut(&mut table.columns).iter_mut();
            columns.zip(part.columns.iter()).for_each(|(column, rows)| column.append(rows));
        }
        _ => documents.push(part),
    }
}

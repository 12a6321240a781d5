//! A document is the text of one file, of one sheet, or of the rows that were decoded from a binary file.

use super::schema::Schema;
use super::{encoding, workbook};
use crate::read::container::{Contents, is_zip};
use crate::read::options::ReadOptions;
use crate::read::remark::{ReadResult, Remark};
use std::borrow::Cow;

pub(crate) struct Document<'a> {
    pub name: String,
    pub text: Cow<'a, str>,
    /// The name of the text's encoding, or `None` for a sheet or a binary file.
    pub encoding: Option<&'static str>,
    pub sheet: Option<String>,
    /// The names of all sheets of the document's workbook.
    pub sheets: Vec<String>,
    pub is_incidental: bool,
    pub remarks: Vec<Remark>,
    /// The columns of a binary file. If this is present, `text` holds rows only and no header.
    pub schema: Option<Schema>,
}

impl<'a> Document<'a> {
    /// Makes the document of a binary file. The cells of `rows` are separated by tabs, as `cells.rs` writes them.
    pub fn with_schema(name: String, schema: Schema, rows: String, is_incidental: bool) -> Self {
        Self { schema: Some(schema), ..Self::new(name, rows.into(), is_incidental) }
    }

    fn new(name: String, text: Cow<'a, str>, is_incidental: bool) -> Self {
        let (sheets, remarks) = (Vec::new(), Vec::new());
        Self { name, text, encoding: None, sheet: None, sheets, is_incidental, remarks, schema: None }
    }
}

/// Decodes a text file into one document, or a workbook into one for each sheet. `budget` is how many bytes of text a
/// workbook may turn into.
pub(crate) fn documents<'a>(file: Contents<'a>, options: &ReadOptions, budget: usize) -> ReadResult<Vec<Document<'a>>> {
    let Contents { name, bytes, is_incidental } = file;
    if !is_zip(&bytes) {
        let (text, encoding, remark) = encoding::decode(&name, bytes, options)?;
        let (encoding, remarks) = (Some(encoding), remark.into_iter().collect());
        return Ok(vec![Document { encoding, remarks, ..Document::new(name, text, is_incidental) }]);
    }
    let (sheets, all_names) = workbook::sheets(&name, &bytes, options, budget)?;
    let document = |sheet: workbook::Sheet| {
        let name = if all_names.len() > 1 { format!("{name}[{}]", sheet.name) } else { name.clone() };
        Document {
            remarks: sheet.oddities.into_iter().map(|text| Remark::at(&name, text)).collect(),
            sheet: Some(sheet.name),
            sheets: all_names.clone(),
            ..Document::new(name, sheet.text.into(), is_incidental)
        }
    };
    Ok(sheets.into_iter().map(document).collect())
}

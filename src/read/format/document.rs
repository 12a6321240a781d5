//! A document is what every format hands over: the text of one file or sheet, or the typed columns of a binary file.

use super::schema::Schema;
use super::typed::TypedColumn;
use super::{encoding, workbook};
use crate::read::container::{Contents, is_zip};
use crate::read::options::ReadOptions;
use crate::read::remark::{ReadResult, Remark};
use std::borrow::Cow;
use std::rc::Rc;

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
    /// What a binary file declares. If this is present, the rows stand in `columns`, and `text` is empty.
    pub schema: Option<Schema>,
    pub columns: Rc<Vec<TypedColumn>>,
}

impl<'a> Document<'a> {
    /// Makes the document of a binary file, which has one column for each heading of the schema.
    pub fn with_schema(name: String, schema: Schema, mut columns: Vec<TypedColumn>, is_incidental: bool) -> Self {
        columns.iter_mut().for_each(TypedColumn::shrink);
        Self { schema: Some(schema), columns: columns.into(), ..Self::new(name, "".into(), is_incidental) }
    }

    pub fn typed_rows(&self) -> usize {
        self.columns.first().map_or(0, TypedColumn::len)
    }

    pub fn typed_bytes(&self) -> usize {
        self.columns.iter().map(TypedColumn::bytes).sum()
    }

    fn new(name: String, text: Cow<'a, str>, is_incidental: bool) -> Self {
        let (sheets, remarks) = (Vec::new(), Vec::new());
        Self {
            name,
            text,
            encoding: None,
            sheet: None,
            sheets,
            is_incidental,
            remarks,
            schema: None,
            columns: Rc::default(),
        }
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

//! Counts the hidden rows and columns of a workbook's sheets, which calamine does not report.

use quick_xml::events::{BytesStart, Event};
use std::collections::HashMap;
use std::io::{BufReader, Cursor};
use zip::ZipArchive;

#[derive(Default)]
pub(super) struct Hidden {
    pub rows: usize,
    pub columns: usize,
}

pub(super) struct SheetParts<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// The path of each sheet inside the archive, by the sheet's name.
    paths: HashMap<String, String>,
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag.attributes().with_checks(false).flatten().find(|own| own.key.local_name().as_ref() == name)?;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}

impl<'a> SheetParts<'a> {
    pub fn open(workbook: &'a [u8]) -> Option<Self> {
        let mut parts = Self { archive: ZipArchive::new(Cursor::new(workbook)).ok()?, paths: HashMap::new() };
        let mut targets = HashMap::new();
        parts.visit_tags("xl/_rels/workbook.xml.rels", |tag| {
            targets.extend(attribute(tag, "Id").zip(attribute(tag, "Target")));
        });
        let mut paths = HashMap::new();
        parts.visit_tags("xl/workbook.xml", |tag| {
            let target = attribute(tag, "id").and_then(|id| targets.get(&id));
            let path = target.map(|target| target.strip_prefix('/').map_or(format!("xl/{target}"), String::from));
            paths.extend(attribute(tag, "name").zip(path));
        });
        Some(Self { paths, ..parts })
    }

    pub fn hidden_in(&mut self, sheet: &str) -> Hidden {
        let mut hidden = Hidden::default();
        let path = self.paths.get(sheet).cloned().unwrap_or_default();
        self.visit_tags(&path, |tag| {
            let is_hidden = || matches!(attribute(tag, "hidden").as_deref(), Some("1" | "true"));
            let number = |name| attribute(tag, name).and_then(|text| text.parse::<u16>().ok()).map_or(0, usize::from);
            match tag.local_name().as_ref() {
                "row" if is_hidden() => hidden.rows += 1,
                "col" if is_hidden() => hidden.columns += number("max").saturating_sub(number("min")) + 1,
                _ => {}
            }
        });
        hidden
    }

    /// Visits the opening tags of an XML part. It stops quietly at an error, because reading the cells reports that.
    fn visit_tags(&mut self, path: &str, mut visit: impl FnMut(&BytesStart)) {
        let Ok(part) = self.archive.by_name(path) else { return };
        let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(part)), Vec::new());
        loop {
            match reader.read_event_into(&mut buffer) {
                Ok(Event::Start(tag) | Event::Empty(tag)) => visit(&tag),
                Ok(Event::Eof) | Err(_) => return,
                Ok(_) => {}
            }
            buffer.clear();
        }
    }
}

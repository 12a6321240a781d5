//! Collects the distinct texts of one key, so that each is parsed once and a row holds only an id.

use crate::data::plain_name;
use crate::read::format::Record;
use foldhash::HashMap;

#[derive(Default)]
pub(super) struct Key {
    pub columns: Vec<usize>,
    separator: &'static str,
    ids: HashMap<Box<str>, u32>,
    /// The line on which each text first stands.
    pub lines: Vec<u32>,
    /// The id of each row's text. The list is empty if the table lacks this key.
    pub rows: Vec<u32>,
    last_text: String,
}

impl Key {
    pub fn new(columns: Vec<usize>, separator: &'static str) -> Self {
        Self { columns, separator, ..Self::default() }
    }

    pub fn is_present(&self) -> bool {
        !self.columns.is_empty()
    }

    pub fn is_blank_in(&self, record: &Record) -> bool {
        self.is_present() && self.columns.iter().all(|&column| record.cell(column).is_empty())
    }

    pub fn push(&mut self, record: &Record) {
        let Some((&first, others)) = self.columns.split_first() else { return };
        if let Some(&id) = self.rows.last().filter(|_| others.is_empty() && self.last_text == record.cell(first)) {
            return self.rows.push(id);
        }
        self.last_text.clear();
        for cell in self.columns.iter().map(|&column| record.cell(column)).filter(|cell| !cell.is_empty()) {
            if !self.last_text.is_empty() {
                self.last_text += self.separator;
            }
            self.last_text += cell;
        }
        let id = self.ids.get(&*self.last_text).copied().unwrap_or_else(|| {
            self.ids.insert(self.last_text.as_str().into(), self.lines.len() as u32);
            self.lines.push(record.line);
            self.lines.len() as u32 - 1
        });
        self.rows.push(id);
    }

    /// The distinct texts in order of appearance.
    pub fn texts(&self) -> Vec<&str> {
        let mut texts = vec![""; self.lines.len()];
        self.ids.iter().for_each(|(text, &id)| texts[id as usize] = text);
        texts
    }

    pub fn names(&self) -> Vec<String> {
        self.texts().into_iter().map(plain_name).collect()
    }

    pub fn id(&self, row: usize) -> u32 {
        self.rows.get(row).copied().unwrap_or(0)
    }
}

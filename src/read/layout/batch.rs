//! Groups tables with the same columns into a batch, so that a thousand small files give as much evidence as one large
//! file.

use super::preamble::Preamble;
use super::profile::Profile;
use super::role::ColumnRole;
use super::selector::RoleRules;
use crate::read::cell::{NumberFormat, Value};
use crate::read::format::{Content, InputTable, Record};
use crate::read::limits;
use crate::read::options::ReadOptions;
use crate::read::remark::ReadResult;
use crate::read::words::files;
use std::collections::HashMap;

/// The number of files whose rows are sampled.
const SAMPLED_PARTS: usize = 40;

/// One table of a batch.
pub(crate) struct Part<'a> {
    pub table: &'a InputTable<'a>,
    pub numbers: NumberFormat,
    pub preamble: Preamble,
}

pub(crate) struct Batch<'a> {
    pub name: String,
    /// A pattern that matches the batch's files, for use in the option `role`.
    pub pattern: String,
    pub parts: Vec<Part<'a>>,
    /// For each column, the role that the user set.
    pub given_roles: Vec<Option<ColumnRole>>,
    /// The sampled rows, each with the index of its part.
    pub sample: Vec<(usize, &'a Record)>,
    pub profiles: Vec<Profile<'a>>,
}

impl<'a> Batch<'a> {
    /// Groups the tables into batches, in the order in which each batch's first table comes.
    pub fn sort(tables: &'a [InputTable<'a>], rules: &RoleRules, options: &ReadOptions) -> ReadResult<Vec<Self>> {
        let mut places = HashMap::new();
        let mut groups: Vec<(Vec<Option<ColumnRole>>, Vec<Part>)> = Vec::new();
        for table in tables {
            let part = Part::new(table, options);
            let roles = given_roles(table, rules);
            let stated_variable =
                (part.preamble.variable().map(String::from), part.preamble.unit().map(|unit| unit.label));
            let place = *places
                .entry((table.headings(), table.declared(), roles.clone(), stated_variable))
                .or_insert(groups.len());
            match groups.get_mut(place) {
                Some((_, parts)) => parts.push(part),
                None => groups.push((roles, vec![part])),
            }
        }
        if let Some((_, surplus)) = groups.get(limits::LAYOUTS) {
            return Err(limits::exceeded(&surplus[0].table.name, limits::LAYOUTS, "files with different columns"));
        }
        Ok(groups.into_iter().map(|(roles, parts)| Self::new(parts, roles)).collect())
    }

    fn new(parts: Vec<Part<'a>>, given_roles: Vec<Option<ColumnRole>>) -> Self {
        let sampled_parts = parts.iter().enumerate().step_by(parts.len().div_ceil(SAMPLED_PARTS));
        let rows = |(index, part): (usize, &Part<'a>)| part.table.sample.iter().map(move |record| (index, record));
        let sample: Vec<(usize, &Record)> = sampled_parts.flat_map(rows).collect();
        let profile = |column| Profile::new(sample.iter().map(|&(part, row)| (row.cell(column), &parts[part].numbers)));
        let profiles = (0..given_roles.len()).map(profile).collect();
        let names: Vec<&str> = parts.iter().map(|part| &*part.table.name).collect();
        Self { pattern: common_pattern(&names), name: files(names), parts, given_roles, sample, profiles }
    }

    /// The first table, which represents the whole batch.
    pub fn first(&self) -> &Part<'a> {
        &self.parts[0]
    }

    /// Whether the batch's files declare some column's content to be one that passes the test.
    pub fn declares(&self, test: impl Fn(&Content) -> bool) -> bool {
        self.first().table.declared().iter().any(|column| test(&column.content))
    }
}

impl<'a> Part<'a> {
    fn new(table: &'a InputTable<'a>, options: &ReadOptions) -> Self {
        let cells = table.sample.iter().flat_map(|record| record.cells());
        // A workbook's numeric cells arrive with decimal points, whatever the user's language.
        let mark = options.decimal_mark.filter(|_| table.is_text());
        Self { table, numbers: NumberFormat::new(cells, mark, &options.missing), preamble: Preamble::new(table) }
    }

    /// Reads a cell as a number. Only text is parsed.
    #[inline]
    pub fn value(&self, record: &Record, column: usize) -> Value {
        match record.number(column) {
            Some(number) => self.numbers.of_number(number),
            None => self.numbers.parse(record.cell(column)),
        }
    }
}

/// The roles that the user set for a table's columns. In a table from NetCDF, the rules for dimensions and keys were
/// applied when the table was made, and are not applied again.
fn given_roles(table: &InputTable, rules: &RoleRules) -> Vec<Option<ColumnRole>> {
    let mut roles = rules.apply(&table.name, table.headings());
    let names_members = roles.contains(&Some(ColumnRole::MemberName));
    for (role, column) in roles.iter_mut().zip(table.declared()) {
        *role = match (&column.content, *role) {
            (Content::ValidTime | Content::IssueTime | Content::Lead | Content::Position, _) => None,
            (_, Some(ColumnRole::Value)) if !names_members => Some(ColumnRole::Member),
            (_, role) => role,
        };
    }
    roles
}

/// A pattern for all the names: their common prefix, a `*`, and their common suffix.
fn common_pattern(names: &[&str]) -> String {
    let first = names[0];
    if names.iter().all(|name| *name == first) {
        return first.to_owned();
    }
    let prefixes = first.char_indices().map(|(end, _)| &first[..end]);
    let start = prefixes.take_while(|start| names.iter().all(|name| name.starts_with(start))).last().unwrap_or("");
    let suffixes = first.char_indices().rev().map(|(at, _)| &first[at..]);
    let is_shared = |end: &&str| names.iter().all(|name| name[start.len()..].ends_with(end));
    format!("{start}*{}", suffixes.take_while(is_shared).last().unwrap_or(""))
}

//! Gives every column a role, from the options, its name and its values.

mod impostors;
mod long;
mod members;
mod name;
mod observations;
mod profile;
mod quantity;
mod selector;
mod stations;
mod times;
mod vocabulary;

pub(super) use name::{Name, split_number};
pub(super) use quantity::{is_other_quantity, labelled_variable, mentioned_variable};
pub(super) use selector::{RoleRules, select, split_entry};

use super::cell::{NumberFormat, Unit};
use super::report::{ColumnReport, ColumnRole, ImportReport};
use super::source::Table;
use super::{Delimiter, ReadOptions};
use profile::Profile;
use std::collections::{HashMap, HashSet};

pub(super) struct Column<'a> {
    pub heading: &'a str,
    pub name: Name,
    /// `None` while it is open to guessing.
    role: Option<ColumnRole>,
    is_set_by_user: bool,
    remark: Option<String>,
    profile: Profile<'a>,
    /// How many columns, itself included, differ from it only in their number.
    series: usize,
    /// The variable that its name holds, if any.
    pub label: Option<String>,
    /// Its name without that label.
    pub member: String,
}

impl Column<'_> {
    pub fn role(&self) -> ColumnRole {
        self.role.unwrap_or(ColumnRole::Ignore)
    }

    pub fn unit(&self) -> Option<&'static Unit> {
        self.name.unit.or(self.profile.unit)
    }

    /// Whether it is one of a numbered set such as run1, run2, run3, and so no key whatever its name.
    fn is_numbered(&self) -> bool {
        self.series >= 3
    }

    /// Whether it holds a weather variable but is no part of an ensemble, as an observation named by its variable does.
    pub fn is_side_variable(&self) -> bool {
        self.remark.as_deref() == Some(members::SIDE_VARIABLE)
    }

    fn ignore(&mut self, reason: &str) {
        self.role = Some(ColumnRole::Ignore);
        self.remark = Some(reason.into());
    }
}

/// A table with the roles of its columns.
pub(super) struct Layout<'a> {
    pub table: &'a Table<'a>,
    pub columns: Vec<Column<'a>>,
    pub numbers: NumberFormat,
    is_verif: bool,
}

/// Guesses the roles in all tables, and enters them in the report.
pub(super) fn guess<'a>(
    tables: &'a [Table<'a>],
    rules: &RoleRules,
    options: &ReadOptions,
    report: &mut ImportReport,
) -> Vec<Layout<'a>> {
    let mut layouts: Vec<Layout> = tables.iter().map(|table| Layout::new(table, rules, options)).collect();
    for layout in &mut layouts {
        times::assign(layout);
        stations::assign(layout);
        observations::assign(layout);
        members::assign(layout);
        members::warn_of_lead_times(layout, &mut report.warnings);
        times::check_meaning_of_date(layout, &mut report.warnings);
    }
    observations::assign_in_separate_files(&mut layouts);
    stations::align(&mut layouts);
    describe(&layouts, report);
    layouts
}

impl<'a> Layout<'a> {
    fn new(table: &'a Table<'a>, rules: &RoleRules, options: &ReadOptions) -> Self {
        let headings = table.headings();
        let names: Vec<Name> = headings.iter().map(|heading| Name::new(heading)).collect();
        let cells = table.sample.iter().flat_map(|record| record.cells());
        // A workbook's true numbers arrive with points, whatever the user's language.
        let mark = options.decimal_mark.filter(|_| !table.is_sheet);
        let numbers = NumberFormat::new(cells, mark, &options.missing);
        let stem = |name: &Name| split_number(&name.text).map(|(stem, _)| stem.to_lowercase());
        let mut series: HashMap<String, usize> = HashMap::new();
        for stem in names.iter().filter_map(stem) {
            *series.entry(stem).or_default() += 1;
        }
        let roles = rules.apply(&table.name, headings);
        let column = |(index, name): (usize, Name)| Column {
            heading: &headings[index],
            role: roles[index],
            is_set_by_user: roles[index].is_some(),
            remark: None,
            profile: Profile::new(&table.sample, index, &numbers),
            series: stem(&name).map_or(1, |stem| series[&stem]),
            label: None,
            member: name.text.clone(),
            name,
        };
        let columns = names.into_iter().enumerate().map(column).collect();
        let mut layout = Self { table, columns, numbers, is_verif: false };
        layout.is_verif = layout.follows_verif();
        layout
    }

    fn follows_verif(&self) -> bool {
        let has = |names: &[&str]| self.columns.iter().any(|c| names.iter().any(|n| c.heading.eq_ignore_ascii_case(n)));
        let has_spaces = self.table.delimiter() == Delimiter::Spaces;
        has(&["date", "unixtime"])
            && has(&["leadtime", "offset"])
            && !has(&["station"])
            && (has(&["fcst", "e0"]) || has_spaces && has(&["location", "id"]))
    }

    /// The indices of the columns with a role.
    pub fn with_role(&self, role: ColumnRole) -> Vec<usize> {
        (0..self.columns.len()).filter(|&index| self.columns[index].role == Some(role)).collect()
    }

    pub fn has(&self, role: ColumnRole) -> bool {
        self.columns.iter().any(|column| column.role == Some(role))
    }

    pub fn has_forecasts(&self) -> bool {
        self.has(ColumnRole::Member) || self.has(ColumnRole::Value)
    }

    /// The indices of the columns that have no role yet and pass the test.
    fn open(&self, test: impl Fn(&Column) -> bool) -> Vec<usize> {
        (0..self.columns.len())
            .filter(|&index| self.columns[index].role.is_none() && test(&self.columns[index]))
            .collect()
    }

    /// Gives a role that no column has yet to the first open one that passes the test.
    fn assign_first(&mut self, role: ColumnRole, test: impl Fn(&Column) -> bool) {
        if let Some(&index) = self.open(test).first().filter(|_| !self.has(role)) {
            self.columns[index].role = Some(role);
        }
    }

    fn ignore_open(&mut self, reason: &str, test: impl Fn(&Column) -> bool) {
        for index in self.open(test) {
            self.columns[index].ignore(reason);
        }
    }

    /// How many sampled rows differ in their keys so far, or in the `extra` columns.
    fn distinct_rows(&self, extra: &[usize]) -> usize {
        use ColumnRole::{Ignore, Member, Observation, Value};
        let is_key = |&index: &usize| !matches!(self.columns[index].role(), Observation | Member | Value | Ignore);
        let columns: Vec<usize> = (0..self.columns.len()).filter(is_key).chain(extra.iter().copied()).collect();
        (0..self.table.sample.len()).map(|row| self.sampled(row, &columns)).collect::<HashSet<_>>().len()
    }

    /// A sampled row's cells in the given columns.
    fn sampled(&self, row: usize, columns: &[usize]) -> Vec<&'a str> {
        columns.iter().map(|&column| self.columns[column].profile.cells[row]).collect()
    }
}

fn describe(layouts: &[Layout], report: &mut ImportReport) {
    let mut roles: HashMap<String, Vec<(usize, ColumnRole)>> = HashMap::new();
    for (table, layout) in layouts.iter().enumerate() {
        for column in &layout.columns {
            roles.entry(column.heading.to_lowercase()).or_default().push((table, column.role()));
        }
    }
    for (table, layout) in layouts.iter().enumerate() {
        let describe = |(index, column): (usize, &Column)| {
            let namesakes = &roles[&column.heading.to_lowercase()];
            let is_unique =
                !column.heading.is_empty() && namesakes.iter().filter(|other| other.0 == table).count() == 1;
            let selector = if is_unique { column.heading.to_owned() } else { format!("#{}", index + 1) };
            let serves_all = layouts.len() == 1 || is_unique && namesakes.iter().all(|other| other.1 == column.role());
            ColumnReport {
                name: column.heading.to_owned(),
                selector: if serves_all { selector } else { format!("{}:{selector}", layout.table.name) },
                role: column.role(),
                remark: column.remark.clone(),
            }
        };
        let file = &mut report.files[layout.table.index];
        file.columns = layout.columns.iter().enumerate().map(describe).collect();
        file.decimal_mark = Some(layout.numbers.mark);
    }
}

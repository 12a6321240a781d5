//! The first pass over a table: when, where and for what each row is.

use super::left_out::LeftOut;
use super::times;
use crate::Error;
use crate::data::cell::{MINUTES_PER_DAY, Value};
use crate::data::columns::{Layout, Name, RoleRules};
use crate::data::report::{ColumnRole, ImportReport};
use crate::data::source::Record;
use crate::data::text::{counted, plain_name};
use crate::data::{Day, Delimiter, ReadOptions, limits};
use crate::math::Arrange;
use std::collections::HashMap;

/// A row's keys. Names are indices into its table's lists.
#[derive(Clone, Copy, Default)]
pub(super) struct Row {
    pub line: u32,
    pub station: u32,
    pub member: u32,
    pub variable: u32,
    /// The valid time, since the start of 1970.
    pub minutes: i32,
    pub lead_minutes: Option<u32>,
}

impl Row {
    pub fn day(&self) -> Day {
        Day(self.minutes.div_euclid(MINUTES_PER_DAY))
    }

    pub fn hour(&self) -> u8 {
        (self.minutes.rem_euclid(MINUTES_PER_DAY) / 60) as u8
    }
}

pub(super) struct KeyedTable<'a> {
    pub layout: &'a Layout<'a>,
    /// In the file's order. Choices remove rows and columns.
    pub rows: Vec<Row>,
    pub forecast_columns: Vec<usize>,
    pub observation_columns: Vec<usize>,
    pub stations: Vec<String>,
    /// With one row per member, their names, each with the role of its rows.
    pub members: Vec<(String, ColumnRole)>,
    pub variables: Vec<String>,
    pub clock: times::TableClock,
}

impl KeyedTable<'_> {
    pub fn name(&self) -> &str {
        &self.layout.table.name
    }

    pub fn has_forecasts(&self) -> bool {
        !self.forecast_columns.is_empty()
    }

    pub fn has_observations(&self) -> bool {
        !self.observation_columns.is_empty() || self.members.iter().any(|member| member.1 == ColumnRole::Observation)
    }

    /// Keeps the rows that pass the test, and counts the others under `reason`.
    pub fn keep(&mut self, reason: &str, left_out: &mut LeftOut, test: impl FnMut(&Row) -> bool) {
        let before = self.rows.len();
        self.rows.retain(test);
        left_out.count(reason, before - self.rows.len());
    }
}

/// A key's distinct texts, so that each is parsed once and a row holds only numbers.
#[derive(Default)]
pub(super) struct Key {
    pub columns: Vec<usize>,
    separator: &'static str,
    ids: HashMap<Box<str>, u32>,
    /// The line on which each text first stands.
    pub lines: Vec<u32>,
    /// One per row; empty if the table lacks this key.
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

    fn names(&self) -> Vec<String> {
        self.texts().into_iter().map(plain_name).collect()
    }

    fn id(&self, row: usize) -> u32 {
        self.rows.get(row).copied().unwrap_or(0)
    }
}

pub(super) fn read<'a>(
    layout: &'a Layout<'a>,
    rules: &RoleRules,
    options: &ReadOptions,
    report: &mut ImportReport,
    left_out: &mut LeftOut,
) -> Result<KeyedTable<'a>, Error> {
    let table = layout.table;
    let mut time = times::TimeKeys::new(layout);
    let mut station = Key::new(layout.with_role(ColumnRole::Station), " ");
    let mut member = Key::new(layout.with_role(ColumnRole::MemberName), "_");
    let mut variable = Key::new(layout.with_role(ColumnRole::VariableName), " ");
    let forecast_columns = layout.with_role(if member.is_present() { ColumnRole::Value } else { ColumnRole::Member });
    let observation_columns = layout.with_role(ColumnRole::Observation);
    let mut value_columns = [&forecast_columns[..], &observation_columns].concat();
    value_columns.arrange_by(Ord::cmp);
    let width = layout.columns.len();
    let (mut lines, mut short_lines) = (Vec::new(), Vec::new());
    table.scan(|record| {
        let values = value_columns.iter().take_while(|&&column| column < record.len());
        let mut values = values.map(|&column| layout.numbers.parse(record.cell(column)));
        let is_readable = |value: Value| value.number().is_some() || value == Value::Ambiguous;
        // Text in a dated row is a fault to name later; in any other row it is a footnote.
        let has_values = values.clone().any(is_readable) || values.any(|v| v == Value::Text) && time.is_dated(record);
        let fault = if !has_values {
            Some("no values")
        } else if time.is_undated(record, layout) {
            Some("no date or lead time")
        } else if record.len() > width && record.width() > width {
            let cause =
                format!("it has {} cells, but there are {width} names. Is a delimiter inside a cell?", record.width());
            return Err(table.fault(record.line, cause));
        } else if record.len() < width && table.delimiter() == Delimiter::Spaces {
            Some("too few cells, and spaces do not show which is missing")
        } else if station.is_blank_in(record) || member.is_blank_in(record) || variable.is_blank_in(record) {
            Some("no name of station, member or variable")
        } else {
            None
        };
        if let Some(fault) = fault {
            left_out.name(fault, || format!("{} row {}", table.name, record.line));
            return Ok(true);
        }
        if !table.is_sheet && value_columns.last().is_some_and(|&last| last >= record.len()) {
            short_lines.push(record.line);
        }
        lines.push(record.line);
        time.push(record);
        [&mut station, &mut member, &mut variable].into_iter().for_each(|key| key.push(record));
        if member.lines.len() > limits::COLUMNS {
            return Err(limits::exceeded(&table.name, limits::MEMBERS, "members"));
        }
        if variable.lines.len() > limits::COLUMNS {
            return Err(limits::exceeded(&table.name, limits::COLUMNS, "variables"));
        }
        Ok(true)
    })?;
    if let Some(first) = short_lines.first() {
        let rows = counted(short_lines.len(), "short row");
        report.warnings.push(format!("{}: {rows}, first row {first}; the absent cells count as missing.", table.name));
    }
    let row = |(row, line)| Row {
        line,
        station: station.id(row),
        member: member.id(row),
        variable: variable.id(row),
        ..Row::default()
    };
    let mut rows: Vec<Row> = lines.into_iter().enumerate().map(row).collect();
    let clock = time.resolve(&mut rows, layout, options, report)?;
    let members = member_roles(member.names(), &table.name, rules);
    let mut keyed = KeyedTable {
        layout,
        rows,
        forecast_columns,
        observation_columns,
        stations: station.names(),
        members: Vec::new(),
        variables: variable.names(),
        clock,
    };
    for (index, (name, _)) in members.iter().enumerate().filter(|(_, member)| member.1 == ColumnRole::Ignore).take(20) {
        let rows = keyed.rows.iter().filter(|row| row.member as usize == index).count();
        left_out.count(&format!("{name} is not a member"), rows);
    }
    keyed.rows.retain(|row| members.get(row.member as usize).is_none_or(|member| member.1 != ColumnRole::Ignore));
    keyed.members = members;
    Ok(keyed)
}

/// The rows of a melted table may include those of the observation and of the ensemble's mean.
fn member_roles(names: Vec<String>, table: &str, rules: &RoleRules) -> Vec<(String, ColumnRole)> {
    let guess = |name: &str| match Name::new(name) {
        name if name.is_of_observation() => ColumnRole::Observation,
        name if name.is_of_statistic() && !name.text.ends_with(|c: char| c.is_ascii_digit()) => ColumnRole::Ignore,
        _ => ColumnRole::Member,
    };
    let given = rules.apply_to_members(table, &names);
    names.iter().zip(given).map(|(name, given)| (name.clone(), given.unwrap_or_else(|| guess(name)))).collect()
}

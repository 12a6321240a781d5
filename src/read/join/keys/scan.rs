//! Reads the keys of one table's rows, and leaves out the rows that lack a key or any value.

use super::horizons::without_horizon;
use super::hub_rows::UnreadTypes;
use super::key::Key;
use super::times::TimeKeys;
use crate::data::{Position, Station, Unit, distinct};
use crate::read::cell::Value;
use crate::read::dialect::MODEL_OUTPUT;
use crate::read::format::Record;
use crate::read::join::findings::{Findings, Found};
use crate::read::join::keyed::{KeyedTable, Row};
use crate::read::join::left_out::LeftOut;
use crate::read::layout::{ColumnRole, Layout, Part, PositionColumns, RoleRules};
use crate::read::limits;
use crate::read::naming::Name;
use crate::read::options::{Delimiter, ReadOptions};
use crate::read::remark::{ReadResult, Remark};
use crate::read::words::counted;

const NO_VALUES: &str = "no values";

struct Keys<'a> {
    layout: &'a Layout<'a>,
    part: &'a Part<'a>,
    value_columns: Vec<usize>,
    position_columns: PositionColumns,
    lines: Vec<u32>,
    time: TimeKeys,
    station: Key,
    member: Key,
    variable: Key,
    unit: Key,
    /// The position of each station, from its first row.
    positions: Vec<Position>,
}

/// Reads the keys. Returns one table, or one for each lead time if those stand side by side.
pub(super) fn scan<'a>(
    layout: &'a Layout<'a>,
    part: &'a Part<'a>,
    rules: &RoleRules,
    options: &ReadOptions,
) -> ReadResult<Found<Vec<KeyedTable<'a>>>> {
    let mut keys = Keys::new(layout, part);
    let (mut left_out, mut short_lines) = (LeftOut::default(), Vec::new());
    let last_value = keys.value_columns.last().copied().filter(|_| part.table.is_text());
    let unread_types = UnreadTypes::of(layout);
    part.table.scan(|record| {
        if let Some(reason) = unread_types.objection(record) {
            left_out.count(reason, 1);
            return Ok(true);
        }
        match keys.flaw(record)? {
            // A station's record has gaps, most of them far from the forecasts, so they are counted but not listed.
            Some(NO_VALUES) if !layout.has_forecasts() => left_out.count(NO_VALUES, 1),
            Some(flaw) => left_out.name(flaw, || format!("{} row {}", part.table.name, record.line)),
            None => {
                short_lines.extend(last_value.filter(|&last| last >= record.len()).map(|_| record.line));
                keys.push(record)?;
            }
        }
        Ok(true)
    })?;
    let (mut table, mut remarks) = keys.resolve(rules, options)?;
    if let Some(first) = short_lines.first() {
        let rows = counted(short_lines.len(), "short row");
        remarks
            .push(Remark::at(table.name(), format!("{rows}, first row {first}; the absent cells count as missing.")));
    }
    left_out.add(drop_ignored_members(&mut table));
    let tables = split_off_given(table).into_iter().flat_map(split_by_lead).collect();
    Ok((tables, Findings { left_out, remarks, ..Findings::default() }))
}

impl<'a> Keys<'a> {
    fn new(layout: &'a Layout<'a>, part: &'a Part<'a>) -> Self {
        use ColumnRole::{Given, Member, MemberName, Model, Observation, Value, VariableName};
        let value_columns =
            layout.find(|column| matches!(column.role, None | Some(Member | Value | Given | Observation)));
        Self {
            layout,
            part,
            position_columns: PositionColumns::of(layout, &value_columns),
            value_columns,
            lines: Vec::new(),
            time: TimeKeys::new(layout),
            station: Key::new(layout.with_role(ColumnRole::Station), " "),
            member: Key::new([layout.with_role(Model), layout.with_role(MemberName)].concat(), "_"),
            variable: Key::new(layout.with_role(VariableName), " "),
            unit: Key::new(layout.unit_column.into_iter().collect(), ""),
            positions: Vec::new(),
        }
    }

    /// The reason why a row is left out, or `None` if it is kept.
    fn flaw(&self, record: &Record) -> ReadResult<Option<&'static str>> {
        let (table, width) = (self.part.table, self.layout.columns.len());
        let present = self.value_columns.iter().take_while(|&&column| column < record.len());
        let mut values = present.map(|&column| self.part.value(record, column));
        let is_readable = |value: Value| value.number().is_some() || value == Value::Ambiguous;
        // Text in a dated row is an error that is reported later. In any other row it is a footnote.
        let has_values =
            values.clone().any(is_readable) || values.any(|value| value == Value::Text) && self.time.is_dated(record);
        Ok(if !has_values {
            Some(NO_VALUES)
        } else if self.time.is_undated(record, &self.part.numbers) {
            Some("no date or lead time")
        } else if record.len() > width && record.width() > width {
            let cells = record.width();
            let cause = format!("it has {cells} cells, but there are {width} names. Is a delimiter inside a cell?");
            return Err(table.fault(record.line, cause));
        } else if record.len() < width && table.delimiter() == Delimiter::Spaces {
            Some("too few cells, and spaces do not show which is missing")
        } else if [&self.station, &self.member, &self.variable].iter().any(|key| key.is_blank_in(record)) {
            Some("no name of station, member or variable")
        } else {
            None
        })
    }

    fn push(&mut self, record: &Record) -> ReadResult {
        self.lines.push(record.line);
        self.time.push(record);
        for key in [&mut self.station, &mut self.member, &mut self.variable, &mut self.unit] {
            key.push(record);
        }
        if self.positions.len() < self.station.lines.len().max(1) {
            self.positions.push(self.position_columns.read(self.part, record));
        }
        let counted = [
            (&self.member, limits::MEMBERS, "members"),
            (&self.variable, limits::COLUMNS, "variables"),
            (&self.unit, limits::COLUMNS, "units"),
        ];
        match counted.into_iter().find(|(key, ..)| key.lines.len() > limits::COLUMNS) {
            Some((_, limit, things)) => Err(limits::exceeded(&self.part.table.name, limit, things)),
            None => Ok(()),
        }
    }

    fn resolve(self, rules: &RoleRules, options: &ReadOptions) -> ReadResult<(KeyedTable<'a>, Vec<Remark>)> {
        let (layout, name) = (self.layout, &self.part.table.name);
        let row = |(row, &line): (usize, &u32)| Row {
            line,
            station: self.station.id(row),
            member: self.member.id(row),
            variable: self.variable.id(row),
            unit: self.unit.id(row) as u16,
            ..Row::default()
        };
        let mut rows: Vec<Row> = self.lines.iter().enumerate().map(row).collect();
        let mut variables = self.variable.names();
        let times = match layout.producer == Some(MODEL_OUTPUT) && layout.has_leads() {
            true => self.time.resolve_horizons(&mut rows, &variables, layout, self.part, options)?,
            false => self.time.resolve(&mut rows, layout, self.part, options)?,
        };
        if layout.producer == Some(MODEL_OUTPUT) {
            variables.iter_mut().for_each(|target| *target = without_horizon(target).into());
        }
        let variable_roles = rules.apply_to_cells(name, &variables);
        let (forecast_role, members, models) = match layout.has(ColumnRole::MemberName) {
            true => (ColumnRole::Value, member_roles(self.member.names(), layout, name, rules), Vec::new()),
            false => (ColumnRole::Member, Vec::new(), self.member.names()),
        };
        let table = KeyedTable {
            layout,
            part: self.part,
            rows,
            forecast_columns: layout.with_role(forecast_role),
            observation_columns: layout.with_role(ColumnRole::Observation),
            stations: self.stations(),
            members,
            models,
            variables: variables.into_iter().zip(variable_roles).collect(),
            units: self.unit.texts().into_iter().map(Unit::parse).collect(),
            has_hours: times.has_hours,
            zone: times.zone,
            date_orders: times.date_orders,
            column_remarks: times.column_remarks,
        };
        Ok((table, times.remarks))
    }

    /// The table's stations. Without a column for the station there is one, which has no name yet.
    fn stations(&self) -> Vec<Station> {
        let names = if self.station.is_present() { self.station.names() } else { vec![String::new()] };
        let positions = self.positions.iter().copied().chain([Position::default()]);
        let station = |(name, position): (String, Position)| {
            let listed = self.part.preamble.site(&name).map(|site| site.position);
            Station { name, position: position.or(listed.unwrap_or_default()) }
        };
        names.into_iter().zip(positions).map(station).collect()
    }
}

/// Gives each name in the members' column a role, since a table in long form may have rows for the observation and the
/// ensemble's mean too.
fn member_roles(names: Vec<String>, layout: &Layout, table: &str, rules: &RoleRules) -> Vec<(String, ColumnRole)> {
    let guess = |name: &str| match Name::new(name) {
        name if name.is_of_observation() => ColumnRole::Observation,
        name if name.is_of_statistic() && !name.text.ends_with(|c: char| c.is_ascii_digit()) => ColumnRole::Ignore,
        _ => ColumnRole::Member,
    };
    let guess = |name: &str| layout.summary_rows.and_then(|rows| rows.role(name)).unwrap_or_else(|| guess(name));
    let given = rules.apply_to_cells(table, &names);
    names.iter().zip(given).map(|(name, given)| (name.clone(), given.unwrap_or_else(|| guess(name)))).collect()
}

fn drop_ignored_members(table: &mut KeyedTable) -> LeftOut {
    let (members, mut left_out) = (&table.members, LeftOut::default());
    table.rows.retain(|row| match members.get(row.member as usize) {
        Some((name, ColumnRole::Ignore)) => {
            left_out.count(&format!("{name} is not a member"), 1);
            false
        }
        _ => true,
    });
    left_out
}

/// Gives the columns of given forecasts a table of their own, after that of any members.
fn split_off_given(table: KeyedTable) -> Vec<KeyedTable> {
    let forecast_columns = table.layout.with_role(ColumnRole::Given);
    if forecast_columns.is_empty() {
        return vec![table];
    }
    let of_members = table.has_forecasts().then(|| table.clone());
    let mut given = KeyedTable { forecast_columns, members: Vec::new(), ..table };
    if given.models.is_empty() {
        given.rows.iter_mut().for_each(|row| row.member = 0);
    }
    of_members.into_iter().chain([given]).collect()
}

fn split_by_lead(table: KeyedTable) -> Vec<KeyedTable> {
    let lead = |column: usize| table.layout.columns[column].lead_minutes;
    let leads = distinct(table.forecast_columns.iter().filter_map(|&column| lead(column)));
    let at_lead = |&minutes: &u32| {
        let mut own = table.clone();
        own.forecast_columns.retain(|&column| lead(column).is_none_or(|own| own == minutes));
        own.rows.iter_mut().for_each(|row| row.lead_minutes = Some(minutes));
        own
    };
    if leads.is_empty() { vec![table] } else { leads.iter().map(at_lead).collect() }
}

//! Works out each row's valid time and lead time from whichever columns a table has.

use super::keys::{Key, KeyedTable, Row};
use crate::Error;
use crate::data::cell::{DateFault, DateFormat, Lead, MINUTES_PER_DAY, Stamp, Value, is_date, parse_clock};
use crate::data::columns::Layout;
use crate::data::report::{ColumnRole, ImportQuestion, ImportReport};
use crate::data::source::Record;
use crate::data::text::quoted;
use crate::data::{DateOrder, LeadUnit, ReadOptions, limits};

/// What a table's valid times tell.
#[derive(Clone, Copy)]
pub(super) struct TableClock {
    pub has_hours: bool,
    pub has_zone: bool,
}

struct DateKeys {
    date: Key,
    hour: Key,
}

pub(super) struct TimeKeys {
    valid: DateKeys,
    issue: DateKeys,
    lead: Key,
}

impl TimeKeys {
    pub fn new(layout: &Layout) -> Self {
        let keys = |role: ColumnRole| {
            let mut date = layout.with_role(role);
            if date.is_empty() && role == ColumnRole::Date {
                date =
                    [ColumnRole::Year, ColumnRole::Month, ColumnRole::Day].map(|part| layout.with_role(part)).concat();
            }
            let hours =
                layout.with_role(ColumnRole::Hour).into_iter().filter(|&hour| layout.date_of_hour(hour) == role);
            DateKeys { date: Key::new(date, "-"), hour: Key::new(hours.collect(), ":") }
        };
        let lead = Key::new(layout.with_role(ColumnRole::Lead), "");
        Self { valid: keys(ColumnRole::Date), issue: keys(ColumnRole::IssueDate), lead }
    }

    fn date_cells<'a>(&self, record: &'a Record) -> impl Iterator<Item = &'a str> {
        self.valid.date.columns.iter().chain(&self.issue.date.columns).map(|&column| record.cell(column))
    }

    pub fn is_dated(&self, record: &Record) -> bool {
        self.date_cells(record).any(is_date)
    }

    /// Whether a time is missing, or is a word such as Total.
    pub fn is_undated(&self, record: &Record, layout: &Layout) -> bool {
        let has_digit = |cell: &str| cell.bytes().any(|byte| byte.is_ascii_digit());
        let is_missing =
            |&column: &usize| matches!(layout.numbers.parse(record.cell(column)), Value::Blank | Value::Marker);
        let lacks = |key: &Key| key.columns.first().is_some_and(|&column| !has_digit(record.cell(column)));
        [&self.valid.date, &self.issue.date, &self.valid.hour, &self.issue.hour].into_iter().any(lacks)
            || lacks(&self.lead) && self.lead.columns.iter().any(is_missing)
    }

    pub fn push(&mut self, record: &Record) {
        let Self { valid, issue, lead } = self;
        [&mut valid.date, &mut valid.hour, &mut issue.date, &mut issue.hour, lead]
            .into_iter()
            .for_each(|key| key.push(record));
    }

    /// Fills in the rows' times.
    pub fn resolve(
        &self,
        rows: &mut [Row],
        layout: &Layout,
        options: &ReadOptions,
        report: &mut ImportReport,
    ) -> Result<TableClock, Error> {
        // Both dates of a row are written alike, so one may settle the order for the other.
        let settled = [&self.valid, &self.issue].into_iter().find_map(|keys| {
            let has_rival = self.valid.date.is_present() && self.issue.date.is_present();
            match has_rival.then(|| DateFormat::settle(&keys.date.texts(), None))? {
                Ok(DateFormat::Ordered(order)) => Some(order),
                _ => None,
            }
        });
        let order = options.date_order.or(settled);
        let valid = self.valid.stamps(layout, order, report)?;
        let issue = self.issue.stamps(layout, order, report)?;
        let leads = self.lead_minutes(&valid, &issue, layout, options, report)?;
        let stated_lead = options.lead_hours.map(|hours| (hours * 60.0).round() as u32);
        let mut clock = TableClock { has_hours: false, has_zone: false };
        let mut first_mismatch = None;
        for (index, row) in rows.iter_mut().enumerate() {
            row.lead_minutes = self.lead.rows.get(index).map(|&id| leads[id as usize]);
            let stamp = match (valid.get(index), issue.get(index)) {
                (Some(&valid), None) => valid,
                (Some(&valid), Some(&issue)) => {
                    let between = u32::try_from(minutes_between(issue, valid)).map_err(|_| {
                        layout.table.fault(row.line, "the valid date is before the issue date. --role can swap them.")
                    })?;
                    if f64::from(between) > 60.0 * limits::LEAD_HOURS && !self.lead.is_present() {
                        return Err(layout.table.fault(
                            row.line,
                            "the issue date is over a year before the valid date. --role can ignore it.",
                        ));
                    }
                    let reached = after(issue, *row.lead_minutes.get_or_insert(between));
                    if self.lead.is_present() && (reached.minutes - valid.minutes).abs() > MINUTES_PER_DAY {
                        first_mismatch.get_or_insert(row.line);
                    }
                    if !valid.has_time && reached.day() == valid.day() { reached } else { valid }
                }
                (None, Some(&issue)) => after(
                    issue,
                    row.lead_minutes.or(stated_lead).ok_or_else(|| {
                        report.question = Some(ImportQuestion::LeadHours);
                        let name = &layout.table.name;
                        Error::new(format!(
                            "{name}: it gives issue dates but no lead time. State it with --lead-hours."
                        ))
                    })?,
                ),
                (None, None) => continue,
            };
            row.minutes = stamp.minutes;
            clock.has_hours |= stamp.has_time;
            clock.has_zone |= stamp.offset.is_some();
        }
        if let Some(line) = first_mismatch {
            let fault =
                layout.table.fault(line, "the lead time does not match the two dates. It is used as it stands.");
            report.warnings.push(fault.to_string());
        }
        Ok(clock)
    }

    /// One per distinct text of the lead time's column.
    fn lead_minutes(
        &self,
        valid: &[Stamp],
        issue: &[Stamp],
        layout: &Layout,
        options: &ReadOptions,
        report: &mut ImportReport,
    ) -> Result<Vec<u32>, Error> {
        let texts = self.lead.texts();
        let fault = |id: usize| {
            let cause = format!("{} is not a lead time of up to a year. --lead-unit sets the unit.", quoted(texts[id]));
            layout.table.fault(self.lead.lines[id], cause)
        };
        let leads = (0..texts.len()).map(|id| Lead::parse(texts[id]).ok_or_else(|| fault(id)));
        let leads = leads.collect::<Result<Vec<Lead>, Error>>()?;
        let fits_dates = |unit: &LeadUnit| {
            let mut rows = self.lead.rows.iter().zip(issue.iter().zip(valid));
            let is_near =
                |id: u32, minutes: i32| (leads[id as usize].hours(*unit) - f64::from(minutes) / 60.0).abs() < 23.0;
            rows.len() > 0 && rows.all(|(&id, (&issue, &valid))| is_near(id, minutes_between(issue, valid)))
        };
        let by_dates =
            || [LeadUnit::Hours, LeadUnit::Days, LeadUnit::Minutes, LeadUnit::Seconds].into_iter().find(fits_dates);
        let known = options.lead_unit.or(layout.stated_lead_unit()).or_else(by_dates);
        let is_small = |lead: &Lead| matches!(lead, Lead::Bare(number) if *number <= 16.0);
        if known.is_none() && !leads.is_empty() && leads.iter().all(is_small) {
            let name = &layout.table.name;
            report
                .warnings
                .push(format!("{name}: lead times are taken as hours. If they are days, set --lead-unit days."));
        }
        let unit = known.unwrap_or(LeadUnit::Hours);
        if let Some(&column) = self.lead.columns.first().filter(|_| unit != LeadUnit::Hours) {
            report.files[layout.table.index].columns[column].remark = Some(format!("in {}", unit.name()));
        }
        let minutes = |(id, lead): (usize, &Lead)| match lead.hours(unit) {
            hours @ 0.0..=limits::LEAD_HOURS => Ok((hours * 60.0).round() as u32),
            _ => Err(fault(id)),
        };
        leads.iter().enumerate().map(minutes).collect()
    }
}

/// In whole days unless both have a time, since a bare date does not mean midnight.
fn minutes_between(issue: Stamp, valid: Stamp) -> i32 {
    if valid.has_time { valid.minutes - issue.minutes } else { (valid.day().0 - issue.day().0) * MINUTES_PER_DAY }
}

fn after(issue: Stamp, lead_minutes: u32) -> Stamp {
    let minutes = issue.minutes + lead_minutes as i32;
    Stamp { minutes, has_time: issue.has_time || minutes % MINUTES_PER_DAY != 0, ..issue }
}

impl DateKeys {
    /// One per row, in UTC where a zone is stated; empty if the table lacks this date.
    fn stamps(
        &self,
        layout: &Layout,
        order: Option<DateOrder>,
        report: &mut ImportReport,
    ) -> Result<Vec<Stamp>, Error> {
        let Some(&column) = self.date.columns.first() else { return Ok(Vec::new()) };
        let texts = self.date.texts();
        let order = if self.date.columns.len() > 1 { Some(DateOrder::YearFirst) } else { order };
        let format = DateFormat::settle(&texts, order).map_err(|fault| self.explain(fault, &texts, layout, report))?;
        if let DateFormat::Ordered(order) = format {
            report.choices.date_orders = match DateFormat::settle(&texts, None) {
                Err(DateFault::Ambiguous(orders, _)) => orders,
                _ => vec![order],
            };
        }
        let dates: Vec<Stamp> = texts.iter().filter_map(|text| format.parse(text)).collect();
        let clock = |(text, &line): (&str, &u32)| {
            parse_clock(text).ok_or_else(|| layout.table.fault(line, format!("{} is not a time of day.", quoted(text))))
        };
        let clocks = self.hour.texts().into_iter().zip(&self.hour.lines).map(clock).collect::<Result<Vec<_>, _>>()?;
        let stamp = |(row, &id): (usize, &u32)| match self.hour.rows.get(row) {
            Some(&hour) => dates[id as usize].at(clocks[hour as usize]),
            None => dates[id as usize],
        };
        let mut stamps: Vec<Stamp> = self.date.rows.iter().enumerate().map(stamp).collect();
        let remark = &mut report.files[layout.table.index].columns[column].remark;
        *remark = format.description().map(String::from);
        if stamps.iter().any(|stamp| stamp.offset.is_some_and(|offset| offset != 0)) {
            // In UTC, local midnight falls on the day before, and one local hour becomes two over a year.
            let first = stamps[0];
            let is_daily = stamps.iter().all(|stamp| stamp.minute_of_day() == first.minute_of_day())
                && (first.minute_of_day() == 0 || stamps.iter().any(|stamp| stamp.offset != first.offset));
            *remark = Some(if is_daily { "one local time a day, kept as written" } else { "converted to UTC" }.into());
            stamps.iter_mut().for_each(|s| *s = if is_daily { Stamp { offset: None, ..*s } } else { s.in_utc() });
        }
        Ok(stamps)
    }

    fn explain(&self, fault: DateFault, texts: &[&str], layout: &Layout, report: &mut ImportReport) -> Error {
        let (id, cause) = match fault {
            DateFault::Unreadable(id, DateFormat::Ordered(order)) => (id, format!("is not a {} date.", order.name())),
            DateFault::Unreadable(id, _) if DateFormat::any_reads(texts[id]) => {
                (id, "is written unlike the other dates.".into())
            }
            DateFault::Unreadable(id, _) => (id, "is not a date. Write dates as in 2024-01-31.".into()),
            DateFault::Ambiguous(orders, id) => {
                let flags: Vec<String> = orders.iter().map(|order| format!("--date-order {}", order.name())).collect();
                report.question = Some(ImportQuestion::DateOrder);
                report.choices.date_orders = orders;
                (
                    id,
                    format!(
                        "is ambiguous, and no other date tells the day from the month. Set {}.",
                        flags.join(" or ")
                    ),
                )
            }
        };
        layout.table.fault(self.date.lines[id], format!("{} {cause}", quoted(texts[id])))
    }
}

/// Open-Meteo writes local times. They stay so, as a user's own observations will be, unless another table has zones.
pub(super) fn align_zones(tables: &mut [KeyedTable], warnings: &mut Vec<String>) {
    let any_has_zone = tables.iter().any(|table| table.clock.has_zone);
    for table in tables.iter_mut().filter(|table| table.clock.has_hours && !table.clock.has_zone) {
        let Some(offset) = table.layout.table.stated_utc_offset().filter(|&offset| offset != 0) else { continue };
        let outcome =
            if any_has_zone { "are converted to UTC" } else { "stay local, so the observations' must be too" };
        warnings.push(format!(
            "{}: its times are local (UTC{:+}) and {outcome}.",
            table.name(),
            f64::from(offset) / 60.0
        ));
        if any_has_zone {
            table.rows.iter_mut().for_each(|row| row.minutes -= offset);
        }
    }
}

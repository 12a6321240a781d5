//! Reads one date of each row, the valid or the issue date, from whichever columns it is spread over.

use super::key::Key;
use crate::read::cell::{DateFault, DateFormat, Stamp, parse_clock, zone_in, zones_of_column};
use crate::read::format::{InputTable, Record};
use crate::read::layout::{ColumnRole, Layout};
use crate::read::options::DateOrder;
use crate::read::remark::{Answer, ReadResult, Refusal};
use crate::read::words::quoted;

pub(super) struct DateKeys {
    pub date: Key,
    pub hour: Key,
    zone: Key,
    has_ends_of_days: bool,
}

#[derive(Default)]
pub(super) struct Stamps {
    /// The time of each row. The list is empty if the table lacks this date.
    pub rows: Vec<Stamp>,
    /// The date's column, and how it is written.
    pub remark: Option<(usize, String)>,
    pub fitting_orders: Vec<DateOrder>,
}

impl DateKeys {
    /// Finds the columns of one date. `role` is `Date` or `IssueDate`.
    pub fn new(layout: &Layout, role: ColumnRole) -> Self {
        let mut date = layout.with_role(role);
        if date.is_empty() && role == ColumnRole::Date {
            date = [ColumnRole::Year, ColumnRole::Month, ColumnRole::Day].map(|part| layout.with_role(part)).concat();
        }
        let hours = layout.with_role(ColumnRole::Hour).into_iter().filter(|&hour| layout.date_of_hour(hour) == role);
        let zone = layout.zone_column.filter(|_| !date.is_empty()).into_iter().collect();
        let has_ends_of_days = layout.has_ends_of_days && role == ColumnRole::Date;
        Self {
            date: Key::new(date, "-"),
            hour: Key::new(hours.collect(), ":"),
            zone: Key::new(zone, ""),
            has_ends_of_days,
        }
    }

    pub fn push(&mut self, record: &Record) {
        [&mut self.date, &mut self.hour, &mut self.zone].into_iter().for_each(|key| key.push(record));
    }

    /// Parses the date of each row. `hint` is asked for the order of day and month if several orders fit.
    pub fn stamps(
        &self,
        table: &InputTable,
        given: Option<DateOrder>,
        hint: &dyn Fn() -> Option<DateOrder>,
    ) -> ReadResult<Stamps> {
        let Some(&column) = self.date.columns.first() else { return Ok(Stamps::default()) };
        let texts = self.date.texts();
        let given = if self.date.columns.len() > 1 { Some(DateOrder::YearFirst) } else { given };
        let unaided = DateFormat::settle(&texts, None);
        let fitting_orders = match &unaided {
            Err(DateFault::Ambiguous(orders, _)) => orders.clone(),
            Ok(DateFormat::Ordered(order)) => vec![*order],
            _ => Vec::new(),
        };
        let order = given.or_else(|| (fitting_orders.len() > 1).then(hint).flatten());
        let settled = if order.is_some() { DateFormat::settle(&texts, order) } else { unaided };
        let format = settled.map_err(|fault| self.explain(fault, &texts, table))?;
        let mut dates: Vec<Stamp> = texts.iter().filter_map(|text| format.parse(text)).collect();
        if self.has_ends_of_days {
            dates.iter_mut().for_each(|date| *date = date.day_before());
        }
        let rows = self.with_hours(&dates, table)?;
        Ok(Stamps { rows, remark: format.description().map(|text| (column, text.into())), fitting_orders })
    }

    fn with_hours(&self, dates: &[Stamp], table: &InputTable) -> ReadResult<Vec<Stamp>> {
        let clock = |(text, &line): (&str, &u32)| {
            // Minutes in a column of their own lack their leading zero.
            let padded =
                text.split_once(':').filter(|(_, minutes)| minutes.len() == 1).map(|(h, m)| format!("{h}:0{m}"));
            parse_clock(padded.as_deref().unwrap_or(text))
                .ok_or_else(|| table.fault(line, format!("{} is not a time of day.", quoted(text))))
        };
        let clocks = self.hour.texts().into_iter().zip(&self.hour.lines).map(clock).collect::<ReadResult<Vec<_>>>()?;
        let mut columns = self.hour.columns.iter().chain(&self.date.columns);
        let zone_in_heading = columns.find_map(|&column| zone_in(&table.headings()[column]));
        let zones = zones_of_column(&self.zone.texts());
        let is_local = |stamp: &Stamp| stamp.offset.is_none() && (stamp.has_time || self.hour.is_present());
        if zone_in_heading.is_none() && dates.iter().any(is_local) {
            self.check_zones(&zones, table)?;
        }
        let stamp = |(row, &id): (usize, &u32)| {
            let date = dates[id as usize];
            let stamp = self.hour.rows.get(row).map_or(date, |&hour| date.at(clocks[hour as usize]));
            let zone = zone_in_heading.or_else(|| zones[*self.zone.rows.get(row)? as usize]);
            Stamp { offset: stamp.offset.or(zone.filter(|_| stamp.has_time)), ..stamp }
        };
        Ok(self.date.rows.iter().enumerate().map(stamp).collect())
    }

    /// Refuses a column in which only some zones are understood, since its rows would end up on different clocks.
    fn check_zones(&self, zones: &[Option<i32>], table: &InputTable) -> ReadResult {
        let texts = self.zone.texts();
        let is_unknown = |&id: &usize| zones[id].is_none() && !texts[id].is_empty();
        let Some(unknown) = (0..zones.len()).find(is_unknown).filter(|_| zones.iter().any(Option::is_some)) else {
            return Ok(());
        };
        let cause = format!(
            "the time zone {} is not understood, while those of other rows are. Write it as an offset, such as -06:00.",
            quoted(texts[unknown])
        );
        Err(table.fault(self.zone.lines[unknown], cause))
    }

    fn explain(&self, fault: DateFault, texts: &[&str], table: &InputTable) -> Refusal {
        let at = |id: usize, cause: &str| table.fault(self.date.lines[id], format!("{} {cause}", quoted(texts[id])));
        match fault {
            DateFault::Unreadable(id, DateFormat::Ordered(order)) => {
                at(id, &format!("is not a {} date.", order.name()))
            }
            DateFault::Unreadable(id, _) if DateFormat::any_reads(texts[id]) => {
                at(id, "is written unlike the other dates.")
            }
            DateFault::Unreadable(id, _) => at(id, "is not a date. Write dates as in 2024-01-31."),
            DateFault::Ambiguous(orders, id) => {
                let flags: Vec<String> = orders.iter().map(|order| format!("--date-order {}", order.name())).collect();
                let answer =
                    |order: &DateOrder| Answer::new(order.name().replace('-', " "), "date_order", order.name());
                at(id, "is ambiguous, and no other date tells the day from the month.")
                    .offer(format!("Set {}.", flags.join(" or ")), orders.iter().map(answer))
            }
        }
    }
}

//! Works out each row's valid time and lead time from whichever columns a table has.

use super::horizons::Horizons;
use super::key::Key;
use super::lead_times;
use super::stamps::DateKeys;
use crate::data::MINUTES_PER_DAY;
use crate::read::cell::{DateFormat, NumberFormat, Stamp, Value, is_date};
use crate::read::format::Record;
use crate::read::join::keyed::{Row, Zone};
use crate::read::join::wanted::minutes_of;
use crate::read::layout::{ColumnRole, Layout, Part};
use crate::read::limits;
use crate::read::naming::run_in_name;
use crate::read::options::{DateOrder, LeadUnit, ReadOptions};
use crate::read::remark::{Answer, ReadResult, Refusal, Remark};

pub(super) struct TimeKeys {
    valid: DateKeys,
    issue: DateKeys,
    lead: Key,
}

/// What holds for all times of a table.
pub(super) struct Times {
    pub has_hours: bool,
    pub zone: Zone,
    pub date_orders: Vec<DateOrder>,
    pub column_remarks: Vec<(usize, String)>,
    pub remarks: Vec<Remark>,
}

/// The times that one row states.
struct Stated {
    issue: Option<Stamp>,
    valid: Option<Stamp>,
    lead_minutes: Option<u32>,
}

impl TimeKeys {
    pub fn new(layout: &Layout) -> Self {
        Self {
            valid: DateKeys::new(layout, ColumnRole::Date),
            issue: DateKeys::new(layout, ColumnRole::IssueDate),
            lead: Key::new(layout.with_role(ColumnRole::Lead), ""),
        }
    }

    pub fn is_dated(&self, record: &Record) -> bool {
        self.valid.date.columns.iter().chain(&self.issue.date.columns).any(|&column| is_date(record.cell(column)))
    }

    /// Whether a time is missing, or is a word such as Total.
    pub fn is_undated(&self, record: &Record, numbers: &NumberFormat) -> bool {
        let has_digit = |cell: &str| cell.bytes().any(|byte| byte.is_ascii_digit());
        let is_missing = |&column: &usize| matches!(numbers.parse(record.cell(column)), Value::Blank | Value::Marker);
        let lacks = |key: &Key| key.columns.first().is_some_and(|&column| !has_digit(record.cell(column)));
        [&self.valid.date, &self.issue.date, &self.valid.hour, &self.issue.hour].into_iter().any(lacks)
            || lacks(&self.lead) && self.lead.columns.iter().any(is_missing)
    }

    pub fn push(&mut self, record: &Record) {
        self.valid.push(record);
        self.issue.push(record);
        self.lead.push(record);
    }

    /// Fills in the rows' valid times and lead times. The times stay in the zone in which they are written.
    pub fn resolve(&self, rows: &mut [Row], layout: &Layout, part: &Part, options: &ReadOptions) -> ReadResult<Times> {
        let table = part.table;
        let hint = || self.order_elsewhere(layout);
        let valid = self.valid.stamps(table, options.date_order, &hint)?;
        let issue = self.issue.stamps(table, options.date_order, &hint)?;
        let spans: Vec<(Stamp, Stamp)> = issue.rows.iter().copied().zip(valid.rows.iter().copied()).collect();
        let leads = lead_times::read(&self.lead, &spans, options.lead_unit.or(layout.lead_unit), table)?;
        let run = run_in_name(&table.name).filter(|_| layout.file_key.is_run);
        let (mut has_hours, mut zone, mut first_mismatch) = (false, Zone::Unstated, None);
        for (index, row) in rows.iter_mut().enumerate() {
            let valid = valid.rows.get(index).copied();
            // A row from before the run in the file's name gets no lead time, and is left out for that.
            let run = run.filter(|&run| valid.is_none_or(|valid| valid.minutes_since(run) >= 0));
            let stated = Stated {
                issue: issue.rows.get(index).copied().or(run),
                valid,
                lead_minutes: self.lead.rows.get(index).map(|&id| leads.minutes[id as usize]),
            };
            row.lead_minutes = stated.lead_minutes().map_err(|cause| table.fault(row.line, cause))?;
            let stamp = stated.valid_time(options).ok_or_else(|| no_lead_time(&table.name))?;
            (row.minutes, row.offset) = (stamp.minutes, stamp.offset.unwrap_or(0) as i16);
            has_hours |= stamp.has_time;
            zone = if stamp.offset.is_some() { Zone::WithTimes } else { zone };
            first_mismatch = first_mismatch.or(stated.is_contradictory().then_some(row.line));
        }
        let mismatch = "the lead time does not match the two dates. It is used as it stands.";
        let remarks = leads.doubt.into_iter().chain(first_mismatch.map(|line| table.fault(line, mismatch))).collect();
        let lead_unit = leads.unit.filter(|&unit| unit != LeadUnit::Hours).map(|unit| format!("in {}", unit.name()));
        let lead_remark = self.lead.columns.first().copied().zip(lead_unit);
        let column_remarks = [valid.remark, issue.remark, lead_remark].into_iter().flatten().collect();
        let date_orders = if valid.rows.is_empty() { issue.fitting_orders } else { valid.fitting_orders };
        Ok(Times { has_hours, zone, date_orders, column_remarks, remarks })
    }

    /// Acts as `resolve` for a forecast hub's rows, whose variables are `targets`.
    pub fn resolve_horizons(
        &self,
        rows: &mut [Row],
        targets: &[String],
        layout: &Layout,
        part: &Part,
        options: &ReadOptions,
    ) -> ReadResult<Times> {
        let (table, hint) = (part.table, || self.order_elsewhere(layout));
        let valid = self.valid.stamps(table, options.date_order, &hint)?.rows;
        let mut issues = self.issue.stamps(table, options.date_order, &hint)?.rows;
        if let Some(run) = run_in_name(&table.name).filter(|_| layout.file_key.is_run) {
            issues = vec![run; rows.len()];
        }
        if valid.is_empty() && !self.lead.is_present() && !rows.is_empty() {
            return Err(Refusal::at(&table.name, "it has neither a column horizon nor a column target_end_date."));
        }
        let has_hours = valid.iter().any(|stamp| stamp.minute_of_day() != 0);
        let remarks =
            Horizons { issues, valid, horizons: &self.lead, targets }.resolve(rows, options.lead_unit, table)?;
        Ok(Times { has_hours, zone: Zone::Unstated, date_orders: Vec::new(), column_remarks: Vec::new(), remarks })
    }

    /// The order of day and month that other dates show. Both dates of a row are written alike, and so are those of
    /// files with the same columns.
    fn order_elsewhere(&self, layout: &Layout) -> Option<DateOrder> {
        let order = |keys: &DateKeys| {
            let in_batch = || layout.columns[*keys.date.columns.first()?].profile.date_order();
            DateFormat::evident_order(&keys.date.texts()).or_else(|| (layout.batch.parts.len() > 1).then(in_batch)?)
        };
        [&self.valid, &self.issue].into_iter().find_map(order)
    }
}

impl Stated {
    fn lead_minutes(&self) -> Result<Option<u32>, &'static str> {
        let Some((issue, valid)) = self.issue.zip(self.valid) else { return Ok(self.lead_minutes) };
        match (u32::try_from(valid.minutes_since(issue)), self.lead_minutes) {
            (Err(_), _) => Err("the valid date is before the issue date. --role can swap them."),
            (Ok(_), Some(stated)) => Ok(Some(stated)),
            (Ok(between), None) if between <= minutes_of(limits::LEAD_HOURS) => Ok(Some(between)),
            (Ok(_), None) => Err("the issue date is over a year before the valid date. --role can ignore it."),
        }
    }

    fn valid_time(&self, options: &ReadOptions) -> Option<Stamp> {
        let reached = |minutes: Option<u32>| Some(self.issue?.after(minutes?));
        let Some(valid) = self.valid else { return reached(self.lead_minutes.or(options.lead_hours.map(minutes_of))) };
        // The lead time gives a bare date its hour.
        let timed = reached(self.lead_minutes().ok()?).filter(|time| !valid.has_time && time.day() == valid.day());
        Some(timed.unwrap_or(valid))
    }

    fn is_contradictory(&self) -> bool {
        let (Some(issue), Some(valid), Some(lead)) = (self.issue, self.valid, self.lead_minutes) else { return false };
        (issue.after(lead).minutes - valid.minutes).abs() > MINUTES_PER_DAY
    }
}

fn no_lead_time(file: &str) -> Refusal {
    let answers = [12, 24, 48, 72].map(|hours| Answer::new(format!("{hours} h"), "lead_hours", hours));
    Refusal::at(file, "it gives issue dates but no lead time. State it with --lead-hours.").with_answers(answers)
}

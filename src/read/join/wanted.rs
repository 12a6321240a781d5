//! The lead time and hour that the user asked for. Faults in other rows neither stop the reading nor are counted.

use super::keyed::KeyedTable;
use crate::data::Case;
use crate::read::options::ReadOptions;

pub(crate) fn minutes_of(hours: f64) -> u32 {
    (hours * 60.0).round() as u32
}

pub(crate) fn shift_minutes(options: &ReadOptions) -> i32 {
    (60.0 * options.observation_shift.unwrap_or(0.0)).round() as i32
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Wanted {
    pub lead_minutes: Option<u32>,
    pub hour: Option<u8>,
}

impl Wanted {
    pub fn new(options: &ReadOptions, has_hours: bool) -> Self {
        Self { lead_minutes: options.lead_hours.map(minutes_of), hour: options.valid_hour.filter(|_| has_hours) }
    }

    pub fn in_tables(options: &ReadOptions, tables: &[KeyedTable]) -> Self {
        Self::new(options, tables.iter().any(|table| table.has_forecasts() && table.has_hours))
    }

    /// The reason why the case is not wanted, or `None` if it is wanted.
    pub fn objection(self, case: Case) -> Option<&'static str> {
        if self.lead_minutes.zip(case.lead_minutes).is_some_and(|(wanted, own)| wanted != own) {
            Some("other lead times")
        } else {
            self.hour.filter(|&hour| hour != case.series().hour).map(|_| "other hours of the day")
        }
    }

    /// Gives forecasts without a lead time or an hour those of the other tables, so that they become further members
    /// there.
    pub fn lend_times(self, tables: &mut [KeyedTable]) {
        let forecasts = || tables.iter().filter(|table| table.has_forecasts());
        let first_lead = forecasts().flat_map(|table| &table.rows).find_map(|row| row.lead_minutes);
        let lead_minutes = first_lead.map(|first| self.lead_minutes.unwrap_or(first));
        let mut timed = forecasts().filter(|table| table.has_hours).flat_map(|table| &table.rows);
        let hour = timed.find(|row| self.covers(row.case())).map_or(0, |row| row.case().series().hour);
        for table in tables.iter_mut().filter(|table| table.has_forecasts()) {
            for row in &mut table.rows {
                row.lead_minutes = row.lead_minutes.or(lead_minutes);
                row.minutes += if table.has_hours { 0 } else { 60 * i32::from(hour) };
            }
        }
    }

    pub fn covers(self, case: Case) -> bool {
        self.objection(case).is_none()
    }
}

//! The keys that identify a forecast, and the series that it belongs to.

use super::day::Day;

/// When and where a forecast is for. The order of the fields keeps each series sorted by date and station.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Case {
    pub lead_minutes: Option<u32>,
    hours_since_1970: i32,
    pub station: u32,
    minute: u8,
}

impl Case {
    pub fn new(lead_minutes: Option<u32>, valid_minutes: i32, station: u32) -> Self {
        let (hours_since_1970, minute) = (valid_minutes.div_euclid(60), valid_minutes.rem_euclid(60) as u8);
        Self { lead_minutes, hours_since_1970, station, minute }
    }

    /// The valid time, in minutes since the start of 1970.
    pub fn minutes(self) -> i32 {
        60 * self.hours_since_1970 + i32::from(self.minute)
    }

    /// The start of the case's model run, in minutes since the start of 1970, if the lead time is known.
    pub fn issue_minutes(self) -> Option<i32> {
        Some(self.minutes() - self.lead_minutes? as i32)
    }

    pub fn day(self) -> Day {
        Day::of_minute(self.minutes())
    }

    pub fn series(self) -> Series {
        Series { lead_minutes: self.lead_minutes, hour: self.hours_since_1970.rem_euclid(24) as u8 }
    }
}

/// One lead time at one hour of the day. Each series is fitted separately.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Series {
    pub lead_minutes: Option<u32>,
    pub hour: u8,
}

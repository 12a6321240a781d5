//! What the headers of a GRIB message say about one field, in the same terms for both editions.

use super::fault::{Decoded, Fault, require};
use super::grid::Grid;
use super::packing::Packed;
use super::parameters::{Parameter, TOTALS_OF_RATES};
use crate::data::{Day, Statistic};
use crate::read::limits;
use std::ops::RangeInclusive;
use std::rc::Rc;

const MINUTES_PER_HOUR: i64 = 60;
const SECONDS_PER_MINUTE: i64 = 60;
const HOURS_PER_DAY: u8 = 24;
/// A run in any other year is a sign of damage.
const YEARS: RangeInclusive<i32> = 1800..=2300;

/// One variable at one level, time and member, on a whole grid.
pub(crate) struct Field {
    pub product: Product,
    /// The number of the field's message in its file, counting from 1.
    pub message: usize,
    /// A grid or a packing that cannot be read is a fault only once the field's values are wanted.
    pub(super) grid: Decoded<Rc<Grid>>,
    pub(super) packed: Decoded<Packed>,
}

/// The parts of one field as its message gives them, each of which may be of a kind that is not read.
pub(super) struct FieldParts {
    pub product: Decoded<Product>,
    pub grid: Decoded<Rc<Grid>>,
    pub packed: Decoded<Packed>,
}

/// What a field's values stand for.
#[derive(Clone, Copy)]
pub(crate) struct Product {
    pub parameter: Parameter,
    pub level: Level,
    /// The start of the run, in minutes since 1970.
    pub run: i32,
    pub step: Step,
    pub member: Member,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Level {
    /// The ground or the whole atmosphere, of which a variable has just one.
    Single,
    Sea,
    Metres(f64),
    Hectopascals(f64),
    /// Another kind of level or layer, by its code, with the values of its two surfaces.
    Other(u8, [Option<f64>; 2]),
}

/// The time that a field covers, in minutes since the start of its run. The end is the lead time.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub start: u32,
    pub end: u32,
    /// This is `None` for an instant, and for a period whose statistic is not stated.
    pub statistic: Option<Statistic>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Member {
    /// A forecast that belongs to no ensemble.
    Deterministic,
    /// The control has the number 0.
    Number(u16),
    Mean,
    Spread,
}

impl Product {
    /// Fills in the level and the period where they are part of the parameter, and turns a summed rate into an amount.
    pub(super) fn completed(mut self) -> Self {
        let Some(mut quantity) = self.parameter.quantity() else { return self };
        if let Some(&(_, amount)) = TOTALS_OF_RATES.iter().find(|(rate, _)| *rate == quantity)
            && self.step.statistic == Some(Statistic::Total)
        {
            quantity = amount;
        }
        if let (Level::Single, Some(metres)) = (self.level, quantity.height) {
            self.level = Level::Metres(metres);
        }
        // ECMWF's edition 1 marks its totals since the start, and its extremes at long lead times, as instants.
        if self.step.statistic.is_none() && self.step.start == self.step.end {
            match (quantity.statistic, quantity.hours) {
                (Some(Statistic::Total), _) => self.step.start = 0,
                (_, Some(hours)) => {
                    self.step.start = self.step.end.saturating_sub(u32::from(hours) * MINUTES_PER_HOUR as u32)
                }
                _ => {}
            }
        }
        self.step.statistic = self.step.statistic.or(quantity.statistic);
        Self { parameter: Parameter::Known(quantity), ..self }
    }
}

impl Step {
    pub(super) fn new(start_seconds: i64, end_seconds: i64, statistic: Option<Statistic>) -> Decoded<Self> {
        let [start, end] = [start_seconds, end_seconds].map(|seconds| seconds / SECONDS_PER_MINUTE);
        require(start <= end, "its period ends before it starts")?;
        if start < 0 {
            return Err(Fault::unsupported("a time before its run"));
        }
        if end > limits::LEAD_HOURS as i64 * MINUTES_PER_HOUR {
            return Err(Fault::unsupported("a lead time of more than a year"));
        }
        Ok(Self { start: start as u32, end: end as u32, statistic })
    }
}

/// The units of time that both editions number alike. Months and years have no fixed length.
pub(super) fn seconds_in_unit(unit: u8) -> Decoded<i64> {
    const MINUTE: u8 = 0;
    const HOUR: u8 = 1;
    const DAY: u8 = 2;
    const THREE_HOURS: u8 = 10;
    const SIX_HOURS: u8 = 11;
    const TWELVE_HOURS: u8 = 12;
    let hours = match unit {
        MINUTE => return Ok(SECONDS_PER_MINUTE),
        HOUR => 1,
        DAY => HOURS_PER_DAY,
        THREE_HOURS => 3,
        SIX_HOURS => 6,
        TWELVE_HOURS => 12,
        _ => return Err(Fault::unsupported("a step in months or another rare unit")),
    };
    Ok(i64::from(hours) * MINUTES_PER_HOUR * SECONDS_PER_MINUTE)
}

/// The minutes since 1970 of a time in UTC.
pub(super) fn minutes_of(year: i32, month: u8, day: u8, hour: u8, minute: u8) -> Decoded<i32> {
    let is_sound = YEARS.contains(&year) && hour < HOURS_PER_DAY && i64::from(minute) < MINUTES_PER_HOUR;
    let day = Day::new(year, month.into(), day.into()).ok().filter(|_| is_sound);
    let day = day.ok_or(Fault::Damaged("its date is not in the calendar"))?;
    Ok(day.first_minute() + i32::from(hour) * MINUTES_PER_HOUR as i32 + i32::from(minute))
}

//! The options with which the user chooses what is read, and corrects the reader's guesses.

use super::limits::{LAGGED_RUNS, LEAD_HOURS, PERIOD_HOURS, SHIFT_HOURS};
use super::remark::{ReadResult, Refusal};
use crate::data::Variable;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Choices and corrections for reading files. Whatever is left unset is taken from the files.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Hours from issue to valid time. Picks one where the files hold several; 24 is assumed where they state none.
    #[schemars(range(min = 0, max = 8784))]
    pub lead_hours: Option<f64>,
    /// Several lead times in one study: all, or hours such as 24,48,72. Default: all, unless a lead time is set.
    pub leads: Option<String>,
    /// Hour of the day (UTC) to keep where the files hold several.
    #[schemars(range(min = 0, max = 23))]
    pub valid_hour: Option<u8>,
    /// The weather variable, which decides the distributions that are fitted.
    pub variable: Option<Variable>,
    /// The lowest and the highest value that the variable can take, as LOW,HIGH. Either may be empty, as in 0, or ,100.
    pub bounds: Option<String>,
    /// Which of several variables to read, by its name in the files, such as T2 or wind_speed_10m.
    pub variable_name: Option<String>,
    /// Sets a role, as COLUMNS=ROLE. COLUMNS is a name, a pattern (p*), a range (p01..p50) or a position (#3, #4..#53),
    /// after FILE: if it is meant for one file. ROLE is date, issue-date, year, month, day, hour, lead, station,
    /// observation, member, member-name, value, variable-name, mean, spread, predictor, model, given, property, family
    /// or ignore.
    pub role: Vec<String>,
    /// Makes members one exchangeable group, as MEMBERS=NAME, such as p*=perturbed. With an empty NAME each stands
    /// alone.
    pub group: Vec<String>,
    /// A further value that stands for a missing one, such as -99.
    pub missing: Vec<String>,
    /// How to read dates such as 01/02/03.
    pub date_order: Option<DateOrder>,
    /// The unit of the lead time's column.
    pub lead_unit: Option<LeadUnit>,
    /// What separates the cells of a row.
    pub delimiter: Option<Delimiter>,
    /// What separates a number's whole part from its fraction.
    pub decimal_mark: Option<DecimalMark>,
    /// The encoding of text without a byte-order mark, such as windows-1250.
    pub encoding: Option<String>,
    /// The row that holds the columns' names, counting from 1.
    #[schemars(range(min = 1))]
    pub header_row: Option<u32>,
    /// The sheet of a workbook to read.
    pub sheet: Option<String>,
    /// Turns values within a day into daily ones, in forecasts and observations alike.
    pub daily: Option<Daily>,
    /// The members are totals since the start of their run, and are differenced.
    pub accumulated: bool,
    /// The unit that the forecasts are written in, such as kn, km/h, inch, K or 0.1 mm.
    pub forecast_unit: Option<String>,
    /// The unit that the observations are written in.
    pub observation_unit: Option<String>,
    /// Hours to add to the observations' times, such as -1 for a station that keeps Central European Time.
    #[schemars(range(min = -240, max = 240))]
    pub observation_shift: Option<f64>,
    /// The hour (UTC) at which the days of daily values begin, such as 6 or 9 for many rain gauges. Default: 0.
    #[schemars(range(min = 0, max = 23))]
    pub day_start: Option<u8>,
    /// The members are means since the start of their run, and become the mean of each step.
    pub running_mean: bool,
    /// The members' totals or running means start anew every so many hours of lead time, as GEFS's do every 6.
    #[schemars(range(min = 1, max = 240))]
    pub bucket_hours: Option<u32>,
    /// The hours over which each observed amount or energy was gathered. The forecasts' shorter steps are added up to match.
    #[schemars(range(min = 1, max = 240))]
    pub observation_period: Option<u32>,
    /// Adds the members of so many older runs for the same time, each run as groups of its own.
    #[schemars(range(min = 0, max = 10))]
    pub lagged_runs: Option<u32>,
    /// The entries of `role` that a kept model was fitted with. New files may have other names, and lack their columns.
    #[serde(skip)]
    pub(crate) remembered_roles: Vec<String>,
    /// Whether the files are new runs for a kept model, which need no observations.
    #[serde(skip)]
    pub(crate) is_for_model: bool,
    /// Models to read as if the files did not hold them, whether given as distributions or as ensembles.
    pub leave_out: Vec<String>,
}

/// How a day's values become one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Daily {
    /// The highest value, both ends of the day included.
    Max,
    /// The lowest value, both ends of the day included.
    Min,
    /// The mean of the values after the start of the day, up to and including its end.
    Mean,
    /// The sum of the values after the start of the day, up to and including its end.
    Sum,
}

/// The order of the parts of a date that is written in numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DateOrder {
    /// Day, month, year.
    DayFirst,
    /// Month, day, year.
    MonthFirst,
    /// Year, month, day.
    YearFirst,
}

/// The unit of lead times that are written as bare numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum LeadUnit {
    /// Seconds.
    Seconds,
    /// Minutes.
    Minutes,
    /// Hours.
    Hours,
    /// Days.
    Days,
    /// Weeks.
    Weeks,
    /// Hours, minutes and seconds run together, as in 240000.
    Hhmmss,
}

/// What separates the cells of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Delimiter {
    /// A comma.
    Comma,
    /// A semicolon.
    Semicolon,
    /// A tab.
    Tab,
    /// A vertical bar.
    Pipe,
    /// Any run of spaces or tabs.
    Spaces,
}

/// What separates a number's whole part from its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DecimalMark {
    /// As in 1.5.
    Point,
    /// As in 1,5.
    Comma,
}

impl ReadOptions {
    /// Refuses numbers out of range and options that do not go together, before any file is opened. Callers of the
    /// library set the options without the checks that settings get.
    pub(super) fn check(&self) -> ReadResult {
        let ranges = [
            ("--lead-hours", self.lead_hours, 0.0..=LEAD_HOURS),
            ("--observation-shift", self.observation_shift, -SHIFT_HOURS..=SHIFT_HOURS),
            ("--day-start", self.day_start.map(f64::from), 0.0..=23.0),
            ("--bucket-hours", self.bucket_hours.map(f64::from), 1.0..=PERIOD_HOURS),
            ("--observation-period", self.observation_period.map(f64::from), 1.0..=PERIOD_HOURS),
            ("--lagged-runs", self.lagged_runs.map(f64::from), 0.0..=LAGGED_RUNS),
        ];
        for (flag, value, range) in ranges {
            if value.is_some_and(|value| !range.contains(&value)) {
                return Err(Refusal::new(format!("{flag} must be from {} to {}.", range.start(), range.end())));
            }
        }
        if self.accumulated && self.running_mean {
            return Err(Refusal::new(
                "The members cannot be both totals and means. Set --accumulated or --running-mean.",
            ));
        }
        if self.day_start.is_some() && self.daily.is_none() {
            return Err(Refusal::new("--day-start needs --daily max, min, mean or sum, whose days it sets."));
        }
        Ok(())
    }

    /// Whether the value of one lead time is made from the rows of others.
    pub(crate) fn draws_on_other_leads(&self) -> bool {
        let overlaps = self.accumulated || self.running_mean || self.bucket_hours.is_some();
        overlaps || self.daily.is_some() || self.draws_on_distant_leads()
    }

    /// Whether those rows can be more than a day away.
    pub(crate) fn draws_on_distant_leads(&self) -> bool {
        self.observation_period.is_some() || self.lagged_runs.is_some_and(|runs| runs > 0)
    }
}

//! Works out the valid time and the lead time of a forecast hub's rows.
//!
//! A hub's horizon may be 0 or negative, because the period that ends on its reference date is not yet observed. So the
//! lead time counts from the last period that ended before that date, and is never shorter than the horizon.

use super::key::Key;
use crate::data::distinct;
use crate::read::cell::Stamp;
use crate::read::format::InputTable;
use crate::read::join::keyed::Row;
use crate::read::limits;
use crate::read::naming::Name;
use crate::read::options::LeadUnit;
use crate::read::remark::{Answer, ReadResult, Refusal, Remark};
use crate::read::words::quoted;
use std::collections::BTreeMap;

const STEPS: [LeadUnit; 3] = [LeadUnit::Hours, LeadUnit::Days, LeadUnit::Weeks];

/// What the rows of a table state. A list is empty if the table lacks its column.
pub(super) struct Horizons<'a> {
    pub issues: Vec<Stamp>,
    pub valid: Vec<Stamp>,
    pub horizons: &'a Key,
    pub targets: &'a [String],
}

impl Horizons<'_> {
    /// Fills in the rows' times, and says how. A row that looks back beyond the last known period gets no lead time.
    pub fn resolve(&self, rows: &mut [Row], given: Option<LeadUnit>, table: &InputTable) -> ReadResult<Vec<Remark>> {
        let numbers = self.numbers(table)?;
        let horizon = |index: usize| self.horizons.rows.get(index).map(|&id| numbers[id as usize]);
        let mut units = BTreeMap::new();
        for target in distinct(rows.iter().map(|row| row.variable)) {
            let unit = given.or_else(|| self.unit(rows, target, &horizon));
            units.insert(target, unit.ok_or_else(|| ask_for_unit(table))?);
        }
        for (index, row) in rows.iter_mut().enumerate() {
            let (valid, lead) = self.times(index, horizon(index), minutes(units[&row.variable]));
            if lead.abs() as f64 > 60.0 * limits::LEAD_HOURS {
                return Err(table.fault(row.line, "its target lies more than a year from its reference date."));
            }
            (row.minutes, row.lead_minutes) = (valid as i32, u32::try_from(lead).ok());
        }
        Ok(distinct(units.into_values().map(LeadUnit::name)).into_iter().map(explain).collect())
    }

    /// A row's valid time and lead time. Like `step`, they are in minutes.
    fn times(&self, index: usize, horizon: Option<i64>, step: i64) -> (i64, i64) {
        let [issue, valid] = [&self.issues, &self.valid].map(|stamps| Some(i64::from(stamps.get(index)?.minutes)));
        let ahead = horizon.map(|horizon| horizon * step);
        let valid = valid.unwrap_or(issue.unwrap_or(0) + ahead.unwrap_or(0));
        let since_issue = issue.map(|issue| valid - issue).or(ahead).unwrap_or(0);
        let since_observation = (since_issue.div_euclid(step) + 1) * step;
        (valid, ahead.map_or(since_observation, |ahead| ahead.max(since_observation)))
    }

    fn numbers(&self, table: &InputTable) -> ReadResult<Vec<i64>> {
        let number = |(text, &line): (&str, &u32)| match text.parse::<f64>() {
            Ok(number) if number.fract() == 0.0 && number.abs() <= limits::LEAD_HOURS => Ok(number as i64),
            _ => Err(table.fault(line, format!("the horizon {} is not a whole number of steps.", quoted(text)))),
        };
        self.horizons.texts().into_iter().zip(&self.horizons.lines).map(number).collect()
    }

    /// The unit of one target's horizons, from its dates or else from its name.
    fn unit(&self, rows: &[Row], target: u32, horizon: &dyn Fn(usize) -> Option<i64>) -> Option<LeadUnit> {
        let span = |index: usize| Some(i64::from(self.valid.get(index)?.minutes_since(*self.issues.get(index)?)));
        let of_target = (0..rows.len()).filter(|&index| rows[index].variable == target);
        let mut spans = of_target.filter_map(|index| horizon(index).zip(span(index)));
        let by_dates = spans.next().and_then(|first| {
            // The reference date may lie some days off the periods' ends, which a second horizon cancels.
            let other = spans.find(|other| other.0 != first.0).unwrap_or_default();
            let fits =
                |unit: &LeadUnit| first.0 != other.0 && (first.0 - other.0) * minutes(*unit) == first.1 - other.1;
            STEPS.into_iter().find(fits)
        });
        let by_name = || {
            let words = Name::new(self.targets.get(target as usize)?).words;
            let unit = |word: &String| LeadUnit::parse(&word.replace("weekly", "week").replace("daily", "day"));
            words.iter().filter(|word| word.len() > 1).find_map(unit).filter(|unit| STEPS.contains(unit))
        };
        by_dates.or_else(by_name).or((!self.horizons.is_present()).then_some(LeadUnit::Days))
    }
}

fn minutes(unit: LeadUnit) -> i64 {
    (60.0 * unit.to_hours(1.0)).max(1.0) as i64
}

fn explain(unit: &str) -> Remark {
    Remark::new(format!(
        "The hub's lead times count whole {unit} from the last observation before the reference date, so that no \
         method trains on one that was not yet known. A target that ends on the reference date lies one step ahead."
    ))
}

fn ask_for_unit(table: &InputTable) -> Refusal {
    let answers = [LeadUnit::Weeks, LeadUnit::Days].map(|unit| Answer::new(unit.name(), "lead_unit", unit.name()));
    Refusal::at(&table.name, "does its horizon count weeks or days?").offer("Set --lead-unit weeks or days.", answers)
}

/// A target without the horizon that the COVID-19 Forecast Hub puts before it, as in "1 wk ahead inc death".
pub(super) fn without_horizon(target: &str) -> &str {
    let is_led = target.starts_with(|first: char| first.is_ascii_digit() || first == '-');
    target.split_once(" ahead ").filter(|_| is_led).map_or(target, |(_, rest)| rest)
}

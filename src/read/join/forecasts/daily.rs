//! Aggregates the values within a day into a daily maximum, minimum, mean or sum.

use super::ensemble::Ensemble;
use crate::data::{Case, Day, MINUTES_PER_DAY, rounded};
use crate::read::options::Daily;
use crate::read::remark::{Answer, ReadResult, Refusal, Remark};
use crate::read::words::counted;
use std::collections::BTreeMap;

/// Values at most this many minutes apart count as steps within a day.
pub(crate) const LONGEST_STEP: i32 = 20 * 60;
/// At one lead time, times that are more minutes apart than this belong to separate runs, whose amounts may overlap.
const LONGEST_STEP_AT_ONE_LEAD: i32 = 3 * 60;
/// A sum needs the whole day, apart from a margin for late reports.
const MINUTES_FOR_SUM: i32 = MINUTES_PER_DAY - 30;
/// A mean or an extreme changes little if a fifth of the day is missing.
const MINUTES_FOR_OTHERS: i32 = MINUTES_PER_DAY * 4 / 5;

impl Daily {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Max => "max",
            Self::Min => "min",
            Self::Mean => "mean",
            Self::Sum => "sum",
        }
    }

    /// The minutes of a day that the values must cover.
    fn needed_minutes(self) -> i32 {
        if self == Self::Sum { MINUTES_FOR_SUM } else { MINUTES_FOR_OTHERS }
    }

    /// The daily value of the times and values between a day's two midnights, or NaN if too much of the day is missing.
    /// Each value covers at most `step` minutes before its time.
    pub(crate) fn of(self, day: Day, values: impl Iterator<Item = (i32, f64)>, step: i32) -> f64 {
        let (mut extreme, mut sum, mut count) = (f64::NAN, 0.0, 0.0);
        let (mut covered, mut previous) = (0, None);
        for (minutes, value) in values.filter(|(_, value)| !value.is_nan()) {
            extreme = if self == Self::Min { extreme.min(value) } else { extreme.max(value) };
            if minutes > day.first_minute() {
                (sum, count) = (sum + value, count + 1.0);
                covered += previous.map_or(step, |previous| step.min(minutes - previous));
            }
            previous = Some(minutes);
        }
        match self {
            _ if covered < self.needed_minutes() => f64::NAN,
            Self::Max | Self::Min => extreme,
            Self::Mean => rounded(sum / count),
            Self::Sum => rounded(sum),
        }
    }
}

pub(crate) fn offers() -> [Answer; 4] {
    [Daily::Max, Daily::Min, Daily::Mean, Daily::Sum]
        .map(|rule| Answer::new(format!("Daily {}", rule.name()), "daily", rule.name()))
}

/// The median of the gaps between the distinct times, or a day if there is only one time.
pub(crate) fn usual_gap(times: impl Iterator<Item = i32>) -> i32 {
    let mut times: Vec<i32> = times.collect();
    times.sort();
    let mut gaps: Vec<i32> = times.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 0).collect();
    gaps.sort();
    gaps.get(gaps.len().saturating_sub(1) / 2).copied().unwrap_or(MINUTES_PER_DAY)
}

/// Cuts a series that is sorted by time into days. A value at midnight is in both of its days.
pub(crate) fn days<T>(series: &[T], minutes: impl Fn(&T) -> i32) -> Vec<(Day, &[T])> {
    let mut days: Vec<Day> = series.iter().map(|item| Day::of_minute(minutes(item) - 1)).collect();
    days.dedup();
    let within = |day: Day| {
        let start = series.partition_point(|item| minutes(item) < day.first_minute());
        (day, &series[start..series.partition_point(|item| minutes(item) <= Day(day.0 + 1).first_minute())])
    };
    days.into_iter().map(within).collect()
}

/// Makes the forecasts daily. A day's lead time is that of its end. Forecasts that are daily already only lose their
/// hour.
pub(crate) fn of_forecasts(ensemble: &mut Ensemble, rule: Daily) -> ReadResult<Option<Remark>> {
    let Some(mut daily) = days_of_runs(ensemble, rule).or_else(|| days_at_each_lead(ensemble, rule)) else {
        return drop_hours(ensemble).map(|()| None);
    };
    let whole_days = (0..daily.cases.len()).filter(|&day| daily.has_members(day));
    let cases: Vec<(Case, usize)> = whole_days.map(|day| (daily.cases[day], day)).collect();
    let short_days = daily.cases.len() - cases.len();
    if cases.is_empty() {
        return Err(Refusal::new("--daily: no run of the forecasts covers a whole day, from midnight to midnight."));
    }
    daily.relabel(cases);
    *ensemble = daily;
    Ok(too_few_values("forecasts", short_days))
}

/// Makes daily values within each run. The resulting cases are not sorted. Returns `None` unless some run has several
/// times a day.
fn days_of_runs(ensemble: &Ensemble, rule: Daily) -> Option<Ensemble> {
    let runs = ensemble.runs();
    let minutes = |case: &usize| ensemble.cases[*case].minutes();
    if !runs.iter().flat_map(|run| run.windows(2)).any(|pair| minutes(&pair[1]) - minutes(&pair[0]) <= LONGEST_STEP) {
        return None;
    }
    let leads: Vec<i32> = ensemble.leads().into_iter().map(|lead| lead as i32).collect();
    let mut daily = Ensemble { has_hours: false, ..ensemble.emptied() };
    for run in &runs {
        let (issue, gap) = (ensemble.cases[run[0]].issue_minutes(), usual_gap(run.iter().map(minutes)));
        for (day, within) in days(run, minutes) {
            let lead = issue.map(|issue| Day(day.0 + 1).first_minute() - issue);
            let Some(step) = lead.map_or(Some(gap), |lead| step_in_day(&leads, lead)) else { continue };
            DayOfCases { day, lead: lead.map(|lead| lead as u32), within, step }.add_to(&mut daily, ensemble, rule);
        }
    }
    Some(daily)
}

/// Makes daily values at each lead time, for files that give every hour as it was forecast a fixed time before, such as
/// Open-Meteo's previous runs. The day keeps that lead time, since all its values were known so long before its end.
/// The resulting cases are not sorted.
fn days_at_each_lead(ensemble: &Ensemble, rule: Daily) -> Option<Ensemble> {
    let minutes = |case: &usize| ensemble.cases[*case].minutes();
    let mut all_series: BTreeMap<(Option<u32>, u32), Vec<usize>> = BTreeMap::new();
    for (index, case) in ensemble.cases.iter().enumerate() {
        all_series.entry((case.lead_minutes, case.station)).or_default().push(index);
    }
    let step = all_series.values().map(|series| usual_gap(series.iter().map(minutes))).min()?;
    if step > LONGEST_STEP_AT_ONE_LEAD {
        return None;
    }
    let mut daily = Ensemble { has_hours: false, ..ensemble.emptied() };
    for (&(lead, _), series) in &all_series {
        for (day, within) in days(series, minutes) {
            DayOfCases { day, lead, within, step }.add_to(&mut daily, ensemble, rule);
        }
    }
    Some(daily)
}

/// The cases that make one daily value, each of which stands for at most `step` minutes.
struct DayOfCases<'a> {
    day: Day,
    lead: Option<u32>,
    within: &'a [usize],
    step: i32,
}

impl DayOfCases<'_> {
    fn add_to(self, daily: &mut Ensemble, ensemble: &Ensemble, rule: Daily) {
        let Self { day, lead, within, step } = self;
        let of_day = |value: &dyn Fn(usize) -> f64| {
            rule.of(day, within.iter().map(|&case| (ensemble.cases[case].minutes(), value(case))), step)
        };
        daily.cases.push(Case::new(lead, day.first_minute(), ensemble.cases[within[0]].station));
        daily.forecasts.extend((0..ensemble.width()).map(|member| of_day(&|case| ensemble.members(case)[member])));
        daily.observations.push(of_day(&|case| ensemble.observations[case]));
        daily.origins.push(ensemble.origins[within[0]]);
    }
}

pub(crate) fn too_few_values(side: &str, days: usize) -> Option<Remark> {
    (days > 0).then(|| Remark::new(format!("Too few {side} for a daily value: {}.", counted(days, "day"))))
}

/// The longest step between lead times in the day that ends at `end`, or `None` unless the runs span all of that day.
fn step_in_day(leads: &[i32], end: i32) -> Option<i32> {
    let start = end - MINUTES_PER_DAY;
    let from_start = &leads[leads.partition_point(|&lead| lead <= start).saturating_sub(1)..];
    let steps = from_start.windows(2).take_while(|pair| pair[0] < end).map(|pair| pair[1] - pair[0]);
    steps.max().filter(|_| start >= 0 && leads.last().is_some_and(|&last| end <= last))
}

fn drop_hours(ensemble: &mut Ensemble) -> ReadResult {
    let on_day = |case: &Case| Case::new(case.lead_minutes, case.day().first_minute(), case.station);
    let cases = ensemble.cases.iter().map(on_day).zip(0..).collect();
    ensemble.relabel(cases);
    ensemble.has_hours = false;
    match ensemble.cases.windows(2).any(|pair| pair[0] == pair[1]) {
        true => Err(Refusal::new("--daily needs several times of each run, but those of a day are of different runs.")),
        false => Ok(()),
    }
}

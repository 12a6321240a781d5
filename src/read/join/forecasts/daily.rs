//! Aggregates the values within a day into a daily maximum, minimum, mean or sum.

use super::ensemble::Ensemble;
use crate::data::{Case, Day, MINUTES_PER_DAY, rounded};
use crate::math::CompactSort;
use crate::read::options::{Daily, ReadOptions};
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
}

/// How the values of a day become one, and when the day begins.
#[derive(Clone, Copy)]
pub(crate) struct DailyRule {
    pub statistic: Daily,
    /// The minutes after midnight at which a day begins. A day has the date of its beginning.
    start: i32,
}

impl DailyRule {
    pub fn of(options: &ReadOptions) -> Option<Self> {
        options.daily.map(|statistic| Self { statistic, start: 60 * i32::from(options.day_start.unwrap_or(0)) })
    }

    pub fn with(self, statistic: Daily) -> Self {
        Self { statistic, ..self }
    }

    fn start_of(self, day: Day) -> i32 {
        day.first_minute() + self.start
    }

    fn end_of(self, day: Day) -> i32 {
        self.start_of(day) + MINUTES_PER_DAY
    }

    /// Cuts a series that is sorted by time into days. A value at the turn of two days is in both.
    pub fn days<T>(self, series: &[T], minutes: impl Fn(&T) -> i32) -> Vec<(Day, &[T])> {
        let mut days: Vec<Day> = series.iter().map(|item| Day::of_minute(minutes(item) - self.start - 1)).collect();
        days.dedup();
        let within = |day: Day| {
            let start = series.partition_point(|item| minutes(item) < self.start_of(day));
            (day, &series[start..series.partition_point(|item| minutes(item) <= self.end_of(day))])
        };
        days.into_iter().map(within).collect()
    }

    /// The daily value of the times and values within a day, or NaN if too much of the day is missing. Each value
    /// covers at most `step` minutes before its time.
    pub fn value(self, day: Day, values: impl Iterator<Item = (i32, f64)>, step: i32) -> f64 {
        let needed_minutes = if self.statistic == Daily::Sum { MINUTES_FOR_SUM } else { MINUTES_FOR_OTHERS };
        let (mut extreme, mut sum, mut count) = (f64::NAN, 0.0, 0.0);
        let (mut covered, mut previous) = (0, None);
        for (minutes, value) in values.filter(|(_, value)| !value.is_nan()) {
            extreme = if self.statistic == Daily::Min { extreme.min(value) } else { extreme.max(value) };
            if minutes > self.start_of(day) {
                (sum, count) = (sum + value, count + 1.0);
                covered += previous.map_or(step, |previous| step.min(minutes - previous));
            }
            previous = Some(minutes);
        }
        match self.statistic {
            _ if covered < needed_minutes => f64::NAN,
            Daily::Max | Daily::Min => extreme,
            Daily::Mean => rounded(sum / count),
            Daily::Sum => rounded(sum),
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
    times.compact_sort();
    let mut gaps: Vec<i32> = times.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 0).collect();
    gaps.compact_sort();
    gaps.get(gaps.len().saturating_sub(1) / 2).copied().unwrap_or(MINUTES_PER_DAY)
}

/// Makes the forecasts daily. A day's lead time is that of its end. Forecasts that are daily already only lose their
/// hour.
pub(crate) fn of_forecasts(ensemble: &mut Ensemble, rule: DailyRule) -> ReadResult<Option<Remark>> {
    let Some(mut daily) = days_of_runs(ensemble, rule).or_else(|| days_at_each_lead(ensemble, rule)) else {
        return drop_hours(ensemble).map(|()| None);
    };
    let whole_days = (0..daily.cases.len()).filter(|&day| daily.has_members(day));
    let cases: Vec<(Case, usize)> = whole_days.map(|day| (daily.cases[day], day)).collect();
    let short_days = daily.cases.len() - cases.len();
    if cases.is_empty() {
        return Err(Refusal::new(format!(
            "--daily: no run of the forecasts covers a whole day, from {0:02} to {0:02} UTC.",
            rule.start / 60
        )));
    }
    daily.relabel(cases);
    *ensemble = daily;
    Ok(too_few_values("forecasts", short_days))
}

/// Makes daily values within each run. The resulting cases are not sorted. Returns `None` unless some run has several
/// times a day.
fn days_of_runs(ensemble: &Ensemble, rule: DailyRule) -> Option<Ensemble> {
    let runs = ensemble.runs();
    let minutes = |case: &usize| ensemble.cases[*case].minutes();
    if !runs.iter().flat_map(|run| run.windows(2)).any(|pair| minutes(&pair[1]) - minutes(&pair[0]) <= LONGEST_STEP) {
        return None;
    }
    let leads: Vec<i32> = ensemble.leads().into_iter().map(|lead| lead as i32).collect();
    let own_leads: Vec<Vec<i32>> = (0..ensemble.width()).map(|member| leads_of(ensemble, member)).collect();
    let mut daily = Ensemble { has_hours: false, ..ensemble.emptied() };
    for run in &runs {
        let (issue, gap) = (ensemble.cases[run[0]].issue_minutes(), usual_gap(run.iter().map(minutes)));
        for (day, within) in rule.days(run, minutes) {
            let lead = issue.map(|issue| rule.end_of(day) - issue);
            let Some(step) = lead.map_or(Some(gap), |lead| step_in_day(&leads, lead)) else { continue };
            let of_member =
                |member: usize| lead.and_then(|end| even_step(&own_leads[member], end)).unwrap_or(step).max(step);
            DayOfCases { day, lead: lead.map(|lead| lead as u32), within, step }
                .add_to(&mut daily, ensemble, rule, of_member);
        }
    }
    Some(daily)
}

/// Makes daily values at each lead time, for files that give every hour as it was forecast a fixed time before, such as
/// Open-Meteo's previous runs. The day keeps that lead time, since all its values were known so long before its end.
/// The resulting cases are not sorted.
fn days_at_each_lead(ensemble: &Ensemble, rule: DailyRule) -> Option<Ensemble> {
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
        for (day, within) in rule.days(series, minutes) {
            DayOfCases { day, lead, within, step }.add_to(&mut daily, ensemble, rule, |_| step);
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
    /// `step_of` gives a member's own step, which is longer where its model has fewer lead times than the others.
    fn add_to(self, daily: &mut Ensemble, ensemble: &Ensemble, rule: DailyRule, step_of: impl Fn(usize) -> i32) {
        let Self { day, lead, within, step } = self;
        let of_day = |value: &dyn Fn(usize) -> f64, step: i32| {
            rule.value(day, within.iter().map(|&case| (ensemble.cases[case].minutes(), value(case))), step)
        };
        daily.cases.push(Case::new(lead, day.first_minute(), ensemble.cases[within[0]].station));
        daily.forecasts.extend(
            (0..ensemble.width()).map(|member| of_day(&|case| ensemble.members(case)[member], step_of(member))),
        );
        daily.observations.push(of_day(&|case| ensemble.observations[case], step));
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

/// The lead times at which a member has any value.
fn leads_of(ensemble: &Ensemble, member: usize) -> Vec<i32> {
    let mut leads: Vec<i32> = Vec::new();
    for (index, case) in ensemble.cases.iter().enumerate() {
        let lead = case.lead_minutes.map(|lead| lead as i32).filter(|lead| leads.last() != Some(lead));
        leads.extend(lead.filter(|_| !ensemble.members(index)[member].is_nan()));
    }
    leads
}

/// The step at which these lead times divide the day that ends at `end`, if they divide it evenly.
fn even_step(leads: &[i32], end: i32) -> Option<i32> {
    let within = &leads
        [leads.partition_point(|&lead| lead <= end - MINUTES_PER_DAY)..leads.partition_point(|&lead| lead <= end)];
    let step = within.get(1)? - within[0];
    (within.len() as i32 * step == MINUTES_PER_DAY && within.windows(2).all(|pair| pair[1] - pair[0] == step))
        .then_some(step)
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

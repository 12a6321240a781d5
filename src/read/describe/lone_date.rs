//! Decides whether a lone date beside a lead time is the valid date or the issue date.

use crate::math::sample::mean;
use crate::read::cell::Lead;
use crate::read::layout::ColumnRole::{
    self, Date, Given, Hour, IssueDate, Member, Model, Observation, Property, Station, Value, VariableName,
};
use crate::read::layout::Layout;
use crate::read::naming::vocabulary::{FORECAST, ISSUE, OBSERVATION, VALID};
use crate::read::options::LeadUnit;
use crate::read::remark::{Answer, Remark};
use crate::read::words::quoted;
use std::collections::{BTreeMap, HashMap};

/// Fewer pairs of observations than this can agree by chance.
const PAIRS_TO_JUDGE: usize = 3;
/// Not all pairs need agree, since an observation may have been corrected between two runs.
const AGREEING_PERCENT: usize = 90;
/// One reading must win this many standard errors more of the comparisons than the other.
const CHANCE_STANDARD_ERRORS: f64 = 3.0;
/// The names that cfgrib and WeatherBench give the lead time. Beside them, `time` is the issue time.
const LEADS_BESIDE_RUN_TIME: [&str; 2] = ["step", "prediction_timedelta"];

/// Rows for one valid time share their observation, which settles the date's role. Failing that, their forecasts or the
/// format's convention decide, and the user is told.
pub(super) fn settle(layout: &mut Layout) -> Option<Remark> {
    let &[date] = layout.with_role(Date).as_slice() else { return None };
    let column = &layout.columns[date];
    let is_stated = column.is_set_by_user || column.name.has(VALID) || column.name.has(OBSERVATION);
    if layout.has(IssueDate) || layout.file_key.is_run || is_stated {
        return None;
    }
    let Some(lead) = layout.first_with(ColumnRole::Lead) else {
        return column.name.has(FORECAST).then(|| assumption(layout, date, Date));
    };
    let is_run_time = column.heading == "time" && LEADS_BESIDE_RUN_TIME.contains(&layout.columns[lead].heading);
    let has_run_hour = layout.with_role(Hour).iter().any(|&hour| layout.columns[hour].name.has(ISSUE));
    let by_convention = if is_run_time || has_run_hour || column.name.has(FORECAST) { IssueDate } else { Date };
    let unit = layout.lead_unit.unwrap_or(LeadUnit::Hours);
    let by_observations = match [Date, IssueDate].map(|role| agreement(layout, lead, role, unit)) {
        [Some(true), Some(false) | None] => Some(Date),
        [Some(false) | None, Some(true)] => Some(IssueDate),
        _ => None,
    };
    if let Some(known) = by_observations.or(layout.lone_date) {
        layout.columns[date].role = Some(known);
        return None;
    }
    let by_forecasts = by_forecasts(layout, date, lead, unit);
    let taken = by_forecasts.unwrap_or(by_convention);
    layout.columns[date].role = Some(taken);
    // With several lead times, a wrong guess moves each by another span, so that no shift of the observations mends it.
    let may_mix_runs = by_forecasts.is_none() && taken == Date && layout.columns[lead].profile.distinct() > 1;
    let mut remark = assumption(layout, date, taken);
    if may_mix_runs {
        remark.answers.push(Answer::new("It is the valid date", "role", layout.rule(date, Date)));
        remark = remark.warning();
    }
    Some(remark)
}

/// The mean forecast of one series, by its date and its lead time, both in minutes.
type Forecasts = BTreeMap<(i64, i64), f64>;

/// The role under which forecasts for one valid time are the closer to each other, if the difference is clear.
fn by_forecasts(layout: &Layout, date: usize, lead: usize, unit: LeadUnit) -> Option<ColumnRole> {
    let (mut for_valid, mut for_issue) = (0.0_f64, 0.0_f64);
    for forecasts in sampled_forecasts(layout, date, lead, unit)? {
        for (&(date, lead), value) in &forecasts {
            let Some((&(earlier, _), _)) = forecasts.range(..(date, i64::MIN)).next_back() else { continue };
            // Both rivals have the same longer lead time. One is for the same valid time under each reading.
            let distance = |rival: i64| Some((forecasts.get(&(rival, lead + date - earlier))? - value).abs());
            if let (Some(if_valid), Some(if_issue)) = (distance(date), distance(earlier)) {
                for_valid += f64::from(if_valid < if_issue);
                for_issue += f64::from(if_issue < if_valid);
            }
        }
    }
    let is_clear = (for_valid - for_issue).abs() > CHANCE_STANDARD_ERRORS * (for_valid + for_issue).sqrt();
    is_clear.then_some(if for_valid > for_issue { Date } else { IssueDate })
}

/// The sampled forecasts of each station, hour and variable.
fn sampled_forecasts(layout: &Layout, date: usize, lead: usize, unit: LeadUnit) -> Option<Vec<Forecasts>> {
    let values =
        &layout.columns[[Member, Value, Given].into_iter().find_map(|role| layout.first_with(role))?].profile.values;
    let keys = [series_keys(layout), layout.with_role(Model), layout.with_role(Property)].concat();
    let mut series: HashMap<Vec<&str>, BTreeMap<_, Vec<f64>>> = HashMap::new();
    for (row, stamp) in layout.columns[date].profile.stamps().into_iter().enumerate() {
        let (Some(stamp), Some(lead)) = (stamp, Lead::parse(layout.columns[lead].profile.cells[row])) else { continue };
        if !values[row].is_nan() {
            let times = (i64::from(stamp.minutes), i64::from((60.0 * lead.hours(unit)) as i32));
            series.entry(layout.sampled(row, &keys)).or_default().entry(times).or_default().push(values[row]);
        }
    }
    let means = |own: BTreeMap<_, Vec<f64>>| own.into_iter().map(|(times, all)| (times, mean(all))).collect();
    Some(series.into_values().map(means).collect())
}

fn series_keys(layout: &Layout) -> Vec<usize> {
    [Station, Hour, VariableName].map(|role| layout.with_role(role)).concat()
}

fn assumption(layout: &Layout, date: usize, taken: ColumnRole) -> Remark {
    let (own, other, other_role) = if taken == Date { ("valid", "issue", IssueDate) } else { ("issue", "valid", Date) };
    let heading = layout.columns[date].heading;
    Remark::at(layout.name(), format!("{} is taken as the {own} date.", quoted(heading))).offer(
        format!("If it is not, set {}; {} confirms it.", layout.flag(date, other_role), layout.flag(date, taken)),
        [Answer::new(format!("It is the {other} date"), "role", layout.rule(date, other_role))],
    )
}

/// Whether rows of different lead times that fall on one valid time agree in their observation, if the date has `role`.
pub(super) fn agreement(layout: &Layout, lead: usize, role: ColumnRole, unit: LeadUnit) -> Option<bool> {
    let observations = &layout.columns[layout.first_with(Observation)?].profile.values;
    let keys = series_keys(layout);
    let mut seen = HashMap::new();
    let (mut pairs, mut equal) = (0, 0);
    for (row, stamp) in layout.columns[layout.first_with(Date)?].profile.stamps().into_iter().enumerate() {
        let (Some(stamp), Some(lead)) = (stamp, Lead::parse(layout.columns[lead].profile.cells[row])) else { continue };
        // Dry days are left out, because they agree under either reading.
        if observations[row].is_nan() || observations[row] == 0.0 {
            continue;
        }
        let minute = f64::from(stamp.minutes) + if role == IssueDate { lead.hours(unit) * 60.0 } else { 0.0 };
        let case = (layout.batch.sample[row].0, minute as i64, layout.sampled(row, &keys));
        let first = *seen.entry(case).or_insert((lead, observations[row]));
        pairs += usize::from(first.0 != lead);
        equal += usize::from(first.0 != lead && first.1 == observations[row]);
    }
    (pairs >= PAIRS_TO_JUDGE).then_some(100 * equal >= AGREEING_PERCENT * pairs)
}

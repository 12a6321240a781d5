//! What a plan has to tell the user.

use super::calendar::Calendar;
use super::specification::Specification;
use crate::data::{FirstObservations, distinct};
use crate::math::sample::mean;
use crate::{Dataset, Variable};
use std::ops::Range;

pub(super) fn assumed_lead(hours: f64) -> String {
    format!(
        "The files state no lead time, so {hours} hours is assumed. If it is longer, set it (--lead-hours), or training \
         will use observations that were not yet known."
    )
}

/// Offers early pools where over a third of the cases pass before the pools begin, and fewer would if they began early.
pub(super) fn long_wait<'a>(
    calendar: &Calendar,
    specifications: impl Iterator<Item = &'a Specification>,
    wanted: &Range<usize>,
    dates: &Range<usize>,
) -> Option<String> {
    let start = |specification: &Specification| {
        if specification.waits() {
            specification.components_ready(calendar)
        } else {
            specification.first_date(calendar)
        }
    };
    let early = specifications.map(start).max()?.max(wanted.start);
    let [all, now, then] = [wanted.start, dates.start, early].map(|first| calendar.cases(first..wanted.end).len());
    (3 * (all - now) > all && then > now).then(|| {
        format!(
            "{:.0}% of the cases are not scored, because the pools wait for a window of their components' forecasts. If they \
             begin early, at equal weights (--early-pools), {then} cases are forecast and not {now}.",
            100.0 * (all - now) as f64 / all as f64
        )
    })
}

pub(super) fn unit_warning(dataset: &Dataset) -> Option<String> {
    let observed = || {
        (0..dataset.cases()).step_by(dataset.cases() / 5000 + 1).filter(|&case| !dataset.observations[case].is_nan())
    };
    let observation = mean(observed().map(|case| dataset.observations[case]));
    let forecast = mean(observed().flat_map(|case| dataset.members(case)).filter(|member| !member.is_nan()));
    let differ = if dataset.variable.is_non_negative() {
        observation.min(forecast) > 0.0 && observation.max(forecast) > 5.0 * observation.min(forecast)
    } else {
        dataset.variable == Variable::Temperature && (observation - forecast).abs() > 25.0
    };
    differ.then(|| {
        format!("The observations average {observation:.3} and the members {forecast:.3}. Are they in the same unit?")
    })
}

/// Tells how many of these cases know no observation of their station, if any do.
pub(super) fn unobserved_sites(dataset: &Dataset, cases: Range<usize>, lag: i32) -> Option<String> {
    let first_observations = FirstObservations::new(dataset, lag);
    let unobserved = cases.filter(|&case| first_observations.is_unobserved_site(dataset, case));
    let stations: Vec<u32> = unobserved.map(|case| dataset.stations[case]).collect();
    let is_placed =
        |&station: &u32| dataset.station_positions.get(station as usize).is_some_and(|own| own.coordinates.is_some());
    let treatment = match stations.iter().any(is_placed) {
        true => "correct them from the stations around, where positions are given, and widen them",
        false => "widen them, and could correct them too if the files gave positions",
    };
    (!stations.is_empty()).then(|| {
        format!(
            "At {} of the stations, {} of the cases know no observation from there (unobserved_site in forecasts.csv). The \
             methods auto, seasonal and forest {treatment}; the others are too sure there. To see what to expect, hide \
             stations in turn (--hide-stations).",
            Vec::from_iter(distinct(stations.iter().copied())).len(),
            stations.len()
        )
    })
}

pub(super) fn account_of_cases(
    dataset: &Dataset,
    calendar: &Calendar,
    wanted: &Range<usize>,
    dates: &Range<usize>,
    incomplete: usize,
) -> String {
    let common = &dataset.observations[calendar.cases(dates.clone())];
    let unobserved = common.iter().filter(|y| y.is_nan()).count();
    let in_bounds = calendar.cases(wanted.clone()).len();
    let reasons = [
        (in_bounds - common.len(), "come before every method has a full training window"),
        (dataset.cases() - in_bounds, "lie outside the chosen dates"),
        (unobserved, "have no observation, and are forecast only"),
        (incomplete, "are not forecast by every method"),
    ];
    let reasons: Vec<_> =
        reasons.iter().filter(|(count, _)| *count > 0).map(|(count, why)| format!("{count} {why}")).collect();
    let rest = if reasons.is_empty() { String::new() } else { format!(" Of the rest, {}.", reasons.join("; ")) };
    let (first, last) = (calendar.days[dates.start], calendar.days[dates.end - 1]);
    format!(
        "{} of {} cases are scored, from {first} to {last}.{rest}",
        common.len() - unobserved - incomplete,
        dataset.cases()
    )
}

//! Counts the cases, stations, gaps and missing values of the datasets, for the import report.

use crate::data::{Dataset, Day, Group, MemberOrigin, distinct};
use crate::math::CompactSort;
use crate::read::join::LeftOutRows;
use serde::Serialize;
use std::collections::BTreeMap;

/// Only this many of the longest gaps are listed, to keep the report short.
const LISTED_GAPS: usize = 5;

/// Counts that describe the table that was read. Dates are in ISO form.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct ImportSummary {
    pub cases: usize,
    pub stations: usize,
    /// The number of stations whose coordinates the files give.
    pub placed_stations: usize,
    pub dates: usize,
    pub first_date: String,
    pub last_date: String,
    /// Days between the first and the last date that have no case.
    pub missing_dates: usize,
    /// The longest runs of days without a case, longest first.
    pub gaps: Vec<DateGap>,
    /// Cases that are forecast but not scored.
    pub without_observation: usize,
    /// Cases that lack some member.
    pub incomplete_cases: usize,
    /// Cases that lack a whole group of members, for which the mean of the other members stands in.
    pub filled_in_cases: usize,
    /// Empty or marked cells among the cases' members.
    pub missing_values: usize,
    /// The cells among the cases' members that hold a value.
    pub forecast_values: usize,
    /// The quantiles, chances, moments and parameters of the given forecasts.
    pub given_values: usize,
    pub left_out: Vec<LeftOutRows>,
}

/// A run of days without a case, both ends included.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct DateGap {
    pub first: String,
    pub last: String,
    pub days: usize,
}

/// A group of exchangeable members. To regroup, append `"{member}={name}"` to the option `group` for each member. With
/// an empty name the member stands alone.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct GroupReport {
    pub name: String,
    pub members: Vec<String>,
}

pub(crate) fn groups(dataset: &Dataset) -> Vec<GroupReport> {
    let describe = |group: &Group| GroupReport {
        name: group.name.clone(),
        members: group.members.iter().map(|&member| dataset.member_names[member].clone()).collect(),
    };
    dataset.groups.iter().filter(|_| dataset.member_origin != MemberOrigin::EqualPool).map(describe).collect()
}

pub(crate) fn summarise(series: &[Dataset], left_out: Vec<LeftOutRows>) -> ImportSummary {
    let days = Vec::from_iter(distinct(series.iter().flat_map(|dataset| dataset.days.iter().copied())));
    let stations: BTreeMap<_, _> =
        series.iter().flat_map(|dataset| dataset.station_names.iter().zip(&dataset.station_positions)).collect();
    let mut gaps: Vec<(Day, Day)> = days.windows(2).map(|pair| (Day(pair[0].0 + 1), Day(pair[1].0 - 1))).collect();
    let length = |(first, last): &(Day, Day)| (last.0 + 1 - first.0) as usize;
    gaps.retain(|gap| length(gap) > 0);
    gaps.compact_sort_by_key(|gap| std::cmp::Reverse(length(gap)));
    let describe = |gap: &(Day, Day)| DateGap { first: gap.0.to_string(), last: gap.1.to_string(), days: length(gap) };
    let mut summary = ImportSummary {
        cases: series.iter().map(Dataset::cases).sum(),
        stations: stations.len(),
        placed_stations: stations.values().filter(|position| position.coordinates.is_some()).count(),
        dates: days.len(),
        first_date: days.first().map(Day::to_string).unwrap_or_default(),
        last_date: days.last().map(Day::to_string).unwrap_or_default(),
        missing_dates: gaps.iter().map(length).sum(),
        gaps: gaps.iter().take(LISTED_GAPS).map(describe).collect(),
        without_observation: series
            .iter()
            .flat_map(|dataset| &dataset.observations)
            .filter(|value| value.is_nan())
            .count(),
        left_out,
        ..ImportSummary::default()
    };
    for dataset in series {
        if dataset.member_origin != MemberOrigin::EqualPool {
            count_missing_members(dataset, &mut summary);
        }
        let values = dataset.tabled_given().iter().flat_map(|given| given.values.iter());
        summary.given_values += values.filter(|value| !value.is_nan()).count();
    }
    summary
}

fn count_missing_members(dataset: &Dataset, summary: &mut ImportSummary) {
    for members in (0..dataset.cases()).map(|case| dataset.members_as_read(case)) {
        let missing = members.iter().filter(|value| value.is_nan()).count();
        summary.forecast_values += members.len() - missing;
        if missing > 0 {
            summary.missing_values += missing;
            summary.incomplete_cases += 1;
            let lacks_group = dataset.groups.iter().any(|group| group.members.iter().all(|&m| members[m].is_nan()));
            summary.filled_in_cases += usize::from(lacks_group);
        }
    }
}

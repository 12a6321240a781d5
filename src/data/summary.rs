//! Counts what the dataset holds.

use super::report::{DateGap, ImportSummary, LeftOutRows};
use super::text::counted;
use super::{Dataset, Day};
use crate::math::Arrange;

const LISTED_GAPS: usize = 5;

pub(super) fn summarise(dataset: &Dataset, left_out: Vec<LeftOutRows>) -> ImportSummary {
    let mut days = dataset.days.clone();
    days.dedup();
    let mut gaps: Vec<(Day, Day)> = days.windows(2).map(|pair| (Day(pair[0].0 + 1), Day(pair[1].0 - 1))).collect();
    let length = |(first, last): &(Day, Day)| (last.0 + 1 - first.0) as usize;
    gaps.retain(|gap| length(gap) > 0);
    gaps.arrange_by_key(|gap| std::cmp::Reverse(length(gap)));
    let describe = |gap: &(Day, Day)| DateGap { first: gap.0.to_string(), last: gap.1.to_string(), days: length(gap) };
    let mut summary = ImportSummary {
        cases: dataset.cases(),
        stations: dataset.station_names.len(),
        dates: days.len(),
        first_date: days.first().map(Day::to_string).unwrap_or_default(),
        last_date: days.last().map(Day::to_string).unwrap_or_default(),
        missing_dates: gaps.iter().map(length).sum(),
        gaps: gaps.iter().take(LISTED_GAPS).map(describe).collect(),
        without_observation: dataset.observations.iter().filter(|value| value.is_nan()).count(),
        left_out,
        ..ImportSummary::default()
    };
    for members in dataset.forecasts.chunks(dataset.member_names.len()) {
        let missing = members.iter().filter(|value| value.is_nan()).count();
        if missing > 0 {
            summary.missing_values += missing;
            summary.incomplete_cases += 1;
            let lacks_group = dataset.groups.iter().any(|group| group.members.iter().all(|&m| members[m].is_nan()));
            summary.filled_in_cases += usize::from(lacks_group);
        }
    }
    summary
}

/// Points out what suggests an undeclared marker, the wrong variable or different units.
pub(super) fn warn_of_odd_values(dataset: &Dataset, warnings: &mut Vec<String>) {
    let (count, lowest) =
        dataset.forecasts.iter().filter(|&&f| f < 0.0).fold((0, 0.0), |(n, low), &f| (n + 1, f.min(low)));
    if dataset.variable.is_non_negative() && count > 0 {
        let advice = if lowest <= -1.0 { " If that marks a missing value, declare it with --missing." } else { "" };
        warnings
            .push(format!("Counted as zero: {} below zero, down to {lowest}.{advice}", counted(count, "member value")));
    }
    let mean = |values: &[f64]| {
        let (count, sum) =
            values.iter().filter(|value| !value.is_nan()).fold((0.0, 0.0), |(n, sum), v| (n + 1.0, sum + v));
        sum / count
    };
    let (forecast, observed) = (mean(&dataset.forecasts), mean(&dataset.observations));
    let is_apart = match dataset.variable.is_non_negative() {
        true => forecast.max(observed) > 3.0 * forecast.min(observed) && dataset.cases() >= 30,
        false => (forecast - observed).abs() > 20.0,
    };
    if observed.is_nan() {
        warnings.push("No case has an observation, and observations are needed for calibration.".into());
    } else if is_apart {
        warnings
            .push(format!("Members average {forecast:.3} and observations {observed:.3}. Are they in the same unit?"));
    }
}

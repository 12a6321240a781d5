//! Time series on an axis of dates.

use crate::data::Day;
use crate::figures::chart::{BREAK, Point};
use std::ops::Range;

/// No line is drawn across a gap of more than this many usual steps.
const LONGEST_BRIDGED_GAP: f64 = 7.0;

/// An ISO date's place on a date axis.
pub(super) fn day(date: &str) -> f64 {
    Day::parse_iso(date).map_or(f64::NAN, |day| day.0.into())
}

pub(super) fn days(dates: &[String]) -> Vec<f64> {
    dates.iter().map(|date| day(date)).collect()
}

/// The stretches of a time series between its long gaps.
pub(super) fn stretches(days: &[f64]) -> Vec<Range<usize>> {
    let usual_step = days.last().map_or(1.0, |last| (last - days[0]) / days.len() as f64).max(1.0);
    let mut stretches = Vec::new();
    let mut start = 0;
    for stretch in days.chunk_by(|earlier, later| later - earlier <= LONGEST_BRIDGED_GAP * usual_step) {
        stretches.push(start..start + stretch.len());
        start += stretch.len();
    }
    stretches
}

/// The points of a time series, broken at its long gaps.
pub(super) fn timeline(days: &[f64], values: &[f64]) -> Vec<Point> {
    let mut points = Vec::new();
    for stretch in stretches(days) {
        points.extend(stretch.map(|at| [days[at], values[at]]));
        points.push(BREAK);
    }
    points
}

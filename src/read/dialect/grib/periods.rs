//! Finds what a variable's values mean in time from the periods of its fields, and words that.

use crate::data::{Statistic, Timing};
use crate::read::remark::Remark;
use crate::read::words::{listed, quoted};
use std::collections::BTreeSet;

const MINUTES_PER_HOUR: f64 = 60.0;
/// This many periods are enough to show their pattern.
const PERIODS_SHOWN: usize = 4;

/// The lead times in minutes between which a field holds. Periods are sorted by their ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Period {
    pub end: u32,
    pub start: u32,
}

impl Period {
    fn length(self) -> u32 {
        self.end - self.start
    }
}

/// The periods that last for some time. A total at the start of the run does not.
fn lasting(periods: &BTreeSet<Period>) -> Vec<Period> {
    periods.iter().copied().filter(|period| period.length() > 0).collect()
}

/// The one timing that describes all the periods, if there is one.
pub(super) fn timing(statistic: Option<Statistic>, periods: &BTreeSet<Period>) -> Option<Timing> {
    let periods = lasting(periods);
    let Some(statistic) = statistic else { return periods.is_empty().then_some(Timing::Instant) };
    let Some(longest) = periods.iter().map(|period| period.length()).max() else {
        return Some(Timing::Period(statistic, None));
    };
    // The extreme of a step cannot be had from the extremes of periods that overlap.
    let can_be_differenced = matches!(statistic, Statistic::Total | Statistic::Mean);
    if periods.iter().all(|period| period.length() == longest) {
        Some(Timing::Period(statistic, Some(longest)))
    } else if periods.windows(2).all(|pair| pair[0].end == pair[1].start) {
        Some(Timing::Period(statistic, None))
    } else if periods.iter().all(|period| period.start == 0) {
        can_be_differenced.then_some(Timing::SinceStart(statistic))
    } else if periods.iter().all(|period| period.start == (period.end - 1) / longest * longest) {
        can_be_differenced.then_some(Timing::Bucket(statistic, longest))
    } else {
        None
    }
}

/// A note on the periods, or a warning if they differ in a way that no timing describes.
pub(super) fn remark(
    variable: &str,
    statistic: Option<Statistic>,
    periods: &BTreeSet<Period>,
    timing: Option<Timing>,
    files: &str,
) -> Option<Remark> {
    let periods = lasting(periods);
    let first = periods.first()?;
    let hours = |minutes: u32| (f64::from(minutes) / MINUTES_PER_HOUR) as f32;
    let shown = periods.iter().take(PERIODS_SHOWN).map(|own| format!("{} to {} h", hours(own.start), hours(own.end)));
    let what = match statistic {
        Some(Statistic::Total) => "the total",
        Some(Statistic::Mean) => "the mean",
        Some(Statistic::Highest) => "the highest value",
        Some(Statistic::Lowest) => "the lowest value",
        None => "an unstated statistic",
    };
    let more = if periods.len() > PERIODS_SHOWN { " and so on" } else { "" };
    let text = format!("{} is {what} over {}{more}.", quoted(variable), listed(shown));
    if timing.is_some() || periods.iter().all(|period| period.length() == first.length()) {
        return Some(Remark::at(files, text));
    }
    let doubt = "The periods differ in length, so one kind of observation cannot suit all lead times. Give only the \
        files whose periods are those of the observations.";
    Some(Remark::at(files, format!("{text} {doubt}")).warning())
}

#[test]
fn periods_give_their_timing() {
    use Statistic::{Highest, Total};
    let of = |statistic, hours: &[(u32, u32)]| {
        timing(statistic, &hours.iter().map(|&(start, end)| Period { start: 60 * start, end: 60 * end }).collect())
    };
    assert_eq!(of(None, &[(0, 0), (6, 6)]), Some(Timing::Instant));
    assert_eq!(of(None, &[(0, 6)]), None);
    assert_eq!(of(Some(Total), &[(0, 0), (0, 24)]), Some(Timing::Period(Total, Some(1440))));
    assert_eq!(of(Some(Total), &[(0, 0), (0, 6), (0, 12)]), Some(Timing::SinceStart(Total)));
    assert_eq!(of(Some(Total), &[(0, 3), (0, 6), (6, 9), (6, 12)]), Some(Timing::Bucket(Total, 360)));
    assert_eq!(of(Some(Highest), &[(0, 3), (3, 6), (6, 12)]), Some(Timing::Period(Highest, None)));
    assert_eq!(of(Some(Highest), &[(0, 3), (0, 6), (6, 9), (6, 12)]), None);
    assert_eq!(of(Some(Total), &[(2, 3), (6, 12)]), None);
}

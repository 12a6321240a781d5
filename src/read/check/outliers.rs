//! Notices values that suggest an undeclared marker of missing values or a typing error.

use crate::data::Dataset;
use crate::math::sample::{quantile, sorted};
use crate::read::remark::{Answer, Remark};
use crate::read::words::{counted, listed};

/// Fewer cases than this do not show the usual range of the values.
const CASES_TO_JUDGE: usize = 12;
/// About this many cases give the usual range, so that a large table need not be sorted.
const EXAMINED_CASES: usize = 20_000;
/// Only this many values are named, to keep the remark short.
const NAMED_VALUES: usize = 5;
/// A value this far below the bound is no noise of the model, and may mark a missing value.
const MARKER_DISTANCE: f64 = 1.0;
/// A spike lies this many ranges outside the other values, which leaves room for real extremes.
const SPIKE_RANGES: f64 = 4.0;

pub(super) fn below_bound(dataset: &Dataset) -> Option<Remark> {
    let (low, members) = (Some(dataset.bounds.low).filter(|low| low.is_finite())?, dataset.all_members_as_read());
    let below = members.iter().copied().filter(|&value| value < low);
    let lowest = below.clone().reduce(f64::min)?;
    let (count, bound) =
        (counted(below.count(), "member value"), if low == 0.0 { "zero".into() } else { low.to_string() });
    let remark = Remark::new(format!("Counted as {bound}: {count} below {bound}, down to {lowest}."));
    Some(if lowest <= low - MARKER_DISTANCE { offer_as_marker(remark, lowest) } else { remark })
}

pub(super) fn above_bound(dataset: &Dataset) -> Option<Remark> {
    let (high, members) = (Some(dataset.bounds.high).filter(|high| high.is_finite())?, dataset.all_members_as_read());
    let above = members.iter().copied().filter(|&value| value > high);
    let highest = above.clone().reduce(f64::max)?;
    let count = counted(above.count(), "member value");
    Some(Remark::new(format!("Counted as {high}: {count} above {high}, up to {highest}.")))
}

fn offer_as_marker(remark: Remark, value: f64) -> Remark {
    let answer = Answer::new(format!("{value} marks a missing value"), "missing", value.to_string());
    remark.offer("If that marks a missing value, declare it with --missing.", [answer])
}

/// Notices values that lie outside the range of the others by several times that range.
pub(super) fn spikes(dataset: &Dataset) -> Option<Remark> {
    let (width, members) = (dataset.member_names.len(), dataset.all_members_as_read());
    let row = |case: usize| members[case * width..][..width].iter().copied().chain([dataset.observations[case]]);
    let examined = (0..dataset.cases()).step_by(dataset.cases() / EXAMINED_CASES + 1);
    let middles = extreme_medians(examined.clone().map(row))?;
    let observed = sorted(examined.map(|case| dataset.observations[case]).filter(|value| !value.is_nan()));
    // Observations may be in another unit, which another check reports, so they widen the range. Their outer tenths are
    // left out, since those may be markers.
    let bulk = observed.get(observed.len() / 10..observed.len() - observed.len() / 10).unwrap_or_default();
    let bounds = [&middles[..], bulk].into_iter().flat_map(|values| [values.first(), values.last()]).flatten();
    let (low, high) = (bounds.clone().copied().reduce(f64::min)?, bounds.copied().reduce(f64::max)?);
    let usual = low - SPIKE_RANGES * (high - low)..=high + SPIKE_RANGES * (high - low);
    let is_spike = |value: &f64| (value < usual.start()) | (value > usual.end());
    // Counting can be vectorised, and searching cannot.
    let with_spikes = (0..dataset.cases()).filter(|&case| row(case).filter(is_spike).count() > 0);
    let spikes = Vec::from_iter(with_spikes.filter_map(|case| Some((case, row(case).find(is_spike)?))));
    let first = spikes.first().filter(|_| dataset.cases() >= CASES_TO_JUDGE && low < high)?;
    let describe = |&(case, value): &(usize, f64)| {
        format!("{value} ({}, {})", dataset.days[case], dataset.station_names[dataset.stations[case] as usize])
    };
    let examples = listed(spikes.iter().take(NAMED_VALUES).map(describe));
    let text = format!("Far outside the other values, and kept: {}, with {examples}.", counted(spikes.len(), "case"));
    Some(offer_as_marker(Remark::new(text), first.1))
}

/// The lowest and the highest of the rows' medians. Only a row with half its values beyond them so far is sorted.
fn extreme_medians(rows: impl Iterator<Item = impl Iterator<Item = f64> + Clone>) -> Option<[f64; 2]> {
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    for row in rows {
        let present = row.filter(|value| !value.is_nan());
        let beyond = present.clone().filter(|&value| (value < low) | (value > high)).count();
        if beyond > 0 && 2 * beyond >= present.clone().count() {
            let median = quantile(&sorted(present), 0.5);
            (low, high) = (low.min(median), high.max(median));
        }
    }
    (low <= high).then_some([low, high])
}

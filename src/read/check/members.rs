//! Notices members that repeat one another or an earlier run, or that stand apart.

use super::remedy::leave_out;
use crate::data::{Dataset, distinct};
use crate::math::sample::sorted;
use crate::read::join::MemberSelectors;
use crate::read::remark::Remark;
use crate::read::similarity::{Pairs, mean_of_present};
use crate::read::words::{abridged, counted};
use std::borrow::Cow;
use std::collections::BTreeMap;

/// With fewer cases than this, members can agree by chance.
const CASES_TO_JUDGE: usize = 5;
/// About this many cases are compared, which is enough for a correlation and keeps the check quick.
const EXAMINED_CASES: usize = 400;
/// Only this many sets of identical members are named, to keep the remark short.
const NAMED_SETS: usize = 5;
/// A member with less than this share of the usual correlation does not follow the same weather.
const UNRELATED_SHARE: f64 = 0.5;
/// The correlation must also fall short by this many standard errors, since the worst of many members is tested.
const UNRELATED_STANDARD_ERRORS: f64 = 5.0;
/// With fewer pairs than this, a member can stand apart by chance.
const PAIRS_TO_JUDGE: usize = 30;
/// A member that is this many times further from the median than is usual is likely another quantity.
const DISTANT_FACTOR: f64 = 5.0;
/// The distance must also reach this share of the weather's variation, so that a narrow ensemble raises no alarm.
const DISTANT_SHARE: f64 = 0.7;
/// Rounding keeps a copy of the mean within this share of the members' usual distance from it.
const MEAN_DISTANCE_SHARE: f64 = 0.05;
/// Among fewer members, the middle one can lie at the mean by design.
const MEMBERS_TO_FIND_MEAN: usize = 4;
/// Values up to this size may be drizzle, which repeats by chance.
const DRIZZLE: f64 = 0.5;
/// Two runs can share fewer values than this by chance.
const VALUES_TO_TELL_RUNS: usize = 3;

fn rows(dataset: &Dataset, step: usize) -> impl Iterator<Item = Cow<'_, [f64]>> {
    (0..dataset.cases()).step_by(step).map(|case| dataset.members_as_read(case))
}

fn examined_step(dataset: &Dataset) -> usize {
    dataset.cases() / EXAMINED_CASES + 1
}

pub(super) fn identical(dataset: &Dataset) -> Option<Remark> {
    let hashes_of = |step: usize| {
        let mut hashes = vec![0u64; dataset.member_names.len()];
        for row in rows(dataset, step) {
            for (hash, value) in hashes.iter_mut().zip(&*row) {
                *hash = (hash.rotate_left(23) ^ value.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            }
        }
        hashes
    };
    // Members that differ in a sample need no pass over all cases.
    if distinct(hashes_of(examined_step(dataset))).len() == dataset.member_names.len() {
        return None;
    }
    let hashes = hashes_of(1);
    let is_informative = |&member: &usize| {
        let values = rows(dataset, 1).map(|row| row[member]);
        values.filter(|value| *value != 0.0 && !value.is_nan()).nth(CASES_TO_JUDGE - 1).is_some()
    };
    let mut alike: BTreeMap<u64, Vec<&str>> = BTreeMap::new();
    for member in (0..hashes.len()).filter(is_informative) {
        alike.entry(hashes[member]).or_default().push(&dataset.member_names[member]);
    }
    let sets: Vec<String> = alike.values().filter(|names| names.len() > 1).take(NAMED_SETS).map(abridged).collect();
    let text = format!("These members are identical, so they count more than once: {}.", sets.join("; "));
    (!sets.is_empty()).then(|| Remark::new(text))
}

/// Notices members that are unlike the others. Roles are guessed file by file, and numbered members are not tested, so
/// another quantity can still have come in.
pub(super) fn unlike_the_others(dataset: &Dataset, selectors: &MemberSelectors) -> Option<Remark> {
    let width = dataset.member_names.len();
    let examined: Vec<_> = rows(dataset, examined_step(dataset)).collect();
    let medians: Vec<f64> = examined.iter().map(|row| median(row)).collect();
    let pairs = |member: usize| Pairs::new(&examined.iter().map(|row| row[member]).collect::<Vec<_>>(), &medians);
    let fits: Vec<_> = (0..width).map(pairs).map(|pairs| (pairs.correlation(), pairs.mean_distance())).collect();
    let usual_correlation = median(&fits.iter().map(|fit| fit.0.value).collect::<Vec<_>>());
    let usual_distance = median(&fits.iter().map(|fit| fit.1).collect::<Vec<_>>());
    let variation = Pairs::new(&medians, &vec![mean_of_present(&medians); medians.len()]).mean_distance();
    let stands_apart = |&member: &usize| {
        let (correlation, distance) = fits[member];
        let is_unrelated = correlation.value < UNRELATED_SHARE * usual_correlation
            && correlation.standard_errors_above(usual_correlation) < -UNRELATED_STANDARD_ERRORS;
        correlation.pairs >= PAIRS_TO_JUDGE
            && (is_unrelated || distance > DISTANT_FACTOR * usual_distance && distance > DISTANT_SHARE * variation)
    };
    let names: Vec<&String> = (0..width).filter(stands_apart).map(|member| &dataset.member_names[member]).collect();
    let first = names.first().filter(|_| width >= 3)?;
    let remark = Remark::new(format!("Unlike the other members: {}.", abridged(&names))).warning();
    Some(leave_out(remark, &format!("If {first} is no member"), first, selectors))
}

/// Notices a member that equals the mean of the others. In a table with one row per member, the guessing of roles does
/// not test for this.
pub(super) fn means(dataset: &Dataset, selectors: &MemberSelectors) -> Option<Remark> {
    let width = dataset.member_names.len();
    let examined: Vec<_> = rows(dataset, examined_step(dataset)).collect();
    let means: Vec<f64> = examined.iter().map(|row| mean_of_present(row)).collect();
    let distance =
        |member| Pairs::new(&examined.iter().map(|row| row[member]).collect::<Vec<_>>(), &means).mean_distance();
    let distances: Vec<f64> = (0..width).map(distance).collect();
    let has_values = |member: usize| examined.iter().filter(|row| !row[member].is_nan()).count() >= 2 * CASES_TO_JUDGE;
    let limit = MEAN_DISTANCE_SHARE * median(&distances);
    let member =
        (0..width).find(|&member| width >= MEMBERS_TO_FIND_MEAN && distances[member] < limit && has_values(member))?;
    let name = &dataset.member_names[member];
    let remark = Remark::new(format!("The member {name} equals the mean of the others."));
    Some(leave_out(remark, "If it is that mean", name, selectors))
}

fn median(values: &[f64]) -> f64 {
    let present = sorted(values.iter().copied().filter(|value| !value.is_nan()));
    present.get(present.len() / 2).copied().unwrap_or(f64::NAN)
}

/// Notices runs that repeat the run before, as happens when a failed download leaves the last run in the place of the
/// next.
pub(super) fn frozen(dataset: &Dataset) -> Option<Remark> {
    let mut latest: Vec<Option<Cow<[f64]>>> = vec![None; dataset.station_names.len()];
    let is_same = |first: &[f64], second: &[f64]| first.iter().zip(second).all(|(a, b)| a.to_bits() == b.to_bits());
    // Dry days and whole numbers repeat by chance.
    let is_varied = |row: &[f64]| {
        let informative = row.iter().filter(|&&value| value.fract() != 0.0 && value.abs() > DRIZZLE);
        informative.clone().count() >= VALUES_TO_TELL_RUNS
            && informative.clone().any(|value| Some(value) != informative.clone().next())
    };
    let repeats = |&case: &usize| {
        let row = dataset.members_as_read(case);
        let before = latest[dataset.stations[case] as usize].replace(row.clone());
        before.is_some_and(|before| is_same(&before, &row) && is_varied(&row))
    };
    let cases: Vec<usize> = (0..dataset.cases()).filter(repeats).collect();
    let first = *cases.first()?;
    let station = &dataset.station_names[dataset.stations[first] as usize];
    Some(Remark::new(format!(
        "Frozen runs: in {} all members repeat those of the date before, first on {} at {station}.",
        counted(cases.len(), "case"),
        dataset.days[first]
    )))
}

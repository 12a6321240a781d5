//! Notices members that repeat one another or an earlier run, or that stand apart.

use crate::data::Dataset;
use crate::math::sample::sorted;
use crate::read::remark::{Answer, Remark};
use crate::read::similarity::{Pairs, mean_of_present};
use crate::read::words::{counted, listed};
use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

/// With fewer cases than this, members can agree by chance.
const CASES_TO_JUDGE: usize = 5;
const EXAMINED_CASES: usize = 400;

fn rows(dataset: &Dataset) -> impl Iterator<Item = Cow<'_, [f64]>> {
    (0..dataset.cases()).map(|case| dataset.members_as_read(case))
}

pub(super) fn identical(dataset: &Dataset) -> Option<Remark> {
    let mut hashes = vec![0u64; dataset.member_names.len()];
    let mut informative = vec![0; hashes.len()];
    for row in rows(dataset) {
        for (member, value) in row.iter().enumerate() {
            hashes[member] = (hashes[member].rotate_left(23) ^ value.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            informative[member] += usize::from(*value != 0.0 && !value.is_nan());
        }
    }
    let mut alike: BTreeMap<u64, Vec<&str>> = BTreeMap::new();
    for member in (0..hashes.len()).filter(|&member| informative[member] >= CASES_TO_JUDGE) {
        alike.entry(hashes[member]).or_default().push(&dataset.member_names[member]);
    }
    let sets: Vec<String> = alike.values().filter(|names| names.len() > 1).take(5).map(listed).collect();
    let text = format!("These members are identical, so they count more than once: {}.", sets.join("; "));
    (!sets.is_empty()).then(|| Remark::new(text))
}

/// Notices members that are unlike the others. Roles are guessed file by file, and numbered members are not tested, so
/// another quantity can still have come in.
pub(super) fn unlike_the_others(dataset: &Dataset) -> Option<Remark> {
    let width = dataset.member_names.len();
    let examined: Vec<_> = rows(dataset).step_by(dataset.cases() / EXAMINED_CASES + 1).collect();
    let medians: Vec<f64> = examined.iter().map(|row| median(row)).collect();
    let pairs = |member: usize| Pairs::new(&examined.iter().map(|row| row[member]).collect::<Vec<_>>(), &medians);
    let fits: Vec<_> = (0..width).map(pairs).map(|pairs| (pairs.correlation(), pairs.mean_distance())).collect();
    let usual_correlation = median(&fits.iter().map(|fit| fit.0.value).collect::<Vec<_>>());
    let usual_distance = median(&fits.iter().map(|fit| fit.1).collect::<Vec<_>>());
    let variation = Pairs::new(&medians, &vec![mean_of_present(&medians); medians.len()]).mean_distance();
    let stands_apart = |&member: &usize| {
        let (correlation, distance) = fits[member];
        let is_unrelated =
            correlation.value < 0.5 * usual_correlation && correlation.standard_errors_above(usual_correlation) < -5.0;
        correlation.pairs >= 30 && (is_unrelated || distance > 5.0 * usual_distance && distance > 0.7 * variation)
    };
    let names: Vec<&String> = (0..width).filter(stands_apart).map(|member| &dataset.member_names[member]).collect();
    let text =
        format!("Unlike the other members: {}. Leave out what is no member with --role 'NAME=ignore'.", listed(&names));
    (width >= 3 && !names.is_empty()).then(|| Remark::new(text))
}

/// Notices a member that equals the mean of the others. In a table with one row per member, the guessing of roles does
/// not test for this.
pub(super) fn means(dataset: &Dataset) -> Option<Remark> {
    let width = dataset.member_names.len();
    let examined: Vec<_> = rows(dataset).step_by(dataset.cases() / EXAMINED_CASES + 1).collect();
    let means: Vec<f64> = examined.iter().map(|row| mean_of_present(row)).collect();
    let distance =
        |member| Pairs::new(&examined.iter().map(|row| row[member]).collect::<Vec<_>>(), &means).mean_distance();
    let distances: Vec<f64> = (0..width).map(distance).collect();
    let has_values = |member: usize| examined.iter().filter(|row| !row[member].is_nan()).count() >= 2 * CASES_TO_JUDGE;
    let limit = 0.05 * median(&distances);
    let member = (0..width).find(|&member| width >= 4 && distances[member] < limit && has_values(member))?;
    let name = &dataset.member_names[member];
    let answer = Answer::new(format!("Leave {name} out"), "role", format!("{name}=ignore"));
    Some(
        Remark::new(format!("The member {name} equals the mean of the others."))
            .offer(format!("If it is that mean, set --role '{name}=ignore'."), [answer]),
    )
}

fn median(values: &[f64]) -> f64 {
    let present = sorted(values.iter().copied().filter(|value| !value.is_nan()));
    present.get(present.len() / 2).copied().unwrap_or(f64::NAN)
}

/// Notices runs that repeat the run before, as happens when a failed download leaves the last run in the place of the
/// next.
pub(super) fn frozen(dataset: &Dataset) -> Option<Remark> {
    let mut latest: HashMap<u32, Cow<[f64]>> = HashMap::new();
    let is_same = |first: &[f64], second: &[f64]| first.iter().zip(second).all(|(a, b)| a.to_bits() == b.to_bits());
    // Dry days and whole numbers repeat by chance.
    let is_varied = |row: &[f64]| {
        let informative = row.iter().filter(|&&value| value.fract() != 0.0 && value.abs() > 0.5);
        informative.clone().count() >= 3 && informative.clone().any(|value| Some(value) != informative.clone().next())
    };
    let repeats = |&case: &usize| {
        let row = dataset.members_as_read(case);
        let before = latest.insert(dataset.stations[case], row.clone());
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

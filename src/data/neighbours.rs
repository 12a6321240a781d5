//! A case's neighbours are other forecasts for about its valid time, which serve as predictors. All come from its own
//! model run or an older one, so they were known when it was issued.

use super::case::Case;
use super::dataset::{Dataset, Field};
use super::day::{Day, MINUTES_PER_DAY};
use super::distinct::distinct;
use super::shared::Shared;
use crate::math::sample::mean;

const LEAD_AFTER: &str = "lead_after";
const DAY_AFTER: &str = "day_after";
/// The neighbour from the run of the day before.
pub(crate) const OLDER_RUN: &str = "older_run";

/// Another lead time, in the same run or for the same valid time.
struct Neighbour {
    name: &'static str,
    lead_minutes: i32,
    /// How much later the neighbour's valid time is than the case's own.
    minutes_later: i32,
}

/// Returns one column per neighbour for the `chosen` cases, which are indices into `all` and belong to one series.
/// `leads` holds the sorted lead times of `all`, and `value` gives the value of the case at an index.
pub(super) fn of(all: &[Case], leads: &[i32], chosen: &[usize], value: impl Fn(usize) -> f64) -> Vec<Field> {
    let Some(lead) = chosen.first().and_then(|&case| all[case].lead_minutes) else { return Vec::new() };
    let field = |neighbour: Neighbour| {
        let beside = |case: Case| {
            Case::new(Some(neighbour.lead_minutes as u32), case.minutes() + neighbour.minutes_later, case.station)
        };
        let values = chosen.iter().map(|&case| all.binary_search(&beside(all[case])).map_or(f64::NAN, &value));
        Field { name: neighbour.name.into(), values: values.collect() }
    };
    neighbours_of_lead(leads, lead as i32).map(field).collect()
}

/// Gives series that were read apart, one lead time after another, the neighbours that they have in each other.
pub(crate) fn link(series: &mut [Dataset]) {
    let names = Vec::from_iter(distinct(series.iter().flat_map(|dataset| dataset.station_names.iter().cloned())));
    let lead_of = |dataset: &Dataset| dataset.lead_hours.map(|hours| (60.0 * hours).round() as u32);
    let cases_of = |dataset: &Dataset| {
        let numbers = Vec::from_iter(dataset.station_names.iter().map(|own| names.partition_point(|name| name < own)));
        let case = |case: usize| {
            Case::new(lead_of(dataset), dataset.minutes(case), numbers[dataset.stations[case] as usize] as u32)
        };
        Vec::from_iter((0..dataset.cases()).map(case))
    };
    let mut means: Vec<(Case, f64)> = Vec::with_capacity(series.iter().map(Dataset::cases).sum());
    for dataset in series.iter() {
        let of_case = |case: usize| mean(dataset.members(case).filter(|member| !member.is_nan()));
        means.extend(cases_of(dataset).into_iter().zip((0..).map(of_case)));
    }
    means.sort_unstable_by_key(|(case, _)| *case);
    let (all, means): (Vec<Case>, Vec<f64>) = means.into_iter().unzip();
    let leads = Vec::from_iter(distinct(series.iter().filter_map(|dataset| Some(lead_of(dataset)? as i32))));
    for dataset in series {
        let chosen = Vec::from_iter(cases_of(dataset).iter().filter_map(|case| all.binary_search(case).ok()));
        dataset.neighbours = of(&all, &leads, &chosen, |case| means[case]);
    }
}

/// What each case's run says of the day after, with that day and the station. For the next run, it is the neighbour
/// [`OLDER_RUN`].
pub(crate) fn older_runs_to_come(dataset: &Dataset) -> impl Iterator<Item = (Day, u32, f64)> {
    let named = |name: &str| dataset.neighbours.iter().find(|field| field.name == name);
    let day_after = named(OLDER_RUN).and(named(DAY_AFTER).or(named(LEAD_AFTER)));
    let means = day_after.into_iter().flat_map(|field| field.values.iter().copied().enumerate());
    means
        .filter(|(_, mean)| !mean.is_nan())
        .map(|(case, mean)| (Day(dataset.days[case].0 + 1), dataset.stations[case], mean))
}

/// Stores equal columns only once. They are common, since the lead time after one series is the one before another.
pub(crate) fn share(series: &mut [Dataset]) {
    let mut kept: Vec<Shared> = Vec::new();
    for Field { values, .. } in series.iter_mut().flat_map(|dataset| &mut dataset.neighbours) {
        let is_equal =
            |other: &&Shared| other.iter().map(|own| own.to_bits()).eq(values.iter().map(|own| own.to_bits()));
        match kept.iter().find(is_equal) {
            Some(equal) => *values = equal.clone(),
            None => kept.push(values.clone()),
        }
    }
}

/// The neighbours that the lead time `lead` has among the sorted `leads`, all in minutes.
fn neighbours_of_lead(leads: &[i32], lead: i32) -> impl Iterator<Item = Neighbour> {
    let before = leads.iter().copied().rfind(|&other| other < lead);
    let after = leads.iter().copied().find(|&other| other > lead);
    let [day_before, day_after] =
        [lead - MINUTES_PER_DAY, lead + MINUTES_PER_DAY].map(|other| leads.contains(&other).then_some(other));
    let in_run = [
        ("lead_before", before),
        (LEAD_AFTER, after),
        ("day_before", day_before.filter(|_| day_before != before)),
        (DAY_AFTER, day_after.filter(|_| day_after != after)),
    ];
    let in_run = in_run.into_iter().filter_map(move |(name, other)| {
        other.map(|lead_minutes| Neighbour { name, lead_minutes, minutes_later: lead_minutes - lead })
    });
    in_run.chain(day_after.map(|lead_minutes| Neighbour { name: OLDER_RUN, lead_minutes, minutes_later: 0 }))
}

#[test]
fn no_neighbour_is_of_a_later_run() {
    // Runs every 12 hours, with a step every 6.
    let run = |issue: i32| (1..=10).map(move |step| Case::new(Some(360 * step as u32), issue + 360 * step, 0));
    let mut all: Vec<Case> = (0..12).flat_map(|count| run(720 * count)).collect();
    all.sort_unstable();
    let own = all.binary_search(&Case::new(Some(1800), 4320 + 1800, 0)).unwrap();
    let hours = |of: fn(Case) -> i32| {
        let fields = self::of(&all, &Vec::from_iter((1..=10).map(|step| 360 * step)), &[own], |case| {
            f64::from(of(all[case]) - of(all[own])) / 60.0
        });
        fields.iter().map(|field| field.values[0]).collect::<Vec<_>>()
    };
    assert_eq!(hours(|case| case.issue_minutes().unwrap()), [0.0, 0.0, 0.0, 0.0, -24.0]);
    assert_eq!(hours(Case::minutes), [-6.0, 6.0, -24.0, 24.0, 0.0]);
}

#[test]
fn only_equal_neighbours_are_shared() {
    let with = |values: Vec<f64>| {
        let neighbours = vec![Field { name: "lead_before".into(), values: values.into() }];
        Dataset { neighbours, ..Dataset::empty(crate::Variable::Wind) }
    };
    let mut series = [vec![f64::NAN, 1.0], vec![f64::NAN, 2.0], vec![f64::NAN], vec![f64::NAN, 1.0]].map(with);
    share(&mut series);
    let [first, others @ ..] = series.each_ref().map(|dataset| dataset.neighbours[0].values.as_ptr());
    assert_eq!(others.map(|other| other == first), [false, false, true]);
}

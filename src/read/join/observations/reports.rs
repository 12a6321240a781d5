//! Stores observations by station and time, and finds the one that belongs to a forecast.

use crate::data::{Case, Day, MINUTES_PER_DAY, Unit, Variable, distinct, rounded};
use crate::read::join::forecasts::accumulation::amount;
use crate::read::join::forecasts::daily::{DailyRule, LONGEST_STEP, usual_gap};
use crate::read::join::keyed::Origin;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// How far a report may be from the forecast's time, in minutes.
const TOLERANCE: i32 = 30;

#[derive(Clone, Copy)]
pub(crate) struct Report {
    pub station: u32,
    pub minutes: i32,
    pub value: f64,
    pub origin: Origin,
}

impl Report {
    pub fn case(&self) -> Case {
        Case::new(None, self.minutes, self.station)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pairing {
    Nearest,
    /// A forecast takes the one report of its day.
    ByDay,
    /// A forecast without a time of day takes the report at this hour.
    AtHour(u8),
}

impl Pairing {
    /// The report for a forecast of this time, among those of one station. Of two that are equally near, the later
    /// counts.
    pub fn find(self, own: &[Report], minutes: i32) -> Option<&Report> {
        let midnight = Day::of_minute(minutes).first_minute();
        let time = match self {
            Self::ByDay => {
                return from(own, midnight).first().filter(|report| report.minutes < midnight + MINUTES_PER_DAY);
            }
            Self::Nearest => minutes,
            Self::AtHour(hour) => minutes + 60 * i32::from(hour),
        };
        let near = from(own, time - TOLERANCE).iter().take_while(|report| report.minutes <= time + TOLERANCE);
        near.reduce(
            |best, later| if (later.minutes - time).abs() <= (best.minutes - time).abs() { later } else { best },
        )
    }
}

/// One station's reports from a time on. Most stations report at even steps, so the place is guessed before it is
/// searched for.
fn from(own: &[Report], minutes: i32) -> &[Report] {
    let [first, .., last] = own else { return &own[own.partition_point(|report| report.minutes < minutes)..] };
    let share = (f64::from(minutes) - f64::from(first.minutes)) / (f64::from(last.minutes) - f64::from(first.minutes));
    let before = ((share * (own.len() - 1) as f64) as usize).min(own.len() - 2);
    match own[before].minutes < minutes && minutes <= own[before + 1].minutes {
        true => &own[before + 1..],
        false => &own[own.partition_point(|report| report.minutes < minutes)..],
    }
}

/// The reports of one source, sorted by station and time.
pub(crate) struct Reports {
    pub list: Vec<Report>,
    pub pairing: Pairing,
}

/// The reports that share their station and time with another.
#[derive(Default)]
pub(crate) struct Repeats {
    pub copies: Vec<Report>,
    pub conflicts: Vec<Report>,
}

impl Reports {
    /// Counts exact duplicates once, and leaves out reports that contradict one another.
    pub fn new(mut all: Vec<Report>, pairing: Pairing) -> (Self, Repeats) {
        Self::sort(&mut all);
        let (mut repeats, mut is_kept) = (Repeats::default(), Vec::new());
        for same in all.chunk_by(|a, b| a.case() == b.case()) {
            let agree = same.iter().all(|other| other.value == same[0].value);
            is_kept.extend((0..same.len()).map(|index| agree && index == 0));
            if agree { repeats.copies.extend(&same[1..]) } else { repeats.conflicts.extend(same) }
        }
        let mut is_kept = is_kept.into_iter();
        all.retain(|_| is_kept.next() == Some(true));
        (Self { list: all, pairing }, repeats)
    }

    pub fn sort(reports: &mut [Report]) {
        reports.sort_unstable_by_key(|report| (report.station, report.minutes, report.origin));
    }

    /// The value for a forecast of this station and time, or NaN if there is none.
    pub fn value(&self, station: u32, minutes: i32) -> f64 {
        let start = self.list.partition_point(|report| report.station < station);
        let own = &self.list[start..self.list.partition_point(|report| report.station <= station)];
        self.pairing.find(own, minutes).map_or(f64::NAN, |report| report.value)
    }

    pub fn by_station(&self) -> impl Iterator<Item = &[Report]> {
        self.list.chunk_by(|a, b| a.station == b.station)
    }

    pub fn is_within_days(&self) -> bool {
        let shares_day = |pair: &[Report]| pair[0].case().day() == pair[1].case().day();
        self.by_station().any(|own| own.windows(2).any(shares_day) && gap(own) <= LONGEST_STEP)
    }

    /// The hours of the day that are nearest to the reports.
    pub fn hours(&self) -> BTreeSet<i32> {
        distinct(self.list.iter().map(|report| (report.minutes + TOLERANCE - 1).div_euclid(60).rem_euclid(24)))
    }

    /// Turns rates into amounts, taking each rate as the mean since the report before. Returns the unit that the values
    /// are in afterwards.
    pub fn integrate(&mut self, unit: Option<&'static Unit>) -> Option<&'static Unit> {
        let Some(rate) = unit.filter(|unit| unit.is_rate()) else { return unit };
        for own in self.list.chunk_by_mut(|a, b| a.station == b.station) {
            let step = gap(own).min(MINUTES_PER_DAY);
            own.iter_mut().for_each(|report| report.value = amount(report.value, rate, step));
        }
        Some(Unit::standard(Variable::Precipitation))
    }

    /// The usual time between the first station's reports, up to a day.
    pub fn usual_gap(&self) -> i32 {
        self.by_station().next().map_or(MINUTES_PER_DAY, gap).min(MINUTES_PER_DAY)
    }

    /// Dates daily reports that stand at the hour at which the days turn by the day that they end. Returns whether all
    /// reports stand there.
    pub fn date_by_start(&mut self, hour: u8) -> bool {
        let stand_at_turn = self.hours().into_iter().eq([i32::from(hour)]);
        if stand_at_turn {
            self.list.iter_mut().for_each(|report| report.minutes -= MINUTES_PER_DAY);
        }
        stand_at_turn
    }

    /// Replaces the reports by daily values. Days with too few reports get none.
    pub fn make_daily(&mut self, rule: DailyRule) {
        let mut days = Vec::new();
        for own in self.by_station() {
            let step = gap(own);
            days.extend(rule.days(own, |report| report.minutes).into_iter().map(|(day, within)| {
                let value = rule.value(day, within.iter().map(|report| (report.minutes, report.value)), step);
                Report { minutes: day.first_minute(), value, ..within[0] }
            }));
        }
        days.retain(|day| !day.value.is_nan());
        self.list = days;
    }
}

/// The usual time between one station's reports.
fn gap(reports: &[Report]) -> i32 {
    usual_gap(reports.iter().map(|report| report.minutes))
}

/// The reports of all sources.
#[derive(Default)]
pub(crate) struct AllReports {
    sources: Vec<Reports>,
    /// For each station by its index, the sources that have it, each with the range of its reports in their list. Every
    /// station may have a source of its own.
    by_station: Vec<Vec<(usize, Range<usize>)>>,
}

impl AllReports {
    pub fn new(sources: Vec<Reports>) -> Self {
        let mut all = Self::default();
        sources.into_iter().for_each(|reports| all.add(reports));
        all
    }

    pub fn add(&mut self, reports: Reports) {
        let mut start = 0;
        for own in reports.by_station() {
            let station = own[0].station as usize;
            self.by_station.resize(self.by_station.len().max(station + 1), Vec::new());
            self.by_station[station].push((self.sources.len(), start..start + own.len()));
            start += own.len();
        }
        self.sources.extend(Some(reports).filter(|reports| !reports.list.is_empty()));
    }

    /// The reports for a forecast of this station and time, at most one from each source.
    pub fn find(&self, station: u32, minutes: i32) -> impl Iterator<Item = Report> {
        self.by_station.get(station as usize).into_iter().flatten().filter_map(move |(source, own)| {
            let Reports { list, pairing } = &self.sources[*source];
            pairing.find(&list[own.clone()], minutes).copied()
        })
    }

    /// The usual time between each station's reports, for stations that have exactly one source and whose reports have
    /// times of day.
    pub fn gaps(&self) -> BTreeMap<u32, i32> {
        let hourly = self.sources.iter().filter(|source| source.pairing == Pairing::Nearest);
        let stations =
            hourly.flat_map(Reports::by_station).filter(|own| self.by_station[own[0].station as usize].len() == 1);
        stations.map(|own| (own[0].station, gap(own))).collect()
    }

    /// The sum of a station's reports in the `span` minutes up to `end`, or NaN unless all are there. The station must
    /// be one that `gaps` lists.
    pub fn total(&self, station: u32, end: i32, span: i32, gap: i32) -> f64 {
        let (list, slack) = (&self.sources[self.by_station[station as usize][0].0].list, TOLERANCE.min(gap / 2));
        let after = |minutes: i32| list.partition_point(|own| (own.station, own.minutes) <= (station, minutes + slack));
        let within = &list[after(end - span)..after(end)];
        let amounts = within.iter().map(|report| report.value.max(0.0));
        if within.len() as i32 * gap == span { rounded(amounts.sum()) } else { f64::NAN }
    }

    pub fn have_hours(&self) -> bool {
        self.sources.iter().any(|source| source.pairing != Pairing::ByDay)
    }
}

#[test]
fn reports_are_found_at_even_and_uneven_steps() {
    let report = |minutes| Report { station: 0, minutes, value: 0.0, origin: Origin::default() };
    for times in [&[][..], &[60], &[0, 60, 120, 180], &[-500, 0, 10, 20, 70, 900]] {
        let own: Vec<Report> = times.iter().copied().map(report).collect();
        for minutes in -600..1000 {
            let near = times.iter().rev().filter(|&time| (time - minutes).abs() <= TOLERANCE);
            let nearest = near.min_by_key(|&time| (time - minutes).abs());
            assert_eq!(Pairing::Nearest.find(&own, minutes).map(|found| &found.minutes), nearest);
        }
    }
}

//! Mean CRPS by station, by month, over time and across runs.

use super::find;
use super::types::{Breakdown, Differences, RunComparison, Series};
use crate::data::Day;
use crate::math::sample::mean;
use crate::study::Backtest;
use crate::study::results::comparison::Scored;
use std::collections::{BTreeMap, HashMap};

pub(crate) fn by_station(run: &Backtest) -> Breakdown {
    breakdown(run, |case| run.dataset.stations[case], |&station| run.dataset.station_names[station as usize].clone())
}

pub(crate) fn by_month(run: &Backtest) -> Breakdown {
    let month = |case: usize| run.dataset.days[case].date().first_of_month();
    breakdown(run, month, |first| format!("{:04}-{:02}", first.year(), first.month()))
}

fn breakdown<K: Ord>(run: &Backtest, key: impl Fn(usize) -> K, label: impl Fn(&K) -> String) -> Breakdown {
    let mut groups: BTreeMap<K, Vec<usize>> = BTreeMap::new();
    run.scored_cases().enumerate().for_each(|(position, case)| groups.entry(key(case)).or_default().push(position));
    let series = |method: usize| {
        let crps = run.crps(method);
        Series {
            id: run.id(method),
            values: groups.values().map(|own| mean(own.iter().map(|&position| crps[position]))).collect(),
        }
    };
    Breakdown {
        labels: groups.keys().map(label).collect(),
        cases: groups.values().map(Vec::len).collect(),
        series: run.finished().into_iter().map(series).collect(),
    }
}

pub(crate) fn differences(run: &Backtest, first: &str, second: &str) -> Option<Differences> {
    let scored = Scored::new(run);
    let (differences, period) = (scored.differences(find(run, first)?, find(run, second)?), &scored.period);
    let (sums, estimate) = (period.daily_sums(&differences), period.estimate(&differences));
    let running = sums.iter().zip(&period.counts).scan((0.0, 0.0), |total, (sum, count)| {
        *total = (total.0 + sum, total.1 + count);
        Some(total.0 / total.1)
    });
    Some(Differences {
        dates: period.days.iter().map(|&day| Day(day).to_string()).collect(),
        daily: sums.iter().zip(&period.counts).map(|(sum, count)| sum / count).collect(),
        running: running.collect(),
        interval: estimate.map(|estimate| estimate.interval()),
        p_value: estimate.map(|estimate| estimate.p_value()),
    })
}

/// Cases match by date, station name and observation, so the runs may come from different readings of the files.
pub(crate) fn compare(runs: &[&Backtest]) -> RunComparison {
    fn key(run: &Backtest, case: usize) -> (Day, &str, u64) {
        (run.dataset.days[case], run.station(case), run.dataset.observations[case].to_bits())
    }
    let mut counts: HashMap<_, usize> = HashMap::new();
    runs.iter().for_each(|run| run.scored_cases().for_each(|case| *counts.entry(key(run, case)).or_default() += 1));
    let cases = counts.values().filter(|&&count| count == runs.len()).count();
    let is_common: Vec<Vec<bool>> =
        runs.iter().map(|run| run.scored_cases().map(|case| counts[&key(run, case)] == runs.len()).collect()).collect();
    let series = |id: String| {
        let values = runs.iter().zip(&is_common).map(|(run, is_common)| {
            Some(mean(
                run.verified(find(run, &id)?)
                    .zip(is_common)
                    .filter(|(_, is_common)| **is_common)
                    .map(|(case, _)| case.crps()),
            ))
        });
        Some(Series { values: values.collect::<Option<_>>()?, id })
    };
    let ids = runs
        .first()
        .filter(|_| cases > 0)
        .into_iter()
        .flat_map(|run| run.plan.entries[..run.plan.rows].iter().map(|entry| entry.id.clone()));
    RunComparison { cases, series: ids.filter_map(series).collect() }
}

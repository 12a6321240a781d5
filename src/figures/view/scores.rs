//! Mean CRPS by station, by month, over time and across backtests.

use super::find;
use super::types::{BacktestComparison, Breakdown, Differences, Series};
use crate::data::Day;
use crate::math::sample::mean;
use crate::study::Backtest;
use crate::study::results::comparison::Scored;
use std::collections::{BTreeMap, HashMap};

pub(crate) fn by_station(backtest: &Backtest) -> Breakdown {
    breakdown(
        backtest,
        |case| backtest.dataset().stations[case],
        |&station| backtest.dataset().station_names[station as usize].clone(),
    )
}

pub(crate) fn by_month(backtest: &Backtest) -> Breakdown {
    let month = |case: usize| backtest.day(case).date().first_of_month();
    breakdown(backtest, month, |first| format!("{:04}-{:02}", first.year(), first.month()))
}

fn breakdown<K: Ord>(backtest: &Backtest, key: impl Fn(usize) -> K, label: impl Fn(&K) -> String) -> Breakdown {
    let mut groups: BTreeMap<K, Vec<usize>> = BTreeMap::new();
    backtest
        .scored_cases()
        .enumerate()
        .for_each(|(position, case)| groups.entry(key(case)).or_default().push(position));
    let series = |method: usize| {
        let crps = backtest.crps(method);
        Series {
            id: backtest.id(method),
            values: groups.values().map(|own| mean(own.iter().map(|&position| crps[position]))).collect(),
        }
    };
    Breakdown {
        labels: groups.keys().map(label).collect(),
        cases: groups.values().map(Vec::len).collect(),
        series: backtest.finished().into_iter().map(series).collect(),
    }
}

pub(crate) fn differences(backtest: &Backtest, first: &str, second: &str) -> Option<Differences> {
    let scored = Scored::new(backtest);
    let (differences, period) = (scored.differences(find(backtest, first)?, find(backtest, second)?), &scored.period);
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

/// Cases match by date, station name and observation, so the backtests may come from different readings of the files.
pub(crate) fn compare(backtests: &[&Backtest]) -> BacktestComparison {
    fn key(backtest: &Backtest, case: usize) -> (Day, &str, u64) {
        (backtest.day(case), backtest.station(case), backtest.dataset().observations[case].to_bits())
    }
    let mut counts: HashMap<_, usize> = HashMap::new();
    backtests.iter().for_each(|backtest| {
        backtest.scored_cases().for_each(|case| *counts.entry(key(backtest, case)).or_default() += 1)
    });
    let cases = counts.values().filter(|&&count| count == backtests.len()).count();
    let is_common: Vec<Vec<bool>> = backtests
        .iter()
        .map(|backtest| backtest.scored_cases().map(|case| counts[&key(backtest, case)] == backtests.len()).collect())
        .collect();
    let series = |id: String| {
        let values = backtests.iter().zip(&is_common).map(|(backtest, is_common)| {
            Some(mean(
                backtest
                    .verified(find(backtest, &id)?)
                    .zip(is_common)
                    .filter(|(_, is_common)| **is_common)
                    .map(|(case, _)| case.crps()),
            ))
        });
        Some(Series { values: values.collect::<Option<_>>()?, id })
    };
    let ids = backtests
        .first()
        .filter(|_| cases > 0)
        .into_iter()
        .flat_map(|backtest| backtest.methods().map(|method| backtest.id(method)));
    BacktestComparison { cases, series: ids.filter_map(series).collect() }
}

//! Pairs of methods: the difference in their CRPS, its tests, and the paper's block bootstrap.

use crate::math::CompactSort;
use crate::math::sample::mean;
use crate::settings::DmBasis;
use crate::study::Backtest;
use crate::verify::uncertainty::Period;
use crate::verify::{bootstrap, diebold_mariano};
use std::ops::Range;

pub(crate) struct Significance {
    pub ids: Vec<String>,
    pub block_length: usize,
    /// `pairs[first][second]`; negative statistics and high shares favour `first`.
    pub pairs: Vec<Vec<Pair>>,
    pub notes: Vec<String>,
}

/// Identical scores have a difference, and nothing else.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pair {
    /// The difference in the mean CRPS, unless nothing is scored.
    pub difference: Option<f64>,
    pub interval: Option<[f64; 2]>,
    pub robust: Option<Test>,
    pub by_dates: Option<Test>,
    pub by_cases: Option<Test>,
    pub bootstrap_share: Option<f64>,
}

#[derive(Clone, Copy)]
pub(crate) struct Test {
    pub statistic: f64,
    pub p_value: f64,
    uses_bartlett: bool,
}

/// The period of some of a backtest's cases, which come in rising order.
pub(crate) fn period(backtest: &Backtest, cases: impl Iterator<Item = usize>) -> Period {
    Period::new(&cases.map(|case| backtest.day(case).0).collect::<Vec<_>>(), backtest.lag())
}

/// A backtest's scored cases, with the CRPS that each finished method has on them.
pub(crate) struct Scored {
    pub period: Period,
    block_length: usize,
    /// The test that the settings prefer.
    basis: DmBasis,
    /// Each case's day and station.
    keys: Vec<(i32, u32)>,
    lag: i32,
    /// Each method's CRPS on each case. It is empty for a method that has not finished.
    crps: Vec<Vec<f64>>,
}

impl Scored {
    pub fn new(backtest: &Backtest) -> Self {
        let (dataset, plan) = (backtest.dataset(), backtest.plan());
        let keys: Vec<_> = backtest.scored_cases().map(|case| (dataset.days[case].0, dataset.stations[case])).collect();
        let period = period(backtest, backtest.scored_cases());
        let takes_part = |method: usize| method >= plan.rows || plan.compared.rows.contains(&method);
        let crps_of = |method: usize| match takes_part(method) && backtest.is_finished(method) {
            true => backtest.crps(method),
            false => Vec::new(),
        };
        Self {
            block_length: bootstrap::block_length(plan.settings.block_length as usize, period.days.len()),
            basis: plan.settings.dm.unwrap_or(DmBasis::Robust),
            crps: (0..plan.unhidden).map(crps_of).collect(),
            lag: plan.lag,
            period,
            keys,
        }
    }

    /// The cases of several series as one, by their valid dates. A method counts if it has finished in all.
    pub fn pooled(backtests: &[&Backtest]) -> Self {
        let parts: Vec<Self> = backtests.iter().map(|backtest| Self::new(backtest)).collect();
        let mut dates: Vec<(i32, &Self, Range<usize>)> =
            parts.iter().flat_map(|part| part.dates().map(move |(day, cases)| (day, part, cases))).collect();
        dates.compact_sort_by_key(|(day, ..)| *day);
        let days: Vec<i32> = dates.iter().flat_map(|(day, _, cases)| std::iter::repeat_n(*day, cases.len())).collect();
        let crps_of = |method: usize| {
            let mut all = Vec::new();
            if parts.iter().all(|part| part.crps[method].len() == part.keys.len()) {
                all.reserve_exact(days.len());
                dates.iter().for_each(|(_, part, cases)| all.extend(&part.crps[method][cases.clone()]));
            }
            all
        };
        let lag = parts.iter().map(|part| part.lag).max().unwrap_or(1);
        Self {
            period: Period::new(&days, lag),
            crps: (0..backtests[0].plan().unhidden).map(crps_of).collect(),
            // The paper's tests know one case for each date and station.
            basis: DmBasis::Robust,
            block_length: 1,
            keys: Vec::new(),
            lag,
        }
    }

    /// Each day with its cases.
    fn dates(&self) -> impl Iterator<Item = (i32, Range<usize>)> {
        let mut end = 0;
        self.keys.chunk_by(|a, b| a.0 == b.0).map(move |same| {
            end += same.len();
            (same[0].0, end - same.len()..end)
        })
    }

    pub fn cases(&self) -> usize {
        self.keys.len()
    }

    pub fn has(&self, method: usize) -> bool {
        !self.crps[method].is_empty()
    }

    pub fn mean_crps(&self, method: usize) -> f64 {
        mean(self.crps[method].iter().copied())
    }

    pub fn crps_interval(&self, method: usize) -> Option<[f64; 2]> {
        self.period.estimate(&self.crps[method]).map(|estimate| estimate.log_scale_interval())
    }

    /// The share by which a method lowers the CRPS of another. None for a reference that is perfect or unfinished.
    pub fn skill(&self, method: usize, reference: usize) -> Option<f64> {
        let of_reference = self.mean_crps(reference);
        (method != reference && of_reference > 0.0).then(|| 1.0 - self.mean_crps(method) / of_reference)
    }

    pub fn skill_interval(&self, method: usize, reference: usize) -> Option<[f64; 2]> {
        self.skill(method, reference)?;
        let [low, high] = self.period.ratio_interval(&self.crps[method], &self.crps[reference])?;
        Some([1.0 - high, (1.0 - low).min(1.0)])
    }

    /// The interval of the mean of one number for each case, as a share of a method's mean CRPS.
    pub fn relative_interval(&self, values: &[f64], method: usize) -> Option<[f64; 2]> {
        self.period.ratio_interval(values, &self.crps[method])
    }

    /// The first method's CRPS less the second's, case by case.
    pub fn differences(&self, first: usize, second: usize) -> Vec<f64> {
        let pairs = self.crps[first].iter().zip(&self.crps[second]);
        pairs.map(|(&a, &b)| diebold_mariano::difference(a, b)).collect()
    }

    pub fn can_test(&self) -> bool {
        self.basis != DmBasis::Robust || self.period.is_long_enough()
    }

    /// The p-value of the preferred test, or 1 where there is no test.
    pub fn p_value(&self, first: usize, second: usize) -> f64 {
        self.test(&self.differences(first, second), self.basis).map_or(1.0, |test| test.p_value)
    }

    fn test(&self, differences: &[f64], basis: DmBasis) -> Option<Test> {
        let papers = match basis {
            DmBasis::Robust => {
                let estimate = self.period.estimate(differences)?;
                return Some(Test {
                    statistic: estimate.statistic(),
                    p_value: estimate.p_value(),
                    uses_bartlett: false,
                });
            }
            DmBasis::Cases => diebold_mariano::test(differences, &self.keys, self.lag)?,
            DmBasis::Dates => diebold_mariano::test_by_dates(differences, &self.period, self.lag)?,
        };
        Some(Test { statistic: papers.statistic, p_value: papers.p_value(), uses_bartlett: papers.uses_bartlett })
    }

    /// Compares two methods both ways round.
    fn pair(&self, first: usize, second: usize) -> [Pair; 2] {
        let differences = self.differences(first, second);
        let (differ, sums) = (differences.iter().any(|&own| own != 0.0), self.period.daily_sums(&differences));
        let difference = (!differences.is_empty()).then(|| mean(differences.iter().copied()));
        let interval = self.period.estimate(&differences).map(|estimate| estimate.interval());
        let tests = [DmBasis::Robust, DmBasis::Dates, DmBasis::Cases].map(|basis| self.test(&differences, basis));
        [1.0, -1.0].map(|sign: f64| {
            let [robust, by_dates, by_cases] =
                tests.map(|test| test.map(|own| Test { statistic: sign * own.statistic, ..own }));
            let sums: Vec<f64> = sums.iter().map(|sum| sign * sum).collect();
            Pair {
                difference: difference.map(|difference| sign * difference),
                interval: interval.map(|[low, high]| if sign > 0.0 { [low, high] } else { [-high, -low] }),
                robust,
                by_dates,
                by_cases,
                bootstrap_share: differ.then(|| bootstrap::negative_share(&sums, self.block_length)),
            }
        })
    }
}

pub(crate) fn significance(backtest: &Backtest) -> Significance {
    let (scored, methods) = (Scored::new(backtest), backtest.finished());
    let mut pairs = vec![vec![Pair::default(); methods.len()]; methods.len()];
    let mut tapered = Vec::new();
    for (i, j) in later_pairs(methods.len()) {
        [pairs[i][j], pairs[j][i]] = scored.pair(methods[i], methods[j]);
        tapered.extend(is_tapered([pairs[i][j].by_dates, pairs[i][j].by_cases]).then_some([methods[i], methods[j]]));
    }
    let ids = methods.iter().map(|&method| backtest.id(method)).collect();
    Significance { ids, block_length: scored.block_length, pairs, notes: notes(backtest, &scored, &tapered) }
}

/// The notes on the paper's test, if the verdict rests on it.
pub(super) fn notes_on_verdict(backtest: &Backtest) -> Vec<String> {
    if backtest.settings().dm == Some(DmBasis::Robust) {
        return Vec::new();
    }
    let (scored, methods) = (Scored::new(backtest), backtest.finished());
    let has_taper =
        |&[first, second]: &[usize; 2]| is_tapered([scored.test(&scored.differences(first, second), scored.basis)]);
    let pairs = later_pairs(methods.len()).map(|(i, j)| [methods[i], methods[j]]);
    notes(backtest, &scored, &pairs.filter(has_taper).collect::<Vec<_>>())
}

fn later_pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |i| (i + 1..count).map(move |j| (i, j)))
}

fn is_tapered(tests: impl IntoIterator<Item = Option<Test>>) -> bool {
    tests.into_iter().flatten().any(|test| test.uses_bartlett)
}

fn notes(backtest: &Backtest, scored: &Scored, tapered: &[[usize; 2]]) -> Vec<String> {
    let (mut notes, wanted, dates) = (Vec::new(), backtest.settings().block_length as usize, scored.period.days.len());
    if scored.block_length != wanted && dates > 0 {
        notes.push(format!(
            "The paper's bootstrap has blocks of {} dates, since {dates} do not fill two blocks of {wanted}.",
            scored.block_length
        ));
    }
    if !tapered.is_empty() {
        let named: Vec<String> =
            tapered.iter().map(|pair| pair.map(|method| backtest.id(method)).join(" and ")).collect();
        notes.push(format!(
            "The paper's Diebold-Mariano variance was not positive, so Bartlett weights were used, for {}.",
            named.join("; ")
        ));
    }
    notes
}

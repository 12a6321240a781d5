//! Pairs of methods: Diebold-Mariano tests and the block bootstrap on their CRPS.

use crate::settings::DmBasis;
use crate::study::Run;
use crate::verify::bootstrap;
use crate::verify::diebold_mariano::{self, Test};

shown! {
    pub(crate) struct Significance {
        pub ids: Vec<String>,
        /// The statistic that the settings prefer.
        pub basis: DmBasis,
        pub block_length: usize,
        /// `pairs[first][second]`; negative statistics and high shares favour `first`.
        pub pairs: Vec<Vec<Pair>>,
        pub notes: Vec<String>,
    }

    /// All none on the diagonal, and for identical scores.
    pub(crate) struct Pair {
        pub dm: Option<f64>,
        pub p_value: Option<f64>,
        pub dm_cases: Option<f64>,
        pub p_value_cases: Option<f64>,
        pub bootstrap_share: Option<f64>,
    }
}

/// A run's scored cases, grouped by date.
pub(crate) struct Sample<'a> {
    run: &'a Run,
    /// Each case's day and station.
    keys: Vec<(i32, u32)>,
    pub days: Vec<i32>,
    /// Cases per date.
    pub counts: Vec<f64>,
    pub block_length: usize,
}

impl<'a> Sample<'a> {
    pub fn new(run: &'a Run) -> Self {
        let keys: Vec<_> =
            run.scored_cases().map(|case| (run.dataset.days[case].0, run.dataset.stations[case])).collect();
        let (days, counts): (Vec<_>, _) =
            keys.chunk_by(|a, b| a.0 == b.0).map(|date| (date[0].0, date.len() as f64)).unzip();
        let block_length = bootstrap::block_length(run.plan.settings.block_length as usize, days.len());
        Self { run, keys, days, counts, block_length }
    }

    pub fn crps(&self, method: usize) -> Vec<f64> {
        self.run.verified(method).map(|verified| verified.crps).collect()
    }

    /// From one value per case to one sum per date.
    pub fn daily_sums(&self, values: &[f64]) -> Vec<f64> {
        let mut values = values.iter();
        self.counts.iter().map(|&count| values.by_ref().take(count as usize).sum()).collect()
    }

    pub fn interval(&self, above: &[f64], below: &[f64]) -> Option<[f64; 2]> {
        bootstrap::ratio_interval(above, below, self.block_length, self.run.plan.settings.seed)
    }

    pub fn test(&self, differences: &[f64], basis: DmBasis) -> Option<Test> {
        if basis == DmBasis::Cases {
            return diebold_mariano::test(differences, &self.keys, self.run.plan.lag);
        }
        let means: Vec<f64> =
            self.daily_sums(differences).iter().zip(&self.counts).map(|(sum, count)| sum / count).collect();
        diebold_mariano::test(&means, &self.days.iter().map(|&day| (day, 0)).collect::<Vec<_>>(), self.run.plan.lag)
    }

    pub fn basis(&self) -> DmBasis {
        self.run.plan.settings.dm.unwrap_or(DmBasis::Dates)
    }
}

/// Case by case. What differs by rounding alone counts as identical.
pub(crate) fn differences(first: &[f64], second: &[f64]) -> Vec<f64> {
    first.iter().zip(second).map(|(a, b)| if (a - b).abs() <= 1e-12 * a { 0.0 } else { a - b }).collect()
}

pub(crate) fn significance(run: &Run) -> Significance {
    let (sample, methods) = (Sample::new(run), run.finished());
    let scores: Vec<Vec<f64>> = methods.iter().map(|&method| sample.crps(method)).collect();
    let none = Pair { dm: None, p_value: None, dm_cases: None, p_value_cases: None, bootstrap_share: None };
    let (mut pairs, mut tapered) = (vec![vec![none; methods.len()]; methods.len()], Vec::new());
    for (i, j) in (0..methods.len()).flat_map(|i| (i + 1..methods.len()).map(move |j| (i, j))) {
        let differences = differences(&scores[i], &scores[j]);
        let [dates, cases] = [DmBasis::Dates, DmBasis::Cases].map(|basis| sample.test(&differences, basis));
        if dates.iter().chain(&cases).any(|test| test.uses_bartlett) {
            tapered.push(format!("{} and {}", run.id(methods[i]), run.id(methods[j])));
        }
        let (sums, differ) = (sample.daily_sums(&differences), differences.iter().any(|&difference| difference != 0.0));
        [pairs[i][j], pairs[j][i]] = [1.0, -1.0].map(|sign| Pair {
            dm: dates.map(|test| sign * test.statistic),
            p_value: dates.map(|test| test.p_value()),
            dm_cases: cases.map(|test| sign * test.statistic),
            p_value_cases: cases.map(|test| test.p_value()),
            bootstrap_share: differ.then(|| {
                bootstrap::negative_share(&sums.iter().map(|sum| sign * sum).collect::<Vec<_>>(), sample.block_length)
            }),
        });
    }
    let (mut notes, wanted, dates) = (Vec::new(), run.plan.settings.block_length as usize, sample.days.len());
    if sample.block_length != wanted && dates > 0 {
        notes.push(format!(
            "Bootstrap blocks hold {} dates, since {dates} do not fill two blocks of {wanted}.",
            sample.block_length
        ));
    }
    if !tapered.is_empty() {
        notes.push(format!(
            "The Diebold-Mariano variance was not positive, so Bartlett weights were used, for {}.",
            tapered.join("; ")
        ));
    }
    let ids = methods.iter().map(|&method| run.id(method)).collect();
    Significance { ids, basis: sample.basis(), block_length: sample.block_length, pairs, notes }
}

//! Measures how alike two series of values are, by size and by rank correlation. NaN is a missing value throughout.

use crate::math::CompactSort;
use crate::math::sample::mean;
use std::collections::BTreeMap;

/// Packing can leave an amount slightly negative, but not as low as this.
const LOWEST_AMOUNT: f64 = -0.1;
/// The unexplained share has this floor, so that its ratios and its logarithm stay finite.
const LEAST_UNEXPLAINED: f64 = 1e-3;
/// Correlations are capped at this, since Fisher's transformation of 1 is infinite.
const LARGEST_CORRELATION: f64 = 0.999;

/// The mean of the values that are not missing, or NaN if all are.
pub(super) fn mean_of_present(values: &[f64]) -> f64 {
    let present = values.iter().filter(|value| !value.is_nan());
    present.clone().sum::<f64>() / present.count() as f64
}

/// Two series, reduced to the positions at which both have a value.
pub(super) struct Pairs {
    pub first: Vec<f64>,
    pub second: Vec<f64>,
    stations: Vec<u32>,
}

/// The mean of a sample, and the mean absolute deviation from it.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub level: f64,
    pub variation: f64,
}

impl Size {
    pub fn of(values: &[f64]) -> Self {
        let level = mean(values.iter().copied());
        Self { level, variation: mean(values.iter().map(|value| (value - level).abs())) }
    }
}

impl Pairs {
    pub fn new(first: &[f64], second: &[f64]) -> Self {
        Self::at_stations(first.iter().zip(second).map(|(&first, &second)| (0, first, second)))
    }

    pub fn at_stations(values: impl Iterator<Item = (u32, f64, f64)>) -> Self {
        let mut pairs = Self { first: Vec::new(), second: Vec::new(), stations: Vec::new() };
        for (station, first, second) in values.filter(|(_, first, second)| !first.is_nan() && !second.is_nan()) {
            pairs.stations.push(station);
            pairs.first.push(first);
            pairs.second.push(second);
        }
        pairs
    }

    pub fn len(&self) -> usize {
        self.first.len()
    }

    pub fn mean_distance(&self) -> f64 {
        mean(self.first.iter().zip(&self.second).map(|(first, second)| (first - second).abs()))
    }

    /// The share of the unequal pairs in which the usually larger series is the larger.
    pub fn one_sidedness(&self) -> f64 {
        let count =
            |test: fn(&f64, &f64) -> bool| self.first.iter().zip(&self.second).filter(|(a, b)| test(a, b)).count();
        let (above, below) = (count(f64::gt), count(f64::lt));
        above.max(below) as f64 / (above + below).max(1) as f64
    }

    /// Spearman's correlation within stations. Ranks keep a stray missing-value marker from deciding it, and removing
    /// each station's mean keeps the stations' climates from doing so.
    pub fn correlation(&self) -> Correlation {
        // Where one series is dry, the order of the other's drizzle means nothing.
        let dry = |values: &[f64]| values.iter().filter(|&&value| value == 0.0).count();
        let is_amount =
            [&self.first, &self.second].iter().all(|values| values.iter().all(|&value| value > LOWEST_AMOUNT));
        let tied = if is_amount { dry(&self.first).max(dry(&self.second)) } else { 0 };
        let (first, second) = (self.anomalies(&self.first, tied), self.anomalies(&self.second, tied));
        let product = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let scale = (product(&first, &first) * product(&second, &second)).sqrt();
        let mut stations = self.stations.clone();
        stations.compact_sort();
        stations.dedup();
        let value = if scale > 0.0 { product(&first, &second) / scale } else { 0.0 };
        Correlation { value, pairs: self.len() + 1 - stations.len().max(1) }
    }

    /// Each value's rank minus the mean rank at its station. The lowest `tied` values share one rank.
    fn anomalies(&self, values: &[f64], tied: usize) -> Vec<f64> {
        let tied = tied as f64;
        let ranks: Vec<f64> =
            ranks(values).into_iter().map(|rank| if rank < tied { tied / 2.0 } else { rank }).collect();
        let mut totals: BTreeMap<u32, (f64, f64)> = BTreeMap::new();
        for (&station, rank) in self.stations.iter().zip(&ranks) {
            let (sum, count) = totals.entry(station).or_default();
            (*sum, *count) = (*sum + rank, *count + 1.0);
        }
        self.stations.iter().zip(ranks).map(|(station, rank)| rank - totals[station].0 / totals[station].1).collect()
    }
}

/// The rank of each value. Tied values share the mean of their ranks.
fn ranks(values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.compact_sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let (mut ranks, mut below) = (vec![0.0; values.len()], 0);
    for tied in order.chunk_by(|&a, &b| values[a] == values[b]) {
        tied.iter().for_each(|&index| ranks[index] = below as f64 + tied.len() as f64 / 2.0);
        below += tied.len();
    }
    ranks
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Correlation {
    /// The coefficient, which is 0 if either series is constant.
    pub value: f64,
    /// The number of pairs, less one for each station after the first, whose mean was removed too.
    pub pairs: usize,
}

impl Correlation {
    /// The share of one series' variance that the other does not explain.
    pub fn unexplained(self) -> f64 {
        (1.0 - self.value.max(0.0).powi(2)).max(LEAST_UNEXPLAINED)
    }

    /// The number of standard errors by which this correlation exceeds `other`, after Fisher's transformation.
    pub fn standard_errors_above(self, other: f64) -> f64 {
        let transformed = |value: f64| libm::atanh(value.clamp(-LARGEST_CORRELATION, LARGEST_CORRELATION));
        (transformed(self.value) - transformed(other)) * (self.pairs.saturating_sub(3) as f64).sqrt()
    }
}

#[test]
fn the_correlation_is_spearmans_within_stations() {
    // The ranks differ by 0, 1, 1, 1 and 1, so the textbook's formula gives 1 - 6 * 4 / (5 * 24).
    let pairs = Pairs::new(&[1.0, 2.0, 3.0, 4.0, 900.0, f64::NAN], &[0.1, 0.5, 0.3, 9.0, 8.0, 1.0]);
    assert!((pairs.correlation().value - 0.8).abs() < 1e-12);
    let opposed = [(0, 1.0, 2.0), (0, 2.0, 1.0), (1, 11.0, 12.0), (1, 12.0, 11.0)];
    assert_eq!(Pairs::at_stations(opposed.into_iter()).correlation().value, -1.0);
}

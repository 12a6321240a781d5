//! Summaries of a sample.

/// A position this close to an order statistic counts as lying on it.
const POSITION_TOLERANCE: f64 = 1e-9;

/// The mean, which is zero for an empty sample.
pub(crate) fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / f64::max(count, 1.0)
}

/// The mean of a slice. It is quicker than [`mean`], and rounds differently.
pub(crate) fn average(values: &[f64]) -> f64 {
    super::sum(values) / values.len().max(1) as f64
}

/// The covariance, with divisor n.
pub(crate) fn covariance(first: &[f64], second: &[f64]) -> f64 {
    let (a, b) = (average(first), average(second));
    first.iter().zip(second).fold(0.0, |sum, (x, y)| sum + (x - a) * (y - b)) / first.len().max(1) as f64
}

/// The smallest positive value, or 1 if there is none.
pub(crate) fn smallest_positive(values: &[f64]) -> f64 {
    values.iter().copied().filter(|&value| value > 0.0).reduce(f64::min).unwrap_or(1.0)
}

pub(crate) fn sorted(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    // The bits sort more quickly as integers, once they are flipped into the order of `total_cmp`. Flipping again
    // restores them.
    let flipped = |bits: i64| bits ^ ((bits >> 63) as u64 >> 1) as i64;
    let mut keys: Vec<i64> = values.into_iter().map(|value| flipped(value.to_bits() as i64)).collect();
    keys.sort_unstable();
    keys.into_iter().map(|key| f64::from_bits(flipped(key) as u64)).collect()
}

/// Interpolates between order statistics, the k-th of n standing at k/(n + 1). The sample must not be empty.
pub(crate) fn quantile(sorted: &[f64], p: f64) -> f64 {
    quantile_of(sorted.len(), |k| sorted[k], p)
}

/// For each value of a sorted sample of two or more, the quantile of the others.
pub(crate) fn quantiles_of_others(sorted: &[f64], p: f64) -> impl Iterator<Item = f64> {
    (0..sorted.len()).map(move |own| quantile_of(sorted.len() - 1, |k| sorted[k + usize::from(k >= own)], p))
}

fn quantile_of(count: usize, sorted: impl Fn(usize) -> f64, p: f64) -> f64 {
    let position = (p * (count + 1) as f64 - 1.0).clamp(0.0, (count - 1) as f64);
    // Rounding must not move a quantile off its order statistic, or a tied observation falls outside an interval.
    let below = (position + POSITION_TOLERANCE) as usize;
    let share = position - below as f64;
    if share < POSITION_TOLERANCE { sorted(below) } else { sorted(below) + share * (sorted(below + 1) - sorted(below)) }
}

/// The mean of |x − x′| over all ordered pairs, each value with itself included.
pub(crate) fn mean_difference(sorted: &[f64]) -> f64 {
    let count = sorted.len() as f64;
    let gaps = sorted.windows(2).zip(1..).map(|(pair, k)| (pair[1] - pair[0]) * f64::from(k) * (count - f64::from(k)));
    2.0 * (0.0 + gaps.sum::<f64>()) / (count * count)
}

/// The number of independent draws that a chain is worth, by Geyer's initial positive sequence.
pub(crate) fn effective_size(chain: &[f64]) -> f64 {
    let (count, centre) = (chain.len() as f64, mean(chain.iter().copied()));
    let lagged = |lag: usize| chain.iter().zip(&chain[lag..]).map(|(a, b)| (a - centre) * (b - centre)).sum::<f64>();
    if chain.iter().all(|&draw| draw == chain[0]) {
        return 1.0;
    }
    let pairs = (0..chain.len() / 2).map(|pair| lagged(2 * pair) + lagged(2 * pair + 1));
    let positive_sum: f64 = pairs.take_while(|&sum| sum > 0.0).sum();
    let autocorrelation_time = 2.0 * positive_sum / lagged(0) - 1.0;
    count / autocorrelation_time.max(1.0)
}

/// A round number that about a tenth of the values exceed. Those that are NaN do not count.
pub(crate) fn round_upper_decile(values: &[f64]) -> f64 {
    let stride = values.len() / 20_000 + 1;
    let values = sorted(values.iter().step_by(stride).copied().filter(|value| !value.is_nan()));
    if values.is_empty() {
        return 0.0;
    }
    let [low, high] = [0.1, 0.9].map(|p| quantile(&values, p));
    if low == high {
        return high;
    }
    let digits = libm::exp10(-libm::log10(0.5 * (high - low)).floor());
    (high * digits).round() / digits
}

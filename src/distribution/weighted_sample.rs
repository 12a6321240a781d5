//! A distribution that is a list of values, each with its weight.

pub(crate) struct WeightedSample {
    /// The values are sorted, and there is at least one.
    values: Vec<f64>,
    /// The CDF below the first value, and then at each.
    levels: Vec<f64>,
}

impl WeightedSample {
    /// Takes pairs of a value and a positive weight. The weights may have any total.
    pub fn new(mut weighted: Vec<(f64, f64)>) -> Self {
        weighted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        Self::of_sorted(weighted)
    }

    /// Takes such pairs in rising order of their values.
    pub fn of_sorted(weighted: Vec<(f64, f64)>) -> Self {
        let mut levels = Vec::with_capacity(weighted.len() + 1);
        levels.push(0.0);
        let mut total = 0.0;
        for (_, weight) in &weighted {
            total += weight;
            levels.push(total);
        }
        levels.iter_mut().for_each(|level| *level /= total);
        Self { values: weighted.into_iter().map(|(value, _)| value).collect(), levels }
    }

    /// The CDF just below x, and at x.
    pub fn jump(&self, x: f64) -> [f64; 2] {
        let counts =
            [self.values.partition_point(|&value| value < x), self.values.partition_point(|&value| value <= x)];
        counts.map(|count| self.levels[count])
    }

    /// The least value at which the CDF reaches p.
    pub fn quantile(&self, p: f64) -> f64 {
        self.values[self.levels[1..].partition_point(|&level| level < p).min(self.values.len() - 1)]
    }

    /// E|X − y|.
    pub fn mean_distance(&self, y: f64) -> f64 {
        self.values
            .iter()
            .zip(self.levels.windows(2))
            .map(|(value, step)| (step[1] - step[0]) * (value - y).abs())
            .sum()
    }

    /// The part of the CRPS integral that lies above a threshold.
    pub fn crps_above(&self, threshold: f64, y: f64) -> f64 {
        let y = y.max(threshold);
        let of_value = |(value, step): (&f64, &[f64])| {
            let (value, middle) = (value.max(threshold), 0.5 * (step[0] + step[1]));
            // The CRPS is twice the pinball loss, averaged over all levels.
            2.0 * (step[1] - step[0]) * (f64::from(y < value) - middle) * (value - y)
        };
        0.0 + self.values.iter().zip(self.levels.windows(2)).map(of_value).sum::<f64>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::distribution::tests::assert_close;

    const PAIRS: [(f64, f64); 5] = [(2.5, 3.0), (0.0, 1.0), (7.0, 0.5), (0.0, 1.5), (1.2, 4.0)];

    #[test]
    fn the_crps_is_the_mean_error_less_half_the_mean_difference() {
        for (threshold, y) in [(f64::NEG_INFINITY, 1.9), (f64::NEG_INFINITY, -3.0), (2.0, 1.0), (2.0, 9.0)] {
            let distance = |from: f64| {
                PAIRS
                    .iter()
                    .map(|(x, weight)| weight / 10.0 * (x.max(threshold) - from.max(threshold)).abs())
                    .sum::<f64>()
            };
            let difference: f64 = PAIRS.iter().map(|(x, weight)| weight / 10.0 * distance(*x)).sum();
            let found = WeightedSample::new(PAIRS.into()).crps_above(threshold, y);
            assert_close(found, distance(y) - 0.5 * difference, 1e-14, y);
        }
    }

    #[test]
    fn equal_values_make_one_jump() {
        let sample = WeightedSample::new(PAIRS.into());
        assert_eq!([sample.jump(0.0), sample.jump(2.0), sample.jump(7.0)], [[0.0, 0.25], [0.65; 2], [0.95, 1.0]]);
        assert_eq!([0.01, 0.25, 0.26, 0.999].map(|p| sample.quantile(p)), [0.0, 0.0, 1.2, 7.0]);
    }
}

//! Intervals and tests for a mean over cases, when stations share their weather and errors persist.
//!
//! Cases are summed by date, and that series is projected on its slowest cosines. The projections are nearly
//! independent and vary as the mean does, so their mean square is its variance, and Student's t follows.

use crate::math::dot;
use crate::math::sample::mean;
use statrs::distribution::{ContinuousCDF, StudentsT};
use std::f64::consts::{PI, SQRT_2};

/// The significance level of every test. Intervals cover the truth with a chance of one minus this.
pub(crate) const LEVEL: f64 = 0.05;
/// Each cosine must stand for this many lead times, or overlapping forecasts would damp it.
const LEADS_PER_COSINE: f64 = 3.0;
/// A period that missed the worst errors has a low mean score and also seems steady. On simulated CRPS, reaching this
/// much further up makes an interval fail about equally often on both sides.
const UPWARD_STRETCH: f64 = 1.2;
/// Values count as constant if their standard error is at most this share of their mean, which rounding alone can
/// cause.
const LEAST_RELATIVE_ERROR: f64 = 1e-12;

/// The dates of a list of cases. Gaps are closed up: dates that lie apart are less alike, which does no harm.
pub(crate) struct Period {
    pub days: Vec<i32>,
    /// The number of cases on each date.
    pub counts: Vec<f64>,
    /// The mean number of dates within one lead time.
    pub overlap: f64,
    /// The number of cosines, which is also the degrees of freedom of Student's t.
    degrees: usize,
    /// The two-sided critical value of Student's t at [`LEVEL`].
    critical: f64,
    /// The slowest cosine at each date. It makes half a turn over all cases, so a date with more cases spans more of
    /// it.
    slowest: Vec<f64>,
}

/// A mean with its uncertainty.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    pub mean: f64,
    standard_error: f64,
    degrees: usize,
    critical: f64,
}

impl Period {
    /// Builds the period from each case's day, in rising order, for forecasts issued `lag` days ahead.
    pub fn new(case_days: &[i32], lag: i32) -> Self {
        let (days, counts): (Vec<i32>, Vec<f64>) =
            case_days.chunk_by(i32::eq).map(|date| (date[0], date.len() as f64)).unzip();
        let within_lead = |(date, day): (usize, &i32)| days[date..].partition_point(|&later| later < day + lag) as f64;
        let overlap = mean(days.iter().enumerate().map(within_lead)).max(1.0);
        let degrees = degrees_of_freedom(&counts, overlap);
        let critical = students_t(degrees).inverse_cdf(1.0 - 0.5 * LEVEL);
        let mut cases_before = 0.0;
        let at_date = |count: &f64| {
            cases_before += count;
            libm::cos(PI * (cases_before - 0.5 * count) / case_days.len() as f64)
        };
        Self { slowest: counts.iter().map(at_date).collect(), days, counts, overlap, degrees, critical }
    }

    /// Whether there are enough dates for intervals and tests.
    pub fn is_long_enough(&self) -> bool {
        self.degrees > 0
    }

    /// Sums one value per case into one sum per date.
    pub fn daily_sums(&self, values: &[f64]) -> Vec<f64> {
        let mut values = values.iter();
        self.counts.iter().map(|&count| values.by_ref().take(count as usize).sum()).collect()
    }

    /// Estimates the mean of one value per case. Returns `None` if the dates are too few, or the values do not vary.
    pub fn estimate(&self, values: &[f64]) -> Option<Estimate> {
        let (centre, projections) = self.project(values);
        let standard_error = mean_product(&projections, &projections).sqrt();
        let estimate = Estimate { mean: centre, standard_error, degrees: self.degrees, critical: self.critical };
        (standard_error > LEAST_RELATIVE_ERROR * centre.abs()).then_some(estimate)
    }

    /// Fieller's interval for the ratio of two means: the ratios r at which `above` − r · `below` does not differ from
    /// zero. So it excludes 1 exactly when their difference is significant. Returns `None` if the interval is
    /// unbounded, or the dates are too few.
    pub fn ratio_interval(&self, above: &[f64], below: &[f64]) -> Option<[f64; 2]> {
        let [above, below] = [above, below].map(|values| self.project(values));
        let term = |(a, of_a): &(f64, Vec<f64>), (b, of_b): &(f64, Vec<f64>)| {
            a * b - self.critical * self.critical * mean_product(of_a, of_b)
        };
        let (square, linear, constant) = (term(&below, &below), term(&above, &below), term(&above, &above));
        let sqrt_discriminant = (linear * linear - square * constant).max(0.0).sqrt();
        (self.is_long_enough() && square > 0.0)
            .then(|| [(linear - sqrt_discriminant) / square, (linear + sqrt_discriminant) / square])
    }

    /// Returns the mean, and the projections on each cosine of the dates' departures from it.
    fn project(&self, values: &[f64]) -> (f64, Vec<f64>) {
        let centre = mean(values.iter().copied());
        let sums = self.daily_sums(values);
        let departures: Vec<f64> = sums.iter().zip(&self.counts).map(|(sum, count)| sum - centre * count).collect();
        let (mut previous, mut cosine) = (vec![1.0; departures.len()], self.slowest.clone());
        let mut projections = Vec::new();
        for _ in 0..self.degrees {
            projections.push(SQRT_2 * dot(&departures, &cosine) / values.len() as f64);
            // cos((k + 1)θ) = 2 cos θ cos kθ − cos((k − 1)θ)
            for ((previous, cosine), slowest) in previous.iter_mut().zip(&mut cosine).zip(&self.slowest) {
                (*previous, *cosine) = (*cosine, 2.0 * slowest * *cosine - *previous);
            }
        }
        (centre, projections)
    }
}

/// Chooses the number of cosines. More of them give a shorter interval, but the faster ones miss errors that persist.
fn degrees_of_freedom(counts: &[f64], overlap: f64) -> usize {
    // Where a few dates hold most cases, the period is worth fewer dates.
    let cases: f64 = counts.iter().sum();
    let dates = cases * cases / counts.iter().map(|count| count * count).sum::<f64>().max(1.0);
    (libm::cbrt(dates * dates) / 3.0).round().min(dates / (LEADS_PER_COSINE * overlap)) as usize
}

fn students_t(degrees: usize) -> StudentsT {
    StudentsT::new(0.0, 1.0, degrees.max(1) as f64).expect("the scale and the degrees of freedom are positive")
}

fn mean_product(first: &[f64], second: &[f64]) -> f64 {
    mean(first.iter().zip(second).map(|(a, b)| a * b))
}

impl Estimate {
    pub fn statistic(&self) -> f64 {
        self.mean / self.standard_error
    }

    /// The two-sided p-value for the hypothesis that the true mean is zero.
    pub fn p_value(&self) -> f64 {
        2.0 * students_t(self.degrees).sf(self.statistic().abs())
    }

    /// The confidence interval, which excludes zero exactly when the p-value is below [`LEVEL`].
    pub fn interval(&self) -> [f64; 2] {
        [-1.0, 1.0].map(|side| self.mean + side * self.critical * self.standard_error)
    }

    /// The interval for a mean of scores or absolute errors. These are positive and skewed, so it is built on the log
    /// scale.
    pub fn log_scale_interval(&self) -> [f64; 2] {
        [-1.0, UPWARD_STRETCH].map(|side| self.mean * libm::exp(side * self.critical * self.standard_error / self.mean))
    }
}

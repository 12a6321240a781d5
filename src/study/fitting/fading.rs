//! The weights of `auto`: a linear pool that learns from all it has seen, with a fading memory.

use super::FitJob;
use crate::math::exp;
use crate::methods::pool::{PoolFit, best_pool};
use std::f64::consts::LN_2;
use std::ops::Range;

/// The days after which a case counts half as much.
const HALF_LIFE: f64 = 90.0;
/// How many cases' worth of CRPS it costs to put all weight on one component.
const CAUTION: f64 = 2.0;

pub(super) struct Fading {
    components: usize,
    dates: Vec<Date>,
}

struct Date {
    day: i32,
    /// Among the rows that it learns from.
    cases: Range<usize>,
    sums: Vec<f64>,
}

impl Fading {
    pub fn new(job: &FitJob, rows: &[usize]) -> Self {
        let mut end = 0;
        let date = |same: &[usize]| {
            let mut sums = vec![0.0; job.terms_of(same[0]).len()];
            for &row in same {
                sums.iter_mut().zip(job.terms_of(row)).for_each(|(sum, &term)| *sum += f64::from(term));
            }
            end += same.len();
            Date { day: job.days[same[0]].0, cases: end - same.len()..end, sums }
        };
        let dates = rows.chunk_by(|&a, &b| job.days[a] == job.days[b]).map(date).collect();
        Self { components: job.stage.components().len(), dates }
    }

    pub fn fit(&self, window: Range<usize>, today: i32) -> PoolFit {
        let (mut sums, mut count) = (vec![0.0; self.components * (self.components + 1) / 2], 0.0);
        for date in self.dates.iter().filter(|date| window.contains(&date.cases.start)) {
            let worth = exp(f64::from(date.day - today) * LN_2 / HALF_LIFE);
            sums.iter_mut().zip(&date.sums).for_each(|(sum, own)| *sum += worth * own);
            count += worth * date.cases.len() as f64;
        }
        best_pool(self.components, &sums, count, CAUTION)
    }
}

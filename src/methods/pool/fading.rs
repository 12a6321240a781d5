//! The weights of `auto`: a linear pool that learns from all it has seen, with a fading memory.

use super::fit::AMPLE;
use super::linear::best_pool;
use crate::distribution::Blend;
use crate::math::exp;
use crate::methods::training::{Estimator, Learner, Summary, Target, TrainingData, TrainingSet};
use serde::{Deserialize, Serialize};
use std::f64::consts::LN_2;
use std::ops::Range;

/// The days after which a case counts half as much.
const HALF_LIFE: f64 = 90.0;
/// How many cases' worth of CRPS it costs to put all weight on one component.
const CAUTION: f64 = 2.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct FadingPool;

struct FadingLearner<'a> {
    data: &'a TrainingData,
    rows: &'a [usize],
    dates: Vec<Date>,
}

/// The sums of one date's terms, which all fade alike.
struct Date {
    day: i32,
    /// The positions of its cases among the learner's rows.
    cases: Range<usize>,
    sums: Vec<f64>,
}

impl Estimator for FadingPool {
    type Model = Blend;

    fn learner<'a>(&'a self, data: &'a TrainingData, _: TrainingSet, rows: &'a [usize]) -> impl Learner<Model = Blend> {
        let days = &data.cases.days;
        let mut dates = Vec::new();
        let mut start = 0;
        for same_day in rows.chunk_by(|&a, &b| days[a] == days[b]) {
            let mut sums = vec![0.0; data.terms_of(same_day[0]).len()];
            for &row in same_day {
                sums.iter_mut().zip(data.terms_of(row)).for_each(|(sum, &term)| *sum += f64::from(term));
            }
            dates.push(Date { day: days[same_day[0]].0, cases: start..start + same_day.len(), sums });
            start += same_day.len();
        }
        FadingLearner { data, rows, dates }
    }
}

impl Learner for FadingLearner<'_> {
    type Model = Blend;

    fn is_ample(&self, window: Range<usize>) -> bool {
        self.data.holds(&self.rows[window], AMPLE)
    }

    fn fit(&mut self, window: Range<usize>, target: &Target, _: Option<Blend>) -> (Blend, Summary) {
        let components = self.data.sources.len();
        let mut sums = vec![0.0; components * (components + 1) / 2];
        let mut count = 0.0;
        for date in self.dates.iter().filter(|date| window.contains(&date.cases.start)) {
            let weight = exp(f64::from(date.day - target.day.0) * LN_2 / HALF_LIFE);
            sums.iter_mut().zip(&date.sums).for_each(|(sum, own)| *sum += weight * own);
            count += weight * date.cases.len() as f64;
        }
        best_pool(components, &sums, count, CAUTION).into_model(self.data, true)
    }
}

//! The weights of `auto`: a linear pool that learns from all it has seen, with a fading memory.

use super::fit::AMPLE;
use super::linear::{Sums, best_pool, width};
use crate::data::Day;
use crate::distribution::{Blend, Gaps};
use crate::methods::features::fading_weights;
use crate::methods::training::{Estimator, Learner, Summary, Target, TrainingData, TrainingSet};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The days after which a case counts half as much.
const HALF_LIFE: f64 = 90.0;
/// How many cases' worth of CRPS it costs to put all weight on one component, at the least.
const CAUTION: f64 = 2.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct FadingPool;

struct FadingLearner<'a> {
    data: &'a TrainingData,
    rows: &'a [usize],
    dates: Vec<Date>,
}

/// The sums of one date's terms, which all fade alike. The components of `auto` have no gaps.
struct Date {
    day: Day,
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
            let mut sums = vec![0.0; width(data.sources.len())];
            for &row in same_day {
                sums.iter_mut().zip(data.terms_of(row).0).for_each(|(sum, &term)| *sum += f64::from(term));
            }
            dates.push(Date { day: days[same_day[0]], cases: start..start + same_day.len(), sums });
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
        let mut sums = Sums::new(self.data.sources.len());
        let mut count = 0.0;
        let dates: Vec<&Date> = self.dates.iter().filter(|date| window.contains(&date.cases.start)).collect();
        let weights = fading_weights(&Vec::from_iter(dates.iter().map(|date| date.day)), target.day, HALF_LIFE);
        for (date, weight) in dates.into_iter().zip(weights) {
            sums.add(Gaps::NONE, date.sums.iter().map(|own| weight * own));
            count += weight * date.cases.len() as f64;
        }
        // Errors persist over the lead time, so a long one makes each case tell less.
        let caution = CAUTION.max(self.data.rules.lag.into());
        best_pool(&sums, count, caution).into_model(self.data, true)
    }
}

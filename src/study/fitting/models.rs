//! Learners for the methods that learn from covariates.

use super::{FitJob, Learner, Learners, Target};
use crate::distribution::Blend;
use crate::distribution::StoredDistribution;
use crate::math::random::{Stream, tag};
use crate::math::sample::{covariance, mean};
use crate::methods::bma::Bma;
use crate::methods::covariates::{Cases, Cautious, Model, Summary};
use crate::methods::emos::Status;
use crate::methods::forest::Forest;
use crate::methods::seasonal::Seasonal;
use crate::settings::Method;
use crate::study::fitted::Outcome;
use crate::study::stage::Learning;
use std::ops::Range;

/// A narrower set than the region needs this many cases, and this many of them between the bounds.
const AMPLE: [usize; 2] = [40, 10];
/// With fewer, a cautious forecast stands in.
const FEWEST: [usize; 2] = [12, 3];

struct Student<'a> {
    cases: Cases<'a>,
    rows: Vec<usize>,
    model: Box<dyn Model + 'a>,
    /// Present while the last window could not be fitted.
    stand_in: Option<Cautious>,
    /// The seed, and a tag for the set.
    chance: (u32, u64),
}

fn model(method: Method, cases: Cases<'_>) -> Box<dyn Model + '_> {
    match method {
        Method::Bma => Box::new(Bma::new(cases)),
        Method::Forest => Box::new(Forest::new(cases)),
        _ => Box::new(Seasonal::new(cases)),
    }
}

pub(super) fn learners<'a>(job: &'a FitJob, learning: &'a Learning) -> Learners<'a> {
    let cases = Cases {
        variable: learning.variable,
        bounds: learning.bounds,
        covariates: &job.covariates,
        days: &job.days,
        stations: &job.stations,
        observations: &job.observations,
    };
    Box::new(move |set, rows| {
        let chance = (learning.seed, tag(&format!("{set:?}")));
        Box::new(Student { cases, rows: rows.to_vec(), model: model(learning.method, cases), stand_in: None, chance })
    })
}

impl Student<'_> {
    fn holds(&self, rows: &[usize], [cases, wet_cases]: [usize; 2]) -> bool {
        let observed: Vec<f64> = rows.iter().map(|&row| self.cases.observations[row]).collect();
        let varies = covariance(&observed, &observed).sqrt() > 1e-9 * mean(observed.iter().copied()).abs();
        varies && self.cases.bounds.holds(observed.into_iter(), cases, wet_cases)
    }
}

impl Learner for Student<'_> {
    fn is_ample(&self, window: Range<usize>) -> bool {
        self.holds(&self.rows[window], AMPLE)
    }

    fn fit(&mut self, window: Range<usize>, target: &Target) -> (Vec<String>, Outcome) {
        let (rows, names, today) = (&self.rows[window], self.model.names(), self.cases.days[target.rows.start]);
        self.stand_in = (!self.holds(rows, FEWEST)).then(|| Cautious::new(self.cases, rows));
        let Summary { values, training_score, status } = match self.stand_in {
            None => self.model.fit(rows, &mut Stream::new(self.chance.0, &[self.chance.1, today.0 as u64])),
            Some(_) => Summary { values: vec![0.0; names.len()], training_score: None, status: Status::Fallback },
        };
        (names, Outcome { status, training_score, values, blend: Blend::linear(vec![1.0]), model: None, chain: None })
    }

    fn distributions(&self, rows: &[usize]) -> Vec<StoredDistribution> {
        match &self.stand_in {
            Some(cautious) => rows.iter().map(|&row| cautious.distribution(self.cases, row)).collect(),
            None => self.model.distributions(rows),
        }
    }
}

//! Learners that fit distributions to the members: one distribution, a joint mixture, or two regimes.

use super::{FitJob, Learner, Learners, Target};
use crate::distribution::Blend;
use crate::distribution::{Family, StoredDistribution};
use crate::math::sample::mean;
use crate::methods::emos::{Design, Emos, EmosFit, Known, Mixture, Model, Options, Switching};
use crate::study::fitted::{Fitted, Outcome, Set};
use crate::study::stage::Form;
use std::ops::Range;
use std::rc::Rc;

enum Fitter {
    Single(Box<Emos>),
    Mixture(Box<Mixture>),
    Switching(Box<Switching>),
}

struct Regression<'a> {
    job: &'a FitJob,
    set: Set,
    /// Per distribution, for all the job's rows.
    designs: Rc<[Design]>,
    fitter: Fitter,
    models: Vec<Model>,
    threshold: Option<f64>,
}

pub(super) fn learners(job: &FitJob, form: Form, options: Options) -> Learners<'_> {
    let families: &[Family] = match &form {
        Form::Single(family) => &[*family],
        Form::Mixture(families) => families,
        Form::Switching { .. } => &Switching::FAMILIES,
    };
    let designs: Rc<[Design]> = families.iter().map(|&family| Design::new(family, &job.predictors[0])).collect();
    Box::new(move |set, rows| {
        let (predictors, observations) = (job.predictors[0].select(rows), job.observations_at(rows));
        let fitter = match form {
            Form::Single(family) => Fitter::Single(Emos::new(family, &predictors, &observations, options).into()),
            Form::Mixture(families) => {
                Fitter::Mixture(Mixture::new(families, &predictors, &observations, options).into())
            }
            Form::Switching { threshold } => {
                Fitter::Switching(Switching::new(predictors, &observations, options, threshold).into())
            }
        };
        Box::new(Regression { job, set, designs: designs.clone(), fitter, models: Vec::new(), threshold: None })
    })
}

impl Regression<'_> {
    /// A single distribution serves narrower sets sooner than two do, and then may have no fit of the region.
    fn separate_fits(&self, target: &Target) -> Known {
        let of_distribution = |fitted: &Fitted| {
            let Outcome { status, training_score, model, .. } = &fitted.fit_of(target.date, self.set)?.outcome;
            Some(EmosFit { model: model.clone()?, training_score: *training_score, status: *status })
        };
        let [first, second] = &self.job.sources[..] else { return None };
        Some([of_distribution(&first[0])?, of_distribution(&second[0])?])
    }
}

impl Learner for Regression<'_> {
    fn is_ample(&self, window: Range<usize>) -> bool {
        match &self.fitter {
            Fitter::Single(fitter) => fitter.is_ample(window),
            Fitter::Mixture(fitter) => fitter.is_ample(window),
            Fitter::Switching(fitter) => fitter.is_ample(window),
        }
    }

    fn fit(&mut self, window: Range<usize>, target: &Target) -> (Vec<String>, Outcome) {
        let hint = mean(self.job.predictors[0].mean[target.rows.clone()].iter().map(|mean| mean.abs()));
        let (mut weights, mut named) = (vec![1.0], Vec::new());
        let known = self.separate_fits(target);
        let (status, training_score);
        (self.models, status, training_score) = match &mut self.fitter {
            Fitter::Single(fitter) => {
                let fit = fitter.fit(window, hint);
                (vec![fit.model], fit.status, fit.training_score)
            }
            Fitter::Mixture(fitter) => {
                let fit = fitter.fit(window, hint, known);
                weights = vec![fit.weight, 1.0 - fit.weight];
                named.push(("weight".to_owned(), fit.weight));
                (fit.models.into(), fit.status, fit.training_score)
            }
            Fitter::Switching(fitter) => {
                let fit = fitter.fit(window, hint, known);
                self.threshold = Some(fit.threshold);
                named.push(("threshold".to_owned(), fit.threshold));
                (fit.models.into(), fit.status, fit.training_score)
            }
        };
        let is_single = self.models.len() == 1;
        for (design, model) in self.designs.iter().zip(&self.models) {
            let prefix = if is_single { String::new() } else { format!("{:?}_", model.family).to_lowercase() };
            named.extend(design.names().map(|name| prefix.clone() + name).zip(model.coefficients.iter().copied()));
        }
        let ((names, values), model) = (named.into_iter().unzip(), is_single.then(|| self.models[0].clone()));
        (names, Outcome { status, training_score, values, blend: Blend::linear(weights), model, chain: None })
    }

    fn distributions(&self, rows: &[usize]) -> Vec<StoredDistribution> {
        let of_row = |&row: &usize| {
            let regime = self.threshold.map(|limit| Switching::regime(limit, self.job.predictors[0].median[row]));
            let used = (0..self.models.len()).filter(move |&k| regime.is_none_or(|regime| regime == k));
            used.map(move |k| self.designs[k].distribution(&self.models[k], row).into())
        };
        rows.iter().flat_map(of_row).collect()
    }
}

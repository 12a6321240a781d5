//! The jobs that a plan needs, the order to take them in, and how each is packed.

use super::calendar::{blocks, overlap};
use super::digest::{Digest, digest};
use super::fitting::{FitJob, Target};
use super::job::{Job, Output, Question, VerifyJob};
use super::plan::Entry;
use super::run::Backtest;
use super::stage::{Kind, Stage};
use super::tables::Tables;
use super::task::{Key, Measure, Task, Work};
use super::terms::TermsJob;
use crate::math::random::{Stream, tag};
use crate::settings::{Role, Space};
use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

impl Backtest {
    pub(super) fn tasks(&self, measure: Measure) -> Vec<Task> {
        match measure {
            Measure::Scores => self.scoring_tasks(),
            _ => self.measured_rows(measure).flat_map(|index| self.verifying_tasks(index, measure)).collect(),
        }
    }

    /// Fits and scores, method by method. Slow methods come last, so that they hold up no others.
    fn scoring_tasks(&self) -> Vec<Task> {
        let mut order: Vec<(usize, &Entry)> = self.plan.entries.iter().enumerate().collect();
        let turn = |entry: &Entry| {
            if entry.method.role() == Role::Reference { 0.0 } else { entry.method.facts().cost.max(1.0) }
        };
        order.sort_by(|(_, a), (_, b)| turn(a).total_cmp(&turn(b)));
        let (mut tasks, mut seen) = (Vec::new(), HashSet::new());
        for (index, entry) in order {
            let earlier = tasks.len();
            if let Some(stage) = &entry.stage {
                self.add_fits(stage, self.plan.wanted.clone(), entry.method.facts().cost, &mut tasks, &mut seen);
            }
            tasks.extend(self.verifying_tasks(index, Measure::Scores));
            tasks[earlier..].iter_mut().for_each(|task| task.turn = turn(entry));
        }
        tasks
    }

    fn verifying_tasks(&self, index: usize, measure: Measure) -> impl Iterator<Item = Task> {
        let (fits, key) = (&self.keys[index].fits, self.keys[index].of(measure));
        let needs = move |block| fits.iter().map(|&fit| (fit, block)).collect();
        blocks(self.plan.dates.clone())
            .map(move |block| self.task((key, block), needs(block), Work::Verify(index, measure), 0.2))
    }

    fn task(&self, key: Key, needs: Vec<Key>, work: Work, cost: f64) -> Task {
        Task { key, address: self.address(key), needs, work, cost, turn: f64::INFINITY }
    }

    fn add_fits(
        &self,
        stage: &Arc<Stage>,
        dates: Range<usize>,
        cost: f64,
        tasks: &mut Vec<Task>,
        seen: &mut HashSet<Key>,
    ) {
        let (calendar, own) = (&self.calendar, digest(stage));
        let own_blocks = blocks(dates.start.max(stage.first_date(calendar))..dates.end);
        let new: Vec<usize> = own_blocks.filter(|&block| seen.insert((own, block))).collect();
        let (Some(&first), Some(&last)) = (new.first(), new.last()) else { return };
        let needed = stage.source_dates(calendar, first).start..stage.source_dates(calendar, last).end;
        let components: Vec<&Arc<Stage>> = stage.components().iter().map(|(_, component)| component).collect();
        for source in components.iter().copied().chain(stage.sources()) {
            self.add_fits(source, needed.clone(), 1.0, tasks, seen);
        }
        let terms = stage.takes_terms().then(|| terms_key(stage));
        for key in blocks(needed).filter_map(|block| Some((terms?, block))).filter(|&key| seen.insert(key)) {
            let needs = components.iter().map(|&component| (digest(component), key.1)).collect();
            tasks.push(self.task(key, needs, Work::Terms(stage.clone()), 0.0));
        }
        let read: Vec<Digest> = stage.sources().into_iter().map(digest).chain(terms).collect();
        tasks.extend(new.into_iter().map(|block| {
            let needed = blocks(stage.source_dates(calendar, block));
            let needs = read.iter().flat_map(|&source| needed.clone().map(move |block| (source, block))).collect();
            self.task((own, block), needs, Work::Fit(stage.clone()), cost)
        }));
    }

    /// Packs a task whose needs are met.
    pub(super) fn job(&self, task: &Task, tables: &mut Tables) -> Job {
        match &task.work {
            Work::Fit(stage) => Job::Fit(self.fit_job(stage, task.key.1, tables)),
            Work::Terms(stage) => Job::Terms(self.terms_job(stage, task.key.1)),
            Work::Verify(index, measure) => Job::Verify(self.verify_job(*index, task.key.1, *measure)),
        }
    }

    fn verify_job(&self, index: usize, block: usize, measure: Measure) -> VerifyJob {
        let source = self.source(index, block);
        let luck = |case: usize| {
            let tags = [self.dataset.days[case].0 as u64, tag(self.station(case))];
            Stream::new(self.plan.settings.seed, &tags).uniform()
        };
        let present = |case: usize| self.dataset.members(case).filter(|member| !member.is_nan()).count();
        let question = match measure {
            Measure::Scores if index >= self.plan.rows => Question::Crps,
            Measure::Scores => {
                Question::Scores { scorer: self.plan.scorer, lucks: source.cases.clone().map(luck).collect() }
            }
            Measure::Exceedance => Question::Exceedance { threshold: self.plan.threshold },
            Measure::Dispersion => Question::Dispersion,
            Measure::Quantiles => Question::Quantiles { counts: source.cases.clone().map(present).collect() },
        };
        VerifyJob { observations: self.dataset.observations[source.cases.clone()].to_vec(), source, question }
    }

    fn terms_job(&self, stage: &Stage, block: usize) -> TermsJob {
        let (dataset, calendar) = (&self.dataset, &self.calendar);
        let cases = calendar.cases(overlap(calendar.block_dates(block), stage.components_ready(calendar)..usize::MAX));
        let fitted = |(_, component): &(String, Arc<Stage>)| self.fitted((digest(component), block)).cloned();
        let observation = |case: usize| match stage.training.is_tamed {
            true => self.screening.tamed(dataset, case + 1)[case],
            false => dataset.observations[case],
        };
        let components = stage.components().iter().filter_map(fitted).collect();
        TermsJob { components, first_case: cases.start, observations: cases.map(observation).collect() }
    }

    fn fit_job(&self, stage: &Arc<Stage>, block: usize, tables: &mut Tables) -> FitJob {
        let (dataset, calendar) = (&self.dataset, &self.calendar);
        let cases = calendar.cases(stage.span(calendar, block));
        let rows = |dates: Range<usize>| {
            let own = calendar.cases(dates);
            own.start - cases.start..own.end - cases.start
        };
        let target =
            |date: usize| Target { date, rows: rows(date..date + 1), training: rows(stage.window(calendar, date)) };
        let source_blocks = |key: Digest| {
            blocks(stage.source_dates(calendar, block)).filter_map(move |block| self.outputs.get(&(key, block)))
        };
        let fitted = |source| {
            let own = |output: &Output| if let Output::Fitted(fitted) = output { Some(fitted.clone()) } else { None };
            source_blocks(digest(source)).filter_map(own).collect()
        };
        let terms = |output: &Output| if let Output::Terms(terms) = output { Some(terms.clone()) } else { None };
        let first_window = stage.window(calendar, stage.dates(calendar, block).start);
        let observations = match stage.training.is_tamed {
            true => self.screening.tamed(dataset, calendar.cases(first_window).end),
            false => &dataset.observations,
        };
        let ensemble_means = match stage.training.space {
            Space::SemiLocal => {
                tables.plain(self, &Vec::from_iter(0..dataset.member_names.len())).mean.slice(cases.clone())
            }
            _ => Default::default(),
        };
        let covariates = match &stage.kind {
            Kind::Model(learning) => tables.covariates(self, learning).slice(cases.clone()),
            _ => Default::default(),
        };
        FitJob {
            stage: stage.clone(),
            first_case: cases.start,
            days: dataset.days[cases.clone()].to_vec(),
            stations: dataset.stations[cases.clone()].to_vec(),
            observations: observations[cases.clone()].to_vec(),
            ensemble_means,
            targets: stage.dates(calendar, block).map(target).collect(),
            predictors: stage.inputs().map(|inputs| tables.predictors(self, inputs).slice(cases.clone())).collect(),
            covariates,
            sources: stage.sources().into_iter().map(fitted).collect(),
            terms: source_blocks(terms_key(stage)).filter(|_| stage.takes_terms()).filter_map(terms).collect(),
        }
    }
}

/// Pools of the same components share their terms.
fn terms_key(stage: &Stage) -> Digest {
    let components: Vec<&Arc<Stage>> = stage.components().iter().map(|(_, component)| component).collect();
    digest(&("terms", components, stage.training.is_tamed))
}

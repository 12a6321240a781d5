//! Packs a task into a job, which holds all that it needs.

use super::backtest::Backtest;
use super::calendar::{blocks, overlap};
use super::digest::digest;
use super::feature_cache::FeatureCache;
use super::job::{Job, Question, VerifyJob};
use super::specification::Specification;
use super::task::{Measure, Task, Work, terms_key};
use crate::data::Shared;
use crate::math::random::{Stream, tag};
use crate::methods::Space;
use crate::methods::features::{FeatureKind, FeatureSet, Features};
use crate::methods::pool::TermsJob;
use crate::methods::training::{Cases, InSample, Source, Target, TrainingData};
use crate::verify::decomposition;
use std::ops::Range;

/// The task's needs must be met.
pub(super) fn job(backtest: &Backtest, task: &Task, cache: &mut FeatureCache) -> Job {
    let (_, block) = task.key;
    match &task.work {
        Work::Fit(fit) => Job::Fit(fit.estimator.clone(), training_data(backtest, fit, block, cache)),
        Work::KeepModels(fit) => Job::KeepModels(fit.estimator.clone(), training_data(backtest, fit, block, cache)),
        Work::Importance(pool) => Job::Importance(training_data(backtest, pool, block, cache)),
        Work::Terms(pool) => Job::Terms(terms_job(backtest, pool, block)),
        Work::Verify(method, measure) => Job::Verify(verify_job(backtest, *method, block, *measure)),
    }
}

fn verify_job(backtest: &Backtest, method: usize, block: usize, measure: Measure) -> VerifyJob {
    let (dataset, plan) = (backtest.dataset(), backtest.plan());
    let source = backtest.source(method, block);
    let cases = source.cases.clone();
    let randomiser = |case: usize| {
        Stream::new(plan.settings.seed, &[dataset.days[case].0 as u64, tag(dataset.station(case))]).uniform()
    };
    let present = |case: usize| dataset.members(case).filter(|member| !member.is_nan()).count();
    let question = match measure {
        Measure::Scores if !plan.is_scored_in_full(method) => Question::Crps,
        Measure::Scores => Question::Scores {
            scorer: plan.scorer,
            randomisers: cases.clone().map(randomiser).collect(),
            levels: plan.score_levels.clone(),
            keeps_quantiles: !plan.settings.quantiles.is_empty(),
        },
        Measure::Exceedance => Question::Exceedance { threshold: plan.threshold },
        Measure::Thresholds => Question::Thresholds(plan.settings.thresholds.clone()),
        Measure::Dispersion => Question::Dispersion,
        Measure::Decomposition => Question::Quantiles { counts: vec![decomposition::LEVELS; cases.len()] },
        Measure::Quantiles => Question::Quantiles { counts: cases.clone().map(present).collect() },
    };
    VerifyJob { observations: dataset.observations[cases].to_vec(), source, question }
}

fn terms_job(backtest: &Backtest, pool: &Specification, block: usize) -> TermsJob {
    let calendar = backtest.calendar();
    let cases = calendar.cases(overlap(calendar.block_dates(block), pool.components_ready(calendar)..usize::MAX));
    let components = pool.components().filter_map(|component| backtest.block_fits((digest(component), block)));
    TermsJob {
        components: components.cloned().collect(),
        first_case: cases.start,
        observations: cases.map(|case| observations(backtest, pool, case..case + 1, case + 1)[0]).collect(),
    }
}

/// The observations of some cases, as a fit takes them when so many cases are known.
fn observations(backtest: &Backtest, fit: &Specification, cases: Range<usize>, known_cases: usize) -> Vec<f64> {
    let dataset = backtest.dataset();
    let all = match fit.rules.is_winsorised {
        true => backtest.screening_without(fit.hidden).winsorised(dataset, known_cases),
        false => &dataset.observations,
    };
    let mut observations = all[cases.clone()].to_vec();
    if let Some(fold) = fit.hidden {
        fold.hide(&dataset.stations[cases], &mut observations);
    }
    observations
}

fn training_data(backtest: &Backtest, fit: &Specification, block: usize, cache: &mut FeatureCache) -> TrainingData {
    let (dataset, calendar) = (backtest.dataset(), backtest.calendar());
    let cases = calendar.cases(fit.span(calendar, block));
    let mut features = |set: &FeatureSet| cache.get(backtest, set, fit.hidden).slice(cases.clone());

    let rows = |dates: Range<usize>| {
        let own = calendar.cases(dates);
        own.start - cases.start..own.end - cases.start
    };
    let target = |date: usize| Target {
        date,
        day: calendar.days[date],
        rows: rows(date..date + 1),
        training: rows(fit.window(calendar, date)),
    };
    let targets: Vec<Target> = fit.dates(calendar, block).map(target).collect();
    let known_cases = cases.start + targets[0].training.end;

    let all_members =
        || FeatureSet { kind: FeatureKind::Summaries, members: (0..dataset.member_names.len()).collect() };
    let ensemble_means = match fit.rules.space {
        Space::SemiLocal => features(&all_members()).predictors.mean,
        Space::Regional | Space::Local => Shared::default(),
    };

    let source_blocks = blocks(fit.source_dates(calendar, block));
    let mut sources = Vec::new();
    for (id, source) in &fit.sources {
        let key = digest(source);
        let read = source_blocks.clone().filter(|_| fit.reads_sources());
        let blocks = read.filter_map(|block| backtest.block_fits((key, block)).cloned()).collect();
        let asked = if fit.is_in_sample() && source.may_have_gaps() { 0..cases.len() } else { 0..0 };
        let gaps = asked.filter(|row| !source.forecasts(dataset, cases.start + row)).collect();
        sources.push(Source { id: id.clone(), blocks, gaps, in_sample: in_sample(fit, source, &mut features) });
    }
    let terms_key = fit.takes_terms().then(|| terms_key(fit));

    let corrections = fit.sites.as_ref().map(&mut features).unwrap_or_default().corrections;
    let features = Features { corrections, ..fit.features.as_ref().map(features).unwrap_or_default() };
    let is_whole = !fit.may_have_gaps();
    let own_cases = Cases::new(dataset, cases.clone(), features, |case| is_whole || fit.forecasts(dataset, case));
    let mut observations = observations(backtest, fit, cases.clone(), known_cases);
    for rows in own_cases.gaps.chunk_by(|&a, &b| own_cases.days[a] == own_cases.days[b]) {
        if !fit.learns_from_stand_ins(dataset, calendar, calendar.date_of(cases.start + rows[0])) {
            rows.iter().for_each(|&row| observations[row] = f64::NAN);
        }
    }

    TrainingData {
        rules: fit.rules,
        first_case: cases.start,
        cases: own_cases,
        observations,
        ensemble_means,
        targets,
        sources,
        terms: source_blocks.filter_map(|block| backtest.block_terms((terms_key?, block)).cloned()).collect(),
    }
}

/// What a pool needs to apply a component's coefficients, if it does so and the component has them.
fn in_sample(
    pool: &Specification,
    component: &Specification,
    features: impl FnOnce(&FeatureSet) -> Features,
) -> Option<InSample> {
    let emos = component.as_emos().filter(|_| pool.is_in_sample())?;
    Some(InSample {
        family: emos.family,
        predictors: features(component.features.as_ref()?).predictors,
        knows_mean_crps: !emos.options.uses_likelihood && component.rules == pool.rules && !pool.may_have_gaps(),
    })
}

//! The score table.

use super::comparison::Sample;
use super::verdict;
use crate::emos::Status;
use crate::math::sample::mean;
use crate::study::Run;
use crate::verify::Detail;

shown! {
    pub(crate) struct Scores {
        pub rows: Vec<ScoreRow>,
        /// The fair CRPS of the raw ensemble; none for a single member.
        pub fair_crps: Option<f64>,
        /// The probability of the interval behind `coverage` and `width`.
        pub nominal_coverage: f64,
        /// The best method, its gain over the raw ensemble, and which others cannot be told from it.
        pub verdict: String,
        /// Short verification period, fallbacks, fits that did not converge, chains that mixed poorly.
        pub warnings: Vec<String>,
    }

    pub(crate) struct ScoreRow {
        pub id: String,
        pub cases: usize,
        pub crps: f64,
        /// 95% moving-block bootstrap interval.
        pub crps_interval: Option<[f64; 2]>,
        /// 1 − CRPS / raw CRPS.
        pub skill: Option<f64>,
        pub skill_interval: Option<[f64; 2]>,
        /// None for the raw ensemble, and where an observation was given no chance at all.
        pub log_score: Option<f64>,
        /// Mean absolute error of the median.
        pub mae: f64,
        pub coverage: f64,
        pub width: f64,
        pub is_best: bool,
        /// Not significantly worse than the best, allowing for the number of comparisons.
        pub is_tied_with_best: bool,
        pub fallbacks: usize,
        pub unconverged: usize,
    }
}

pub(crate) fn scores(run: &Run) -> Scores {
    let sample = Sample::new(run);
    let methods = if sample.days.is_empty() { Vec::new() } else { run.finished() };
    let crps: Vec<Vec<f64>> = methods.iter().map(|&method| sample.crps(method)).collect();
    let raw = (methods.first() == Some(&0)).then(|| sample.daily_sums(&crps[0]));
    let mut rows: Vec<_> =
        methods.iter().zip(&crps).map(|(&method, crps)| row(run, &sample, method, crps, raw.as_deref())).collect();
    let verdict = verdict::judge(&sample, &crps, &mut rows);
    let fair =
        run.verified(0).map(|case| if let Detail::Raw { fair_crps, .. } = case.detail { fair_crps } else { 0.0 });
    Scores {
        fair_crps: (raw.is_some() && run.dataset.member_names.len() > 1).then(|| mean(fair)),
        nominal_coverage: run.plan.scorer.coverage,
        verdict,
        warnings: verdict::warnings(run, sample.days.len()),
        rows,
    }
}

/// `raw` is the raw ensemble's CRPS, summed per date.
fn row(run: &Run, sample: &Sample, method: usize, crps: &[f64], raw: Option<&[f64]>) -> ScoreRow {
    let sums = sample.daily_sums(crps);
    let raw = raw.filter(|raw| method > 0 && raw.iter().any(|&sum| sum > 0.0));
    let observed =
        || run.cases().zip(run.scores(method)).filter_map(|(case, score)| Some((run.observation(case)?, score)));
    let log_scores = run
        .verified(method)
        .map(|case| if let Detail::Fitted { log_score, .. } = case.detail { log_score } else { f64::NAN });
    let (fallbacks, unconverged) = troubles(run, method);
    ScoreRow {
        id: run.id(method),
        cases: crps.len(),
        crps: mean(crps.iter().copied()),
        crps_interval: sample.interval(&sums, &sample.counts).map(|[low, high]| [low.max(0.0), high]),
        skill: raw.map(|raw| 1.0 - sums.iter().sum::<f64>() / raw.iter().sum::<f64>()),
        skill_interval: raw
            .and_then(|raw| sample.interval(&sums, raw))
            .map(|[low, high]| [1.0 - high, (1.0 - low).min(1.0)]),
        log_score: Some(mean(log_scores)).filter(|score| score.is_finite()),
        mae: mean(observed().map(|(y, score)| (score.quantiles[2] - y).abs())),
        coverage: mean(observed().map(|(y, score)| f64::from(score.interval[0] <= y && y <= score.interval[1]))),
        width: mean(observed().map(|(_, score)| score.interval[1] - score.interval[0])),
        is_best: false,
        is_tied_with_best: false,
        fallbacks,
        unconverged,
    }
}

/// The fits for the common dates that are fallbacks, and those that did not converge.
pub(super) fn troubles(run: &Run, method: usize) -> (usize, usize) {
    let fits = || run.fits(method, run.plan.dates.clone());
    let fallbacks = fits().filter(|(fitted, fit)| fitted.is_fallback(fit)).count();
    (fallbacks, fits().filter(|(_, fit)| fit.outcome.status == Status::Unconverged).count())
}

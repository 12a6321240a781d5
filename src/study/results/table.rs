//! The score table.

use super::comparison::Scored;
use super::doubts::{Doubts, doubts};
use super::patchy::{PatchyModels, patchy_models};
use super::unobserved::{UnobservedScores, unobserved_scores};
use super::verdict::{Verdict, judge};
use super::warnings::{Troubles, warnings};
use crate::math::sample::mean;
use crate::study::Backtest;
use crate::study::scores::Score;

shown! {
    pub(crate) struct Scores {
        pub rows: Vec<ScoreRow>,
        /// The fair CRPS of the raw ensemble; none for a single member.
        pub fair_crps: Option<f64>,
        /// The probability of the interval behind `coverage` and `width`.
        pub nominal_coverage: f64,
        /// The best method, its gain over the raw ensemble and climatology, and which others cannot be told from it.
        pub verdict: String,
        /// Short verification period, fallbacks, fits that did not converge, chains that mixed poorly.
        pub warnings: Vec<String>,
        pub doubts: Option<Doubts>,
pub patchy: Option<PatchyModels>,
    }

    pub(crate) struct ScoreRow {
        pub id: String,
        pub cases: usize,
        pub crps: f64,
        /// Every interval is one of 95%.
        pub crps_interval: Option<[f64; 2]>,
        /// 1 − CRPS / raw CRPS.
        pub skill: Option<f64>,
        pub skill_interval: Option<[f64; 2]>,
        /// 1 − CRPS / CRPS of climatology.
        pub climatology_skill: Option<f64>,
        pub climatology_skill_interval: Option<[f64; 2]>,
        /// There is no log score for the raw ensemble and climatology, nor where an observation was given no chance at all.
        pub log_score: Option<f64>,
        /// Mean absolute error of the median.
        pub mae: f64,
        /// Twice the mean quantile loss.
        pub quantile_score: f64,
        pub coverage: f64,
        /// The coverage that it would have if it were calibrated: more than the nominal one where an end holds a mass.
        pub expected_coverage: f64,
        pub width: f64,
        pub is_best: bool,
        /// Not significantly worse than the best, allowing for the number of comparisons.
        pub is_tied_with_best: bool,
        pub fallbacks: usize,
        pub unconverged: usize,
        /// The scores with each station hidden in turn, if the settings ask for them.
        pub unobserved: Option<UnobservedScores>,
    }
}

pub(crate) fn scores(backtest: &Backtest) -> Scores {
    let scored = Scored::new(backtest);
    let methods = if scored.period.days.is_empty() { Vec::new() } else { backtest.finished() };
    let verdict = judge(backtest, &scored, &methods);
    let fair = backtest.verified(0).map(|score| score.fair_crps());
    let has_members = backtest.dataset().member_names.len() > 1 && !backtest.dataset().has_only_given();
    Scores {
        rows: methods.iter().map(|&method| row(backtest, &scored, &verdict, method)).collect(),
        fair_crps: (methods.contains(&0) && has_members).then(|| mean(fair)),
        nominal_coverage: backtest.plan().scorer.coverage,
        warnings: warnings(backtest, scored.period.days.len()),
        doubts: doubts(backtest, verdict.best),
        patchy: patchy_models(backtest),
        verdict: verdict.text,
    }
}

fn row(backtest: &Backtest, scored: &Scored, verdict: &Verdict, method: usize) -> ScoreRow {
    let mean_of = |of: &dyn Fn(Score) -> f64| mean(backtest.column(method, of));
    let (climatology, troubles) = (backtest.climatology(), Troubles::of(backtest, method));
    ScoreRow {
        id: backtest.id(method),
        cases: scored.cases(),
        crps: scored.mean_crps(method),
        crps_interval: scored.crps_interval(method),
        skill: scored.skill(method, 0),
        skill_interval: scored.skill_interval(method, 0),
        climatology_skill: scored.skill(method, climatology),
        climatology_skill_interval: scored.skill_interval(method, climatology),
        log_score: Some(mean_of(&|score| score.log_score())).filter(|score| score.is_finite()),
        mae: mean_of(&|score| (score.median() - backtest.dataset().observations[score.case()]).abs()),
        quantile_score: mean_of(&|score| score.quantile_score(backtest.dataset().observations[score.case()])),
        coverage: mean_of(&|score| score.is_covered().into()),
        expected_coverage: mean_of(&|score| score.expected_coverage()),
        width: mean_of(&|score| score.width()),
        is_best: verdict.best == Some(method),
        is_tied_with_best: verdict.tied.contains(&method),
        fallbacks: troubles.fallbacks,
        unconverged: troubles.unconverged,
        unobserved: unobserved_scores(backtest, method),
    }
}

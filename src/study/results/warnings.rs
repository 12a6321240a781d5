//! What speaks against trusting the verdict.

use super::words::{list, name};
use crate::methods::training::Status;
use crate::study::Backtest;

/// With fewer dates than this the ranking is shaky.
const SHORT_PERIOD: usize = 60;
/// One short chain may look poor by chance, and a new station always lacks a past. They are worth a warning from this
/// share of the fits on.
const NOTABLE_SHARE: f64 = 0.1;

/// Counts of a method's fits for the common dates. Climatology has one for each case.
#[derive(Default)]
pub(super) struct Troubles {
    fits: usize,
    pub fallbacks: usize,
    pub unconverged: usize,
    poor_chains: usize,
}

impl Troubles {
    pub fn of(backtest: &Backtest, method: usize) -> Self {
        let mut troubles = Self::default();
        if method == backtest.climatology() {
            troubles.fits = backtest.cases().len();
            troubles.fallbacks = backtest.scores(method).filter(|score| score.is_fallback()).count();
        }
        for (fitted, fit) in backtest.fits(method, backtest.dates()) {
            troubles.fits += 1;
            troubles.fallbacks += usize::from(fitted.is_fallback(fit));
            troubles.unconverged += usize::from(fit.status == Status::Unconverged);
            troubles.poor_chains += usize::from(fit.chain.as_ref().is_some_and(|chain| chain.has_mixed_poorly()));
        }
        troubles
    }
}

/// `dates` is the number that are verified.
pub(super) fn warnings(backtest: &Backtest, dates: usize) -> Vec<String> {
    let mut warnings = Vec::new();
    if (1..SHORT_PERIOD).contains(&dates) {
        let period = if dates == 1 { "1 date is".into() } else { format!("{dates} dates are") };
        warnings.push(format!("Only {period} verified, so the intervals are wide and the ranking is uncertain."));
    }
    let (mut fallen_back, mut unfinished) = (Vec::new(), Vec::new());
    for method in backtest.finished() {
        let (Troubles { fits, fallbacks, unconverged, poor_chains }, name) =
            (Troubles::of(backtest, method), name(backtest, method));
        let is_notable = |count: usize| count > 0 && count as f64 >= NOTABLE_SHARE * fits as f64;
        let has_fallen_back = if method == backtest.climatology() { is_notable(fallbacks) } else { fallbacks > 0 };
        fallen_back.extend(has_fallen_back.then(|| format!("{fallbacks} of {fits} fits of {name}")));
        unfinished.extend((unconverged > 0).then(|| format!("{unconverged} of {fits} fits of {name}")));
        if is_notable(poor_chains) {
            warnings.push(format!(
                "{poor_chains} of {fits} chains of {name} mixed poorly. More thinning would steady its forecasts."
            ));
        }
    }
    if !fallen_back.is_empty() {
        warnings.push(format!(
            "Too few cases, or too few wet ones, made fallbacks of {}: the whole region's fit, or cautious coefficients, stood in.",
            list(&fallen_back, "and")
        ));
    }
    if !unfinished.is_empty() {
        warnings.push(format!("{} did not converge; the best point found was used.", list(&unfinished, "and")));
    }
    warnings
}

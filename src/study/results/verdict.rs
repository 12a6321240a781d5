//! Which method deserves trust, and whether it deserves more than climatology.

use super::comparison::Scored;
use super::words::{list, name, percent, raw_name};
use crate::study::Backtest;
use crate::verify::diebold_mariano::holm;
use crate::verify::uncertainty::LEVEL;

/// More tied methods than this are only counted. The table marks each.
const MOST_NAMED: usize = 10;

pub(super) struct Verdict {
    /// There is no best method where nothing is scored.
    pub best: Option<usize>,
    /// The methods that are not significantly worse.
    pub tied: Vec<usize>,
    pub text: String,
}

/// `methods` are those to choose from.
pub(super) fn judge(backtest: &Backtest, scored: &Scored, methods: &[usize]) -> Verdict {
    let Some(best) = lowest(scored, methods) else {
        let text = match scored.period.days.is_empty() {
            true if backtest.plan().compared.incomplete_cases() > 0 => {
                "No case is forecast by every method, so nothing is scored."
            }
            true => "No forecast has an observation yet, so nothing is scored.",
            false => "No method has finished yet.",
        };
        return Verdict { best: None, tied: Vec::new(), text: text.into() };
    };
    let others: Vec<usize> = methods.iter().copied().filter(|&method| method != best).collect();
    let p_values: Vec<f64> = others.iter().map(|&other| scored.p_value(best, other)).collect();
    let tied: Vec<usize> =
        others.iter().zip(holm(&p_values, LEVEL)).filter(|(_, is_worse)| !is_worse).map(|(&other, _)| other).collect();
    let sentences = [
        Some(standing(backtest, scored, best, &others)),
        (!others.is_empty()).then(|| certainty(backtest, scored, &tied, others.len())),
        against_climatology(backtest, scored, best, &others, &tied),
    ];
    Verdict { best: Some(best), tied, text: sentences.into_iter().flatten().collect::<Vec<_>>().join(" ") }
}

/// The best of the methods that have finished, unless nothing is scored.
pub(crate) fn best(backtest: &Backtest) -> Option<usize> {
    let scored = Scored::new(backtest);
    lowest(&scored, &backtest.finished()).filter(|&best| scored.has(best))
}

pub(super) fn lowest(scored: &Scored, methods: &[usize]) -> Option<usize> {
    let means = methods.iter().map(|&method| (method, scored.mean_crps(method)));
    means.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(method, _)| method)
}

fn standing(backtest: &Backtest, scored: &Scored, best: usize, others: &[usize]) -> String {
    let (own, climatology) = (name(backtest, best), backtest.climatology());
    let Some(runner_up) = lowest(scored, others) else { return format!("Only {own} has been scored.") };
    let gain_over = |reference: usize| scored.skill(best, reference).filter(|&skill| skill > 0.0).map(percent);
    if best == climatology {
        let gain = gain_over(runner_up)
            .map(|gain| format!(": its CRPS is {gain} below that of the best forecast, {}", name(backtest, runner_up)));
        return format!("Nothing beats climatology{}.", gain.unwrap_or_default());
    }
    let reference = raw_name(backtest);
    match [gain_over(0), gain_over(climatology)] {
        [Some(raw), Some(past)] => {
            format!("{own} is best, with a CRPS {raw} below {reference}'s and {past} below climatology's.")
        }
        [Some(raw), None] => format!("{own} is best, with a CRPS {raw} below {reference}'s."),
        [None, Some(past)] => format!("No method beats {own}, whose CRPS is {past} below climatology's."),
        [None, None] => format!("No method beats {own}."),
    }
}

fn certainty(backtest: &Backtest, scored: &Scored, tied: &[usize], comparisons: usize) -> String {
    if !scored.can_test() {
        return "There are too few dates to test its advantage at this lead time.".into();
    }
    let allowance =
        if comparisons > 1 { format!("allowing for {comparisons} comparisons") } else { "two-sided".into() };
    let mut tied: Vec<String> = tied.iter().map(|&method| name(backtest, method)).collect();
    if tied.len() > MOST_NAMED {
        tied = vec![format!("{} others", tied.len())];
    }
    match tied.len() {
        0 => format!("Its advantage over every other method is significant (5% level, {allowance})."),
        _ => format!("These data cannot tell it from {} (5% level, {allowance}).", list(&tied, "or")),
    }
}

/// A caution, unless the best method is climatology or clearly beats it.
fn against_climatology(
    backtest: &Backtest,
    scored: &Scored,
    best: usize,
    others: &[usize],
    tied: &[usize],
) -> Option<String> {
    let climatology = backtest.climatology();
    if scored.skill(best, climatology)? <= 0.0 {
        return Some("Nothing beats climatology, which needs no forecast at all.".into());
    }
    let may_be_chance = match others.contains(&climatology) {
        true => tied.contains(&climatology),
        // The best of several has had several tries.
        false => scored.p_value(best, climatology) * (others.len() + 1) as f64 >= LEVEL,
    };
    may_be_chance.then(|| "Its gain over climatology may be chance.".into())
}

//! Which method deserves trust, and what speaks against trusting that.

use super::comparison::{Sample, differences};
use super::table::{ScoreRow, troubles};
use crate::study::Run;
use crate::verify::diebold_mariano::holm;

const LEVEL: f64 = 0.05;
/// With fewer dates than this the tests' normal approximation, and the ranking, are shaky.
const SHORT_PERIOD: usize = 60;
/// One short chain may look poor by chance; it is worth a warning from this share of the dates on.
const POOR_CHAIN_SHARE: f64 = 0.1;

/// Marks the best row and those tied with it, and says so in words. `crps` holds each row's score per case.
pub(super) fn judge(sample: &Sample, crps: &[Vec<f64>], rows: &mut [ScoreRow]) -> String {
    let Some(best) = (0..rows.len()).min_by(|&a, &b| rows[a].crps.total_cmp(&rows[b].crps)) else {
        let is_unobserved = sample.days.is_empty();
        return if is_unobserved {
            "No forecast has an observation yet, so nothing is scored."
        } else {
            "No method has finished yet."
        }
        .into();
    };
    let others: Vec<usize> = (0..rows.len()).filter(|&row| row != best).collect();
    let p_value = |&row: &usize| {
        sample.test(&differences(&crps[best], &crps[row]), sample.basis()).map_or(1.0, |test| test.p_value())
    };
    let is_worse = holm(&others.iter().map(p_value).collect::<Vec<_>>(), LEVEL);
    rows[best].is_best = true;
    others.iter().zip(is_worse).for_each(|(&row, is_worse)| rows[row].is_tied_with_best = !is_worse);

    let name = |row: &ScoreRow| if row.id == "raw" { "the raw ensemble".to_owned() } else { label(&row.id) };
    let opening = match rows[best].skill {
        _ if others.is_empty() => return format!("Only {} has been scored.", name(&rows[best])),
        Some(skill) => {
            format!("{} is best, with a CRPS {:.1}% below the raw ensemble's.", name(&rows[best]), 100.0 * skill)
        }
        None => format!("No method beats {}.", name(&rows[best])),
    };
    let tied: Vec<String> = rows.iter().filter(|row| row.is_tied_with_best).map(name).collect();
    let allowance =
        if others.len() > 1 { format!("allowing for {} comparisons", others.len()) } else { "two-sided".into() };
    match tied.len() {
        0 => format!("{opening} Its lead over every other method is significant (5% level, {allowance})."),
        _ => format!("{opening} These data cannot tell it from {} (5% level, {allowance}).", list(&tied, "or")),
    }
}

/// Abbreviations in capitals, and words with a capital.
fn label(id: &str) -> String {
    let (method, rest) = id.split_at(id.find(':').unwrap_or(id.len()));
    let is_word = ["normal", "mixture", "switching", "auto"].contains(&method);
    let (capitals, small) = method.split_at(if is_word { 1 } else { method.len() });
    capitals.to_uppercase() + small + rest
}

fn list(items: &[String], conjunction: &str) -> String {
    match items {
        [rest @ .., last] if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

pub(super) fn warnings(run: &Run, dates: usize) -> Vec<String> {
    let mut warnings = Vec::new();
    if (1..SHORT_PERIOD).contains(&dates) {
        let period = if dates == 1 { "1 date is".into() } else { format!("{dates} dates are") };
        warnings.push(format!("Only {period} verified, so the ranking and the tests are uncertain."));
    }
    let (mut fallbacks, mut unconverged) = (Vec::new(), Vec::new());
    for method in run.finished() {
        let fits = || run.fits(method, run.plan.dates.clone());
        let ((fallen_back, unfinished), name, count) = (troubles(run, method), label(&run.id(method)), fits().count());
        fallbacks.extend((fallen_back > 0).then(|| format!("{fallen_back} of {count} fits of {name}")));
        unconverged.extend((unfinished > 0).then(|| format!("{unfinished} of {count} fits of {name}")));
        let poor =
            fits().filter(|(_, fit)| fit.outcome.chain.as_ref().is_some_and(|chain| chain.has_mixed_poorly())).count();
        if poor > 0 && poor as f64 >= POOR_CHAIN_SHARE * count as f64 {
            warnings.push(format!(
                "{poor} of {count} chains of {name} mixed poorly. More thinning would steady its forecasts."
            ));
        }
    }
    if !fallbacks.is_empty() {
        warnings.push(format!(
            "Too few cases, or too few wet ones, made fallbacks of {}: the whole region's fit, or cautious coefficients, stood in.",
            list(&fallbacks, "and")
        ));
    }
    if !unconverged.is_empty() {
        warnings.push(format!("{} did not converge; the best point found was used.", list(&unconverged, "and")));
    }
    warnings
}

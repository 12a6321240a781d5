//! Names the doubtful observations, and says how much of the score rests on them.

use super::words::{name, percent};
use crate::math::sample::mean;
use crate::methods::emos::Doubt;
use crate::study::Backtest;

const MOST_NAMED: usize = 10;

shown! {
    pub(crate) struct Doubts {
        pub text: String,
        pub are_left_out: bool,
    }
}

/// None where there are none. `best` is the method whose score to speak of.
pub(super) fn doubts(run: &Backtest, best: Option<usize>) -> Option<Doubts> {
    let (count, are_left_out) = (run.screening.doubts.len(), run.left_out() > 0);
    let subject = match count {
        0 => return None,
        1 => "1 doubtful observation is".to_owned(),
        _ => format!("{count} doubtful observations are"),
    };
    let mut named: Vec<String> =
        run.screening.doubts.iter().take(MOST_NAMED).map(|doubt| describe(run, doubt)).collect();
    named.extend((count > MOST_NAMED).then(|| format!("and {} more", count - MOST_NAMED)));
    let treatment = if are_left_out { "left out" } else { "kept" };
    let weight = best.filter(|_| !are_left_out).map(|best| weight_in_score(run, best)).unwrap_or_default();
    Some(Doubts { text: format!("{subject} {treatment}: {}.{weight}", named.join("; ")), are_left_out })
}

fn describe(run: &Backtest, doubt: &Doubt) -> String {
    let &Doubt { case, observation, is_impossible } = doubt;
    let station: String = run.station(case).chars().filter(|letter| !letter.is_control()).collect();
    let place = if run.dataset.station_names.len() > 1 { format!(" at {station}") } else { String::new() };
    let unit = run.dataset.unit.as_ref().map(|unit| format!(" {unit}")).unwrap_or_default();
    let forecast = mean(run.dataset.members(case).filter(|member| !member.is_nan()));
    let reason = if is_impossible { "impossible".into() } else { format!("{} was forecast", rounded(forecast)) };
    format!("{}{unit}{place} on {} ({reason})", rounded(observation), run.dataset.days[case])
}

/// To four significant digits.
fn rounded(value: f64) -> f64 {
    format!("{value:.3e}").parse().unwrap_or(value)
}

fn weight_in_score(run: &Backtest, method: usize) -> String {
    let (mut doubtful, mut total) = (0.0, 0.0);
    for score in run.verified(method) {
        total += score.crps();
        if run.screening.doubts.binary_search_by_key(&score.case(), |doubt| doubt.case).is_ok() {
            doubtful += score.crps();
        }
    }
    if doubtful == 0.0 {
        return " None of the score rests on that directly, but fits may learn from it.".into();
    }
    format!(" That makes up {} of the CRPS of {}.", percent(doubtful / total), name(&run.id(method)))
}

//! Names the doubtful observations, and says how much of the score rests on them.

use super::words::{name, percent};
use crate::math::sample::mean;
use crate::methods::features::Doubt;
use crate::study::Backtest;

const MOST_NAMED: usize = 10;

shown! {
    pub(crate) struct Doubts {
        pub text: String,
        pub are_left_out: bool,
    }
}

/// Describes the doubtful observations, if there are any. `best` is the method whose score to speak of.
pub(super) fn doubts(backtest: &Backtest, best: Option<usize>) -> Option<Doubts> {
    let (count, are_left_out) = (backtest.screening().doubts.len(), backtest.left_out() > 0);
    let subject = match count {
        0 => return None,
        1 => "1 doubtful observation is".to_owned(),
        _ => format!("{count} doubtful observations are"),
    };
    let mut named: Vec<String> =
        backtest.screening().doubts.iter().take(MOST_NAMED).map(|doubt| describe(backtest, doubt)).collect();
    named.extend((count > MOST_NAMED).then(|| format!("and {} more", count - MOST_NAMED)));
    let treatment = if are_left_out { "left out" } else { "kept" };
    let weight = best.filter(|_| !are_left_out).map(|best| weight_in_score(backtest, best)).unwrap_or_default();
    Some(Doubts { text: format!("{subject} {treatment}: {}.{weight}", named.join("; ")), are_left_out })
}

fn describe(backtest: &Backtest, doubt: &Doubt) -> String {
    let &Doubt { case, observation, is_impossible } = doubt;
    let station: String = backtest.station(case).chars().filter(|letter| !letter.is_control()).collect();
    let place = if backtest.dataset().station_names.len() > 1 { format!(" at {station}") } else { String::new() };
    let unit = backtest.dataset().unit.as_ref().map(|unit| format!(" {unit}")).unwrap_or_default();
    let forecast = mean(backtest.dataset().members(case).filter(|member| !member.is_nan()));
    let reason = if is_impossible { "impossible".into() } else { format!("{} was forecast", rounded(forecast)) };
    format!("{}{unit}{place} on {} ({reason})", rounded(observation), backtest.day(case))
}

/// Rounds to four significant digits.
fn rounded(value: f64) -> f64 {
    format!("{value:.3e}").parse().unwrap_or(value)
}

fn weight_in_score(backtest: &Backtest, method: usize) -> String {
    let (mut doubtful, mut total) = (0.0, 0.0);
    for score in backtest.verified(method) {
        total += score.crps();
        if backtest.screening().doubts.binary_search_by_key(&score.case(), |doubt| doubt.case).is_ok() {
            doubtful += score.crps();
        }
    }
    if doubtful == 0.0 {
        return " None of the score rests on that directly, but fits may learn from it.".into();
    }
    format!(" That makes up {} of the CRPS of {}.", percent(doubtful / total), name(backtest, method))
}

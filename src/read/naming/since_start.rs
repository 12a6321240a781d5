//! Recognises a description of values that have gathered since the start of their run.

use crate::data::Statistic;

/// After "since", one of these words names the start of the run.
const RUN_START: [&str; 4] = ["start", "begin", "init", "reference time"];

/// Whether a text speaks of the time since the run began.
pub(crate) fn says_since_start(text: &str) -> bool {
    text.to_lowercase().split_once("since").is_some_and(|(_, after)| RUN_START.iter().any(|word| after.contains(word)))
}

/// The statistic in a text such as "mean since model start".
pub(crate) fn statistic_since_start(text: &str) -> Option<Statistic> {
    let text = text.to_lowercase();
    let (before, _) = text.split_once("since").filter(|_| says_since_start(&text))?;
    let has_any = |words: &[&str]| words.iter().any(|word| before.contains(word));
    if has_any(&["mean", "averag"]) {
        Some(Statistic::Mean)
    } else {
        has_any(&["accum", "total", "sum"]).then_some(Statistic::Total)
    }
}

#[test]
fn the_statistic_needs_both_its_name_and_the_start() {
    assert_eq!(statistic_since_start("Radiation, mean since model start"), Some(Statistic::Mean));
    assert_eq!(statistic_since_start("Accumulated since forecast start"), Some(Statistic::Total));
    assert_eq!(statistic_since_start("Mean since previous post-processing"), None);
    assert_eq!(statistic_since_start("Gust since initialisation"), None);
}

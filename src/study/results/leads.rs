//! A study across its lead times: the best method over all of them, and how far ahead it beats climatology.

use super::comparison::Scored;
use super::table::{ScoreRow, scores};
use super::verdict::{judge, lowest};
use super::words::{list, name};
use crate::math::sample::covariance;
use crate::study::notes::assumed_lead;
use crate::study::{Backtest, StudyResults};
use crate::verify::uncertainty::LEVEL;

/// A series has nothing to fit if its observations vary less than this share of those of the liveliest.
const STILL: f64 = 0.02;
const NAMED_SERIES: usize = 6;

shown! {
    pub(crate) struct LeadScores {
        pub verdict: String,
        /// The method with the lowest CRPS over all series, climatology aside.
        pub best: Option<String>,
        /// Whether the verdict rests on only some of the series or methods so far.
        pub is_partial: bool,
        pub series: Vec<SeriesScores>,
    }

    pub(crate) struct SeriesScores {
        pub label: String,
        pub lead_hours: Option<f64>,
        pub valid_hour: Option<u8>,
        /// Why it has no scores, or why they mean little.
        pub mark: Option<String>,
        pub rows: Vec<ScoreRow>,
        pub warnings: Vec<String>,
    }
}

pub(crate) fn lead_scores(runs: &StudyResults) -> LeadScores {
    let mut series: Vec<SeriesScores> = marks(runs)
        .into_iter()
        .zip(runs.lineup.slots.iter().enumerate())
        .map(|(mark, (index, slot))| SeriesScores {
            label: runs.lineup.label(index),
            lead_hours: slot.lead_hours,
            valid_hour: slot.valid_hour,
            mark,
            rows: Vec::new(),
            warnings: Vec::new(),
        })
        .collect();
    for run in &runs.all {
        let own = scores(run);
        series[run.series].rows = own.rows;
        series[run.series].warnings = own.doubts.map(|doubts| doubts.text).into_iter().chain(own.warnings).collect();
    }
    let (verdict, best) = verdict(runs);
    LeadScores { verdict, best, is_partial: runs.all.iter().any(|run| run.finished().len() < run.plan.rows), series }
}

/// For each series.
pub(crate) fn marks(runs: &StudyResults) -> Vec<Option<String>> {
    let mut marks: Vec<_> = runs.lineup.slots.iter().map(|slot| Some(slot.run.as_ref().err()?.to_string())).collect();
    let variation = |run: &&Backtest| {
        let observed: Vec<f64> = run.dataset.observations.iter().copied().filter(|y| !y.is_nan()).collect();
        covariance(&observed, &observed).sqrt()
    };
    let variations: Vec<f64> = runs.all.iter().map(variation).collect();
    let liveliest = variations.iter().copied().fold(0.0, f64::max);
    for (run, _) in runs.all.iter().zip(variations).filter(|(_, own)| *own <= STILL * liveliest && runs.all.len() > 1) {
        marks[run.series] = Some("The observations hardly vary at this hour, so there is nothing to fit.".into());
    }
    marks
}

fn verdict(runs: &StudyResults) -> (String, Option<String>) {
    let (first, climatology) = (runs.all[0], runs.all[0].plan.climatology());
    let is_ready = |run: &&Backtest| run.is_finished(0) && run.is_finished(climatology);
    let ready: Vec<&Backtest> = runs.all.iter().copied().take_while(is_ready).collect();
    if ready.is_empty() {
        return ("No method has finished yet.".into(), None);
    }
    let scored = Scored::pooled(&ready);
    let methods: Vec<usize> = (0..first.plan.rows).filter(|&method| scored.has(method)).collect();
    let forecasts: Vec<usize> = methods.iter().copied().filter(|&method| method != climatology).collect();
    let overall = judge(first, &scored, &methods).text;
    match lowest(&scored, &forecasts) {
        Some(best) => (format!("{} Over all lead times: {overall}", horizon(&ready, best)), Some(first.id(best))),
        None => (overall, None),
    }
}

/// The forecast's days are tested in order, up to the first that fails, which keeps the level of a single test.
/// Taking a day's hours together keeps a night without radiation from ending the count.
fn horizon(runs: &[&Backtest], method: usize) -> String {
    let (own, climatology) = (name(&runs[0].id(method)), runs[0].plan.climatology());
    let own = own[..1].to_uppercase() + &own[1..];
    let observed: Vec<&Backtest> = runs.iter().copied().filter(|run| run.scored_cases().next().is_some()).collect();
    let days = || observed.chunk_by(|earlier, later| earlier.plan.lag == later.plan.lag);
    let is_won = |day: &&[&Backtest]| {
        let scored = Scored::pooled(day);
        scored.skill(method, climatology).is_some_and(|skill| skill > 0.0)
            && scored.p_value(method, climatology) < LEVEL
    };
    let won = days().take_while(is_won).count();
    let end = |day: &[&Backtest]| (100.0 * day[day.len() - 1].plan.lead_hours()).round() / 100.0;
    match (days().take(won).last().map(end), days().nth(won).map(end)) {
        (Some(last), None) => {
            format!("{own} beats climatology on every day of the forecast, up to its end at {last} h.")
        }
        (Some(last), Some(next)) => {
            format!(
                "{own} beats climatology up to {last} h ahead; on the day up to {next} h these data show no sure gain."
            )
        }
        (None, _) => format!("{own} shows no sure gain over climatology, not even on the forecast's first day."),
    }
}

/// What was chosen for the user, and what is not scored. With several series it is said once for all.
pub(crate) fn notes(runs: &StudyResults) -> Vec<String> {
    let (first, plans) = (runs.all[0], || runs.all.iter().map(|run| &run.plan));
    let long_wait = runs.all.iter().find_map(|run| Some((run, run.plan.long_wait.clone()?)));
    if runs.lineup.slots.len() == 1 {
        return first.plan.notes.iter().cloned().chain(long_wait.map(|(_, offer)| offer)).collect();
    }
    let windows = || plans().filter_map(|plan| plan.settings.window);
    let window = match (windows().min(), windows().max()) {
        (Some(shortest), Some(longest)) if shortest < longest => format!("windows of {shortest} to {longest} dates"),
        (shortest, _) => format!("a window of {} dates", shortest.unwrap_or_default()),
    };
    let scored: usize = runs.all.iter().map(|run| run.scored_cases().count()).sum();
    let cases: usize = runs.all.iter().map(|run| run.dataset.cases()).sum();
    let account =
        format!("{} series are fitted, with {window}. {scored} of their {cases} cases are scored.", runs.all.len());
    let lead = first.plan.lead_is_assumed.then(|| assumed_lead(first.plan.lead_hours()));
    let long_wait = long_wait.map(|(run, offer)| format!("At {}: {offer}", runs.lineup.label(run.series)));
    [lead, first.dataset.meaning_of_raw.clone(), Some(account), long_wait]
        .into_iter()
        .flatten()
        .chain(marked(runs))
        .collect()
}

/// One sentence for the series whose marks differ only in their numbers.
fn marked(runs: &StudyResults) -> Vec<String> {
    let mut kinds: Vec<(String, Vec<String>)> = Vec::new();
    let gist = |mark: &str| mark.replace(|letter: char| letter.is_ascii_digit(), "");
    for (series, mark) in marks(runs).into_iter().enumerate().filter_map(|(series, mark)| Some((series, mark?))) {
        match kinds.iter_mut().find(|(known, _)| gist(known) == gist(&mark)) {
            Some((_, labels)) => labels.push(runs.lineup.label(series)),
            None => kinds.push((mark, vec![runs.lineup.label(series)])),
        }
    }
    let sentence = |(mark, mut labels): (String, Vec<String>)| {
        let more = labels.len().saturating_sub(NAMED_SERIES);
        labels.truncate(NAMED_SERIES);
        labels.extend((more > 0).then(|| format!("{more} more")));
        format!("At {}: {mark}", list(&labels, "and"))
    };
    kinds.into_iter().map(sentence).collect()
}

//! A study across its lead times: the best method over all of them, and how far ahead it beats climatology.

use super::comparison::Scored;
use super::models::offer_to_compare;
use super::table::{ScoreRow, scores};
use super::verdict::{judge, lowest};
use super::words::{list, subject};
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

pub(crate) fn lead_scores(study: &StudyResults) -> LeadScores {
    let mut series: Vec<SeriesScores> = marks(study)
        .into_iter()
        .zip(study.outline.series.iter().enumerate())
        .map(|(mark, (index, slot))| SeriesScores {
            label: study.outline.label(index),
            lead_hours: slot.lead_hours,
            valid_hour: slot.valid_hour,
            mark,
            rows: Vec::new(),
            warnings: Vec::new(),
        })
        .collect();
    for backtest in &study.backtests {
        let own = scores(backtest);
        series[backtest.series()].rows = own.rows;
        series[backtest.series()].warnings =
            [own.doubts.map(|doubts| doubts.text), own.patchy.map(|patchy| patchy.with_flag())]
                .into_iter()
                .flatten()
                .chain(own.warnings)
                .collect();
    }
    let (verdict, best) = verdict(study);
    LeadScores {
        verdict,
        best,
        is_partial: study.backtests.iter().any(|backtest| backtest.finished().len() < backtest.methods().count()),
        series,
    }
}

/// For each series, why it has no scores or why they mean little, if either holds.
pub(crate) fn marks(study: &StudyResults) -> Vec<Option<String>> {
    let mut marks: Vec<_> =
        study.outline.series.iter().map(|slot| Some(slot.backtest.as_ref().err()?.to_string())).collect();
    let variation = |backtest: &&Backtest| {
        let observed: Vec<f64> = backtest.dataset().observations.iter().copied().filter(|y| !y.is_nan()).collect();
        covariance(&observed, &observed).sqrt()
    };
    let variations: Vec<f64> = study.backtests.iter().map(variation).collect();
    let liveliest = variations.iter().copied().fold(0.0, f64::max);
    for (backtest, _) in
        study.backtests.iter().zip(variations).filter(|(_, own)| *own <= STILL * liveliest && study.backtests.len() > 1)
    {
        marks[backtest.series()] =
            Some("The observations hardly vary at this hour, so there is nothing to fit.".into());
    }
    marks
}

fn verdict(study: &StudyResults) -> (String, Option<String>) {
    let (first, climatology) = (study.backtests[0], study.backtests[0].climatology());
    let is_ready = |backtest: &&Backtest| backtest.is_finished(0) && backtest.is_finished(climatology);
    let ready: Vec<&Backtest> = study.backtests.iter().copied().take_while(is_ready).collect();
    if ready.is_empty() {
        return ("No method has finished yet.".into(), None);
    }
    let scored = Scored::pooled(&ready);
    let methods: Vec<usize> = first.methods().filter(|&method| scored.has(method)).collect();
    let forecasts: Vec<usize> = methods.iter().copied().filter(|&method| method != climatology).collect();
    let overall = judge(first, &scored, &methods).text;
    match lowest(&scored, &forecasts) {
        Some(best) => (format!("{} Over all lead times: {overall}", horizon(&ready, best)), Some(first.id(best))),
        None => (overall, None),
    }
}

/// The forecast's days are tested in order, up to the first that fails, which keeps the level of a single test.
/// Taking a day's hours together keeps a night without radiation from ending the count.
fn horizon(backtests: &[&Backtest], method: usize) -> String {
    let (own, climatology) = (subject(backtests[0], method), backtests[0].climatology());
    let observed: Vec<&Backtest> =
        backtests.iter().copied().filter(|backtest| backtest.scored_cases().next().is_some()).collect();
    let days = || observed.chunk_by(|earlier, later| earlier.lag() == later.lag());
    let is_won = |day: &&[&Backtest]| {
        let scored = Scored::pooled(day);
        scored.skill(method, climatology).is_some_and(|skill| skill > 0.0)
            && scored.p_value(method, climatology) < LEVEL
    };
    let won = days().take_while(is_won).count();
    let end = |day: &[&Backtest]| (100.0 * day[day.len() - 1].lead_hours()).round() / 100.0;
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
pub(crate) fn notes(study: &StudyResults) -> Vec<String> {
    let (first, plans) = (study.backtests[0], || study.backtests.iter().map(|backtest| backtest.plan()));
    let long_wait = study.backtests.iter().find_map(|backtest| Some((backtest, backtest.plan().long_wait.clone()?)));
    if study.outline.series.len() == 1 {
        return first
            .plan()
            .notes
            .iter()
            .cloned()
            .chain(long_wait.map(|(_, offer)| offer))
            .chain(offer_to_compare(first))
            .collect();
    }
    let windows = || plans().filter_map(|plan| plan.settings.window);
    let window = match (windows().min(), windows().max()) {
        (Some(shortest), Some(longest)) if shortest < longest => format!("windows of {shortest} to {longest} dates"),
        (shortest, _) => format!("a window of {} dates", shortest.unwrap_or_default()),
    };
    let scored: usize = study.backtests.iter().map(|backtest| backtest.scored_cases().count()).sum();
    let cases: usize = study.backtests.iter().map(|backtest| backtest.dataset().cases()).sum();
    let account = format!(
        "{} series are fitted, with {window}. {scored} of their {cases} cases are scored.",
        study.backtests.len()
    );
    let lead = first.plan().lead_is_assumed.then(|| assumed_lead(first.lead_hours()));
    let long_wait =
        long_wait.map(|(backtest, offer)| format!("At {}: {offer}", study.outline.label(backtest.series())));
    [lead, first.dataset().member_origin.note(), Some(account), long_wait, offer_to_compare(first)]
        .into_iter()
        .flatten()
        .chain(marked(study))
        .collect()
}

/// One sentence for the series whose marks differ only in their numbers.
fn marked(study: &StudyResults) -> Vec<String> {
    let mut kinds: Vec<(String, Vec<String>)> = Vec::new();
    let gist = |mark: &str| mark.replace(|letter: char| letter.is_ascii_digit(), "");
    for (series, mark) in marks(study).into_iter().enumerate().filter_map(|(series, mark)| Some((series, mark?))) {
        match kinds.iter_mut().find(|(known, _)| gist(known) == gist(&mark)) {
            Some((_, labels)) => labels.push(study.outline.label(series)),
            None => kinds.push((mark, vec![study.outline.label(series)])),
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

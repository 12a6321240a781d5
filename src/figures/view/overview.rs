//! What a backtest will do, and how far it has come.

use super::types::{MethodInfo, Overview, Progress};
use crate::figures::pen::hues;
use crate::study::{self, Backtest, Measure};

/// The first station whose record is nearly as full as any.
fn usual_station(backtest: &Backtest) -> usize {
    let mut counts = vec![0; backtest.dataset().station_names.len()];
    for case in backtest.scored_cases() {
        counts[backtest.dataset().stations[case] as usize] += 1;
    }
    let most = counts.iter().copied().max().unwrap_or(0);
    counts.iter().position(|&count| 5 * count >= 4 * most).unwrap_or(0)
}

fn methods(backtest: &Backtest) -> Vec<MethodInfo> {
    let entries = &backtest.entries()[..backtest.plan().rows];
    let hues = hues(&Vec::from_iter(entries.iter().map(|entry| entry.id.as_str())));
    let info = |row: usize| MethodInfo { id: entries[row].id.clone(), method: entries[row].method, hue: hues[row] };
    backtest.methods().map(info).collect()
}

pub(crate) fn overview(backtest: &Backtest) -> Overview {
    let (plan, dataset, scored_cases) = (backtest.plan(), backtest.dataset(), backtest.scored_cases().count());
    Overview {
        settings: plan.settings.clone(),
        variable: dataset.variable,
        treated_as: dataset.treated_as(),
        bounds: dataset.bounds.ends(),
        unit: plan.settings.unit.clone().or_else(|| dataset.unit.clone()),
        lead_is_assumed: plan.lead_is_assumed,
        notes: plan.notes.clone(),
        long_wait: plan.long_wait.clone(),
        has_map: dataset.station_positions.iter().filter(|position| position.coordinates.is_some()).count() > 1,
        methods: methods(backtest),
        has_only_given: dataset.has_only_given(),
        models: plan.models.clone(),
        given: dataset.given.iter().map(|given| given.name.clone()).collect(),
        compares_models: plan.settings.compares_models(),
        has_score_levels: !plan.score_levels.is_empty(),
        stations: dataset.station_names.clone(),
        usual_station: usual_station(backtest),
        members: dataset.member_names.len(),
        scored_cases,
        unobserved_cases: backtest.cases().len() - scored_cases - plan.compared.incomplete_cases(),
        dates: backtest.calendar().days[plan.dates.clone()].iter().map(ToString::to_string).collect(),
        threshold: plan.threshold,
        largest_window: plan.largest_window,
    }
}

pub(crate) fn progress(backtest: &Backtest, done: study::Progress) -> Progress {
    Progress {
        share: done.share,
        finished: backtest.finished().into_iter().map(|method| backtest.id(method)).collect(),
        has_calibration: [Measure::Exceedance, Measure::Dispersion, Measure::Decomposition]
            .into_iter()
            .all(|measure| backtest.has(measure)),
        is_done: done.is_done,
    }
}

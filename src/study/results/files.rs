//! The files of a finished study, with numbers at full precision.

use super::comparison::significance;
use super::decomposition::splits;
use super::models::compare_models;
use super::sheet::Sheet;
use super::threshold::{further_threshold_scores, threshold_scores};
use super::{rows, table};
use crate::data::{export, result_files};
use crate::study::{Backtest, StudyResults};
use crate::verify::{chance_column, quantile_column};
use std::io::{Result, Write};

pub(crate) type WriteFile = fn(&StudyResults, &mut dyn Write) -> Result<()>;

const SCORES: &str = "method,cases,crps,crps_low,crps_high,skill,log_score,mae,coverage,width,fair_crps,brier,\
    weighted_crps,fallbacks,unconverged,climatology_skill";
const LATER_SCORES: [&str; 8] = [
    "quantile_score",
    "miscalibration",
    "discrimination",
    "uncertainty",
    "mean_weight",
    "loss_without",
    "unobserved_crps",
    "unobserved_coverage",
];
const FORECASTS: &str = "date,station,method,obs,crps,pit,p1,p2,p3,q05,q25,q50,q75,q95,exceedance,rank,fallback";
const PARAMETERS: &str = "date,method,name,value,set,status";
const COMPARISONS: &str = "first,second,dm,p_value,dm_cases,bootstrap_share,p_value_cases,\
    difference,difference_low,difference_high,p_value_robust";

/// Each file's name, and what writes it.
pub(crate) fn of(study: &StudyResults) -> impl Iterator<Item = (&'static str, WriteFile)> + use<> {
    let always: [(&str, WriteFile); 5] = [
        (result_files::SCORES.name, |study, out| Sheet::write(out, SCORES, &later_scores(study), study, scores)),
        (result_files::FORECASTS.name, |study, out| {
            Sheet::write(out, FORECASTS, &later_forecasts(study), study, forecasts)
        }),
        (result_files::PARAMETERS.name, |study, out| Sheet::write(out, PARAMETERS, &[], study, parameters)),
        (result_files::COMPARISONS.name, |study, out| Sheet::write(out, COMPARISONS, &[], study, comparisons)),
        (result_files::SETTINGS.name, |study, out| out.write_all(study.settings().to_json().as_bytes())),
    ];
    always
        .into_iter()
        .chain(study.backtests[0].plan().scenarios.map(|_| (result_files::SCENARIOS.name, scenarios as WriteFile)))
}

fn later_scores(study: &StudyResults) -> Vec<String> {
    let of_threshold = |threshold: &f64| [format!("brier_{threshold}"), format!("weighted_crps_{threshold}")];
    let of_thresholds = study.backtests[0].settings().thresholds.iter().flat_map(of_threshold);
    LATER_SCORES.into_iter().map(String::from).chain(of_thresholds).collect()
}

fn later_forecasts(study: &StudyResults) -> Vec<String> {
    let settings = study.backtests[0].settings();
    let quantiles = settings.quantiles.iter().copied().map(quantile_column);
    let chances = settings.thresholds.iter().copied().map(chance_column);
    ["unobserved_site".into()].into_iter().chain(quantiles).chain(chances).collect()
}

fn scenarios(study: &StudyResults, out: &mut dyn Write) -> Result<()> {
    let parts = study.backtests.iter().map(|backtest| export::Part {
        dataset: backtest.dataset(),
        lead_hours: Some(backtest.lead_hours()),
        cases: backtest.cases(),
    });
    let members = |index: usize, case: usize| study.backtests[index].scenarios(case).unwrap_or_default();
    export::by_lead(out, &parts.collect::<Vec<_>>(), &study.outline.member_names, members)
}

fn scores(backtest: &Backtest, sheet: &mut Sheet) -> Result<()> {
    let scores = table::scores(backtest);
    let events = backtest.settings().threshold.and_then(|_| threshold_scores(backtest));
    let further = further_threshold_scores(backtest).unwrap_or_default();
    let splits = backtest.settings().decompose.then(|| splits(backtest)).flatten();
    let models = compare_models(&[backtest]).map(|comparison| comparison.rows).unwrap_or_default();
    for (k, row) in scores.rows.iter().enumerate() {
        let event = events.as_ref().map(|events| &events[k]);
        sheet.text(&[&row.id])?.numbers([row.cases as f64, row.crps])?;
        sheet
            .numbers([0, 1].map(|end| row.crps_interval.map(|ends| ends[end])))?
            .numbers([row.skill, row.log_score])?;
        sheet.numbers([row.mae, row.coverage, row.width])?.numbers([scores.fair_crps.filter(|_| k == 0)])?;
        sheet.numbers([event.map(|event| event.brier), event.map(|event| event.weighted_crps)])?;
        sheet.numbers([row.fallbacks as f64, row.unconverged as f64])?.numbers([row.climatology_skill])?;
        let split = splits.as_ref().map(|splits| splits[k]);
        let model = models.iter().find(|model| model.id == row.id);
        let later = [
            Some(row.quantile_score),
            split.map(|split| split.miscalibration),
            split.map(|split| split.discrimination),
            split.map(|split| split.uncertainty),
            model.map(|model| model.weight),
            model.and_then(|model| model.loss),
            row.unobserved.as_ref().map(|scores| scores.crps),
            row.unobserved.as_ref().map(|scores| scores.coverage),
        ];
        let of_thresholds =
            further.get(k).into_iter().flatten().flat_map(|own| [Some(own.brier), Some(own.weighted_crps)]);
        sheet.end_row_with(later.into_iter().chain(of_thresholds))?;
    }
    Ok(())
}

fn forecasts(backtest: &Backtest, sheet: &mut Sheet) -> Result<()> {
    for row in rows::forecasts(backtest) {
        sheet.date(row.date)?.text(&[row.station, row.method])?.numbers([row.observation, row.crps, row.pit])?;
        sheet.numbers((0..3).map(|k| row.parameters.get(k).copied()))?.numbers(row.quantiles)?;
        sheet.numbers([row.exceedance, row.rank.map(f64::from), Some(row.is_fallback.into())])?;
        let further = row.further_quantiles.into_iter().chain(row.further_exceedances);
        sheet.end_row_with([row.is_unobserved_site.into()].into_iter().chain(further))?;
    }
    Ok(())
}

fn parameters(backtest: &Backtest, sheet: &mut Sheet) -> Result<()> {
    for row in rows::parameters(backtest) {
        sheet.date(row.date)?.text(&[row.method, row.name])?.numbers([row.value])?;
        sheet.text(&[&row.set.to_string(), &row.status.to_string()])?.end_row()?;
    }
    Ok(())
}

fn comparisons(backtest: &Backtest, sheet: &mut Sheet) -> Result<()> {
    let all = significance(backtest);
    for (first, row) in all.ids.iter().zip(&all.pairs) {
        for (second, pair) in all.ids.iter().zip(row).filter(|(second, _)| *second != first) {
            let [dm, dm_cases] = [pair.by_dates, pair.by_cases].map(|test| test.map(|test| test.statistic));
            let [p_value, p_value_cases, p_value_robust] =
                [pair.by_dates, pair.by_cases, pair.robust].map(|test| test.map(|test| test.p_value));
            let [low, high] = [0, 1].map(|end| pair.interval.map(|ends| ends[end]));
            sheet.text(&[first, second])?.numbers([dm, p_value, dm_cases, pair.bootstrap_share, p_value_cases])?;
            sheet.numbers([pair.difference, low, high, p_value_robust])?.end_row()?;
        }
    }
    Ok(())
}

//! Forecasts new runs with a kept model.

use super::arrangement::{arrange, mismatch};
use super::kept::{KeptModel, KeptSeries};
use super::mismatches::{Mismatches, some_of};
use super::predicted::{CaseForecast, Predicted};
use crate::data::Dataset;
use crate::math::CompactSort;
use crate::methods::Issued;
use crate::{Error, ErrorKind};

pub(crate) fn predict(model: &KeptModel, new: &[Dataset]) -> Result<Predicted, Error> {
    let mut found = Mismatches::default();
    let (mut series, mut forecasts) = (Vec::new(), Vec::new());
    for dataset in new {
        let Some(kept) = model.series.iter().find(|kept| serves(kept, dataset, model.series.len())) else {
            found.unknown_series.push(label(dataset.lead_hours, dataset.valid_hour()));
            continue;
        };
        note_early_cases(kept, dataset, &mut found);
        let cases = arrange(kept, dataset, &mut found)?;
        let own = forecast(kept, &cases, &mut found)?;
        forecasts.extend(own.into_iter().map(|(case, issued)| CaseForecast { series: series.len(), case, issued }));
        series.push(cases);
    }
    if forecasts.is_empty() {
        return Err(nothing_to_forecast(model, &found, series.is_empty()));
    }
    forecasts.compact_sort_by_key(|own| series[own.series].minutes(own.case));
    let (notes, warnings) = (found.notes(), found.warnings(model.last_observed()));
    Ok(Predicted { method: model.method.clone(), seed: model.seed, series, forecasts, notes, warnings })
}

/// What only one side states cannot differ. But cases without a lead time suit only a model of one series.
fn serves(kept: &KeptSeries, new: &Dataset, series: usize) -> bool {
    let in_minutes = |hours: f64| (60.0 * hours).round();
    let has_lead = new.lead_hours.map_or(series == 1, |hours| in_minutes(hours) == in_minutes(kept.layout.lead_hours));
    has_lead && hour_of(kept).zip(new.valid_hour()).is_none_or(|(own, other)| own == other)
}

fn hour_of(kept: &KeptSeries) -> Option<u8> {
    kept.layout.time_of_day.map(|minutes| (minutes / 60) as u8)
}

fn label(lead_hours: Option<f64>, valid_hour: Option<u8>) -> String {
    let lead = lead_hours.map_or("none stated".into(), |hours| format!("{hours} h"));
    valid_hour.map_or(lead.clone(), |hour| format!("{lead} at {hour:02} UTC"))
}

/// These cases were issued before the model's last observation was known.
fn note_early_cases(kept: &KeptSeries, new: &Dataset, found: &mut Mismatches) {
    let early = new.days.partition_point(|&day| day < kept.first_day());
    found.early_cases += early;
    found.early_runs.extend((0..early).map(|case| new.issue(case, kept.layout.lead_hours)));
}

/// Forecasts the cases from the model's first day on. Earlier ones only lend their observations.
fn forecast(kept: &KeptSeries, cases: &Dataset, found: &mut Mismatches) -> Result<Vec<(usize, Issued)>, Error> {
    let first = cases.days.partition_point(|&day| day < kept.first_day());
    if first == cases.cases() {
        return Ok(Vec::new());
    }
    let absurd = || {
        Error::new(
            ErrorKind::InvalidModel,
            "The model gives no sound forecast of these cases. It, or they, are absurd.",
        )
    };
    let all = kept.forecaster.predict(cases, &kept.sites).ok_or_else(absurd)?;
    found.newer_observations += cases.observations.iter().filter(|y| !y.is_nan()).count();
    let mut forecasts = Vec::new();
    for (case, issued) in all.into_iter().enumerate().skip(first) {
        let Some(issued) = issued else {
            found.empty_cases += 1;
            continue;
        };
        found.forecast_runs.insert(cases.issue(case, kept.layout.lead_hours));
        found.fallbacks += usize::from(issued.is_fallback);
        forecasts.push((case, issued));
    }
    Ok(forecasts)
}

fn nothing_to_forecast(model: &KeptModel, found: &Mismatches, knows_no_series: bool) -> Error {
    if knows_no_series {
        let own: Vec<String> =
            model.series.iter().map(|kept| label(Some(kept.layout.lead_hours), hour_of(kept))).collect();
        let [own, other] = [&own, &found.unknown_series].map(some_of);
        return mismatch(format!("The model is for the lead times {own}, but those of the new cases are {other}."));
    }
    if found.early_cases == 0 {
        return mismatch("No new case has any of the model's members or components.".into());
    }
    mismatch(format!(
        "The model has learnt from observations that were not known when these forecasts were issued. At {} h it forecasts \
         the dates from {} on.",
        model.series[0].layout.lead_hours,
        model.series[0].first_day()
    ))
}

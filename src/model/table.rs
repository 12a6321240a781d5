//! A model's forecasts as a table.

use super::predicted::Predicted;
use crate::data::spreadsheet_text;
use crate::study::results::sheet::Sheet;
use crate::verify::{LEVELS, chance_column, quantile_column};
use crate::{Error, Settings};
use std::io::{self, Write};

/// What is asked of each forecast.
pub(crate) struct Columns {
    levels: Vec<f64>,
    pub thresholds: Vec<f64>,
    has_scenarios: bool,
}

impl Columns {
    /// Takes the settings `quantiles`, `thresholds`, `threshold` and `scenarios`. The others play no part.
    pub fn new(settings: &Settings) -> Result<Self, Error> {
        settings.check()?;
        let mut settings = settings.clone();
        settings.thresholds.extend(settings.threshold);
        settings.sort_levels();
        let levels = if settings.quantiles.is_empty() { LEVELS.into() } else { settings.quantiles };
        Ok(Self { levels, thresholds: settings.thresholds, has_scenarios: settings.scenarios.is_some() })
    }
}

/// Writes `time,lead_hours,station`, and then the quantiles, the chances and the scenarios. If any forecast is for a
/// site without observations, a last column marks those.
pub(crate) fn write_table(predicted: &Predicted, columns: &Columns, out: &mut dyn Write) -> io::Result<()> {
    let members = if columns.has_scenarios { predicted.member_names() } else { Vec::new() };
    let mut header = ["time", "lead_hours", "station"].map(String::from).to_vec();
    header.extend(columns.levels.iter().copied().map(quantile_column));
    header.extend(columns.thresholds.iter().copied().map(chance_column));
    header.extend(members.iter().map(|name| spreadsheet_text(name).into_owned()));
    let marks_sites = predicted.cases().any(|own| own.issued.is_unobserved_site);
    header.extend(marks_sites.then(|| "unobserved_site".into()));
    let mut sheet = Sheet::new(out, &header)?;
    for own in predicted.cases() {
        sheet.text(&[&own.dataset.iso_time(own.case)])?.numbers([own.lead_hours()])?.text(&[own.station()])?;
        let (quantiles, chances) = own.issued.prediction.with(|prediction| {
            let chances = columns.thresholds.iter().map(|&threshold| 1.0 - prediction.cdf(threshold));
            (prediction.quantiles_at(&columns.levels), Vec::from_iter(chances))
        });
        sheet.numbers(quantiles)?.numbers(chances)?;
        if columns.has_scenarios {
            sheet.numbers(own.dataset.among(&members, own.scenarios(predicted.seed)))?;
        }
        sheet.numbers(marks_sites.then_some(f64::from(own.issued.is_unobserved_site)))?;
        sheet.end_row()?;
    }
    sheet.finish()
}

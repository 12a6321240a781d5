//! The report of a kept model's forecasts.

use super::html::{self, ReportSource};
use crate::figures::charts::predicted::meteograms;
use crate::model::{KeptModel, Predicted};

/// A meteogram of the latest run for each station, with the chance of exceeding the `threshold` or a chosen one.
pub(crate) fn of_predicted(
    model: &KeptModel,
    predicted: &Predicted,
    source: &ReportSource,
    threshold: Option<f64>,
) -> String {
    let opening = [
        html::warnings(source.warnings.iter().chain(&predicted.warnings)),
        html::paragraph("sentence", &model.description()),
        html::paragraph("caption", &[&model.notes[..], &predicted.notes].concat().join(" ")),
    ];
    let mut body = vec![html::element("h1", &format!("Poolcast forecast: {}", source.name)), html::card(&opening)];
    body.extend(meteograms(predicted, threshold).iter().map(|(_, figure)| html::figure(figure)));
    html::document(&body)
}

//! The meteograms of a kept model's forecasts.

use super::meteogram::{self, Look};
use super::quantity::Quantity;
use super::whole_runs::name_of_run;
use crate::figures::view::{Meteogram, latest_runs};
use crate::figures::{Figure, Pen};
use crate::model::Predicted;

/// The latest run at each station, with the station's name. Without a `threshold`, one is chosen.
pub(crate) fn meteograms(predicted: &Predicted, threshold: Option<f64>) -> Vec<(String, Figure)> {
    let dataset = &predicted.series[0];
    let runs = latest_runs(predicted, threshold);
    let threshold = runs.first().map_or(0.0, |run| run.threshold);
    let quantity =
        Quantity { variable: dataset.variable, unit: dataset.unit.clone(), bounds: dataset.bounds.ends(), threshold };
    let look =
        Look { quantity: &quantity, pen: Pen::of_method(&predicted.method), has_only_given: dataset.has_only_given() };
    let figure = |run: &Meteogram| meteogram::figure(&look, run, &name_of_run(run, run.runs[run.run]), false);
    runs.iter().map(|run| (run.station.clone(), figure(run))).collect()
}

//! The scores at each of the further thresholds.

use super::context::Context;
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::format;
use crate::study::results::threshold::ThresholdRow;

const CAPTION: &str = "The Brier score judges the chance of exceeding each threshold, and the weighted CRPS the part of \
    the forecast above it. Lower is better.";

/// `methods` holds each method's id, with its scores at each threshold.
pub(super) fn figure(context: &Context, methods: impl Iterator<Item = (String, Vec<ThresholdRow>)>) -> Figure {
    let amounts = context.overview.settings.thresholds.iter().map(|&threshold| context.quantity.amount(threshold));
    let columns = amounts.flat_map(|amount| [format!("Brier, above {amount}"), format!("CRPS above {amount}")]);
    let mut table = FigureTable::new(&["Method"], columns);
    for (id, rows) in methods {
        let cells = rows.iter().flat_map(|row| [format::fixed(row.brier, 4), format::number(row.weighted_crps)]);
        table.push([format::method(&id)].into_iter().chain(cells));
    }
    Figure::new("further-thresholds", "Scores at the further thresholds", CAPTION, table)
}

//! Forecasts for the rows that have no observation.

use super::context::{Context, QUANTILES};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::format;
use crate::figures::view::types::Outlook;

/// A longer table would take long to pass to the page. The download has no such limit.
const MOST_ROWS: usize = 2000;

pub(super) fn figure(context: &Context, id: &str, outlook: &[Outlook]) -> Option<Figure> {
    if outlook.is_empty() {
        return None;
    }
    let above = format!("Above {}", context.quantity.amount(context.overview.threshold));
    let mut table = FigureTable::new(&["Date", "Station"], QUANTILES.into_iter().chain([above.as_str()]));
    for row in &outlook[outlook.len().saturating_sub(MOST_ROWS)..] {
        let mut cells = vec![row.date.clone(), row.station.clone()];
        cells.extend(row.quantiles.map(|value| context.quantity.value(value)));
        cells.push(format::percent(row.exceedance));
        table.push(cells);
    }
    let title = format!("{} forecasts for rows without an observation", format::method(id));
    let caption = format!("{}: quantiles, and the chance of exceeding the threshold.", context.quantity.label());
    let mut figure = Figure::new("outlook", title, caption, table);
    if outlook.len() > MOST_ROWS {
        figure.notes.push(format!("These are the last {MOST_ROWS} of {} rows.", outlook.len()));
    }
    Some(figure)
}

//! Forecasts for the rows that have no observation.

use super::{Context, QUANTILES};
use crate::figures::figure::{Figure, Table};
use crate::figures::format;
use crate::figures::view::types::Outlook;

/// A longer table would take long to pass to the page. The download has no such limit.
const MOST_ROWS: usize = 2000;

pub(super) fn figure(context: &Context, id: &str, outlook: &[Outlook]) -> Option<Figure> {
    let above = format!("Above {}", context.amount(context.overview.threshold));
    let mut table = Table::new(&["Date", "Station"], QUANTILES.into_iter().chain([above.as_str()]));
    for row in &outlook[outlook.len().saturating_sub(MOST_ROWS)..] {
        let start = [row.date.clone(), row.station.clone()].into_iter();
        table.push(
            start.chain(row.quantiles.map(|value| context.value(value))).chain([format::percent(row.exceedance)]),
        );
    }
    let title = format!("{} forecasts for rows without an observation", format::method(id));
    let caption = format!("{}: quantiles, and the chance of exceeding the threshold.", context.quantity());
    let notes =
        (outlook.len() > MOST_ROWS).then(|| format!("These are the last {MOST_ROWS} of {} rows.", outlook.len()));
    (!outlook.is_empty())
        .then(|| Figure { notes: notes.into_iter().collect(), ..Figure::new("outlook", title, caption, table) })
}

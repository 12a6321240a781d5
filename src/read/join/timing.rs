//! Finds out what each side's values mean in time: from the options, else from what the files declare or name.

use super::keyed::KeyedTable;
use crate::data::{Statistic, Timing};
use crate::read::naming::statistic_since_start;
use crate::read::options::ReadOptions;

/// A name's number of hours counts as a period only if it is one of these, which gauges and models use.
const USUAL_PERIODS: [u32; 8] = [1, 2, 3, 6, 12, 24, 48, 72];

/// What the options say of the members.
pub(super) fn given(options: &ReadOptions) -> Option<Timing> {
    let statistic = if options.running_mean { Statistic::Mean } else { Statistic::Total };
    match options.bucket_hours {
        Some(hours) => Some(Timing::Bucket(statistic, 60 * hours)),
        None => (options.accumulated || options.running_mean).then_some(Timing::SinceStart(statistic)),
    }
}

/// What a table says of a column. A legend can tell a mean since the run began from that of a step, where the
/// format's own attributes cannot.
pub(super) fn stated(table: &KeyedTable, column: usize) -> Option<Timing> {
    let declared = table.part.table.declared().get(column).and_then(|declared| declared.timing);
    let column = &table.layout.columns[column];
    let by_legend = column.legend.and_then(statistic_since_start).map(Timing::SinceStart);
    let by_name = || {
        let mut names = column.label.as_deref().into_iter().chain([column.heading]);
        names.find_map(period_in).map(|hours| Timing::Period(Statistic::Total, Some(60 * hours)))
    };
    match declared {
        None | Some(Timing::Period(_, None)) => by_legend.or_else(by_name).or(declared),
        Some(_) => declared,
    }
}

/// What the tables say of their forecasts. Only the first member of each is asked, since all members are alike.
pub(super) fn of_forecasts(tables: &[KeyedTable]) -> Option<Timing> {
    let mut all = tables.iter().filter_map(|table| Some(stated(table, *table.forecast_columns.first()?)));
    let first = all.next()??;
    all.all(|other| other == Some(first)).then_some(first)
}

/// The hours in a name such as `precip_24h`, `rain (6 hr)` or `12-hour total`.
fn period_in(name: &str) -> Option<u32> {
    let name = name.to_lowercase();
    let mut rest = name.as_str();
    while let Some(start) = rest.find(|letter: char| letter.is_ascii_digit()) {
        let digits = rest[start..].bytes().take_while(u8::is_ascii_digit).count();
        let hours = rest[start..][..digits].parse().ok().filter(|hours| USUAL_PERIODS.contains(hours));
        rest = &rest[start + digits..];
        let word = rest.trim_start_matches([' ', '-', '_']).split(|letter: char| !letter.is_alphabetic()).next();
        if hours.is_some() && matches!(word, Some("h" | "hr" | "hrs" | "hour" | "hours")) {
            return hours;
        }
    }
    None
}

#[test]
fn periods_are_read_from_names() {
    let periods = ["precip_24h (mm)", "rain (6 hr)", "12-hour total", "rr_06h_m1", "t2m", "wind_10m_high", "tp_100h"];
    assert_eq!(periods.map(period_in), [Some(24), Some(6), Some(12), Some(6), None, None, None]);
}

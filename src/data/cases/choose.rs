//! Narrows the rows to one lead time and one hour of the day.

use super::keys::KeyedTable;
use super::left_out::LeftOut;
use crate::Error;
use crate::data::ReadOptions;
use crate::data::report::{ImportQuestion, ImportReport};
use crate::data::text::listed;
use std::collections::{BTreeSet, HashMap};

/// Returns the lead time in hours, unless nothing states one.
pub(super) fn lead(
    tables: &mut [KeyedTable],
    options: &ReadOptions,
    report: &mut ImportReport,
    left_out: &mut LeftOut,
) -> Result<Option<f64>, Error> {
    let forecasts = || tables.iter().filter(|table| table.has_forecasts());
    let offered: BTreeSet<u32> = forecasts().flat_map(|table| &table.rows).filter_map(|row| row.lead_minutes).collect();
    report.choices.lead_hours = offered.iter().map(|&minutes| f64::from(minutes) / 60.0).collect();
    let (files, hours) = (listed(forecasts().map(KeyedTable::name)), listed(&report.choices.lead_hours));
    let wanted = options.lead_hours.map(|hours| (hours * 60.0).round() as u32);
    let chosen = match (wanted, offered.first()) {
        (_, None) => return Ok(options.lead_hours),
        (Some(wanted), _) if offered.contains(&wanted) => wanted,
        (None, Some(&only)) if offered.len() == 1 => only,
        _ => {
            report.question = Some(ImportQuestion::LeadHours);
            let cause = options.lead_hours.map_or("there are several lead times".into(), |wanted| {
                format!("no forecast has a lead time of {wanted} hours")
            });
            let could_be_days = wanted.is_some_and(|wanted| offered.contains(&(wanted / 24)));
            let advice = if could_be_days { " If these are days, set --lead-unit days." } else { "" };
            return Err(Error::new(format!("{files}: {cause}. Pick one of {hours} with --lead-hours.{advice}")));
        }
    };
    // Observations hold for any lead time, whichever they are filed under.
    for table in tables.iter_mut().filter(|table| table.has_forecasts()) {
        table.keep("other lead times", left_out, |row| row.lead_minutes.is_none_or(|lead| lead == chosen));
    }
    Ok(Some(f64::from(chosen) / 60.0))
}

fn hours<'a>(tables: impl Iterator<Item = &'a KeyedTable<'a>>) -> BTreeSet<u8> {
    tables.filter(|table| table.clock.has_hours).flat_map(|table| &table.rows).map(|row| row.hour()).collect()
}

pub(super) fn hour(
    tables: &mut [KeyedTable],
    options: &ReadOptions,
    report: &mut ImportReport,
    left_out: &mut LeftOut,
) -> Result<(), Error> {
    let mut offered = hours(tables.iter().filter(|table| table.has_forecasts()));
    if offered.is_empty() {
        offered = hours(tables.iter());
    }
    report.choices.valid_hours = offered.iter().copied().collect();
    let chosen = match (options.valid_hour, offered.first()) {
        (wanted, None) => {
            report
                .warnings
                .extend(wanted.map(|_| "--valid-hour has no effect, as the files give no times of day.".into()));
            return Ok(());
        }
        (Some(wanted), _) if offered.contains(&wanted) => wanted,
        (None, Some(&only)) if offered.len() == 1 => only,
        (wanted, _) => {
            report.question = Some(ImportQuestion::ValidHour);
            let files = listed(tables.iter().filter(|table| table.clock.has_hours).map(KeyedTable::name));
            let cause =
                wanted.map_or("there are several hours of the day".into(), |hour| format!("no row is for hour {hour}"));
            return Err(Error::new(format!("{files}: {cause}. Pick one of {} with --valid-hour.", listed(offered))));
        }
    };
    for table in tables {
        let own = hours(std::iter::once(&*table));
        // Spreadsheets and databases write a bare date as midnight.
        let is_daily = !table.clock.has_hours || !table.has_forecasts() && chosen != 0 && own.iter().eq(&[0]);
        if is_daily && (offered.len() > 1 || table.clock.has_hours) {
            let name = table.name();
            report.warnings.push(format!("{name}: it has one row a day, which is taken to be for hour {chosen}."));
        } else if !is_daily && !table.has_forecasts() && !own.is_empty() && !own.contains(&chosen) {
            let (name, own) = (table.name(), listed(own));
            return Err(Error::new(format!(
                "{name}: the forecasts are for hour {chosen}, but the observations for {own}. If they belong together, \
                 remove the times from one of the files."
            )));
        } else if !is_daily {
            table.keep("other hours of the day", left_out, |row| row.hour() == chosen);
            keep_first_in_hour(table, left_out);
        }
    }
    Ok(())
}

/// Of readings every ten minutes, the one on the hour or soonest after it.
fn keep_first_in_hour(table: &mut KeyedTable, left_out: &mut LeftOut) {
    if table.rows.iter().all(|row| row.minutes % 60 == 0) {
        return;
    }
    let mut firsts = HashMap::new();
    for row in &table.rows {
        let first = firsts.entry((row.day(), row.station)).or_insert(row.minutes);
        *first = row.minutes.min(*first);
    }
    table.keep("later in the same hour", left_out, |row| firsts[&(row.day(), row.station)] == row.minutes);
}

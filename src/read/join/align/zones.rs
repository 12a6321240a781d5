//! Brings the times of all tables into one time zone: UTC, unless the forecasts have a reason to stay local.

use crate::data::{MINUTES_PER_DAY, distinct};
use crate::read::join::keyed::{KeyedTable, Row, Zone};
use crate::read::layout::ColumnRole;
use crate::read::remark::Remark;
use std::collections::BTreeMap;

/// An observation may come this long before the forecast that it belongs to, and must get the same offset.
const EARLY_MINUTES: i32 = 60;

/// The minutes by which the forecasts' times are ahead of UTC, keyed by the time in UTC from which each offset holds.
/// The map is empty if the forecasts are in UTC.
type UtcOffsets = BTreeMap<i32, i16>;

pub(super) fn align(tables: &mut [KeyedTable]) -> Vec<Remark> {
    tables.iter_mut().for_each(take_zone_from_preamble);
    let preambles_suffice = preambles_suffice(tables);
    let forecasts_have_hours = tables.iter().any(|table| table.has_forecasts() && table.has_hours);
    let (mut forecast_offsets, mut remarks) = (UtcOffsets::new(), Vec::new());
    for table in tables.iter_mut().filter(|table| table.has_forecasts() && is_off_utc(table)) {
        let stays = match table.zone {
            Zone::InPreamble => preambles_suffice || !table.has_hours,
            _ => is_at_midnight(table) || keeps_one_hour(table),
        };
        remarks.extend(explain(table, if stays { "kept as written" } else { "converted to UTC" }));
        match stays {
            true => forecast_offsets.extend(table.rows.iter().map(|row| (utc(row), row.offset))),
            false => table.rows.iter_mut().for_each(|row| row.minutes = utc(row)),
        }
    }
    let has_one_offset = distinct(forecast_offsets.values()).len() == 1;
    let is_movable = |table: &KeyedTable| table.has_hours && table.zone != Zone::Unstated && !is_at_midnight(table);
    for table in tables.iter_mut().filter(|table| !table.has_forecasts() && is_movable(table)) {
        // Forecast days without a zone are as likely to be the station's own days as UTC's.
        let has_own_days = match table.zone {
            Zone::InPreamble => !has_one_offset,
            _ => forecast_offsets.is_empty() && keeps_one_hour(table),
        };
        if forecasts_have_hours || !has_own_days {
            let outcome = if forecast_offsets.is_empty() { "converted to UTC" } else { "put on the forecasts' clock" };
            remarks.extend(is_off_utc(table).then(|| explain(table, outcome)).flatten());
            table.rows.iter_mut().for_each(|row| row.minutes = utc(row) + offset_at(&forecast_offsets, utc(row)));
        }
    }
    remarks
}

fn utc(row: &Row) -> i32 {
    row.minutes - i32::from(row.offset)
}

fn offset_at(forecast_offsets: &UtcOffsets, utc: i32) -> i32 {
    let known = forecast_offsets.range(..=utc + EARLY_MINUTES).next_back().or(forecast_offsets.first_key_value());
    known.map_or(0, |(_, &offset)| offset.into())
}

fn is_off_utc(table: &KeyedTable) -> bool {
    table.rows.iter().any(|row| row.offset != 0)
}

/// Whether all times are local midnight. Such times stand for days, and converting them to UTC could move them to the
/// day before.
fn is_at_midnight(table: &KeyedTable) -> bool {
    table.rows.iter().all(|row| row.minutes % MINUTES_PER_DAY == 0)
}

/// Whether all rows have the same local hour while the offset changes. In UTC, summer time would split them into two
/// hours.
fn keeps_one_hour(table: &KeyedTable) -> bool {
    let Some(first) = table.rows.first() else { return false };
    table.rows.iter().all(|row| (row.minutes - first.minutes) % MINUTES_PER_DAY == 0)
        && table.rows.iter().any(|row| row.offset != first.offset)
}

/// Whether the local times that preambles state can stay local. Open-Meteo's do, as a user's own observations will be
/// local too, unless another table has another zone.
fn preambles_suffice(tables: &[KeyedTable]) -> bool {
    let zoned = || tables.iter().filter(|table| table.has_hours && table.zone != Zone::Unstated);
    let offsets = distinct(zoned().flat_map(|table| &table.rows).map(|row| row.offset));
    zoned().all(|table| table.zone == Zone::InPreamble)
        && (offsets.len() == 1 || zoned().all(KeyedTable::has_forecasts))
}

fn take_zone_from_preamble(table: &mut KeyedTable) {
    let offsets = table.stations.iter().map(|station| table.part.preamble.site(&station.name)?.utc_offset);
    let Some(offsets) = offsets.collect::<Option<Vec<i32>>>() else { return };
    let offset = |row: &Row| offsets[row.station as usize];
    // Unix times are in UTC, even where they mark the start of a local day.
    let marks_days =
        table.zone == Zone::WithTimes && table.rows.iter().all(|row| (utc(row) + offset(row)) % MINUTES_PER_DAY == 0);
    if marks_days {
        table.rows.iter_mut().for_each(|row| row.minutes = utc(row) + offset(row));
        table.has_hours = false;
    }
    if marks_days || table.zone == Zone::Unstated {
        table.rows.iter_mut().for_each(|row| row.offset = offset(row) as i16);
        table.zone = Zone::InPreamble;
    }
}

/// Reports what was done with a table's local times. A zone beside the times is plain to see, so a note on its column
/// is enough.
fn explain(table: &mut KeyedTable, outcome: &str) -> Option<Remark> {
    if table.zone == Zone::WithTimes {
        let date = table.layout.first_with(ColumnRole::Date).or(table.layout.first_with(ColumnRole::IssueDate));
        table.column_remarks.extend(date.map(|date| (date, outcome.into())));
        return None;
    }
    let offsets = distinct(table.rows.iter().map(|row| row.offset));
    let zones: Vec<String> = offsets.iter().map(|&offset| format!("UTC{:+}", f64::from(offset) / 60.0)).collect();
    let text = format!("its times are local ({}), and are {outcome}.", zones.join(", "));
    table.has_hours.then(|| Remark::at(table.name(), text))
}

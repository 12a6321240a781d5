//! Names and numbers the stations of all tables alike, and finds the forecasts' point for each.

use super::nearest::{self, NEAR_KILOMETRES};
use crate::data::{Position, Station, distinct};
use crate::read::join::findings::{Findings, Found};
use crate::read::join::keyed::KeyedTable;
use crate::read::layout::{ColumnRole, Layout};
use crate::read::naming::{StationIndex, distinguishing_parts, loosely, without_run};
use crate::read::remark::{Answer, ReadResult, Refusal, Remark};
use crate::read::words::{abridged, listed, quoted};
use std::collections::{BTreeMap, BTreeSet};

const UNNAMED: &str = "station";
/// What to do if files that were taken as stations are none.
const ADVICE_FOR_FILES: &str = "If the files are runs or members, put the run's date or the member's number into each \
    name, as in run_2024-01-31.csv or member_01.csv.";
/// Only this many stations are named, to keep the message short.
const NAMED_STATIONS: usize = 5;

pub(crate) struct Stations {
    /// All stations, sorted by name. The rows' station indices refer to this list.
    pub list: Vec<Station>,
    /// For each point of the forecasts, the stations of other names that take its forecasts.
    pub served: BTreeMap<u32, Vec<u32>>,
}

pub(crate) fn unify(tables: &mut [KeyedTable]) -> ReadResult<Found<Stations>> {
    tables.chunk_by_mut(|a, b| std::ptr::eq(a.layout, b.layout)).for_each(name_after_files);
    name_observers(tables);
    name_points(tables);
    let mut remarks: Vec<Remark> = adopt_forecasts_spelling(tables).into_iter().collect();
    name_the_rest(tables)?;
    remarks.extend(tables.chunk_by(|a, b| std::ptr::eq(a.layout, b.layout)).filter_map(warn_of_one_position));
    let (list, disagreement) = number(tables);
    remarks.extend(disagreement);
    let (served, of_points) = nearest::serve(tables, &list);
    remarks.extend(of_points);
    Ok((Stations { list, served }, Findings { remarks, ..Findings::default() }))
}

fn lacks_column(table: &KeyedTable) -> bool {
    !table.layout.has(ColumnRole::Station)
}

fn is_unnamed(table: &KeyedTable) -> bool {
    table.stations.first().is_some_and(|station| station.name.is_empty())
}

fn names(tables: &[KeyedTable], test: impl Fn(&KeyedTable) -> bool) -> BTreeSet<String> {
    let stations = tables.iter().filter(|table| test(table)).flat_map(|table| &table.stations);
    distinct(stations.map(|station| station.name.clone()).filter(|name| !name.is_empty()))
}

/// The names of the forecasts' stations.
fn points(tables: &[KeyedTable]) -> BTreeSet<String> {
    names(tables, |table| table.has_forecasts())
}

fn name_in_preamble<'a>(table: &KeyedTable<'a>) -> Option<&'a String> {
    let site = table.part.preamble.site("")?;
    site.name.as_ref().or(site.id.as_ref())
}

/// The known station that a table's preamble or path mentions.
fn mentioned<'a>(table: &KeyedTable, known: &'a StationIndex) -> Option<&'a str> {
    let site = table.part.preamble.site("").into_iter().flat_map(|site| [&site.name, &site.id]).flatten();
    let path = without_run(table.name());
    site.map(String::as_str).chain(path.rsplit(['/', '\\']).take(2)).find_map(|text| known.find_in(text))
}

/// Names the stations of one layout's tables after their files, if each file is for another station.
fn name_after_files(tables: &mut [KeyedTable]) {
    if !tables[0].layout.file_key.is_station {
        return;
    }
    let paths = tables.iter().map(|table| {
        let path = match table.layout.file_members.get(table.name()) {
            Some(member) => member.rest_of_path.clone(),
            None if table.layout.file_key.is_run => without_run(table.name()),
            None => table.name().to_owned(),
        };
        let model = table.layout.given.file_models.get(table.name());
        path.split('/').filter(|folder| model.is_none_or(|model| model != folder)).collect::<Vec<_>>().join("/")
    });
    let by_path = distinguishing_parts(&paths.collect::<Vec<_>>());
    let preambles_differ = tables.iter().any(|table| name_in_preamble(table) != name_in_preamble(&tables[0]));
    for (table, by_path) in tables.iter_mut().zip(by_path) {
        table.stations[0].name = name_in_preamble(table).filter(|_| preambles_differ).cloned().unwrap_or(by_path);
    }
}

/// Warns if files became several stations, though all give the same position.
fn warn_of_one_position(tables: &[KeyedTable]) -> Option<Remark> {
    let position = |table: &KeyedTable| table.stations.first()?.position.coordinates;
    let (layout, first) = (tables[0].layout, position(&tables[0])?);
    let is_suspect = layout.file_key.is_station && tables.iter().all(|table| position(table) == Some(first));
    let text = "each file is taken as a station, yet all give the same position.";
    is_suspect.then(|| Remark::at(layout.name(), text).offer(ADVICE_FOR_FILES, []).warning())
}

/// Names the station of each file of observations that has no column for it.
fn name_observers(tables: &mut [KeyedTable]) {
    let forecast = points(tables);
    let index = StationIndex::new(&forecast);
    let is_observer = |table: &KeyedTable| !table.has_forecasts() && lacks_column(table);
    let own_names: BTreeSet<_> =
        tables.iter().filter(|table| is_observer(table)).filter_map(name_in_preamble).collect();
    // If there is one station's file and the forecasts are for one station, both are the same station, whatever each
    // calls it.
    let is_paired = forecast.len() == 1 && own_names.len() <= 1;
    for table in tables.iter_mut().filter(|table| is_observer(table)) {
        let own = name_in_preamble(table).filter(|_| !is_paired && is_unnamed(table));
        if let Some(name) = mentioned(table, &index).or(own.map(String::as_str)) {
            table.stations[0].name = name.to_owned();
        }
    }
}

/// Names the station of each file of forecasts that has no column for it.
fn name_points(tables: &mut [KeyedTable]) {
    // A station's name of one or two characters could stand in a file's name by chance.
    let observed = names(tables, |table| !table.has_forecasts());
    let index = StationIndex::new(observed.iter().filter(|name| name.len() > 2));
    let is_point = |table: &KeyedTable| table.has_forecasts() && lacks_column(table);
    let found = tables.iter().filter(|table| is_point(table)).map(|table| mentioned(table, &index));
    let all_are_found = found.clone().all(|name| name.is_some());
    for table in tables.iter_mut().filter(|table| is_point(table) && (all_are_found || !is_unnamed(table))) {
        if let Some(name) = mentioned(table, &index) {
            table.stations[0].name = name.to_owned();
        }
    }
}

fn adopt_forecasts_spelling(tables: &mut [KeyedTable]) -> Option<Remark> {
    let mut spellings: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for name in points(tables) {
        spellings.entry(loosely(&name)).or_default().push(name);
    }
    let observers = tables.iter_mut().filter(|table| !table.has_forecasts() && !is_unnamed(table));
    for station in observers.flat_map(|table| &mut table.stations) {
        if let Some([only]) = spellings.get(&loosely(&station.name)).map(Vec::as_slice) {
            station.name.clone_from(only);
        }
    }
    let alike = spellings.values().find(|names| names.len() > 1)?;
    Some(Remark::new(format!("{} are kept as different stations.", abridged(alike.iter().map(|name| quoted(name))))))
}

/// Adds to a refusal the offer to read as members the files of forecasts that were taken as stations.
fn offer_members(refusal: Refusal, layout: &Layout) -> Refusal {
    let forecasts = layout.find(|column| column.is(ColumnRole::Member) || column.is(ColumnRole::Value));
    let &[only] = forecasts.as_slice() else { return refusal.offer(ADVICE_FOR_FILES, []) };
    let advice = format!("{ADVICE_FOR_FILES} {} also makes each file a member.", layout.flag(only, ColumnRole::Value));
    refusal.offer(advice, [Answer::new("Each file is one member", "role", layout.rule(only, ColumnRole::Value))])
}

/// Names the stations that still have no name. Among several stations, only the forecasts' one point or a station's
/// file with a position may lack a name.
fn name_the_rest(tables: &mut [KeyedTable]) -> ReadResult {
    let (all, forecast) = (names(tables, |_| true), points(tables));
    let by_files = tables.iter().map(|table| table.layout).find(|own| own.file_key.is_station && own.has_forecasts());
    for table in tables.iter_mut().filter(|table| is_unnamed(table)) {
        let is_only_point = table.has_forecasts() && forecast.is_empty();
        table.stations[0].name = match (all.first(), table.stations[0].position.coordinates) {
            (Some(only), _) if all.len() == 1 => only.clone(),
            (None, _) => UNNAMED.into(),
            _ if is_only_point => continue,
            (_, Some([north, east])) if !table.has_forecasts() => format!("{north} {east}"),
            _ => {
                let text = format!(
                    "it names no station, while the other files hold several ({}). Put the station into the file's \
                     name, add a column for it, or name that with --role 'NAME=station'.",
                    listed(all.iter().take(NAMED_STATIONS).map(|name| quoted(name)))
                );
                let refusal = Refusal::at(table.name(), text);
                return Err(match by_files {
                    Some(layout) => offer_members(refusal, layout),
                    None => refusal,
                });
            }
        };
    }
    Ok(())
}

/// Makes the sorted list of all stations, and points the rows at it. The position in a station's own file is preferred
/// to that in the forecasts.
fn number(tables: &mut [KeyedTable]) -> (Vec<Station>, Option<Remark>) {
    let (observers, forecasters): (Vec<&KeyedTable>, Vec<&KeyedTable>) =
        tables.iter().partition(|table| !table.has_forecasts());
    let (mut positions, mut disagreement) = (BTreeMap::<&str, Position>::new(), None);
    for station in observers.into_iter().chain(forecasters).flat_map(|table| &table.stations) {
        let known = positions.entry(&station.name).or_default();
        if let Some(distance) = known.kilometres_to(station.position).filter(|&distance| distance > NEAR_KILOMETRES) {
            let text = format!("The files put {} at places {distance:.0} km apart.", quoted(&station.name));
            disagreement.get_or_insert(Remark::new(text));
        }
        *known = known.or(station.position);
    }
    let list: Vec<Station> =
        positions.into_iter().map(|(name, position)| Station { name: name.into(), position }).collect();
    for table in tables {
        let id = |own: &Station| list.partition_point(|station| station.name < own.name) as u32;
        let ids: Vec<u32> = table.stations.iter().map(id).collect();
        table.rows.iter_mut().for_each(|row| row.station = ids[row.station as usize]);
    }
    (list, disagreement)
}

//! Finds the stations' names and positions in the files that came with GRIB.

use super::station_list::{NamesInUse, StationList};
use crate::data::{Position, Station, plain_name};
use crate::read::format::{Document, InputTable};
use crate::read::layout::ColumnRole::{self, Date, IssueDate, Year};
use crate::read::layout::{Batch, Layout, Part, PositionColumns, RoleRules};
use crate::read::naming::loosely;
use crate::read::options::ReadOptions;
use crate::read::remark::{ReadResult, Remark};
use crate::read::words::{abridged, counted};
use std::collections::{BTreeMap, HashSet};

/// The step that gives columns their roles. It is passed in, because it depends on the dialects.
pub(super) type Describe = for<'a> fn(&'a [Batch<'a>]) -> (Vec<Layout<'a>>, Vec<Remark>);

#[derive(Default)]
pub(super) struct Sites {
    /// The stations that have a position, sorted by name.
    pub stations: Vec<Station>,
    /// The indices of the documents that only list stations, in rising order.
    pub lists: Vec<usize>,
    /// Whether there are tables other than lists of stations, which may hold observations.
    pub has_other_tables: bool,
    pub has_other_forecasts: bool,
    pub remarks: Vec<Remark>,
}

/// A station that a table of values is about.
struct Observer {
    station: Station,
    /// Whether the table gives no name, so that the station is called after the file.
    is_named_after_file: bool,
}

impl Sites {
    pub fn find(
        documents: &[Document],
        describe: Describe,
        rules: &RoleRules,
        options: &ReadOptions,
    ) -> ReadResult<Self> {
        let tables = tables(documents, options)?;
        let batches = Batch::sort(&tables, rules, options)?;
        let (layouts, _) = describe(&batches);
        let (dated, undated): (Vec<&Layout>, Vec<&Layout>) = layouts.iter().partition(|layout| has_dates(layout));
        let mut sites = Self {
            has_other_tables: !dated.is_empty(),
            has_other_forecasts: dated.iter().any(|layout| layout.has_forecasts() && layout.has_leads()),
            ..Self::default()
        };
        let mut observers = Vec::new();
        for layout in &dated {
            for part in &layout.batch.parts {
                observers.extend(observers_in(layout, part)?);
            }
        }
        let in_use = names_in_use(&observers, &dated);
        let mut listed = Vec::new();
        for layout in undated.into_iter().filter(|layout| PositionColumns::of(layout, &[]).has_coordinates()) {
            for part in &layout.batch.parts {
                let list = StationList::read(layout, part, &in_use)?;
                let document = part.table.document;
                let is_alone = tables.iter().filter(|table| std::ptr::eq(table.document, document)).count() == 1;
                // Any other table stays among the input, so that its lack of dates is reported.
                if is_alone && !list.repeats_stations {
                    sites.remarks.push(list.remark());
                    sites.lists.extend(documents.iter().position(|own| std::ptr::eq(own, document)));
                }
                listed.extend(list.stations);
            }
        }
        sites.lists.sort_unstable();
        sites.merge(listed, observers);
        Ok(sites)
    }

    /// Takes each station's position from a list if one has it, and names the stations that have none.
    fn merge(&mut self, listed_stations: Vec<Station>, observers: Vec<Observer>) {
        // A file that says neither what nor where its station is may still be paired with a listed one.
        let is_of_use = |own: &Observer| !own.is_named_after_file || own.station.position.coordinates.is_some();
        let observers = observers.into_iter().filter(is_of_use).map(|observer| observer.station);
        let mut by_name: BTreeMap<String, Station> = BTreeMap::new();
        for station in listed_stations.into_iter().chain(observers) {
            let position = station.position;
            let known = by_name.entry(loosely(&station.name)).or_insert(station);
            known.position = known.position.or(position);
        }
        let (placed, unplaced): (Vec<Station>, Vec<Station>) =
            by_name.into_values().partition(|station| station.position.coordinates.is_some());
        if !unplaced.is_empty() {
            let count = counted(unplaced.len(), "station");
            let names = abridged(unplaced.iter().map(|station| &station.name));
            self.remarks
                .push(Remark::new(format!("GRIB is not read for {count} without a position in degrees: {names}.")));
        }
        self.stations = placed;
    }
}

fn tables<'a>(documents: &'a [Document<'a>], options: &ReadOptions) -> ReadResult<Vec<InputTable<'a>>> {
    let mut tables = Vec::new();
    for (document, found) in InputTable::find_in_each(documents, options) {
        match found {
            Ok(found) => tables.extend(found),
            // Such a file is reported when the tables are read in earnest.
            Err(_) if document.is_incidental => {}
            Err(refusal) => return Err(refusal),
        }
    }
    Ok(tables)
}

fn has_dates(layout: &Layout) -> bool {
    [Date, IssueDate, Year].into_iter().any(|role| layout.has(role)) || layout.file_key.is_run
}

/// The texts in which a listed station's name may stand: the observers' names, and the paths of the files that have
/// no column of stations.
fn names_in_use(observers: &[Observer], dated: &[&Layout]) -> NamesInUse {
    let of_one_station = dated.iter().filter(|layout| !layout.has(ColumnRole::Station));
    NamesInUse {
        names: observers.iter().map(|observer| loosely(&observer.station.name)).collect(),
        paths: of_one_station.flat_map(|layout| &layout.batch.parts).map(|part| part.table.name.clone()).collect(),
    }
}

/// The stations of a table of values, under the names that the join will give them.
fn observers_in(layout: &Layout, part: &Part) -> ReadResult<Vec<Observer>> {
    let name_columns = layout.with_role(ColumnRole::Station);
    let position_columns = PositionColumns::of(layout, &[]);
    let mut seen = HashSet::new();
    let mut observers = Vec::new();
    part.table.scan(|record| {
        let name = record.pick(&name_columns).join(" ");
        let is_blank = !name_columns.is_empty() && name.trim().is_empty();
        if !is_blank && seen.insert(name.clone()) {
            observers.push(observer(part, plain_name(&name), position_columns.read(part, record)));
        }
        Ok(!name_columns.is_empty())
    })?;
    Ok(observers)
}

fn observer(part: &Part, name: String, position: Position) -> Observer {
    let site = part.preamble.site(&name).cloned().unwrap_or_default();
    // A column called "height" may hold a measurement here. The join takes the station's height from the table itself.
    let position = Position { height: None, ..position.or(site.position) };
    let stated_name = Some(name).filter(|name| !name.is_empty()).or(site.name).or(site.id);
    let file = part.table.name.rsplit(['/', '\\']).next().unwrap_or_default();
    let stem = file.split('.').next().unwrap_or_default();
    let is_named_after_file = stated_name.is_none();
    Observer {
        station: Station { name: stated_name.unwrap_or_else(|| stem.to_owned()), position },
        is_named_after_file,
    }
}

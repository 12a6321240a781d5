//! Reads a table that lists stations with their positions, and has no dates.

use crate::data::{Station, plain_name};
use crate::math::CompactSort;
use crate::read::layout::{ColumnRole, Layout, LayoutColumn, Part, PositionColumns};
use crate::read::naming::vocabulary::{HEIGHT, LATITUDE, LONGITUDE, PERHAPS_STATION, STATION};
use crate::read::naming::{StationIndex, loosely};
use crate::read::remark::{ReadResult, Remark};
use crate::read::words::{counted, grouped, quoted};
use std::collections::{HashMap, HashSet};

/// A list's stations may be named by any of this many columns.
const MOST_NAME_COLUMNS: usize = 5;

/// How the other files call their stations.
pub(super) struct NamesInUse {
    /// The names, spelt loosely.
    pub names: HashSet<String>,
    /// The paths of the files that are about one station, whose name may stand in them.
    pub paths: Vec<String>,
}

impl NamesInUse {
    /// The stations that the other files mention.
    fn among(&self, stations: &[Station]) -> Vec<Station> {
        let index = StationIndex::new(stations.iter().map(|station| &station.name));
        let in_paths: HashSet<&str> = self.paths.iter().filter_map(|path| index.find_in(path)).collect();
        let is_used = |own: &&Station| self.names.contains(&loosely(&own.name)) || in_paths.contains(&*own.name);
        stations.iter().filter(is_used).cloned().collect()
    }
}

pub(super) struct StationList {
    file: String,
    pub stations: Vec<Station>,
    /// The number of listed stations that are left out, because the observations are about others.
    unobserved: usize,
    /// Whether most rows repeat a station, as those of observations do whose dates were not recognised.
    pub repeats_stations: bool,
}

impl StationList {
    /// Of several columns that name the stations, this takes the one that the other files use.
    pub fn read(layout: &Layout, part: &Part, in_use: &NamesInUse) -> ReadResult<Self> {
        let columns = name_columns(layout);
        let mut all = stations(layout, part, columns.first().copied())?;
        let mut used = in_use.among(&all);
        for &column in columns.iter().skip(1) {
            let other = stations(layout, part, Some(column))?;
            let other_used = in_use.among(&other);
            if other_used.len() > used.len() {
                (all, used) = (other, other_used);
            }
        }
        let unobserved = if used.is_empty() { 0 } else { all.len() - used.len() };
        let mut stations = if used.is_empty() { all } else { used };
        check_namesakes(&stations, part)?;
        let rows = stations.len();
        stations.compact_sort_by(|a, b| a.name.cmp(&b.name));
        stations.dedup_by(|a, b| a.name == b.name);
        Ok(Self { file: part.table.name.clone(), repeats_stations: rows >= 2 * stations.len(), stations, unobserved })
    }

    pub fn remark(&self) -> Remark {
        let mut text = format!("it gives the positions of {}.", counted(self.stations.len(), "station"));
        if self.unobserved > 0 {
            text += &format!(" Left out {} more, of which there are no observations.", grouped(self.unobserved));
        }
        Remark::at(&self.file, text)
    }
}

/// The columns that may name the stations, the most likely first.
fn name_columns(layout: &Layout) -> Vec<usize> {
    let given = layout.find(|column| column.is(ColumnRole::Station) && column.is_set_by_user);
    if !given.is_empty() {
        return given;
    }
    let is_free = |column: &LayoutColumn| {
        !column.is_set_by_user && ![LATITUDE, LONGITUDE, HEIGHT].into_iter().any(|words| column.name.has(words))
    };
    let is_called_so = |column: &LayoutColumn| column.name.has(STATION) || column.name.has(PERHAPS_STATION);
    let mut columns = layout.find(|column| is_free(column) && (is_called_so(column) || !column.profile.is_numeric()));
    columns.compact_sort_by_key(|&index| {
        let column = &layout.columns[index];
        (!is_called_so(column), std::cmp::Reverse(column.profile.distinct()), column.profile.is_numeric())
    });
    columns.truncate(MOST_NAME_COLUMNS);
    columns
}

/// The table's stations. One without a name is called after its position.
fn stations(layout: &Layout, part: &Part, name_column: Option<usize>) -> ReadResult<Vec<Station>> {
    let position_columns = PositionColumns::of(layout, &[]);
    let mut stations = Vec::new();
    part.table.scan(|record| {
        let position = position_columns.read(part, record);
        let name = name_column.map(|column| plain_name(record.cell(column))).filter(|name| !name.is_empty());
        let name = name.or_else(|| position.coordinates.map(|[north, east]| format!("{north} {east}")));
        stations.extend(name.map(|name| Station { name, position }));
        Ok(true)
    })?;
    Ok(stations)
}

fn check_namesakes(stations: &[Station], part: &Part) -> ReadResult {
    let mut places = HashMap::new();
    for station in stations {
        let place = station.position.coordinates;
        if *places.entry(loosely(&station.name)).or_insert(place) != place {
            let text =
                format!("{} is listed at two positions. Give each station a name of its own.", quoted(&station.name));
            return Err(Remark::at(&part.table.name, text));
        }
    }
    Ok(())
}

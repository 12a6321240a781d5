//! Gives each observing station the forecasts' only point or their nearest one, if the stations and the points share no
//! name. Where it is the observations that lie on a grid, each point of the forecasts takes the nearest of those.

use crate::data::{Station, distinct};
use crate::math::CompactSort;
use crate::read::join::keyed::{KeyedTable, Row};
use crate::read::remark::Remark;
use crate::read::words::{abridged, counted, listed};
use std::collections::{BTreeMap, BTreeSet};

/// Beyond this distance a forecast is not for the station, unless it is from a grid whose points lie further apart.
pub(super) const NEAR_KILOMETRES: f64 = 50.0;
/// The most pairs of station and point whose distance is computed.
const MOST_COMPARISONS: usize = 20_000_000;

struct Points<'a> {
    list: &'a [Station],
    ids: BTreeSet<u32>,
    is_grid: bool,
}

impl Points<'_> {
    fn distance(&self, from: u32, to: u32) -> Option<f64> {
        self.list[from as usize].position.kilometres_to(self.list[to as usize].position)
    }

    /// The point that is nearest to a station, with its distance in kilometres.
    fn nearest(&self, to: u32) -> Option<(u32, f64)> {
        let others = self.ids.iter().filter_map(|&point| Some((point, self.distance(point, to)?)));
        others.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The grid's spacing at a point. It is the distance to the third nearest point, since towards the poles both of
    /// the nearest two lie along the parallel.
    fn spacing(&self, point: u32) -> f64 {
        let mut distances: Vec<f64> = self.ids.iter().filter_map(|&other| self.distance(point, other)).collect();
        distances.compact_sort_by(f64::total_cmp);
        distances.into_iter().take(4).next_back().unwrap_or(0.0)
    }

    fn serving(&self, station: u32) -> Option<u32> {
        let only = self.ids.first().copied().filter(|&point| self.list[point as usize].name.is_empty());
        let is_near = |&(point, distance): &(u32, f64)| {
            distance <= NEAR_KILOMETRES || self.is_grid && distance <= self.spacing(point)
        };
        only.or_else(|| self.nearest(station).filter(is_near).map(|(point, _)| point))
    }
}

fn ids(tables: &[KeyedTable], of_forecasts: bool) -> BTreeSet<u32> {
    let side = tables.iter().filter(|table| table.has_forecasts() == of_forecasts);
    distinct(side.flat_map(|table| &table.rows).map(|row| row.station))
}

fn is_grid(table: &KeyedTable) -> bool {
    table.part.table.document.schema.as_ref().is_some_and(|schema| schema.is_grid)
}

/// Finds the stations that each point of the forecasts serves.
pub(super) fn serve(tables: &mut [KeyedTable], list: &[Station]) -> (BTreeMap<u32, Vec<u32>>, Vec<Remark>) {
    let is_grid_of_forecasts = tables.iter().any(|table| table.has_forecasts() && is_grid(table));
    let points = Points { list, ids: ids(tables, true), is_grid: is_grid_of_forecasts };
    let stations = ids(tables, false);
    if !points.ids.is_disjoint(&stations) || points.ids.len().saturating_mul(stations.len()) > MOST_COMPARISONS {
        return Default::default();
    }
    let observes_grid = stations.len() > 1 && tables.iter().all(|table| table.has_forecasts() || is_grid(table));
    if !observes_grid || is_grid_of_forecasts {
        return serve_stations(&points, &stations);
    }
    if points.ids.iter().any(|&point| list[point as usize].position.coordinates.is_some()) {
        return observe_on_grid(tables, &points.ids, &Points { list, ids: stations, is_grid: true });
    }
    let (served, mut remarks) = serve_stations(&points, &stations);
    let text = "The forecasts have no position, so every point of the observations' grid counts as a station. To use \
                the nearest one alone, give the forecasts a latitude and a longitude.";
    remarks.extend((!served.is_empty()).then(|| Remark::new(text).warning()));
    (served, remarks)
}

/// Gives each place of the forecasts the observations at the nearest point of a grid. A place keeps its name, and one
/// that has none takes that of the grid's point.
fn observe_on_grid(
    tables: &mut [KeyedTable],
    places: &BTreeSet<u32>,
    grid: &Points,
) -> (BTreeMap<u32, Vec<u32>>, Vec<Remark>) {
    let (mut served, mut places_at) = (BTreeMap::new(), BTreeMap::<u32, Vec<u32>>::new());
    let (mut distances, mut unserved) = (Vec::new(), Vec::new());
    for &place in places {
        let name = &*grid.list[place as usize].name;
        let Some(point) = grid.serving(place) else {
            unserved.push(name);
            continue;
        };
        distances.extend(grid.distance(point, place).map(|distance| (name, distance)));
        match name.is_empty() {
            true => served.entry(place).or_insert(Vec::new()).push(point),
            false => places_at.entry(point).or_default().push(place),
        }
    }
    for table in tables.iter_mut().filter(|table| !table.has_forecasts() && !places_at.is_empty()) {
        let mut rows = Vec::new();
        for row in &table.rows {
            let places = places_at.get(&row.station).map_or(std::slice::from_ref(&row.station), Vec::as_slice);
            rows.extend(places.iter().map(|&station| Row { station, ..*row }));
        }
        table.rows = rows;
    }
    let count = counted(places.len() - unserved.len(), "station");
    let text = format!("For {count}, the nearest point of the observations is used{}.", describe_distances(distances));
    let mut remarks = vec![Remark::new(text)];
    if !unserved.is_empty() {
        remarks
            .push(Remark::new(format!("With no position near a point of the observations: {}.", abridged(unserved))));
    }
    (served, remarks)
}

fn serve_stations(points: &Points, stations: &BTreeSet<u32>) -> (BTreeMap<u32, Vec<u32>>, Vec<Remark>) {
    let mut served: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
    let (mut distances, mut unserved) = (Vec::new(), Vec::new());
    for &station in stations {
        let name = &*points.list[station as usize].name;
        match points.serving(station) {
            Some(point) => {
                served.entry(point).or_default().push(station);
                distances.extend(points.distance(point, station).map(|distance| (name, distance)));
            }
            None => unserved.push(name),
        }
    }
    if served.is_empty() {
        return (served, Vec::new());
    }
    let count = counted(stations.len() - unserved.len(), "station");
    let source = if points.ids.len() == 1 { "the forecasts' one point" } else { "the nearest point of the forecasts" };
    let mut remarks = vec![Remark::new(format!("For {count}, {source} is used{}.", describe_distances(distances)))];
    if !unserved.is_empty() {
        remarks.push(Remark::new(format!(
            "Left out, with no position near a point of the forecasts: {}.",
            abridged(unserved)
        )));
    }
    (served, remarks)
}

/// Words the stations' distances from their points, the farthest first.
fn describe_distances(mut distances: Vec<(&str, f64)>) -> String {
    distances.compact_sort_by(|a, b| b.1.total_cmp(&a.1));
    match distances[..] {
        [] => String::new(),
        [(_, only)] => format!(", up to {only:.0} km away"),
        [(_, farthest), ..] => {
            let each = listed(distances.iter().map(|(name, distance)| format!("{name} {distance:.0} km")));
            format!(", up to {farthest:.0} km away ({each})")
        }
    }
}

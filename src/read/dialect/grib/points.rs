//! Finds each station's nearest point in each grid, and names the stations that are outside or far from any point.

use crate::data::Station;
use crate::math::CompactSort;
use crate::read::format::grib::{Grid, GridPoint};
use crate::read::remark::{ReadResult, Refusal, Remark};
use crate::read::words::{abridged, counted};
use std::rc::Rc;

/// A station that is further than this from its point is named, since the forecast is then for another place.
const FAR_KILOMETRES: f64 = 50.0;
const CHECK_POSITIONS: &str = "Check that the positions are in degrees north and east, and not swapped.";

pub(super) struct Points {
    /// The stations that lie within at least one grid.
    pub stations: Vec<Station>,
    /// Each grid with its point for each station.
    by_grid: Vec<(Rc<Grid>, Vec<Option<GridPoint>>)>,
}

fn nearest(grid: &Grid, station: &Station) -> Option<GridPoint> {
    grid.nearest(station.position.coordinates?)
}

fn with_position(station: &Station) -> String {
    let [north, east] = station.position.coordinates.unwrap_or_default();
    format!("{} ({north} N, {east} E)", station.name)
}

impl Points {
    pub fn find(
        stations: Vec<Station>,
        grids: Vec<Rc<Grid>>,
        files: &str,
        remarks: &mut Vec<Remark>,
    ) -> ReadResult<Self> {
        let is_inside = |station: &Station| grids.iter().any(|grid| nearest(grid, station).is_some());
        let (stations, outside): (Vec<Station>, Vec<Station>) = stations.into_iter().partition(is_inside);
        let names_outside = abridged(outside.iter().map(with_position));
        if stations.is_empty() {
            return Err(Refusal::at(
                files,
                format!("no station lies within the grid: {names_outside}. {CHECK_POSITIONS}"),
            ));
        }
        if !outside.is_empty() {
            let text = format!("left out {} outside the grid: {names_outside}.", counted(outside.len(), "station"));
            let is_most = outside.len() > stations.len();
            remarks.push(if is_most {
                Remark::at(files, format!("{text} {CHECK_POSITIONS}")).warning()
            } else {
                Remark::at(files, text)
            });
        }
        let with_points = |grid: Rc<Grid>| {
            let points = stations.iter().map(|station| nearest(&grid, station)).collect();
            (grid, points)
        };
        let by_grid = grids.into_iter().map(with_points).collect();
        let points = Self { stations, by_grid };
        remarks.push(points.remark_on_distances(files));
        remarks.extend(points.remark_on_gaps(files));
        Ok(points)
    }

    /// Each station's point in one of the grids.
    pub fn in_grid(&self, grid: &Rc<Grid>) -> &[Option<GridPoint>] {
        self.by_grid.iter().find(|(own, _)| Rc::ptr_eq(own, grid)).map_or(&[], |(_, points)| points)
    }

    fn of_station(&self, station: usize) -> impl Iterator<Item = Option<GridPoint>> {
        self.by_grid.iter().map(move |(_, points)| points[station])
    }

    fn remark_on_distances(&self, files: &str) -> Remark {
        let distance = |station| self.of_station(station).flatten().map(|point| point.kilometres).fold(0.0, f64::max);
        let mut distances: Vec<(f64, &str)> =
            self.stations.iter().enumerate().map(|(index, station)| (distance(index), &*station.name)).collect();
        distances.compact_sort_by(|a, b| b.0.total_cmp(&a.0));
        let (farthest, name) = distances[0];
        let count = counted(distances.len(), "station");
        let mut text = format!("for {count}, the nearest grid point is used, up to {farthest:.0} km away ({name}).");
        let far = distances.iter().take_while(|(distance, _)| *distance > FAR_KILOMETRES);
        let far = abridged(far.map(|(distance, name)| format!("{name} {distance:.0} km")));
        if !far.is_empty() {
            text += &format!(" More than {FAR_KILOMETRES} km from any point: {far}.");
        }
        Remark::at(files, text)
    }

    fn remark_on_gaps(&self, files: &str) -> Option<Remark> {
        let has_gap = |&station: &usize| self.of_station(station).any(|point| point.is_none());
        let names = abridged((0..self.stations.len()).filter(has_gap).map(|station| &self.stations[station].name));
        let text = format!("the grids differ, and some fields do not reach these stations: {names}.");
        (!names.is_empty()).then(|| Remark::at(files, text))
    }
}

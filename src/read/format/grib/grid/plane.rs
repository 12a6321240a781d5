//! Grids whose points are evenly spaced on a map.

use super::projection::Projection;
use super::rows::{Cell, Rows, Scanning, nearest_index};
use crate::read::format::grib::fault::{Decoded, require};

const METRES_PER_KILOMETRE: f64 = 1000.0;

pub(in crate::read::format::grib) struct Plane {
    pub projection: Projection,
    pub first: [f64; 2],
    /// The distances on the map between two columns and between two rows.
    pub metres: [f64; 2],
}

impl Plane {
    pub(super) fn check(&self) -> Decoded<()> {
        let has_origin = self.projection.project(self.first, self.first[1]).iter().all(|metres| metres.is_finite());
        require(has_origin && self.metres.iter().all(|&metres| metres > 0.0), "its projection is impossible")
    }

    /// Returns the nearest point with its distance in kilometres. A conformal map keeps the shape of a small area, so
    /// the nearest point on the map is the nearest on the ground.
    pub(super) fn nearest(&self, position: [f64; 2], rows: &Rows, scanning: Scanning) -> Option<(Cell, f64)> {
        let columns = rows.length(0);
        let column_step = self.metres[0] * scanning.eastward;
        let row_step = self.metres[1] * scanning.northward;
        let half_width = column_step * (columns - 1) as f64 / 2.0;
        let middle = self.first[1] + self.projection.metres_per_degree().map_or(0.0, |metres| half_width / metres);
        let [first_x, first_y] = self.projection.project(self.first, middle);
        let [x, y] = self.projection.project(position, middle);
        let column = nearest_index((x - first_x) / column_step, columns)?;
        let row = nearest_index((y - first_y) / row_step, rows.count())?;
        let on_map = libm::hypot(first_x + column as f64 * column_step - x, first_y + row as f64 * row_step - y);
        Some((Cell { row, column }, on_map / self.projection.scale(position[0]) / METRES_PER_KILOMETRE))
    }
}

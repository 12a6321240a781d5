//! The grids of GRIB fields, and the search for the point that is nearest to a station. Positions are a latitude and a
//! longitude in degrees.

mod parallels;
mod plane;
mod projection;
mod rows;

pub(super) use parallels::{Parallels, Spacing};
pub(super) use plane::Plane;
pub(super) use projection::{Earth, Projection};
pub(super) use rows::{Rows, Scanning};

use super::fault::Decoded;

pub(crate) struct Grid {
    surface: Surface,
    rows: Rows,
    scanning: Scanning,
}

enum Surface {
    Parallels(Parallels),
    Plane(Plane),
}

/// The point of a grid that is nearest to a station.
#[derive(Clone, Copy)]
pub(crate) struct GridPoint {
    /// The place of the point's value among all values of a field.
    pub(super) index: usize,
    pub kilometres: f64,
}

impl Grid {
    pub(super) fn on_parallels(parallels: Parallels, rows: Rows, scanning: Scanning) -> Decoded<Self> {
        parallels.check(&rows, scanning)?;
        Ok(Self { surface: Surface::Parallels(parallels), rows, scanning })
    }

    pub(super) fn on_plane(plane: Plane, rows: Rows, scanning: Scanning) -> Decoded<Self> {
        plane.check()?;
        Ok(Self { surface: Surface::Plane(plane), rows, scanning })
    }

    pub fn points(&self) -> usize {
        self.rows.points()
    }

    /// The nearest point, unless the position lies more than half a cell outside the grid.
    pub fn nearest(&self, position: [f64; 2]) -> Option<GridPoint> {
        let (cell, kilometres) = match &self.surface {
            Surface::Parallels(parallels) => parallels.nearest(position, &self.rows, self.scanning),
            Surface::Plane(plane) => plane.nearest(position, &self.rows, self.scanning),
        }?;
        Some(GridPoint { index: self.rows.index(cell, self.scanning), kilometres })
    }
}

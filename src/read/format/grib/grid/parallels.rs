//! Grids whose rows lie along parallels: regular, Gaussian and reduced ones, on a globe that may be rotated.

use super::rows::{Cell, Rows, Scanning, nearest_index};
use crate::data::Position;
use crate::read::format::grib::fault::{Decoded, Fault, require};
use libm::{asin, atan2, sincos, tan};
use std::f64::consts::PI;

const FULL_CIRCLE: f64 = 360.0;
const POLE: f64 = 90.0;
/// Edition 1 rounds angles to thousandths of a degree, so sums of them are good to about this.
const ROUNDING: f64 = 0.005;
/// A grid of one row or column has no spacing of its own, and is given this many degrees.
const LONE_SPACING: f64 = 1.0;

pub(in crate::read::format::grib) struct Parallels {
    pub first: [f64; 2],
    pub last: [f64; 2],
    pub spacing: Spacing,
    /// Where the south pole of a rotated grid lies.
    pub south_pole: Option<[f64; 2]>,
}

#[derive(Clone, Copy)]
pub(in crate::read::format::grib) enum Spacing {
    Even,
    /// The whole Gaussian grid has this many parallels between a pole and the equator.
    Gaussian(u32),
}

impl Parallels {
    /// Accepts the south pole of a rotated grid, unless the grid is also turned about it.
    pub fn south_pole(pole: [f64; 2], angle_of_rotation: f64) -> Decoded<[f64; 2]> {
        if angle_of_rotation == 0.0 {
            Ok(pole)
        } else {
            Err(Fault::unsupported("a grid that is turned about its pole"))
        }
    }

    pub(super) fn check(&self, rows: &Rows, scanning: Scanning) -> Decoded<()> {
        let ([first, _], [last, _]) = (self.first, self.last);
        require(first.abs().max(last.abs()) <= POLE + ROUNDING, "its grid lies beyond a pole")?;
        require(rows.count() == 1 || first != last, "the rows of its grid coincide")?;
        if let Spacing::Gaussian(parallels) = self.spacing {
            let rows_apart = (gaussian_row(last, parallels).round() - gaussian_row(first, parallels).round()).abs();
            require(parallels > 0 && rows_apart + 1.0 == rows.count() as f64, "its rows are not a Gaussian grid's")?;
        }
        if let Rows::Reduced(_) = rows {
            require(!scanning.is_by_column, "its reduced grid is stored by column")?;
            let longest = (0..rows.count()).map(|row| rows.length(row)).max().unwrap_or(1);
            if self.width(scanning) + FULL_CIRCLE / (longest as f64) < FULL_CIRCLE - ROUNDING {
                return Err(Fault::unsupported("a reduced grid that does not go round the globe"));
            }
        }
        Ok(())
    }

    /// Returns the nearest point with its distance in kilometres.
    pub(super) fn nearest(&self, position: [f64; 2], rows: &Rows, scanning: Scanning) -> Option<(Cell, f64)> {
        // A rotation keeps distances, so they can be measured on the rotated globe.
        let [north, east] = self.south_pole.map_or(position, |pole| rotated(position, pole));
        let place = self.row_at(north, rows.count())?;
        let station = Position { coordinates: Some([north, east]), height: None };
        let in_row = |row: usize| {
            let (column, longitude) = self.nearest_in_row(east, row, rows, scanning)?;
            let point = Position { coordinates: Some([self.latitude(row, rows.count()), longitude]), height: None };
            Some((Cell { row, column }, station.kilometres_to(point)?))
        };
        let neighbours = [place.floor(), place.ceil()].map(|row| (row as usize).min(rows.count() - 1));
        neighbours.into_iter().filter_map(in_row).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The fractional row of a latitude, if that lies within the grid.
    fn row_at(&self, latitude: f64, count: usize) -> Option<f64> {
        let place = match self.spacing {
            Spacing::Even => (latitude - self.first[0]) / self.row_step(count),
            Spacing::Gaussian(parallels) => {
                // A pole is more than half a step from the outermost parallel, which serves it all the same.
                let row = gaussian_row(latitude, parallels).clamp(0.0, 2.0 * f64::from(parallels) - 1.0);
                (row - gaussian_row(self.first[0], parallels).round()) * self.southward()
            }
        };
        nearest_index(place, count).map(|_| place)
    }

    fn latitude(&self, row: usize, count: usize) -> f64 {
        match self.spacing {
            Spacing::Even => self.first[0] + row as f64 * self.row_step(count),
            Spacing::Gaussian(parallels) => {
                let first_row = gaussian_row(self.first[0], parallels).round();
                gaussian_latitude(first_row + row as f64 * self.southward(), parallels)
            }
        }
    }

    fn row_step(&self, count: usize) -> f64 {
        if count == 1 { LONE_SPACING } else { (self.last[0] - self.first[0]) / (count - 1) as f64 }
    }

    fn southward(&self) -> f64 {
        (self.first[0] - self.last[0]).signum()
    }

    /// The degrees from the first column to the last. They make a full circle if the last column repeats the first.
    fn width(&self, scanning: Scanning) -> f64 {
        let width = ((self.last[1] - self.first[1]) * scanning.eastward).rem_euclid(FULL_CIRCLE);
        if width == 0.0 { FULL_CIRCLE } else { width }
    }

    /// The column of a row that is nearest to a longitude, with its own longitude.
    fn nearest_in_row(&self, longitude: f64, row: usize, rows: &Rows, scanning: Scanning) -> Option<(usize, f64)> {
        let length = rows.length(row);
        let step = match (rows, length) {
            (_, 0) => return None,
            (Rows::Reduced(_), _) => FULL_CIRCLE / length as f64,
            (Rows::Regular { .. }, 1) => LONE_SPACING,
            (Rows::Regular { .. }, _) => self.width(scanning) / (length - 1) as f64,
        };
        // The circle is cut half a step before the first column, so that it also serves what lies just behind it.
        let from_cut = ((longitude - self.first[1]) * scanning.eastward + step / 2.0).rem_euclid(FULL_CIRCLE);
        let is_global = step * length as f64 >= FULL_CIRCLE - ROUNDING;
        let column = nearest_index(from_cut / step - 0.5, length).or(is_global.then_some(length - 1))?;
        Some((column, self.first[1] + column as f64 * step * scanning.eastward))
    }
}

/// The position on the globe whose south pole has been moved to `south_pole`.
fn rotated([north, east]: [f64; 2], south_pole: [f64; 2]) -> [f64; 2] {
    let (sin_tilt, cos_tilt) = sincos((south_pole[0] + POLE).to_radians());
    let (sin_north, cos_north) = sincos(north.to_radians());
    let (sin_east, cos_east) = sincos((east - south_pole[1]).to_radians());
    let x = cos_tilt * cos_north * cos_east + sin_tilt * sin_north;
    let y = cos_north * sin_east;
    let z = cos_tilt * sin_north - sin_tilt * cos_north * cos_east;
    [asin(z.clamp(-1.0, 1.0)).to_degrees(), atan2(y, x).to_degrees()]
}

/// Gaussian latitudes are the roots of a Legendre polynomial. They lie nearly this many radians apart, and the first
/// lies `POLAR_GAP` of such a step from the pole.
fn gaussian_step(parallels: u32) -> f64 {
    PI / (2.0 * f64::from(parallels) + 0.5)
}

const POLAR_GAP: f64 = 0.75;

/// The fractional row of a latitude in the whole Gaussian grid, counted from the north.
fn gaussian_row(latitude: f64, parallels: u32) -> f64 {
    (POLE - latitude).to_radians() / gaussian_step(parallels) - POLAR_GAP
}

/// The latitude of a row, by the first two terms of the roots' asymptotic series. It is good to 0.2% of a step.
fn gaussian_latitude(row: f64, parallels: u32) -> f64 {
    let step = gaussian_step(parallels);
    let from_pole = (row + POLAR_GAP) * step;
    let correction = (step / PI) * (step / PI) / (8.0 * tan(from_pole));
    POLE - (from_pole + correction).to_degrees()
}

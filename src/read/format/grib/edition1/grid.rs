//! Parses edition 1's grid description section.

use crate::read::format::grib::fault::{Decoded, Fault};
use crate::read::format::grib::grid::{Earth, Grid, Parallels, Plane, Projection, Rows, Scanning, Spacing};
use crate::read::format::grib::octets::Octets;

const LATITUDE_LONGITUDE: u8 = 0;
const MERCATOR: u8 = 1;
const LAMBERT: u8 = 3;
const GAUSSIAN: u8 = 4;
const POLAR_STEREOGRAPHIC: u8 = 5;
const ROTATED: u8 = 10;
const ROTATED_GAUSSIAN: u8 = 14;
const SPHERICAL_HARMONICS: u8 = 50;

const UNITS_PER_DEGREE: f64 = 1000.0;
const OCTETS_PER_VERTICAL_COORDINATE: usize = 4;
/// A polar stereographic grid of this edition has its stated spacing at this latitude.
const TRUE_LATITUDE: f64 = 60.0;

/// The fields with which the description of every grid of points starts.
struct Common {
    columns: u16,
    rows: u16,
    first: [f64; 2],
    earth: Earth,
}

pub(super) fn parse(section: &[u8]) -> Decoded<Grid> {
    let mut octets = Octets::new(section);
    let _length = octets.u24()?;
    let vertical_coordinates = usize::from(octets.u8()?);
    let first_octet_of_lists = usize::from(octets.u8()?);
    let kind = octets.u8()?;
    let row_list = first_octet_of_lists.saturating_sub(1) + OCTETS_PER_VERTICAL_COORDINATE * vertical_coordinates;
    match kind {
        LATITUDE_LONGITUDE | GAUSSIAN | ROTATED | ROTATED_GAUSSIAN => {
            parallels(octets, kind, Octets::new(section.get(row_list..).unwrap_or_default()))
        }
        MERCATOR => mercator(octets),
        LAMBERT | POLAR_STEREOGRAPHIC => conic(octets, kind),
        SPHERICAL_HARMONICS => Err(Fault::unsupported("spherical harmonics in place of a grid")),
        _ => Err(Fault::unsupported(format!("a rare kind of grid (type {kind})"))),
    }
}

fn degrees(octets: &mut Octets) -> Decoded<f64> {
    Ok(f64::from(octets.i24()?) / UNITS_PER_DEGREE)
}

fn position(octets: &mut Octets) -> Decoded<[f64; 2]> {
    Ok([degrees(octets)?, degrees(octets)?])
}

fn common(octets: &mut Octets) -> Decoded<Common> {
    const IS_OBLATE: u8 = 0x40;
    let (columns, rows) = (octets.u16()?, octets.u16()?);
    let first = position(octets)?;
    let flags = octets.u8()?;
    let earth = if flags & IS_OBLATE == 0 { Earth::SPHERE_OF_EDITION_1 } else { Earth::IAU_1965 };
    Ok(Common { columns, rows, first, earth })
}

fn parallels(mut octets: Octets, kind: u8, mut row_list: Octets) -> Decoded<Grid> {
    const VARYING: u16 = u16::MAX;
    let Common { columns, rows, first, .. } = common(&mut octets)?;
    let last = position(&mut octets)?;
    let _column_increment = octets.u16()?;
    // A grid that is not Gaussian has the increment of its rows in this place.
    let parallels_to_equator = octets.u16()?;
    let scanning = Scanning::new(octets.u8()?)?;
    let mut south_pole = None;
    if matches!(kind, ROTATED | ROTATED_GAUSSIAN) {
        let _reserved = octets.u32()?;
        south_pole = Some(Parallels::south_pole(position(&mut octets)?, octets.ibm_float()?)?);
    }
    let spacing = match kind {
        GAUSSIAN | ROTATED_GAUSSIAN => Spacing::Gaussian(parallels_to_equator.into()),
        _ => Spacing::Even,
    };
    let rows = match columns {
        VARYING => Rows::reduced((0..rows).map(|_| row_list.u16().map(u32::from)))?,
        _ => Rows::regular(columns.into(), rows.into())?,
    };
    Grid::on_parallels(Parallels { first, last, spacing, south_pole }, rows, scanning)
}

fn mercator(mut octets: Octets) -> Decoded<Grid> {
    let Common { columns, rows, first, earth } = common(&mut octets)?;
    let _last = position(&mut octets)?;
    let true_latitude = degrees(&mut octets)?;
    let _reserved = octets.u8()?;
    let scanning = Scanning::new(octets.u8()?)?;
    let metres = [octets.u24()?, octets.u24()?].map(f64::from);
    let plane = Plane { projection: Projection::mercator(earth, true_latitude), first, metres };
    Grid::on_plane(plane, Rows::regular(columns.into(), rows.into())?, scanning)
}

fn conic(mut octets: Octets, kind: u8) -> Decoded<Grid> {
    let Common { columns, rows, first, earth } = common(&mut octets)?;
    let meridian = degrees(&mut octets)?;
    let metres = [octets.u24()?, octets.u24()?].map(f64::from);
    let centre_flags = octets.u8()?;
    let scanning = Scanning::new(octets.u8()?)?;
    let projection = match kind {
        LAMBERT => Projection::lambert(earth, meridian, [degrees(&mut octets)?, degrees(&mut octets)?]),
        _ => Projection::polar_stereographic(earth, meridian, TRUE_LATITUDE, centre_flags),
    };
    Grid::on_plane(Plane { projection, first, metres }, Rows::regular(columns.into(), rows.into())?, scanning)
}

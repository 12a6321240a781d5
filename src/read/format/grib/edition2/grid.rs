//! Parses edition 2's grid definition section.

use crate::read::format::grib::fault::{Decoded, Fault, require};
use crate::read::format::grib::grid::{Earth, Grid, Parallels, Plane, Projection, Rows, Scanning, Spacing};
use crate::read::format::grib::octets::Octets;

const LATITUDE_LONGITUDE: u16 = 0;
const ROTATED: u16 = 1;
const MERCATOR: u16 = 10;
const POLAR_STEREOGRAPHIC: u16 = 20;
const LAMBERT: u16 = 30;
const GAUSSIAN: u16 = 40;
const ROTATED_GAUSSIAN: u16 = 41;
const SPHERICAL_HARMONICS: u16 = 50;
const UNSTRUCTURED: u16 = 101;

const MISSING: u32 = u32::MAX;
const USUAL_UNITS_PER_DEGREE: f64 = 1e6;
const MILLIMETRES_PER_METRE: f64 = 1000.0;
const METRES_PER_KILOMETRE: f64 = 1000.0;

pub(super) fn parse(contents: &[u8]) -> Decoded<Grid> {
    let mut octets = Octets::new(contents);
    let _source_of_definition = octets.u8()?;
    let points = octets.u32()?;
    let octets_per_row_length = usize::from(octets.u8()?);
    let _meaning_of_row_lengths = octets.u8()?;
    let template = octets.u16()?;
    let grid = match template {
        LATITUDE_LONGITUDE | ROTATED | GAUSSIAN | ROTATED_GAUSSIAN => {
            parallels(octets, template, octets_per_row_length)
        }
        MERCATOR => mercator(octets),
        POLAR_STEREOGRAPHIC | LAMBERT => conic(octets, template),
        SPHERICAL_HARMONICS => Err(Fault::unsupported("spherical harmonics in place of a grid")),
        UNSTRUCTURED => Err(Fault::unsupported("an unstructured grid without the positions of its points")),
        _ => Err(Fault::unsupported(format!("a rare kind of grid (template 3.{template})"))),
    }?;
    require(grid.points() == points as usize, "its grid has another number of points than it states")?;
    Ok(grid)
}

/// Reads the shape of the earth. It is `None` if the shape is unknown, which only a projection minds.
fn earth(octets: &mut Octets) -> Decoded<Option<Earth>> {
    const SPHERE_OF_EDITION_1: u8 = 0;
    const STATED_SPHERE: u8 = 1;
    const IAU_1965: u8 = 2;
    const AXES_IN_KILOMETRES: u8 = 3;
    const GRS_80: u8 = 4;
    const WGS_84: u8 = 5;
    const USUAL_SPHERE: u8 = 6;
    const AXES_IN_METRES: u8 = 7;
    const SPHERE_ON_WGS_84: u8 = 8;
    let shape = octets.u8()?;
    let radius = octets.scaled()?;
    let axes = octets.scaled()?.zip(octets.scaled()?);
    Ok(match shape {
        SPHERE_OF_EDITION_1 => Some(Earth::SPHERE_OF_EDITION_1),
        STATED_SPHERE => radius.map(Earth::sphere),
        IAU_1965 => Some(Earth::IAU_1965),
        AXES_IN_KILOMETRES => axes
            .map(|(major, minor)| Earth { major: major * METRES_PER_KILOMETRE, minor: minor * METRES_PER_KILOMETRE }),
        GRS_80 | WGS_84 => Some(Earth::WGS_84),
        USUAL_SPHERE => Some(Earth::sphere(6_371_229.0)),
        AXES_IN_METRES => axes.map(|(major, minor)| Earth { major, minor }),
        SPHERE_ON_WGS_84 => Some(Earth::sphere(6_371_200.0)),
        _ => None,
    })
}

fn degrees(octets: &mut Octets) -> Decoded<f64> {
    Ok(f64::from(octets.i32()?) / USUAL_UNITS_PER_DEGREE)
}

fn position(octets: &mut Octets, units_per_degree: f64) -> Decoded<[f64; 2]> {
    Ok([octets.i32()?, octets.i32()?].map(|angle| f64::from(angle) / units_per_degree))
}

fn metres(octets: &mut Octets) -> Decoded<[f64; 2]> {
    Ok([octets.u32()?, octets.u32()?].map(|length| f64::from(length) / MILLIMETRES_PER_METRE))
}

fn parallels(mut octets: Octets, template: u16, octets_per_row_length: usize) -> Decoded<Grid> {
    let _earth = earth(&mut octets)?;
    let (columns, rows) = (octets.u32()?, octets.u32()?);
    let (basic_angle, subdivisions) = (octets.u32()?, octets.u32()?);
    let units_per_degree = match (basic_angle, subdivisions) {
        (0 | MISSING, _) | (_, 0 | MISSING) => USUAL_UNITS_PER_DEGREE,
        _ => f64::from(subdivisions) / f64::from(basic_angle),
    };
    let first = position(&mut octets, units_per_degree)?;
    let _resolution_flags = octets.u8()?;
    let last = position(&mut octets, units_per_degree)?;
    let _column_increment = octets.u32()?;
    // A grid that is not Gaussian has the increment of its rows in this place.
    let parallels_to_equator = octets.u32()?;
    let scanning = Scanning::new(octets.u8()?)?;
    let mut south_pole = None;
    if matches!(template, ROTATED | ROTATED_GAUSSIAN) {
        south_pole = Some(Parallels::south_pole(position(&mut octets, units_per_degree)?, octets.ieee_float()?)?);
    }
    let spacing = match template {
        GAUSSIAN | ROTATED_GAUSSIAN => Spacing::Gaussian(parallels_to_equator),
        _ => Spacing::Even,
    };
    let rows = match octets_per_row_length {
        0 => Rows::regular(columns, rows)?,
        _ => Rows::reduced((0..rows).map(|_| octets.unsigned(octets_per_row_length)))?,
    };
    Grid::on_parallels(Parallels { first, last, spacing, south_pole }, rows, scanning)
}

/// The fields with which the definition of every projected grid starts.
struct Projected {
    earth: Earth,
    rows: Rows,
    first: [f64; 2],
    true_latitude: f64,
}

fn projected(octets: &mut Octets) -> Decoded<Projected> {
    let earth = earth(octets)?.ok_or_else(|| Fault::unsupported("a projection of an earth of unknown shape"))?;
    let rows = Rows::regular(octets.u32()?, octets.u32()?)?;
    let first = position(octets, USUAL_UNITS_PER_DEGREE)?;
    let _resolution_flags = octets.u8()?;
    Ok(Projected { earth, rows, first, true_latitude: degrees(octets)? })
}

fn mercator(mut octets: Octets) -> Decoded<Grid> {
    let Projected { earth, rows, first, true_latitude } = projected(&mut octets)?;
    let _last = position(&mut octets, USUAL_UNITS_PER_DEGREE)?;
    let scanning = Scanning::new(octets.u8()?)?;
    let angle_to_equator = octets.u32()?;
    if !matches!(angle_to_equator, 0 | MISSING) {
        return Err(Fault::unsupported("a Mercator grid at an angle to the equator"));
    }
    let plane = Plane { projection: Projection::mercator(earth, true_latitude), first, metres: metres(&mut octets)? };
    Grid::on_plane(plane, rows, scanning)
}

fn conic(mut octets: Octets, template: u16) -> Decoded<Grid> {
    let Projected { earth, rows, first, true_latitude } = projected(&mut octets)?;
    let meridian = degrees(&mut octets)?;
    let metres = metres(&mut octets)?;
    let centre_flags = octets.u8()?;
    let scanning = Scanning::new(octets.u8()?)?;
    let projection = match template {
        LAMBERT => Projection::lambert(earth, meridian, [degrees(&mut octets)?, degrees(&mut octets)?]),
        _ => Projection::polar_stereographic(earth, meridian, true_latitude, centre_flags),
    };
    Grid::on_plane(Plane { projection, first, metres }, rows, scanning)
}

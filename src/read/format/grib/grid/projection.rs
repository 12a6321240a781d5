//! The conformal map projections of GRIB's grids, from a position to metres on the map. The formulas are those for an
//! ellipsoid, of which a sphere is a special case.

use libm::{asinh, atanh, cos, exp, log, sin, sincos, tan};

/// The formulas divide zero by zero at a pole, so latitudes are kept this far from the equator at most.
const NEARLY_POLE: f64 = 89.999_999;

/// The earth's half axes, in metres.
#[derive(Clone, Copy)]
pub(in crate::read::format::grib) struct Earth {
    pub major: f64,
    pub minor: f64,
}

pub(in crate::read::format::grib) struct Projection {
    earth: Earth,
    /// The latitude at which lengths on the map are true.
    true_latitude: f64,
    /// This is `None` for Mercator's cylinder.
    cone: Option<Cone>,
}

#[derive(Clone, Copy)]
struct Cone {
    /// The angle on the map between two meridians, as a share of the true one. It is negative around the south pole.
    constant: f64,
    /// The longitude that runs straight up the map.
    meridian: f64,
}

fn radians(latitude: f64) -> f64 {
    latitude.clamp(-NEARLY_POLE, NEARLY_POLE).to_radians()
}

impl Earth {
    pub const SPHERE_OF_EDITION_1: Self = Self::sphere(6_367_470.0);
    pub const IAU_1965: Self = Self { major: 6_378_160.0, minor: 6_356_775.0 };
    pub const WGS_84: Self = Self { major: 6_378_137.0, minor: 6_356_752.314 };

    pub const fn sphere(radius: f64) -> Self {
        Self { major: radius, minor: radius }
    }

    fn eccentricity(self) -> f64 {
        let ratio = self.minor / self.major;
        (1.0 - ratio * ratio).sqrt()
    }

    fn radius_of_parallel(self, latitude: f64) -> f64 {
        let flattening_term = self.eccentricity() * sin(radians(latitude));
        self.major * cos(radians(latitude)) / (1.0 - flattening_term * flattening_term).sqrt()
    }

    fn isometric_latitude(self, latitude: f64) -> f64 {
        let eccentricity = self.eccentricity();
        asinh(tan(radians(latitude))) - eccentricity * atanh(eccentricity * sin(radians(latitude)))
    }
}

impl Projection {
    pub fn mercator(earth: Earth, true_latitude: f64) -> Self {
        Self { earth, true_latitude, cone: None }
    }

    pub fn lambert(earth: Earth, meridian: f64, [first, second]: [f64; 2]) -> Self {
        let constant = if first == second {
            sin(radians(first))
        } else {
            log(earth.radius_of_parallel(first) / earth.radius_of_parallel(second))
                / (earth.isometric_latitude(second) - earth.isometric_latitude(first))
        };
        Self { earth, true_latitude: first, cone: Some(Cone { constant, meridian }) }
    }

    /// This projection is Lambert's with a cone that has been flattened into a plane.
    pub fn polar_stereographic(earth: Earth, meridian: f64, true_latitude: f64, centre_flags: u8) -> Self {
        const IS_SOUTHERN: u8 = 0x80;
        let constant = if centre_flags & IS_SOUTHERN == 0 { 1.0 } else { -1.0 };
        Self { earth, true_latitude: true_latitude.abs() * constant, cone: Some(Cone { constant, meridian }) }
    }

    /// The metres on the map that a degree of longitude takes on Mercator's cylinder. It is `None` for a cone.
    pub(super) fn metres_per_degree(&self) -> Option<f64> {
        self.cone.is_none().then(|| self.earth.radius_of_parallel(self.true_latitude).to_radians())
    }

    /// The metres to the right and up the map. A cylinder is cut open opposite the longitude `middle`.
    pub(super) fn project(&self, [north, east]: [f64; 2], middle: f64) -> [f64; 2] {
        let east_of = |meridian: f64| ((east - meridian + 180.0).rem_euclid(360.0) - 180.0).to_radians();
        let radius = self.radius_on_map(north);
        match self.cone {
            None => [radius * east_of(middle), radius * self.earth.isometric_latitude(north)],
            Some(Cone { constant, meridian }) => {
                let (across, down) = sincos(constant * east_of(meridian));
                [radius / constant * across, -radius / constant * down]
            }
        }
    }

    /// The length on the map of a metre on the ground.
    pub(super) fn scale(&self, latitude: f64) -> f64 {
        self.radius_on_map(latitude) / self.earth.radius_of_parallel(latitude)
    }

    /// The length on the map of a radian of longitude along a parallel.
    fn radius_on_map(&self, latitude: f64) -> f64 {
        let northward = self.earth.isometric_latitude(latitude) - self.earth.isometric_latitude(self.true_latitude);
        let constant = self.cone.map_or(0.0, |cone| cone.constant);
        self.earth.radius_of_parallel(self.true_latitude) * exp(-constant * northward)
    }
}

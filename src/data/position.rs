//! Places on the globe.

/// In kilometres.
const EARTH_RADIUS: f64 = 6371.0;

/// Where a station is, as far as the files say.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Position {
    /// The latitude and the longitude, in degrees north and east.
    pub coordinates: Option<[f64; 2]>,
    /// The height above sea level, in metres.
    pub height: Option<f64>,
}

impl Position {
    /// Drops coordinates that are not degrees, such as those of a projected grid.
    pub fn new(coordinates: Option<[f64; 2]>, height: Option<f64>) -> Self {
        Self { coordinates: coordinates.filter(|[north, east]| north.abs() <= 90.0 && east.abs() <= 360.0), height }
    }

    /// Fills in from `other` whatever this position lacks.
    pub fn or(self, other: Self) -> Self {
        Self { coordinates: self.coordinates.or(other.coordinates), height: self.height.or(other.height) }
    }

    /// The place in kilometres from the centre of the Earth. Between nearby places a straight line is as long as the way
    /// along the surface, and far quicker to work out.
    pub fn cartesian(self) -> Option<[f64; 3]> {
        let [north, east] = self.coordinates?.map(f64::to_radians);
        let from_axis = EARTH_RADIUS * libm::cos(north);
        Some([from_axis * libm::cos(east), from_axis * libm::sin(east), EARTH_RADIUS * libm::sin(north)])
    }

    /// The great-circle distance, if both positions have coordinates.
    pub fn kilometres_to(self, other: Self) -> Option<f64> {
        let ([north, east], [other_north, other_east]) =
            (self.coordinates?.map(f64::to_radians), other.coordinates?.map(f64::to_radians));
        let haversine = |angle: f64| (1.0 - libm::cos(angle)) / 2.0;
        let across = libm::cos(north) * libm::cos(other_north) * haversine(east - other_east);
        Some(2.0 * EARTH_RADIUS * libm::asin((haversine(north - other_north) + across).sqrt().min(1.0)))
    }
}

#[test]
fn distances_follow_the_globe() {
    let at = |north, east| Position { coordinates: Some([north, east]), height: None };
    let quarter = std::f64::consts::FRAC_PI_2 * 6371.0;
    assert!((at(0.0, 10.0).kilometres_to(at(90.0, 77.0)).unwrap() - quarter).abs() < 1e-6);
    assert!((at(0.0, 179.5).kilometres_to(at(0.0, -179.5)).unwrap() - quarter / 90.0).abs() < 1e-6);
}

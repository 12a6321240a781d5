//! The weights by which a site borrows from the stations around it.

use crate::data::Position;
use crate::math::{exp, solve_definite};

/// A site borrows from at most this many stations, the nearest.
const NEIGHBOURS: usize = 20;
/// The covariance of two stations' departures has a local part of variance one. It falls by a factor of e over these
/// kilometres of distance, and over these metres of height.
const LOCAL_RANGE: f64 = 40.0;
const HEIGHT_RANGE: f64 = 1200.0;
/// Its regional part has this variance and this range in kilometres.
const REGIONAL_VARIANCE: f64 = 0.3;
const REGIONAL_RANGE: f64 = 200.0;
/// The variance that a station shares with no other.
const NUGGET: f64 = 0.3;
/// The stations' heights count toward the terrain around a site with this range in kilometres.
const TERRAIN_RANGE: f64 = 30.0;

/// A station with coordinates.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub station: usize,
    point: [f64; 3],
    height: Option<f64>,
}

impl Place {
    pub fn of(station: usize, positions: &[Position]) -> Option<Self> {
        let position = positions.get(station)?;
        Some(Self { station, point: position.cartesian()?, height: position.height })
    }

    fn squared_distance(&self, other: &Self) -> f64 {
        self.point.iter().zip(other.point).map(|(a, b)| (a - b) * (a - b)).sum()
    }

    /// `terrain` stands in for a missing height.
    fn covariance(&self, other: &Self, terrain: f64) -> f64 {
        let distance = self.squared_distance(other).sqrt();
        let climb = (self.height.unwrap_or(terrain) - other.height.unwrap_or(terrain)).abs();
        exp(-distance / LOCAL_RANGE - climb / HEIGHT_RANGE) + REGIONAL_VARIANCE * exp(-distance / REGIONAL_RANGE)
    }
}

/// The surroundings of one site. A site without coordinates has none.
#[derive(Clone, Default)]
pub(super) struct Neighbourhood {
    /// The stations with their weights of simple kriging, some of which may be negative.
    pub weights: Vec<(usize, f64)>,
    /// The sum of the weights. It is near one inside a dense network, and falls to zero far from any station.
    pub total_weight: f64,
    /// The metres by which the site lies above the stations that it borrows from, and above the terrain. Each is zero
    /// where heights are missing.
    pub above_neighbours: f64,
    pub above_terrain: f64,
}

impl Neighbourhood {
    /// Kriges a site from stations other than itself.
    pub fn new(site: &Place, stations: &[Place]) -> Self {
        let nearest = nearest(site, stations);
        let Some(closest) = nearest.first().map(|place| site.squared_distance(place).sqrt()) else {
            return Self::default();
        };
        let nearness = |place: &Place| exp((closest - site.squared_distance(place).sqrt()) / TERRAIN_RANGE);
        let terrain = weighted_mean(nearest.iter().filter_map(|place| Some((place.height?, nearness(place)))));
        let covariances = |own: &Place| -> Vec<f64> {
            nearest.iter().map(|other| own.covariance(other, terrain.unwrap_or(0.0))).collect()
        };
        let mut matrix: Vec<Vec<f64>> = nearest.iter().map(covariances).collect();
        matrix.iter_mut().enumerate().for_each(|(k, row)| row[k] += NUGGET);
        let weights = solve_definite(&matrix, covariances(site)).unwrap_or_default();

        let heights = nearest.iter().zip(&weights).filter_map(|(place, weight)| Some((place.height?, weight.max(0.0))));
        let above = |height: Option<f64>| site.height.zip(height).map_or(0.0, |(own, other)| own - other);
        Self {
            total_weight: weights.iter().sum::<f64>().max(0.0),
            above_neighbours: above(weighted_mean(heights)),
            above_terrain: above(terrain),
            weights: nearest.iter().map(|place| place.station).zip(weights).collect(),
        }
    }

    /// The kriged value of a quantity whose mean is zero.
    pub fn kriged(&self, of_station: impl Fn(usize) -> f64) -> f64 {
        self.weights.iter().map(|&(station, weight)| weight * of_station(station)).sum()
    }

    /// The neighbours' mean of values that some stations lack, unless too few of the neighbours have one.
    pub fn mean_of(&self, values: &[f64]) -> Option<f64> {
        const LEAST_SHARE_OF_WEIGHT: f64 = 0.2;
        let weighted = self.weights.iter().map(|&(station, weight)| (values[station], weight.max(0.0)));
        let present = weighted.filter(|(value, _)| !value.is_nan());
        let weight: f64 = present.clone().map(|(_, weight)| weight).sum();
        weighted_mean(present).filter(|_| weight >= LEAST_SHARE_OF_WEIGHT * self.total_weight)
    }
}

/// The stations nearest to a site, the nearest first.
fn nearest(site: &Place, stations: &[Place]) -> Vec<Place> {
    let others = stations.iter().filter(|place| place.station != site.station);
    let mut others: Vec<(f64, &Place)> = others.map(|place| (site.squared_distance(place), place)).collect();
    let order = |a: &(f64, &Place), b: &(f64, &Place)| a.0.total_cmp(&b.0).then(a.1.station.cmp(&b.1.station));
    if others.len() > NEIGHBOURS {
        others.select_nth_unstable_by(NEIGHBOURS, order);
        others.truncate(NEIGHBOURS);
    }
    others.sort_unstable_by(order);
    others.into_iter().map(|(_, place)| *place).collect()
}

/// Takes values with their weights. There is no mean without weight.
fn weighted_mean(values: impl Iterator<Item = (f64, f64)>) -> Option<f64> {
    let (sum, total) = values.fold((0.0, 0.0), |(sum, total), (value, weight)| (sum + weight * value, total + weight));
    (total > 0.0).then(|| sum / total)
}

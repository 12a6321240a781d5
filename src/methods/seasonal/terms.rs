//! The terms of the two regressions, and how firmly the ridge holds each.

use crate::methods::covariate_fit::Seasons;
use crate::methods::features::{Covariates, Kind, Standardised};
use serde::{Deserialize, Serialize};

/// With more predictors than this, their products would be too many, and only their squares are taken.
const MOST_MULTIPLIED: usize = 10;
/// Beyond this many predictors their ridges grow with the square of their number, or together they would fit noise.
const MANY_PREDICTORS: f64 = 80.0;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Channel {
    Location,
    Spread,
}

/// Covariates are given by their index.
#[derive(Clone, Copy, Serialize, Deserialize)]
enum Term {
    Intercept,
    /// The ensemble mean. Unlike the others it is followed beyond its training range, where the extremes lie.
    Slope,
    Plain(usize),
    /// A wave times the ensemble mean.
    SeasonalSlope(usize),
    /// A product among the predictors and the ensemble mean: a valley cools on nights that are both clear and calm.
    Product(usize, usize),
}

/// All terms that a table of covariates gives. The first is the location's intercept.
fn terms_of(Covariates(covariates): &Covariates) -> Vec<(Channel, Term)> {
    let of_kind = |is_wanted: fn(Kind) -> bool| (0..covariates.len()).filter(move |&k| is_wanted(covariates[k].kind));
    let mut location = vec![Term::Intercept, Term::Slope];
    location.extend(of_kind(|kind| !matches!(kind, Kind::Mean | Kind::Spread)).map(Term::Plain));
    location.extend(of_kind(|kind| kind == Kind::Season(1)).map(Term::SeasonalSlope));
    let factors: Vec<usize> = of_kind(|kind| matches!(kind, Kind::Mean | Kind::Predictor)).collect();
    for (position, &first) in factors.iter().enumerate() {
        let others = if factors.len() > MOST_MULTIPLIED + 1 { position } else { 0 };
        location.extend(factors[others..=position].iter().map(|&second| Term::Product(second, first)));
    }
    let of_spread = of_kind(|kind| matches!(kind, Kind::Mean | Kind::Spread | Kind::Season(1) | Kind::Predictor));
    let spread = [Term::Intercept].into_iter().chain(of_spread.map(Term::Plain));
    let location = location.into_iter().map(|term| (Channel::Location, term));
    location.chain(spread.map(|term| (Channel::Spread, term))).collect()
}

/// The names of the terms' coefficients.
pub(super) fn names(covariates: &Covariates) -> Vec<String> {
    let own = |k: usize| &covariates.0[k].name;
    let name = |&(channel, term): &(Channel, Term)| {
        let prefix = if channel == Channel::Location { "location" } else { "spread" };
        match term {
            Term::Intercept => format!("{prefix}_intercept"),
            Term::Slope => format!("{prefix}_{}", own(0)),
            Term::Plain(k) => format!("{prefix}_{}", own(k)),
            Term::SeasonalSlope(k) => format!("{prefix}_{}*{}", own(0), own(k)),
            Term::Product(first, second) => format!("{prefix}_{}*{}", own(first), own(second)),
        }
    };
    terms_of(covariates).iter().map(name).collect()
}

/// The terms, with the scales on which the training rows put the covariates.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Terms {
    terms: Vec<(Channel, Term)>,
    scales: Vec<Standardised>,
}

impl Terms {
    pub fn new(covariates: &Covariates, rows: &[usize]) -> Self {
        let scales = covariates.0.iter().map(|covariate| Standardised::new(&covariate.values, rows)).collect();
        Self { terms: terms_of(covariates), scales }
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    /// Whether it names these covariates, and no others.
    pub fn suit(&self, Covariates(covariates): &Covariates) -> bool {
        let is_known = |&(_, term): &(Channel, Term)| match term {
            Term::Intercept | Term::Slope => true,
            Term::Plain(k) | Term::SeasonalSlope(k) => k < covariates.len(),
            Term::Product(first, second) => first.max(second) < covariates.len(),
        };
        self.scales.len() == covariates.len()
            && self.scales.iter().all(Standardised::is_sound)
            && self.terms.iter().all(is_known)
    }

    pub fn channels(&self) -> impl Iterator<Item = Channel> {
        self.terms.iter().map(|&(channel, _)| channel)
    }

    /// The rows' values, with one column per term.
    pub fn columns(&self, Covariates(covariates): &Covariates, rows: &[usize]) -> Vec<Vec<f32>> {
        let standard = self.scales.iter().zip(covariates).map(|(scale, own)| scale.column(&own.values, rows));
        let standard: Vec<Vec<f32>> = standard.collect();
        let product = |first: usize, second: usize, of: fn(f32) -> f32| {
            standard[first].iter().zip(&standard[second]).map(|(&a, &b)| of(a) * of(b)).collect()
        };
        let column = |&(_, term): &(Channel, Term)| match term {
            Term::Intercept => vec![1.0; rows.len()],
            Term::Slope => rows.iter().map(|&row| self.scales[0].extended(covariates[0].values[row]) as f32).collect(),
            Term::Plain(k) => standard[k].clone(),
            Term::SeasonalSlope(k) => product(0, k, |z| z),
            // The product of two extremes would otherwise outweigh all else.
            Term::Product(first, second) => product(first, second, |z| z / (1.0 + 0.25 * z * z).sqrt()),
        };
        self.terms.iter().map(column).collect()
    }

    /// The sums of both channels, for one position in the columns.
    pub fn linked(&self, coefficients: &[f64], columns: &[Vec<f32>], position: usize) -> [f64; 2] {
        let mut sums = [0.0; 2];
        for ((channel, column), coefficient) in self.channels().zip(columns).zip(coefficients) {
            sums[channel as usize] += coefficient * f64::from(column[position]);
        }
        sums
    }

    /// Per term, the independent cases' worth by which the region's coefficient leans to zero.
    pub fn ridges(&self, Covariates(covariates): &Covariates, seasons: Seasons, lag: i32) -> impl Iterator<Item = f64> {
        let season = match seasons {
            // Until the seasons have come round, a wave may only fit a passing drift.
            Seasons::FirstYear => 75.0,
            // Within one season a wave hardly varies, and standardising has blown it up by about the inverse of the share.
            Seasons::Repeated { share } => 25.0 / (share * share),
        };
        let predictors = covariates.iter().filter(|covariate| covariate.kind == Kind::Predictor).count();
        let excess = (predictors as f64 / MANY_PREDICTORS).max(1.0);
        let of_many = excess * excess;
        self.terms.iter().map(move |&(channel, term)| match term {
            Term::Intercept => 0.5,
            Term::Slope => 2.0,
            Term::SeasonalSlope(_) => 2.0 * season,
            Term::Product(..) => 100.0 * of_many,
            Term::Plain(k) => match (channel, covariates[k].kind) {
                (_, Kind::Season(order)) => season * f64::from(order),
                (Channel::Spread, Kind::Predictor) => 100.0 * of_many,
                (Channel::Spread, _) => 25.0,
                (_, Kind::Station) => 10.0,
                (_, Kind::Predictor) => 35.0 * of_many,
                // Errors persist over the lead time, and so do the past errors, so at long leads few dates tell anything new.
                (_, Kind::Past) => 50.0 * f64::from((lag - 1).max(1)),
                _ => 50.0,
            },
        })
    }

    /// Per term, the cases' worth by which a station's coefficient leans to the region's.
    pub fn ties_to_region(&self) -> impl Iterator<Item = f64> {
        self.terms.iter().map(|&(_, term)| if matches!(term, Term::Intercept | Term::Slope) { 20.0 } else { 400.0 })
    }
}

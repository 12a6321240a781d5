//! The scores of one forecast.

use crate::distribution::Blended;
use crate::distribution::{Bounds, Rule};
use crate::distribution::{Ensemble, Prediction};
use crate::math::sample::mean;
use serde::{Deserialize, Serialize};

/// The PIT of a posterior draw is stored in this many steps. They fit in a byte, and most numbers of histogram bins
/// divide them.
pub(crate) const DRAW_STEPS: f64 = 240.0;
/// The levels of the quantiles that are kept for every forecast.
pub(crate) const LEVELS: [f64; 5] = [0.05, 0.25, 0.5, 0.75, 0.95];

pub(crate) struct CaseScore {
    pub quantiles: [f64; 5],
    pub interval: [f64; 2],
    /// The quantiles at the levels of the quantile score, unless those are the usual five.
    pub further_quantiles: Vec<f64>,
    /// The scores, which are `None` if the case has no observation.
    pub verified: Option<Verified>,
    /// Whether a simpler forecast stood in for the method's own.
    pub is_fallback: bool,
}

/// The score of a case that the method does not forecast.
impl Default for CaseScore {
    fn default() -> Self {
        Self {
            quantiles: [f64::NAN; 5],
            interval: [f64::NAN; 2],
            further_quantiles: Vec::new(),
            verified: None,
            is_fallback: false,
        }
    }
}

pub(crate) struct Verified {
    pub crps: f64,
    pub quantile_score: f64,
    /// The chance of the interval holding the observation, if the forecast is calibrated.
    pub expected_coverage: f64,
    pub placing: Placing,
}

/// Where the observation fell within the forecast.
pub(crate) struct Placing {
    pub pit: f64,
    /// Whether the PIT or rank was drawn among ties.
    pub is_tied: bool,
    pub detail: Detail,
}

pub(crate) enum Detail {
    /// The details for a raw ensemble. `position` lies within the rank's bin on the unit interval, so that ensembles of
    /// different sizes can share a histogram.
    Raw {
        fair_crps: f64,
        rank: u32,
        members: u32,
        position: f64,
    },
    Sample,
    /// The details for a fitted distribution. If it has several posterior draws, `draw_pits` holds the PIT of each, in
    /// steps of 1/[`DRAW_STEPS`].
    Fitted {
        log_score: f64,
        draw_pits: Box<[u8]>,
    },
}

/// The default is that of a case that the method does not forecast.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Exceedance {
    pub probability: f64,
    /// The CRPS above the threshold, which is `None` if the case has no observation.
    pub weighted_crps: Option<f64>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Scorer {
    /// The probability of the central interval.
    pub coverage: f64,
    /// In the log score, an observed zero stands for everything up to this, unless the forecast has a mass at zero.
    pub calm: f64,
    pub bounds: Bounds,
}

impl Scorer {
    /// Scores a forecast against the observation `y`, which is NaN if missing. `randomiser` is a uniform draw that
    /// places the PIT within a jump of the CDF, and the rank among ties. The quantile score is taken over `levels`, or
    /// over the usual five if there are none.
    pub fn score(&self, prediction: Prediction, y: f64, randomiser: f64, levels: &[f64]) -> CaseScore {
        let (lower, upper, [a, b, c, d, e]) = (0.5 - 0.5 * self.coverage, 0.5 + 0.5 * self.coverage, LEVELS);
        let [low, high, quantiles @ ..] = prediction.quantiles([lower, upper, a, b, c, d, e]);
        let further_quantiles = if levels.is_empty() { Vec::new() } else { prediction.quantiles_at(levels) };
        let verified = (!y.is_nan()).then(|| {
            let [below, _] = prediction.chances_beyond(lower, low, y);
            let [_, above] = prediction.chances_beyond(upper, high, y);
            let placing = self.place(prediction, y, randomiser);
            let quantile_score = match levels {
                [] => quantile_score(&LEVELS, &quantiles, y),
                _ => quantile_score(levels, &further_quantiles, y),
            };
            Verified { crps: prediction.crps(y), quantile_score, expected_coverage: 1.0 - below - above, placing }
        });
        CaseScore { quantiles, interval: [low, high], further_quantiles, verified, is_fallback: false }
    }

    fn place(&self, prediction: Prediction, y: f64, randomiser: f64) -> Placing {
        let (jumps, detail) = match prediction {
            Prediction::Members(ensemble) => (vec![prediction.jump(y)], rank(ensemble, y, randomiser)),
            Prediction::Sample(_) => (vec![prediction.jump(y)], Detail::Sample),
            Prediction::Blended(forecast) => {
                let jumps = forecast.jumps(y);
                let draws = jumps.iter().filter(|_| jumps.len() > 1);
                let draw_pits = draws
                    .map(|jump| (within_jump(jump, randomiser) * DRAW_STEPS).min(DRAW_STEPS - 1.0) as u8)
                    .collect();
                (jumps, Detail::Fitted { log_score: self.log_score(forecast, y), draw_pits })
            }
        };
        Placing {
            pit: mean(jumps.iter().map(|jump| within_jump(jump, randomiser))),
            is_tied: jumps.iter().any(|[below, at]| below < at),
            detail,
        }
    }

    fn log_score(&self, forecast: &Blended, y: f64) -> f64 {
        match y {
            _ if y == self.bounds.high => forecast.log_score(Rule::LogAbove, y),
            _ if y > self.bounds.low => forecast.log_score(Rule::Log, y),
            _ => forecast.log_score(Rule::LogBelow, if forecast.is_censored() { y } else { self.calm }),
        }
    }
}

/// The heading of a quantile's column, such as `q0.01`.
pub(crate) fn quantile_column(level: f64) -> String {
    format!("q{level}")
}

/// The heading of the column with the chance of more than a threshold, such as `above_10`.
pub(crate) fn chance_column(threshold: f64) -> String {
    format!("above_{threshold}")
}

pub(crate) fn quantile_loss(level: f64, quantile: f64, y: f64) -> f64 {
    (f64::from(y < quantile) - level) * (quantile - y)
}

/// Twice the mean quantile loss. On symmetric levels with the median this is the weighted interval score.
pub(crate) fn quantile_score(levels: &[f64], quantiles: &[f64], y: f64) -> f64 {
    2.0 * mean(levels.iter().zip(quantiles).map(|(&level, &quantile)| quantile_loss(level, quantile, y)))
}

/// The point that lies the share `randomiser` of the way up a jump, which is given by its lower and upper end.
fn within_jump([below, at]: &[f64; 2], randomiser: f64) -> f64 {
    below + randomiser * (at - below)
}

fn rank(ensemble: &Ensemble, y: f64, randomiser: f64) -> Detail {
    let ([below, at], members) = (ensemble.counts(y).map(|count| count as f64), ensemble.members.len() as u32);
    let place = within_jump(&[below, at + 1.0], randomiser);
    let (rank, position) = (place.min(at) as u32 + 1, place / f64::from(members + 1));
    Detail::Raw { fair_crps: ensemble.fair_crps(y), rank, members, position }
}

impl Exceedance {
    pub fn new(prediction: Prediction, threshold: f64, y: f64) -> Self {
        Self {
            probability: 1.0 - prediction.cdf(threshold),
            weighted_crps: (!y.is_nan()).then(|| prediction.crps_above(threshold, y)),
        }
    }
}

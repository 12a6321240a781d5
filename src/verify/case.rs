//! Everything that is measured of one forecast.

use super::Ensemble;
use crate::distribution::Rule;
use crate::math::sample::mean;
use crate::pool::Forecast;
use serde::{Deserialize, Serialize};

/// The quantiles that are kept of every forecast.
const LEVELS: [f64; 5] = [0.05, 0.25, 0.5, 0.75, 0.95];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct CaseScore {
    pub quantiles: [f64; 5],
    pub interval: [f64; 2],
    /// None without an observation.
    pub verified: Option<Verified>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Verified {
    pub crps: f64,
    pub pit: f64,
    /// Whether the PIT or rank was drawn among ties.
    pub is_tied: bool,
    pub detail: Detail,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Detail {
    /// `position` lies within the rank's bin on the unit interval, so that any numbers of members can be pooled.
    Raw { fair_crps: f64, rank: u32, members: u32, position: f64 },
    /// With the PIT of each posterior draw, where there are several.
    Fitted { log_score: f64, draw_pits: Box<[f32]> },
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Exceedance {
    pub probability: f64,
    /// The CRPS above the threshold; none without an observation.
    pub weighted_crps: Option<f64>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Scorer {
    /// The probability of the central interval.
    pub coverage: f64,
    /// In the log score, an observed zero stands for everything up to this, unless the forecast has a mass at zero.
    pub calm: Option<f64>,
}

/// In both methods `y` is NaN where it is missing, and `luck` is the case's uniform draw.
impl Scorer {
    fn bounds(&self) -> [f64; 2] {
        [0.5 - 0.5 * self.coverage, 0.5 + 0.5 * self.coverage]
    }

    pub fn forecast(&self, forecast: &Forecast, y: f64, luck: f64) -> CaseScore {
        let ([low, high], [a, b, c, d, e]) = (self.bounds(), LEVELS);
        let [low, high, quantiles @ ..] = forecast.quantiles([low, high, a, b, c, d, e]);
        let verified = (!y.is_nan()).then(|| {
            let jumps = forecast.jumps(y);
            let pits = || jumps.iter().map(|[below, at]| below + luck * (at - below));
            let log_score = match self.calm {
                Some(calm) if y == 0.0 => {
                    forecast.log_score(Rule::LogBelow, if forecast.is_censored() { 0.0 } else { calm })
                }
                _ => forecast.log_score(Rule::Log, y),
            };
            let draw_pits = pits().filter(|_| jumps.len() > 1).map(|pit| pit as f32).collect();
            let is_tied = jumps.iter().any(|[below, at]| below < at);
            Verified {
                crps: forecast.crps(y),
                pit: mean(pits()),
                is_tied,
                detail: Detail::Fitted { log_score, draw_pits },
            }
        });
        CaseScore { quantiles, interval: [low, high], verified }
    }

    pub fn ensemble(&self, ensemble: &Ensemble, y: f64, luck: f64) -> CaseScore {
        let verified = (!y.is_nan()).then(|| {
            let ([below, at], count) = (ensemble.counts(y).map(|count| count as f64), ensemble.members.len() as f64);
            let place = below + luck * (at - below + 1.0);
            let (rank, position) = (place.min(at) as u32 + 1, place / (count + 1.0));
            let detail = Detail::Raw { fair_crps: ensemble.fair_crps(y), rank, members: count as u32, position };
            Verified { crps: ensemble.crps(y), pit: (below + luck * (at - below)) / count, is_tied: below < at, detail }
        });
        CaseScore {
            quantiles: LEVELS.map(|p| ensemble.quantile(p)),
            interval: self.bounds().map(|p| ensemble.quantile(p)),
            verified,
        }
    }
}

impl Exceedance {
    pub fn of_forecast(forecast: &Forecast, threshold: f64, y: f64) -> Self {
        Self {
            probability: 1.0 - forecast.cdf(threshold),
            weighted_crps: (!y.is_nan()).then(|| forecast.crps_above(threshold, y)),
        }
    }

    pub fn of_ensemble(ensemble: &Ensemble, threshold: f64, y: f64) -> Self {
        Self {
            probability: 1.0 - ensemble.cdf(threshold),
            weighted_crps: (!y.is_nan()).then(|| ensemble.crps_above(threshold, y)),
        }
    }
}

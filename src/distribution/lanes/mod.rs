//! The distributions in lanes: scores of eight cases at once for training, and a CDF at eight points at once for
//! integrals.
//!
//! Each kernel says for which cases single precision will do. The plain kernels take the rest, and are the tests'
//! reference.

mod batch;
mod cdf;
pub(crate) mod censored;
pub(super) mod censored_gamma;
pub(super) mod censored_gev;
pub(super) mod log_normal;
#[cfg(test)]
mod tests;
pub(super) mod truncated_normal;

pub(crate) use batch::{BATCH, CHUNKS, Column, Jets};

pub(super) use cdf::{Cdf, Standardising};

use super::{Bounds, Family};
use crate::math::lanes::*;

/// One score of one distribution.
trait Kernel {
    /// With derivatives in the linked quantities, and the lanes in which that can be trusted.
    fn score<S: Simd>(&self, linked: [Lanes<S>; 3], y: Lanes<S>) -> (LaneJet<S>, Mask<S>);
}

/// Per chunk, one bit for each case that is left to the plain kernels.
pub(crate) type Leftovers = [u8; CHUNKS];

impl Family {
    /// The CRPS of guarded distributions, for linked quantities and observations of about unit size.
    pub fn crps_in_lanes(self, bounds: Bounds, linked: &[Column], observed: &[Chunk], jets: &mut Jets) -> Leftovers {
        use censored::{Bell, Crps, Sigmoid};
        match self {
            Self::Normal => fill(&Crps::<Bell>::new(Bounds::NONE), linked, observed, jets),
            Self::CensoredNormal => fill(&Crps::<Bell>::new(bounds), linked, observed, jets),
            Self::Logistic => fill(&Crps::<Sigmoid>::new(bounds), linked, observed, jets),
            Self::Tn => fill(&truncated_normal::Crps, linked, observed, jets),
            Self::Ln => fill(&log_normal::Crps, linked, observed, jets),
            Self::Csg => fill(&censored_gamma::Crps, linked, observed, jets),
            Self::Gev => fill(&censored_gev::Crps::new(linked[2][0][0].into()), linked, observed, jets),
        }
    }

    /// The same for minus the log density, which only the distributions of the usual mixture have in lanes.
    pub fn log_score_in_lanes(self, linked: &[Column], observed: &[Chunk], jets: &mut Jets) -> Leftovers {
        match self {
            Self::Tn => fill(&truncated_normal::LogScore, linked, observed, jets),
            Self::Ln => fill(&log_normal::LogScore, linked, observed, jets),
            _ => [u8::MAX; CHUNKS],
        }
    }
}

#[inline(never)]
fn fill(kernel: &impl Kernel, linked: &[Column], observed: &[Chunk], jets: &mut Jets) -> Leftovers {
    let (mut leftovers, last) = ([0; CHUNKS], linked.len() - 1);
    in_lanes!(simd => {
        for (chunk, y) in observed.iter().enumerate() {
            let own = [load(simd, &linked[0][chunk]), load(simd, &linked[1][chunk]), load(simd, &linked[last][chunk])];
            let (jet, is_trusted) = kernel.score(own, load(simd, y));
            jets.store(chunk, &jet);
            leftovers[chunk] = (!is_trusted).to_bitmask() as u8;
        }
    });
    leftovers
}

/// σ g(z) for z = (x − μ)/σ, as a function of μ and σ.
#[inline(always)]
fn stretched<S: Simd>(g: Curve<S>, z: Lanes<S>, scale: Lanes<S>, rate: Lanes<S>) -> LaneJet<S> {
    let curvature = g.curvature * rate;
    LaneJet::of_two(scale * g.value, [-g.slope, g.value - z * g.slope], [curvature, z * curvature, z * z * curvature])
}

/// Puts the variance in the place of the second variable, a scale that grows as its root.
#[inline(always)]
fn by_variance<S: Simd>(jet: LaneJet<S>, scale: Lanes<S>, variance: Lanes<S>) -> LaneJet<S> {
    let half = 0.5 / variance;
    jet.bent::<1>(scale * half, -scale * half * half)
}

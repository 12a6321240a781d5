//! Seeded random streams. Each piece of work has its own, so no result depends on the order of work.

use rand::{Rng, SeedableRng};
use rand_distr::{Distribution, Gamma, StandardNormal};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

/// A gamma draw is raised to this, so that its logarithm and its ratios stay finite.
const LEAST_GAMMA_DRAW: f64 = 1e-300;

#[derive(Clone)]
pub(crate) struct Stream(Xoshiro256PlusPlus);

impl Stream {
    /// The stream that belongs to a seed and to tags such as a purpose, a date and a station.
    pub fn new(seed: u32, tags: &[u64]) -> Self {
        let mix = |state: u64| SplitMix64::seed_from_u64(state).next_u64();
        Self(Xoshiro256PlusPlus::seed_from_u64(tags.iter().fold(mix(seed.into()), |state, tag| mix(state ^ tag))))
    }

    /// A uniform draw strictly between 0 and 1.
    #[inline(always)]
    pub fn uniform(&mut self) -> f64 {
        f64::from_bits(1f64.to_bits() | (self.0.next_u64() >> 12)) - (1.0 - f64::EPSILON / 2.0)
    }

    #[inline(always)]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A uniform draw among the whole numbers below `count`.
    pub fn below(&mut self, count: usize) -> usize {
        ((self.uniform() * count as f64) as usize).min(count - 1)
    }

    /// Three whole numbers from one draw, each below its count. Each uses 21 bits, which is plenty for counts in the
    /// thousands.
    #[inline(always)]
    pub fn three_below(&mut self, counts: [usize; 3]) -> [usize; 3] {
        let bits = self.bits();
        std::array::from_fn(|k| ((((bits >> (21 * k)) & ((1 << 21) - 1)) * counts[k] as u64) >> 21) as usize)
    }

    pub fn normal(&mut self) -> f64 {
        StandardNormal.sample(&mut self.0)
    }

    /// A draw from the gamma distribution with unit scale. It is never zero.
    pub fn gamma(&mut self, shape: f64) -> f64 {
        Gamma::new(shape, 1.0).map_or(shape, |distribution| distribution.sample(&mut self.0)).max(LEAST_GAMMA_DRAW)
    }
}

/// A tag for a name (FNV-1a), the same on every platform.
pub(crate) fn tag(name: &str) -> u64 {
    name.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3))
}

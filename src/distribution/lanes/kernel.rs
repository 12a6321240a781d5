//! The interface of a score in lanes, and the steps that several families' kernels share.

use super::batch::{CHUNKS, Column, Jets};
use crate::math::lanes::*;

/// One score of one family, in lanes.
pub(in crate::distribution) trait Kernel {
    /// The score with its derivatives in the linked quantities, and the lanes in which single precision is enough.
    fn score<S: Simd>(&self, linked: [Lanes<S>; 3], y: Lanes<S>) -> (LaneJet<S>, Mask<S>);
}

/// For each chunk, one bit for each case that is left to the plain kernels.
pub(crate) type Leftovers = [u8; CHUNKS];

/// Runs a kernel on a batch of cases, and stores their scores in `jets`.
#[inline(never)]
pub(in crate::distribution) fn fill(
    kernel: &impl Kernel,
    linked: &[Column],
    observed: &[Chunk],
    jets: &mut Jets,
) -> Leftovers {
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
pub(super) fn stretched<S: Simd>(g: Curve<S>, z: Lanes<S>, scale: Lanes<S>, rate: Lanes<S>) -> LaneJet<S> {
    let curvature = g.curvature * rate;
    LaneJet::of_two(scale * g.value, [-g.slope, g.value - z * g.slope], [curvature, z * curvature, z * z * curvature])
}

/// Turns a function of the scale, its second variable, into one of the variance. The scale must be proportional to the
/// variance's root.
#[inline(always)]
pub(super) fn by_variance<S: Simd>(jet: LaneJet<S>, scale: Lanes<S>, variance: Lanes<S>) -> LaneJet<S> {
    let half = 0.5 / variance;
    jet.bent::<1>(scale * half, -scale * half * half)
}

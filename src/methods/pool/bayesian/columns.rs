//! Lays out a window's cases in SIMD chunks, with the components' CDFs and densities in each case.

use crate::math::lanes::*;
use crate::methods::pool::likelihood::{CDF_MARGIN, Evidence};
use std::ops::Range;

/// The order of the cases in the chunks: those between the bounds, then those with a fraction, then those that are
/// redrawn. Each kind starts a new chunk.
pub(super) struct Arrangement {
    /// The case in each lane of each chunk, or `None` for a lane that is only padding.
    pub cases: Vec<Option<usize>>,
    /// The chunks of dry cases, each of which carries a fraction v that places it within the pool's mass at zero.
    pub dry: Range<usize>,
    /// The chunks whose cases take the stop-gap, in which each component's CDF is drawn anew within its jump.
    pub redrawn: Range<usize>,
}

impl Arrangement {
    pub fn new(evidence: &Evidence, uses_stop_gap: bool) -> Self {
        let mut cases = Vec::new();
        let mut add = |belongs: &dyn Fn(bool, bool) -> bool| {
            let (start, kinds) = (cases.len() / WIDTH, evidence.is_dry.iter().zip(&evidence.is_full).enumerate());
            cases.extend(
                kinds.filter(|(_, (is_dry, is_full))| belongs(**is_dry, **is_full)).map(|(case, _)| Some(case)),
            );
            cases.resize(cases.len().next_multiple_of(WIDTH), None);
            start..cases.len() / WIDTH
        };
        add(&|is_dry, is_full| !is_dry && !is_full);
        let dry = add(&|is_dry, _| is_dry && !uses_stop_gap);
        let redrawn = add(&|is_dry, is_full| is_full || (is_dry && uses_stop_gap));
        Self { cases, dry, redrawn }
    }

    pub fn chunks(&self) -> usize {
        self.cases.len() / WIDTH
    }

    pub fn column(&self, padding: f32, of_case: impl Fn(usize) -> f64) -> Vec<Chunk> {
        chunked(self.cases.iter().map(|case| case.map_or(padding, |case| of_case(case) as f32)), padding)
    }
}

/// The CDF and the density of a component, or of the pool, at each case's observation.
#[derive(Clone)]
pub(super) struct AtObservations {
    pub cdf: Vec<Chunk>,
    /// 1 − cdf is stored too, since a subtraction in single precision would lose its digits.
    pub rest: Vec<Chunk>,
    pub density: Vec<Chunk>,
}

pub(super) struct Component {
    /// They are zero where the component is missing.
    pub at_observations: AtObservations,
    /// 1 where the component is present and 0 where it is missing, if the window has any gap at all.
    pub presence: Option<Vec<Chunk>>,
    /// The mass below the CDF's jump, within it and above it, for each chunk that takes the stop-gap.
    jumps: Vec<[Chunk; 3]>,
}

impl Component {
    pub fn new(arrangement: &Arrangement, evidence: &Evidence, index: usize) -> Self {
        let (cdfs, densities) = (&evidence.cdfs[index], &evidence.densities[index]);
        let presence = |case: usize| f64::from(!evidence.gaps[case].has(index));
        let at_observations = AtObservations {
            cdf: arrangement.column(0.5, |case| presence(case) * cdfs[case]),
            rest: arrangement.column(0.5, |case| presence(case) * (1.0 - cdfs[case])),
            density: arrangement.column(1.0, |case| presence(case) * densities[case]),
        };
        let jump = |case: Option<usize>| match case.map(|case| (cdfs[case], evidence.is_dry[case])) {
            _ if case.is_some_and(|case| presence(case) == 0.0) => [0.0; 3],
            Some((cdf, true)) => [0.0, cdf, 1.0 - cdf],
            Some((cdf, false)) => [cdf, 1.0 - CDF_MARGIN - cdf, CDF_MARGIN],
            None => [0.5, 0.0, 0.5],
        };
        let of_chunk = |cases: &[Option<usize>; WIDTH]| [0, 1, 2].map(|part| cases.map(|case| jump(case)[part] as f32));
        let has_gaps = evidence.gaps.iter().any(|gaps| !gaps.is_empty());
        Self {
            at_observations,
            presence: has_gaps.then(|| arrangement.column(1.0, presence)),
            jumps: arrangement.cases.as_chunks().0[arrangement.redrawn.clone()].iter().map(of_chunk).collect(),
        }
    }

    /// Draws the CDF anew within its jump, for the chunks that take the stop-gap. They are the last ones.
    pub fn redraw(&mut self, uniforms: &[Chunk]) {
        let first = self.at_observations.cdf.len() - self.jumps.len();
        for (chunk, ([below, within, above], uniform)) in (first..).zip(self.jumps.iter().zip(uniforms)) {
            self.at_observations.cdf[chunk] = std::array::from_fn(|lane| below[lane] + within[lane] * uniform[lane]);
            self.at_observations.rest[chunk] =
                std::array::from_fn(|lane| above[lane] + within[lane] * (1.0 - uniform[lane]));
        }
    }
}

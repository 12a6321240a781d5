//! A window's cases in chunks, sorted by kind, with what the components say of them.

use crate::math::lanes::*;
use crate::methods::pool::likelihood::{CDF_MARGIN, Evidence};
use std::ops::Range;

pub(super) struct Arrangement {
    /// For each lane of each chunk, its case; none where it only fills up the chunk.
    pub cases: Vec<Option<usize>>,
    /// The chunks whose cases carry a fraction v.
    pub dry: Range<usize>,
    /// Those that take the stop-gap.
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

/// A component, or the pool, in every case.
#[derive(Clone)]
pub(super) struct Standing {
    pub cdf: Vec<Chunk>,
    /// 1 − cdf, whose digits single precision would lose in a subtraction.
    pub rest: Vec<Chunk>,
    pub density: Vec<Chunk>,
}

pub(super) struct Component {
    pub standing: Standing,
    /// For the chunks that take the stop-gap: the mass below the CDF's jump, within it, and above it.
    jumps: Vec<[Chunk; 3]>,
}

impl Component {
    pub fn new(arrangement: &Arrangement, evidence: &Evidence, index: usize) -> Self {
        let (cdfs, densities) = (&evidence.cdfs[index], &evidence.densities[index]);
        let standing = Standing {
            cdf: arrangement.column(0.5, |case| cdfs[case]),
            rest: arrangement.column(0.5, |case| 1.0 - cdfs[case]),
            density: arrangement.column(1.0, |case| densities[case]),
        };
        let jump = |case: Option<usize>| match case.map(|case| (cdfs[case], evidence.is_dry[case])) {
            Some((cdf, true)) => [0.0, cdf, 1.0 - cdf],
            Some((cdf, false)) => [cdf, 1.0 - CDF_MARGIN - cdf, CDF_MARGIN],
            None => [0.5, 0.0, 0.5],
        };
        let of_chunk = |cases: &[Option<usize>; WIDTH]| [0, 1, 2].map(|part| cases.map(|case| jump(case)[part] as f32));
        Self {
            standing,
            jumps: arrangement.cases.as_chunks().0[arrangement.redrawn.clone()].iter().map(of_chunk).collect(),
        }
    }

    /// Draws the CDF anew within its jump, in the last chunks.
    pub fn redraw(&mut self, lucks: &[Chunk]) {
        let first = self.standing.cdf.len() - self.jumps.len();
        for (chunk, ([below, within, above], luck)) in (first..).zip(self.jumps.iter().zip(lucks)) {
            self.standing.cdf[chunk] = std::array::from_fn(|lane| below[lane] + within[lane] * luck[lane]);
            self.standing.rest[chunk] = std::array::from_fn(|lane| above[lane] + within[lane] * (1.0 - luck[lane]));
        }
    }
}

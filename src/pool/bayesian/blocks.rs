//! A window's cases in blocks of eight of one kind, with all that the chain knows of them.

use super::prior::Atom;
use crate::math::lanes::*;
use crate::pool::likelihood::{CDF_MARGIN, Evidence};

/// The label of a lane that only fills up its block.
const NO_CASE: f32 = -1.0;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Kind {
    Wet,
    /// It carries a fraction v.
    Dry,
    /// It takes the stop-gap.
    Redrawn,
}

/// What a case keeps when the window moves on.
#[derive(Clone, Copy)]
pub(super) struct Latent {
    pub label: usize,
    /// Of the fraction v; 0 for a case without one.
    pub ln_fraction: f32,
}

#[derive(Clone, Copy)]
pub(super) struct Block {
    pub kind: Kind,
    pub label: Chunk,
    /// Of the cases' atoms.
    pub alpha: Chunk,
    pub beta: Chunk,
    pub slice: Chunk,
    pub fraction: Chunk,
    pub ln_fraction: Chunk,
    pub point: Point,
}

/// What the cases' likelihood takes from the pool's weights.
#[derive(Clone, Copy, Default)]
pub(super) struct Point {
    pub cdf: Chunk,
    /// 1 − cdf, whose digits single precision would lose in a subtraction.
    pub rest: Chunk,
    pub density: Chunk,
    /// Of u = v · cdf.
    pub ln_u: Chunk,
    pub ln_rest: Chunk,
}

/// One component in one block.
#[derive(Clone, Copy)]
pub(super) struct Component {
    pub cdf: Chunk,
    pub rest: Chunk,
    pub density: Chunk,
    /// For the stop-gap: the mass below the CDF's jump, within it, and above it.
    jump: [Chunk; 3],
}

impl Block {
    fn empty(kind: Kind) -> Self {
        let ([zeros, ones, label], point) = ([0.0, 1.0, NO_CASE].map(|value| [value; WIDTH]), Point::default());
        Self { kind, label, alpha: ones, beta: ones, slice: ones, fraction: ones, ln_fraction: zeros, point }
    }

    #[inline(always)]
    pub fn is_real<S: Simd>(&self, simd: S) -> Mask<S> {
        load(simd, &self.label).simd_gt(NO_CASE)
    }

    pub fn latent(&self, lane: usize) -> Latent {
        Latent { label: self.label[lane] as usize, ln_fraction: self.ln_fraction[lane] }
    }

    fn set(&mut self, lane: usize, Latent { label, ln_fraction }: Latent, atoms: &[Atom]) {
        (self.label[lane], self.ln_fraction[lane]) = (label as f32, ln_fraction);
        (self.alpha[lane], self.beta[lane]) = (atoms[label].law.alpha as f32, atoms[label].law.beta as f32);
        if self.kind == Kind::Dry {
            self.fraction[lane] = crate::math::exp(ln_fraction.into()) as f32;
        }
    }
}

impl Component {
    const EMPTY: Self = Self { cdf: [0.5; WIDTH], rest: [0.5; WIDTH], density: [1.0; WIDTH], jump: [[0.3; WIDTH]; 3] };

    fn set(&mut self, lane: usize, cdf: f64, density: f64, is_dry: bool) {
        (self.cdf[lane], self.rest[lane], self.density[lane]) = (cdf as f32, (1.0 - cdf) as f32, density as f32);
        let jump = if is_dry { [0.0, cdf, 1.0 - cdf] } else { [cdf, 1.0 - CDF_MARGIN - cdf, CDF_MARGIN] };
        self.jump.iter_mut().zip(jump).for_each(|(chunk, mass)| chunk[lane] = mass as f32);
    }

    pub fn redraw(&mut self, luck: &Chunk) {
        let [below, within, above] = &self.jump;
        self.cdf = std::array::from_fn(|lane| below[lane] + within[lane] * luck[lane]);
        self.rest = std::array::from_fn(|lane| above[lane] + within[lane] * (1.0 - luck[lane]));
    }
}

/// The blocks in the order of their kinds, each component's part in them, and each case's position.
pub(super) fn arrange(
    evidence: &Evidence,
    latents: &[Latent],
    atoms: &[Atom],
    uses_stop_gap: bool,
) -> (Vec<Block>, Vec<Vec<Component>>, Vec<usize>) {
    let kind = |case: usize| match (evidence.is_dry[case], evidence.is_full[case]) {
        (false, false) => Kind::Wet,
        (true, _) if !uses_stop_gap => Kind::Dry,
        _ => Kind::Redrawn,
    };
    let (mut blocks, mut positions) = (Vec::new(), vec![0; latents.len()]);
    let mut components = vec![Vec::new(); evidence.cdfs.len()];
    for own in [Kind::Wet, Kind::Dry, Kind::Redrawn] {
        let cases: Vec<usize> = (0..latents.len()).filter(|&case| kind(case) == own).collect();
        for some in cases.chunks(WIDTH) {
            let mut block = Block::empty(own);
            for (lane, &case) in some.iter().enumerate() {
                positions[case] = WIDTH * blocks.len() + lane;
                block.set(lane, latents[case], atoms);
            }
            blocks.push(block);
            for (parts, (cdfs, densities)) in components.iter_mut().zip(evidence.cdfs.iter().zip(&evidence.densities)) {
                let mut part = Component::EMPTY;
                for (lane, &case) in some.iter().enumerate() {
                    part.set(lane, cdfs[case], densities[case], evidence.is_dry[case]);
                }
                parts.push(part);
            }
        }
    }
    (blocks, components, positions)
}

//! The types of lanes, and how to enter, load and store them.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8};

pub(crate) const WIDTH: usize = 8;

pub(crate) type Lanes<S> = f32x8<S>;
pub(crate) type Mask<S> = mask32x8<S>;
/// The numbers of one set of lanes, as they are stored in memory.
pub(crate) type Chunk = [f32; WIDTH];

/// Evaluates an expression with the processor's vector units. The expression refers to them by the name before `=>`.
///
/// Of x86's four levels only two are compiled: eight lanes fill an AVX2 register, and every such processor has SSE2.
macro_rules! in_lanes {
    ($simd:ident => $body:expr) => {{
        let level = fearless_simd::Level::new();
        #[cfg(target_arch = "x86_64")]
        match (level.as_avx2(), level.as_sse2()) {
            (Some($simd), _) => fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $body,
            ),
            (None, Some($simd)) => $body,
            (None, None) => unreachable!("x86-64 includes SSE2"),
        }
        #[cfg(not(target_arch = "x86_64"))]
        fearless_simd::dispatch!(level, $simd => $body)
    }};
}
pub(crate) use in_lanes;

#[inline(always)]
pub(crate) fn load<S: Simd>(simd: S, chunk: &Chunk) -> Lanes<S> {
    Lanes::load_array_ref(simd, chunk)
}

/// Overwrites the lanes within the mask.
#[inline(always)]
pub(crate) fn replace<S: Simd>(chunk: &mut Chunk, mask: Mask<S>, new: Lanes<S>) {
    // Adding zero keeps the compiler from a masked store, which is several times slower on AMD's processors.
    *chunk = mask.select(new, load(new.simd, chunk) + 0.0).to_array();
}

/// Packs values into chunks, and fills up the last one with `padding`.
pub(crate) fn chunked(values: impl IntoIterator<Item = f32>, padding: f32) -> Vec<Chunk> {
    let mut values: Vec<f32> = values.into_iter().collect();
    values.resize(values.len().next_multiple_of(WIDTH), padding);
    values.as_chunks().0.to_vec()
}

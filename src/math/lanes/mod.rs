//! SIMD arithmetic on lanes: eight numbers in single precision that are worked on at once.
//!
//! The width is the same on every processor, and only IEEE operations are used, so all of them agree to the last bit.
//! A function on lanes must be `#[inline(always)]` and be reached through [`in_lanes`], or it runs without vector
//! units.

mod elementary;
pub(crate) mod gamma;
mod jet;
pub(crate) mod normal;
mod random;
mod vector;

pub(crate) use elementary::{Elementary, ROUNDER, exp_all, ln_all};
pub(crate) use fearless_simd::prelude::*;
pub(crate) use jet::{Curve, LaneJet, packed};
pub(crate) use random::Streams;
pub(crate) use vector::{Chunk, Lanes, Mask, WIDTH, chunked, in_lanes, load, replace};

//! One distribution's CDF at many points.

use crate::distribution::bounds::Bounds;
use crate::math::lanes::*;
use fearless_simd::f64x4;

/// A standard score at which every CDF has reached 0 or 1.
const FAR: f64 = 1e9;

/// A CDF of standard scores.
pub(in crate::distribution) trait Cdf {
    /// Whatever does not depend on the argument, and so is worked out once.
    type Prepared<S: Simd>;
    fn prepare<S: Simd>(&self, simd: S) -> Self::Prepared<S>;
    fn at<S: Simd>(prepared: &Self::Prepared<S>, z: Lanes<S>) -> Lanes<S>;
}

/// Turns values into standard scores in double precision. Values below the bounds get a score at which the CDF is 0,
/// and values from the upper bound on get one at which it is 1.
pub(in crate::distribution) struct Standardising {
    origin: f64,
    rate: f64,
    bounds: Bounds,
}

impl Standardising {
    pub fn new(origin: f64, scale: f64, bounds: Bounds) -> Self {
        Self { origin, rate: 1.0 / scale, bounds }
    }

    #[inline(always)]
    fn scores<S: Simd>(&self, x: f64x4<S>) -> f64x4<S> {
        let (z, far) = ((x - self.origin) * self.rate, f64x4::splat(x.simd, FAR));
        x.simd_lt(self.bounds.low).select(-far, x.simd_ge(self.bounds.high).select(far, z))
    }

    /// Writes the CDF at each of `points` to `values`.
    #[inline(never)]
    pub fn cdf_into<C: Cdf>(&self, cdf: C, points: &[f64], values: &mut [f64]) {
        let Some(last) = points.len().checked_sub(1) else { return };
        in_lanes!(simd => {
            let prepared = cdf.prepare(simd);
            for start in (0..points.len()).step_by(WIDTH) {
                // If the last chunk is not full, it overlaps the one before. With fewer points than lanes, it repeats
                // the last point.
                let start = start.min(points.len().saturating_sub(WIDTH));
                let own: [f64; WIDTH] = match points[start..].first_chunk() {
                    Some(chunk) => *chunk,
                    None => std::array::from_fn(|k| points[k.min(last)]),
                };
                let (low, high) = (f64x4::from_slice(simd, &own[..4]), f64x4::from_slice(simd, &own[4..]));
                let found = C::at(&prepared, self.scores(low).narrow(self.scores(high)));
                match values[start..].first_chunk_mut::<WIDTH>() {
                    Some(chunk) => {
                        let (low, high) = found.widen();
                        low.store_slice(&mut chunk[..4]);
                        high.store_slice(&mut chunk[4..]);
                    }
                    None => values.iter_mut().zip(found.to_array()).for_each(|(value, own)| *value = own.into()),
                }
            }
        })
    }
}

//! Uniform draws in lanes: one xoshiro128+ generator in each.

use super::elementary::{FRACTION_BITS, from_bits};
use super::vector::{Chunk, WIDTH, in_lanes};
use crate::math::random::Stream;
use fearless_simd::prelude::*;
use fearless_simd::u32x8;

#[derive(Clone)]
pub(crate) struct Streams([[u32; WIDTH]; 4]);

impl Streams {
    pub fn new(stream: &mut Stream) -> Self {
        Self([(); 4].map(|()| [(); WIDTH].map(|()| stream.bits() as u32)))
    }

    /// Fills the chunks with uniform draws strictly between 0 and 1.
    pub fn fill(&mut self, chunks: &mut [Chunk]) {
        in_lanes!(simd => {
            let [a, b, c, d] = self.0;
            let (mut a, mut b) = (u32x8::load_array(simd, a), u32x8::load_array(simd, b));
            let (mut c, mut d) = (u32x8::load_array(simd, c), u32x8::load_array(simd, d));
            for chunk in chunks.iter_mut() {
                let from_one_to_two = from_bits(((a + d) >> (32 - FRACTION_BITS)) | 1f32.to_bits());
                *chunk = (from_one_to_two - (1.0 - f32::EPSILON / 2.0)).to_array();
                let shifted = b << 9;
                c ^= a;
                d ^= b;
                b ^= c;
                a ^= d;
                c ^= shifted;
                d = (d << 11) | (d >> 21);
            }
            self.0 = [a.to_array(), b.to_array(), c.to_array(), d.to_array()];
        })
    }
}

#[test]
fn each_lane_follows_the_published_generator() {
    use rand::{Rng, SeedableRng};
    let (mut streams, mut drawn) = (Streams::new(&mut Stream::new(1, &[])), [[0.0; WIDTH]; 50]);
    let seeds = streams.0;
    drawn.chunks_mut(20).for_each(|part| streams.fill(part));
    for lane in 0..WIDTH {
        let seed = seeds.map(|word| word[lane].to_le_bytes());
        let mut published = rand_xoshiro::Xoshiro128Plus::from_seed(seed.as_flattened().try_into().unwrap());
        for chunk in drawn {
            assert_eq!(f64::from(chunk[lane]), (f64::from(published.next_u32() >> 9) + 0.5) / 8_388_608.0);
        }
    }
}

//! The scores of a batch of cases, with their derivatives in the linked quantities.

use crate::math::Jet;
use crate::math::lanes::*;

/// The number of cases that are handled at a time, so that their columns stay in the processor's cache.
pub(crate) const BATCH: usize = 256;
pub(crate) const CHUNKS: usize = BATCH / WIDTH;

/// One number for each case of a batch.
pub(crate) type Column = [Chunk; CHUNKS];

/// The value, the gradient and the Hessian of each case's score.
pub(crate) struct Jets {
    pub values: Column,
    pub slopes: Vec<Column>,
    /// The Hessian's entries, in the order of [`packed`].
    pub curvatures: Vec<Column>,
}

impl Jets {
    pub fn new(quantities: usize) -> Self {
        let zeros = [[0.0; WIDTH]; CHUNKS];
        Self { values: zeros, slopes: vec![zeros; quantities], curvatures: vec![zeros; packed(quantities, 0)] }
    }

    /// Stores the jets of one chunk. There must be two or three linked quantities.
    #[inline(always)]
    pub fn store<S: Simd>(&mut self, chunk: usize, jet: &LaneJet<S>) {
        let is_of_three = self.slopes.len() == 3;
        self.values[chunk] = jet.value.to_array();
        for i in 0..3 {
            if i < 2 || is_of_three {
                self.slopes[i][chunk] = jet.gradient[i].to_array();
            }
        }
        for entry in 0..6 {
            if entry < 3 || is_of_three {
                self.curvatures[entry][chunk] = jet.hessian[entry].to_array();
            }
        }
    }

    /// Stores the jet of one case, as a plain kernel gives it.
    pub fn set<const N: usize, const H: usize>(&mut self, case: usize, jet: Jet<N, H>) {
        let numbers = [jet.value].into_iter().chain(jet.gradient).chain(jet.hessian);
        self.columns().zip(numbers).for_each(|(column, number)| column.as_flattened_mut()[case] = number as f32);
    }

    pub fn columns(&mut self) -> impl Iterator<Item = &mut Column> {
        [&mut self.values].into_iter().chain(&mut self.slopes).chain(&mut self.curvatures)
    }
}

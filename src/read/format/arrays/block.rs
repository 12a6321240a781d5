//! A block of an array's values, indexed by the file's dimensions whatever the order in which the array stores them.

use std::ops::Range;

/// A range of indices for each dimension of the file, which NetCDF calls a hyperslab.
pub(crate) type Window = Vec<Range<usize>>;

/// Moves `place` on to the next index in the window along these dimensions, and returns whether there is one.
pub(crate) fn advance(place: &mut [usize], dimensions: &[usize], window: &Window) -> bool {
    for &dimension in dimensions.iter().rev() {
        place[dimension] += 1;
        if place[dimension] < window[dimension].end {
            return true;
        }
        place[dimension] = window[dimension].start;
    }
    false
}

#[derive(Clone)]
struct Step {
    dimension: usize,
    start: usize,
    stride: usize,
}

pub(crate) struct Block<T> {
    steps: Vec<Step>,
    values: Vec<T>,
}

impl<T> Block<T> {
    /// Returns `None` unless the values fill the window exactly.
    pub(super) fn new(dimensions: &[usize], window: &Window, values: Vec<T>) -> Option<Self> {
        let (mut steps, mut stride) = (Vec::new(), 1usize);
        for &dimension in dimensions.iter().rev() {
            steps.push(Step { dimension, start: window[dimension].start, stride });
            stride = stride.checked_mul(window[dimension].len())?;
        }
        (stride == values.len()).then_some(Self { steps, values })
    }

    /// The value at `place`, which has an index for each dimension of the file and must lie in the window that was
    /// read.
    pub fn at(&self, place: &[usize]) -> &T {
        let offsets = self.steps.iter().map(|step| (place[step.dimension] - step.start) * step.stride);
        &self.values[offsets.sum::<usize>()]
    }

    /// The offset in `values` of an index along each of some dimensions, and the window's start along the others.
    pub fn offset(&self, indices: impl Iterator<Item = (usize, usize)>) -> usize {
        let along = |(dimension, index): (usize, usize)| {
            let step = self.steps.iter().find(|step| step.dimension == dimension)?;
            Some((index - step.start) * step.stride)
        };
        indices.filter_map(along).sum()
    }

    pub fn values(&self) -> &[T] {
        &self.values
    }

    pub fn map<U>(&self, convert: impl FnMut(&T) -> U) -> Block<U> {
        Block { steps: self.steps.clone(), values: self.values.iter().map(convert).collect() }
    }
}

impl Block<f64> {
    /// Fills each gap at the first index of a dimension with the first number that a later index has there. The block
    /// must span all `length` indices.
    pub fn fill_first_along(&mut self, dimension: usize, length: usize) {
        let Some(step) = self.steps.iter().find(|step| step.dimension == dimension && step.stride > 0) else { return };
        for group in self.values.chunks_mut(step.stride * length) {
            let (first, later) = group.split_at_mut(step.stride);
            for (gap, number) in (0..step.stride).cycle().zip(later) {
                if first[gap].is_nan() {
                    first[gap] = *number;
                }
            }
        }
    }
}

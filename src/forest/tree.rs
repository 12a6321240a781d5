//! One extremely randomised tree.

use super::split::{Rows, Split, Splitter};
use crate::math::random::Stream;

pub(super) struct Tree {
    nodes: Vec<Node>,
    /// The training cases in each.
    leaves: Vec<Vec<u32>>,
}

#[derive(Clone, Copy)]
enum Node {
    Leaf(u32),
    /// The node for higher values follows that for lower ones.
    Fork {
        split: Split,
        lower: u32,
    },
}

impl Tree {
    /// Adds to `gains`, for each covariate, the fall in the sum of squares that its splits bring.
    pub fn grow(splitter: &mut Splitter, mut cases: Vec<u32>, stream: &mut Stream, gains: &mut [f64]) -> Self {
        let mut tree = Self { nodes: Vec::new(), leaves: Vec::new() };
        // Per node, made or waiting, where its cases stand.
        let mut ranges = vec![0..cases.len(); 1];
        while let Some(range) = ranges.get(tree.nodes.len()).cloned() {
            let own = &mut cases[range.clone()];
            let Some((split, gain)) = splitter.best(own, stream) else {
                tree.nodes.push(Node::Leaf(tree.leaves.len() as u32));
                tree.leaves.push(own.to_vec());
                continue;
            };
            let middle = range.start + partition(own, &splitter.training.rows, split);
            gains[split.column as usize] += f64::from(gain);
            tree.nodes.push(Node::Fork { split, lower: ranges.len() as u32 });
            ranges.extend([range.start..middle, middle..range.end]);
        }
        tree
    }

    /// Puts a further case into its leaf.
    pub fn add(&mut self, case: u32, values: &[f32]) {
        let leaf = self.find(values);
        self.leaves[leaf].push(case);
    }

    /// The training cases that share a leaf with a case of these values.
    pub fn leaf(&self, values: &[f32]) -> &[u32] {
        &self.leaves[self.find(values)]
    }

    fn find(&self, values: &[f32]) -> usize {
        let mut node = 0;
        loop {
            match self.nodes[node as usize] {
                Node::Leaf(leaf) => return leaf as usize,
                Node::Fork { split, lower } => node = lower + u32::from(values[split.column as usize] > split.cut),
            }
        }
    }
}

/// Moves the cases up to the cut to the front, and returns their number.
fn partition(cases: &mut [u32], rows: &Rows, Split { column, cut }: Split) -> usize {
    let mut lower = 0;
    for k in 0..cases.len() {
        let is_lower = rows.of(cases[k] as usize)[column as usize] <= cut;
        cases.swap(lower, k);
        lower += usize::from(is_lower);
    }
    lower
}

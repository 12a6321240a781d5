//! One extremely randomised tree.

use super::split::{Rows, Split, Splitter};
use crate::math::random::Stream;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Tree {
    nodes: Vec<Node>,
    /// Per node, its training cases; none for a fork.
    leaves: Vec<Vec<u32>>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Node {
    split: Split,
    /// The node for higher values follows that for lower ones. A leaf, whose cut nothing exceeds, names itself.
    lower: u32,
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
                tree.nodes
                    .push(Node { split: Split { column: 0, cut: f32::INFINITY }, lower: tree.nodes.len() as u32 });
                tree.leaves.push(own.to_vec());
                continue;
            };
            let middle = range.start + partition(own, &splitter.training.rows, split);
            gains[split.column as usize] += f64::from(gain);
            tree.nodes.push(Node { split, lower: ranges.len() as u32 });
            tree.leaves.push(Vec::new());
            ranges.extend([range.start..middle, middle..range.end]);
        }
        tree
    }

    /// Puts further cases into their leaves. Those at these positions in the rows are numbered from `first` on.
    pub fn add(&mut self, rows: &Rows, positions: &[u32], first: u32) {
        for (position, leaf) in positions.iter().zip(self.find(rows, positions)) {
            self.leaves[leaf as usize].push(first + position);
        }
    }

    /// For each of these rows, the training cases that share its leaf.
    pub fn leaves(&self, rows: &Rows, positions: &[u32]) -> Vec<&[u32]> {
        self.find(rows, positions).into_iter().map(|leaf| &self.leaves[leaf as usize][..]).collect()
    }

    /// All rows go down level by level, so that none waits for its own last step.
    fn find(&self, rows: &Rows, positions: &[u32]) -> Vec<u32> {
        let (mut nodes, mut has_moved) = (vec![0; positions.len()], true);
        while std::mem::take(&mut has_moved) {
            for (node, &position) in nodes.iter_mut().zip(positions) {
                let Node { split, lower } = self.nodes[*node as usize];
                has_moved |= lower != *node;
                *node = lower + u32::from(rows.at(position, split.column) > split.cut);
            }
        }
        nodes
    }
}

/// Moves the cases up to the cut to the front, and returns their number.
fn partition(cases: &mut [u32], rows: &Rows, Split { column, cut }: Split) -> usize {
    let mut lower = 0;
    for k in 0..cases.len() {
        let is_lower = rows.at(cases[k], column) <= cut;
        cases.swap(lower, k);
        lower += usize::from(is_lower);
    }
    lower
}

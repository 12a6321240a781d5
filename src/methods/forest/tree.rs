//! One extremely randomised tree.

use super::split::{Rows, Split, Splitter};
use crate::math::random::Stream;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "StoredTree", into = "StoredTree")]
pub(super) struct Tree {
    nodes: Vec<Node>,
    /// Per node, its training cases; none for a fork.
    leaves: Vec<Vec<u32>>,
}

#[derive(Clone, Copy)]
struct Node {
    split: Split,
    /// The node for higher values follows that for lower ones. A leaf, whose cut nothing exceeds, names itself.
    lower: u32,
}

/// A tree as 32-bit words, the lowest byte first, which are read far more quickly than named fields.
#[derive(Serialize, Deserialize)]
struct StoredTree {
    /// Each node's column, the bits of its cut, its lower node, and its number of cases.
    #[serde(with = "serde_bytes")]
    nodes: Vec<u8>,
    /// The cases of one leaf after another.
    #[serde(with = "serde_bytes")]
    cases: Vec<u8>,
}

impl From<Tree> for StoredTree {
    fn from(Tree { nodes, leaves }: Tree) -> Self {
        let words = |(node, cases): (&Node, &Vec<u32>)| {
            [node.split.column, node.split.cut.to_bits(), node.lower, cases.len() as u32]
        };
        Self {
            nodes: nodes.iter().zip(&leaves).flat_map(words).flat_map(u32::to_le_bytes).collect(),
            cases: leaves.iter().flatten().copied().flat_map(u32::to_le_bytes).collect(),
        }
    }
}

impl TryFrom<StoredTree> for Tree {
    type Error = &'static str;

    fn try_from(stored: StoredTree) -> Result<Self, Self::Error> {
        let words = |bytes: &[u8]| Vec::from_iter(bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes));
        let (nodes, cases) = (words(&stored.nodes), words(&stored.cases));
        let (nodes, mut cases) = (nodes.as_chunks().0, &cases[..]);
        let mut tree = Self { nodes: Vec::with_capacity(nodes.len()), leaves: Vec::with_capacity(nodes.len()) };
        for (index, &[column, cut, lower, count]) in (0..).zip(nodes) {
            let split = Split { column, cut: f32::from_bits(cut) };
            // Every way down then ends in a leaf.
            let is_leaf = lower == index && split.cut == f32::INFINITY && count > 0;
            let is_fork = lower > index && (lower as usize) < nodes.len() - 1;
            let own = cases.split_off(..count as usize).filter(|_| is_leaf || is_fork).ok_or("a tree is broken")?;
            tree.nodes.push(Node { split, lower });
            tree.leaves.push(own.to_vec());
        }
        if tree.nodes.is_empty() { Err("a tree is empty") } else { Ok(tree) }
    }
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

    /// Whether it names no covariate and no case beyond these numbers.
    pub fn suits(&self, covariates: usize, cases: usize) -> bool {
        self.nodes.iter().all(|node| (node.split.column as usize) < covariates)
            && self.leaves.iter().flatten().all(|&case| (case as usize) < cases)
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

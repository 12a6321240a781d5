//! Outputs that outlive their backtests, so that going back to earlier settings is instant.

use super::digest::Digest;
use super::job::Output;
use std::collections::{HashMap, VecDeque};

pub(super) struct Memory {
    /// Each output, with its number of entries in `uses`.
    outputs: HashMap<Digest, (Output, usize)>,
    /// The address of every use, the oldest first.
    uses: VecDeque<Digest>,
    bytes: usize,
    most_bytes: usize,
}

impl Memory {
    pub fn new(most_bytes: usize) -> Self {
        Self { outputs: HashMap::new(), uses: VecDeque::new(), bytes: 0, most_bytes }
    }

    pub fn get(&self, address: Digest) -> Option<&Output> {
        self.outputs.get(&address).map(|(output, _)| output)
    }

    /// Counts as a use, and makes room by forgetting what was used longest ago.
    pub fn keep(&mut self, address: Digest, output: Output) {
        let (output, uses) = self.outputs.entry(address).or_insert((output, 0));
        self.bytes += if *uses == 0 { output.bytes() } else { 0 };
        *uses += 1;
        self.uses.push_back(address);
        while self.bytes > self.most_bytes
            && let Some(oldest) = self.uses.pop_front()
            && let Some((output, uses)) = self.outputs.get_mut(&oldest)
        {
            *uses -= 1;
            if *uses == 0 {
                self.bytes -= output.bytes();
                self.outputs.remove(&oldest);
            }
        }
    }
}

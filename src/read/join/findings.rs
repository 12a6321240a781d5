//! What a step of joining returns beside its result: remarks, and counts of the rows and cells that it left out.

use super::left_out::LeftOut;
use super::values::Tally;
use crate::read::remark::Remark;

#[derive(Default)]
pub(crate) struct Findings {
    pub left_out: LeftOut,
    pub tally: Tally,
    pub remarks: Vec<Remark>,
}

pub(crate) type Found<T> = (T, Findings);

impl Findings {
    pub fn add(&mut self, other: Self) {
        self.left_out.add(other.left_out);
        self.tally.add(&other.tally);
        self.remarks.extend(other.remarks);
    }

    /// Keeps a step's findings, and hands on its result.
    pub fn take<T>(&mut self, (result, other): Found<T>) -> T {
        self.add(other);
        result
    }
}

//! Fetches the headers of GRIB messages from a file, without the packed values between them.

use super::fault::{Decoded, Fault, require};
use super::grid::Grid;
use crate::read::container::Source;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

pub(super) const END_MARK: &[u8] = b"7777";
pub(super) const END_MARK_LENGTH: u64 = END_MARK.len() as u64;
/// This many bytes are fetched at once, which is enough for all the headers of most messages.
const READ_AHEAD: u64 = 4096;
/// No header is longer, not even one that lists the rows of a reduced grid.
const LONGEST_HEADER: u64 = 1_000_000;

/// A range of bytes of the file.
pub(super) type Extent = Range<u64>;

/// The grids that have been met, by the bytes that define them. Thousands of fields share one.
#[derive(Default)]
pub(crate) struct Grids(HashMap<Vec<u8>, Decoded<Rc<Grid>>>);

impl Grids {
    pub(super) fn get(&mut self, section: &[u8], parse: fn(&[u8]) -> Decoded<Grid>) -> Decoded<Rc<Grid>> {
        self.0.entry(section.to_vec()).or_insert_with(|| parse(section).map(Rc::new)).clone()
    }
}

pub(super) struct Sections<'a> {
    source: &'a Source,
    buffer_start: u64,
    buffer: Vec<u8>,
}

impl<'a> Sections<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self { source, buffer_start: 0, buffer: Vec::new() }
    }

    pub fn read(&mut self, extent: Extent) -> Decoded<&[u8]> {
        let length = extent.end - extent.start;
        require(length <= LONGEST_HEADER, "a header is too long")?;
        if extent.start < self.buffer_start || extent.end > self.buffer_start + self.buffer.len() as u64 {
            let left_in_file = self.source.len().saturating_sub(extent.start);
            self.buffer = self.source.read(extent.start, READ_AHEAD.min(left_in_file).max(length) as usize)?;
            self.buffer_start = extent.start;
        }
        Ok(&self.buffer[(extent.start - self.buffer_start) as usize..][..length as usize])
    }
}

/// Cuts `length` bytes off the start of `rest`.
pub(super) fn split_off(rest: &mut Extent, length: u64) -> Decoded<Extent> {
    let end = rest.start.checked_add(length).filter(|&end| end <= rest.end);
    let end = end.ok_or(Fault::Damaged("the lengths of its sections do not add up"))?;
    Ok(std::mem::replace(&mut rest.start, end)..end)
}

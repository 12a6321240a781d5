//! Walks through the messages of a GRIB file to list its fields, and reads a field's values at single points.

use super::fault::{Decoded, Fault, require};
use super::field::{Field, FieldParts};
use super::grid::{Grid, GridPoint};
use super::octets::Octets;
use super::sections::{END_MARK, END_MARK_LENGTH, Extent, Grids, Sections};
use super::{edition1, edition2};
use crate::read::container::{BinaryFile, Source};
use crate::read::limits;
use crate::read::remark::ReadResult;
use std::collections::BTreeMap;
use std::rc::Rc;

const START_MARK: &[u8] = b"GRIB";
/// The length of edition 1's indicator section, which is also the part that both editions share.
const SHORT_INDICATOR: u64 = 8;
const LONG_INDICATOR: u64 = 16;
/// The number of fields of all files together.
const MOST_FIELDS: usize = 2_000_000;

pub(crate) struct GribFile {
    pub name: String,
    pub fields: Vec<Field>,
    /// The number of fields that are left out, by the feature that is not read, such as "probabilities".
    pub left_out: BTreeMap<String, usize>,
    source: Source,
}

impl GribFile {
    /// Lists the file's fields, without reading any values. `earlier_fields` is the number of fields in other files.
    pub fn open(file: &BinaryFile, grids: &mut Grids, earlier_fields: usize) -> ReadResult<Self> {
        let (name, source) = (file.name.clone(), file.source.clone());
        let mut listed = Self { name, fields: Vec::new(), left_out: BTreeMap::new(), source };
        let mut sections = Sections::new(&file.source);
        let mut rest = 0..file.source.len();
        let mut message = 0;
        while !rest.is_empty() {
            message += 1;
            let added = listed.add_message(&mut sections, &mut rest, grids, message);
            added.map_err(|fault| fault.refusal(&file.name, message))?;
            if earlier_fields + listed.fields.len() > MOST_FIELDS {
                return Err(limits::exceeded(&file.name, MOST_FIELDS, "GRIB fields"));
            }
        }
        Ok(listed)
    }

    /// Adds the fields of the message at the start of `rest`, and moves on to the next message.
    fn add_message(
        &mut self,
        sections: &mut Sections,
        rest: &mut Extent,
        grids: &mut Grids,
        message: usize,
    ) -> Decoded<()> {
        let (fields, end) = read_message(sections, rest.clone(), grids)?;
        for FieldParts { product, grid, packed } in fields {
            match product {
                Ok(product) => self.fields.push(Field { product: product.completed(), message, grid, packed }),
                Err(Fault::Unsupported(feature)) => *self.left_out.entry(feature).or_default() += 1,
                Err(fault) => return Err(fault),
            }
        }
        rest.start = end;
        // Some producers fill up each message with zeros to a round length.
        while !rest.is_empty() && matches!(sections.read(rest.start..rest.start + 1)?, [0 | b'\n' | b'\r']) {
            rest.start += 1;
        }
        Ok(())
    }

    pub fn grid<'a>(&self, field: &'a Field) -> ReadResult<&'a Rc<Grid>> {
        field.grid.as_ref().map_err(|fault| fault.refusal(&self.name, field.message))
    }

    /// The values of one of this file's fields at points of its grid. A missing value is NaN.
    pub fn values(&self, field: &Field, points: &[GridPoint]) -> ReadResult<Vec<f64>> {
        let grid_points = self.grid(field)?.points();
        let indices: Vec<usize> = points.iter().map(|point| point.index).collect();
        let packed = field.packed.as_ref().map_err(Fault::clone);
        let values = packed.and_then(|packed| packed.values(&self.source, grid_points, &indices));
        values.map_err(|fault| fault.refusal(&self.name, field.message))
    }
}

/// Returns the fields of the message at the start of `rest`, and where the message ends.
fn read_message(sections: &mut Sections, rest: Extent, grids: &mut Grids) -> Decoded<(Vec<FieldParts>, u64)> {
    let start = rest.start;
    let mut indicator = Octets::new(sections.read(start..start + SHORT_INDICATOR)?);
    require(indicator.take(START_MARK.len())? == START_MARK, "it does not start with GRIB")?;
    // Edition 2 has two reserved octets and the discipline in this place.
    let length_or_discipline = indicator.u24()?;
    let edition = indicator.u8()?;
    match edition {
        1 => {
            let (field, end) =
                edition1::read(sections, start + SHORT_INDICATOR..rest.end, start, length_or_discipline, grids)?;
            check_end(sections, end)?;
            Ok((vec![field], end))
        }
        2 => {
            let length = Octets::new(sections.read(start + SHORT_INDICATOR..start + LONG_INDICATOR)?).u64()?;
            require(length >= LONG_INDICATOR + END_MARK_LENGTH, "it is too short")?;
            require(length <= rest.end - start, "the file ends within it")?;
            let end = start + length;
            let body = start + LONG_INDICATOR..end - END_MARK_LENGTH;
            let fields = edition2::read(sections, body, length_or_discipline as u8, grids)?;
            check_end(sections, end)?;
            Ok((fields, end))
        }
        _ => Err(Fault::Damaged("its edition is neither 1 nor 2")),
    }
}

fn check_end(sections: &mut Sections, end: u64) -> Decoded<()> {
    require(sections.read(end - END_MARK_LENGTH..end)? == END_MARK, "it does not end with 7777")
}

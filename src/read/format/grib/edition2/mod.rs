//! Reads a message of edition 2. Its sections are numbered, and the later ones may repeat to give further fields.

mod grid;
mod product;
mod representation;

use super::fault::{Decoded, Fault, require};
use super::field::{FieldParts, Product};
use super::grid::Grid;
use super::octets::Octets;
use super::sections::{Extent, Grids, Sections, split_off};
use product::Identification;
use representation::Representation;
use std::rc::Rc;

const IDENTIFICATION: u8 = 1;
const LOCAL_USE: u8 = 2;
const GRID: u8 = 3;
const PRODUCT: u8 = 4;
const REPRESENTATION: u8 = 5;
const BITMAP: u8 = 6;
const DATA: u8 = 7;

/// Each section starts with its length and its number.
const SECTION_HEADER: u64 = 5;
const MOST_FIELDS_IN_MESSAGE: usize = 10_000;
const OUT_OF_ORDER: Fault = Fault::Damaged("its sections are out of order");

/// The latest section of each kind.
#[derive(Default)]
struct Latest {
    identification: Option<Identification>,
    grid: Option<Decoded<Rc<Grid>>>,
    product: Option<Decoded<Product>>,
    representation: Option<Decoded<Representation>>,
    bitmap: Option<Decoded<Option<Extent>>>,
    /// The last bitmap that was spelt out, to which later fields may refer.
    earlier_bitmap: Option<Extent>,
}

/// Reads the sections between a message's indicator and its end mark.
pub(super) fn read(
    sections: &mut Sections,
    mut body: Extent,
    discipline: u8,
    grids: &mut Grids,
) -> Decoded<Vec<FieldParts>> {
    let mut latest = Latest::default();
    let mut fields = Vec::new();
    while !body.is_empty() {
        let mut header = Octets::new(sections.read(split_off(&mut body, SECTION_HEADER)?)?);
        let length = u64::from(header.u32()?);
        let number = header.u8()?;
        require(length >= SECTION_HEADER, "a section is too short")?;
        let contents = split_off(&mut body, length - SECTION_HEADER)?;
        match number {
            IDENTIFICATION => {
                latest.identification = Some(Identification::parse(sections.read(contents)?, discipline)?)
            }
            LOCAL_USE => {}
            GRID => latest.grid = Some(grids.get(sections.read(contents)?, grid::parse)),
            PRODUCT => {
                let identification = latest.identification.as_ref().ok_or(OUT_OF_ORDER)?;
                latest.product = Some(product::parse(sections.read(contents)?, identification));
            }
            REPRESENTATION => latest.representation = Some(Representation::parse(sections.read(contents)?)),
            BITMAP => latest.bitmap = Some(latest.read_bitmap(sections, contents)),
            DATA => fields.push(latest.take_field(contents).ok_or(OUT_OF_ORDER)?),
            _ => return Err(Fault::Damaged("a section has no known number")),
        }
        require(fields.len() <= MOST_FIELDS_IN_MESSAGE, "it has too many fields")?;
    }
    require(!fields.is_empty() && latest.product.is_none(), "it lacks its data")?;
    Ok(fields)
}

impl Latest {
    fn read_bitmap(&mut self, sections: &mut Sections, mut contents: Extent) -> Decoded<Option<Extent>> {
        const FOLLOWS: u8 = 0;
        const AS_BEFORE: u8 = 254;
        const NONE: u8 = 255;
        let indicator = Octets::new(sections.read(split_off(&mut contents, 1)?)?).u8()?;
        match indicator {
            FOLLOWS => self.earlier_bitmap = Some(contents),
            AS_BEFORE => require(self.earlier_bitmap.is_some(), "it lacks its bitmap")?,
            NONE => return Ok(None),
            _ => return Err(Fault::unsupported("a bitmap from a catalogue")),
        }
        Ok(self.earlier_bitmap.clone())
    }

    /// Completes a field with its data. Only the identification and the grid hold for further fields.
    fn take_field(&mut self, data: Extent) -> Option<FieldParts> {
        let (representation, bitmap) = (self.representation.take()?, self.bitmap.take()?);
        let packed = representation.and_then(|representation| Ok(representation.with(bitmap?, data)));
        Some(FieldParts { product: self.product.take()?, grid: self.grid.clone()?, packed })
    }
}

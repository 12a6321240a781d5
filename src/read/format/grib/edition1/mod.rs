//! Reads a message of edition 1. It holds one field, in up to four sections: product, grid, bitmap and data.

mod grid;
mod product;

use super::fault::{Decoded, Fault, require};
use super::field::FieldParts;
use super::octets::Octets;
use super::packing::{Method, Packed, Scaling};
use super::sections::{END_MARK_LENGTH, Extent, Grids, Sections, split_off};
use product::ProductSection;

/// Each section starts with its length, in this many octets.
const LENGTH_OCTETS: u64 = 3;
const BITMAP_HEADER: u64 = 6;
const DATA_HEADER: u64 = 11;
/// ECMWF sets this bit of the length of a message that is too long for three octets, and then counts in blocks.
const IS_LONG: u32 = 0x80_0000;
const BLOCK_LENGTH: u64 = 120;

/// Reads the sections at the start of `rest`, and returns the field and the end of its message.
pub(super) fn read(
    sections: &mut Sections,
    mut rest: Extent,
    message_start: u64,
    stated_length: u32,
    grids: &mut Grids,
) -> Decoded<(FieldParts, u64)> {
    let product = next_section(sections, &mut rest)?;
    let product = ProductSection::parse(sections.read(product)?)?;
    let grid = if product.has_grid {
        let section = next_section(sections, &mut rest)?;
        grids.get(sections.read(section)?, grid::parse)
    } else {
        Err(Fault::unsupported("a grid that is known only by its number in a catalogue"))
    };
    let bitmap = product.has_bitmap.then(|| next_section(sections, &mut rest)).transpose()?;
    let (data_length, message_length) =
        true_lengths(length_at(sections, &rest)?, stated_length, rest.start - message_start);
    require(message_start + message_length <= rest.end, "the file ends within it")?;
    rest.end = (message_start + message_length).saturating_sub(END_MARK_LENGTH);
    let data = split_off(&mut rest, data_length)?;
    let packed = packed(sections, bitmap, data, product.decimal_scale);
    Ok((FieldParts { product: product.product, grid, packed }, message_start + message_length))
}

fn length_at(sections: &mut Sections, rest: &Extent) -> Decoded<u64> {
    Ok(Octets::new(sections.read(rest.start..rest.start + LENGTH_OCTETS)?).u24()?.into())
}

fn next_section(sections: &mut Sections, rest: &mut Extent) -> Decoded<Extent> {
    let length = length_at(sections, rest)?;
    require(length <= rest.end - rest.start, "the file ends within it")?;
    split_off(rest, length)
}

/// The lengths of the data section and of the message. In a long message, the data section's stated length is what the
/// last block lacks.
fn true_lengths(stated_data_length: u64, stated_length: u32, data_offset: u64) -> (u64, u64) {
    if stated_length & IS_LONG == 0 || stated_data_length >= BLOCK_LENGTH {
        return (stated_data_length, stated_length.into());
    }
    let data_end = (u64::from(stated_length & !IS_LONG) * BLOCK_LENGTH).saturating_sub(stated_data_length);
    (data_end.saturating_sub(data_offset), data_end + END_MARK_LENGTH)
}

fn packed(sections: &mut Sections, bitmap: Option<Extent>, mut data: Extent, decimal_scale: i32) -> Decoded<Packed> {
    const IS_SPECTRAL: u8 = 0x80;
    const IS_SECOND_ORDER: u8 = 0x40;
    const HAS_MORE_FLAGS: u8 = 0x10;
    let bitmap = bitmap.map(|section| bits_of_bitmap(sections, section)).transpose()?;
    let mut header = Octets::new(sections.read(split_off(&mut data, DATA_HEADER)?)?);
    let _length = header.u24()?;
    let flags = header.u8()?;
    let binary_scale = header.i16()?;
    let reference = header.ibm_float()?;
    let bits = header.u8()?;
    if flags & (IS_SPECTRAL | IS_SECOND_ORDER | HAS_MORE_FLAGS) != 0 {
        return Err(Fault::Packing("second-order or another rare packing".into()));
    }
    let scaling = Scaling { reference, binary_scale, decimal_scale };
    Ok(Packed { method: Method::Simple, scaling, bits, stated_count: None, bitmap, data })
}

fn bits_of_bitmap(sections: &mut Sections, mut section: Extent) -> Decoded<Extent> {
    let mut header = Octets::new(sections.read(split_off(&mut section, BITMAP_HEADER)?)?);
    let _length = header.u24()?;
    let _unused_bits = header.u8()?;
    let catalogue_number = header.u16()?;
    if catalogue_number == 0 { Ok(section) } else { Err(Fault::unsupported("a bitmap from a catalogue")) }
}

//! Parses edition 2's data representation section, which says how the values are packed.

use crate::read::format::grib::fault::{Decoded, Fault};
use crate::read::format::grib::octets::Octets;
use crate::read::format::grib::packing::{Ccsds, Complex, Method, Packed, Scaling};
use crate::read::format::grib::sections::Extent;

const SIMPLE: u16 = 0;
const COMPLEX: u16 = 2;
const COMPLEX_WITH_DIFFERENCES: u16 = 3;
const IEEE: u16 = 4;
const JPEG_2000: u16 = 40;
const PNG: u16 = 41;
const CCSDS: u16 = 42;

pub(super) struct Representation {
    method: Method,
    scaling: Scaling,
    bits: u8,
    count: u32,
}

impl Representation {
    pub fn parse(contents: &[u8]) -> Decoded<Self> {
        let mut octets = Octets::new(contents);
        let count = octets.u32()?;
        let template = octets.u16()?;
        match template {
            IEEE => Self::of_floats(octets, count),
            SIMPLE | COMPLEX | COMPLEX_WITH_DIFFERENCES | JPEG_2000 | PNG | CCSDS => {
                Self::of_integers(octets, count, template)
            }
            _ => Err(Fault::Packing(format!("a rare packing (template 5.{template})"))),
        }
    }

    fn of_floats(mut octets: Octets, count: u32) -> Decoded<Self> {
        const SINGLE_PRECISION: u8 = 1;
        const DOUBLE_PRECISION: u8 = 2;
        let bits = match octets.u8()? {
            SINGLE_PRECISION => u32::BITS,
            DOUBLE_PRECISION => u64::BITS,
            _ => return Err(Fault::Packing("floats of 128 bits".into())),
        };
        Ok(Self { method: Method::Floats, scaling: Scaling::default(), bits: bits as u8, count })
    }

    fn of_integers(mut octets: Octets, count: u32, template: u16) -> Decoded<Self> {
        let scaling =
            Scaling { reference: octets.ieee_float()?, binary_scale: octets.i16()?, decimal_scale: octets.i16()? };
        let bits = octets.u8()?;
        let _original_type = octets.u8()?;
        let method = match template {
            COMPLEX | COMPLEX_WITH_DIFFERENCES => Method::Complex(complex(octets, template)?),
            JPEG_2000 => Method::Jpeg2000,
            PNG => Method::Png,
            CCSDS => Method::Ccsds(Ccsds {
                flags: octets.u8()?,
                block_size: octets.u8()?,
                blocks_per_interval: octets.u16()?,
            }),
            _ => Method::Simple,
        };
        Ok(Self { method, scaling, bits, count })
    }

    pub fn with(self, bitmap: Option<Extent>, data: Extent) -> Packed {
        let Self { method, scaling, bits, count } = self;
        Packed { method, scaling, bits, stated_count: Some(count), bitmap, data }
    }
}

fn complex(mut octets: Octets, template: u16) -> Decoded<Complex> {
    let _splitting_method = octets.u8()?;
    let missing_markers = octets.u8()?;
    let _missing_substitutes = [octets.u32()?, octets.u32()?];
    let has_differences = template == COMPLEX_WITH_DIFFERENCES;
    Ok(Complex {
        missing_markers,
        groups: octets.u32()?,
        least_width: octets.u8()?,
        width_bits: octets.u8()?,
        least_length: octets.u32()?,
        length_increment: octets.u8()?,
        last_length: octets.u32()?,
        length_bits: octets.u8()?,
        order_of_differences: if has_differences { octets.u8()? } else { 0 },
        descriptor_octets: if has_differences { octets.u8()? } else { 0 },
    })
}

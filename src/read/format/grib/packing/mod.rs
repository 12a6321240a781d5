//! Unpacks the values of a field at single points.

mod bitmap;
mod bits;
mod codecs;
mod complex;

pub(super) use codecs::Ccsds;
pub(super) use complex::Complex;

use super::fault::{Decoded, Fault, require};
use super::sections::Extent;
use crate::read::container::Source;
use crate::read::limits;
use bits::Bits;

/// Where a field's values lie in the file, and how they are packed.
pub(super) struct Packed {
    pub method: Method,
    pub scaling: Scaling,
    /// The bits of each value, or with complex packing those of each group's least value.
    pub bits: u8,
    /// The number of values that are present. Edition 1 does not state it.
    pub stated_count: Option<u32>,
    pub bitmap: Option<Extent>,
    pub data: Extent,
}

pub(super) enum Method {
    Simple,
    Floats,
    Complex(Complex),
    Jpeg2000,
    Png,
    Ccsds(Ccsds),
}

/// How a packed integer becomes a value.
#[derive(Default)]
pub(super) struct Scaling {
    pub reference: f64,
    pub binary_scale: i32,
    pub decimal_scale: i32,
}

impl Scaling {
    fn apply(&self, packed: f64) -> f64 {
        (self.reference + libm::scalbn(packed, self.binary_scale)) / libm::pow(10.0, self.decimal_scale.into())
    }
}

impl Packed {
    /// The values at these indices of a grid of `points` points. A missing value is NaN.
    pub fn values(&self, source: &Source, points: usize, indices: &[usize]) -> Decoded<Vec<f64>> {
        let (places, count) = match &self.bitmap {
            Some(extent) => bitmap::places(&fetch(source, extent)?, points, indices)?,
            None => (indices.iter().copied().map(Some).collect(), points),
        };
        let is_as_stated = self.stated_count.is_none_or(|stated| stated as usize == count);
        require(is_as_stated, "it has another number of values than of points")?;
        let mut wanted: Vec<usize> = places.iter().flatten().copied().collect();
        wanted.sort_unstable();
        wanted.dedup();
        let found =
            if wanted.is_empty() { Vec::new() } else { self.unpack(&fetch(source, &self.data)?, count, &wanted)? };
        require(found.iter().flatten().all(|&value| (value as f32).is_finite()), "its values are out of range")?;
        let value_at = |place: Option<usize>| found[wanted.binary_search(&place?).ok()?];
        Ok(places.into_iter().map(|place| value_at(place).unwrap_or(f64::NAN)).collect())
    }

    /// Unpacks the values at the places `wanted`, which rise and lie below `count`.
    fn unpack(&self, data: &[u8], count: usize, wanted: &[usize]) -> Decoded<Vec<Option<f64>>> {
        let bits = u32::from(self.bits);
        let is_constant = match &self.method {
            Method::Complex(complex) => complex.is_constant(data, bits),
            _ => bits == 0,
        };
        // The encoders of ECMWF and NCEP store a constant field's value as it is, whatever the decimal scale.
        if is_constant {
            return Ok(vec![Some(self.scaling.reference); wanted.len()]);
        }
        let integers = match &self.method {
            Method::Floats => return floats(data, bits, count, wanted),
            Method::Complex(complex) => complex.unpack(data, bits, count, wanted)?,
            Method::Simple => present(simple(data, bits, count, wanted)?),
            Method::Jpeg2000 => present(codecs::jpeg_2000(data, count, wanted)?),
            Method::Png => present(codecs::png(data, count, wanted)?),
            Method::Ccsds(ccsds) => present(ccsds.unpack(data, bits, count, wanted)?),
        };
        Ok(integers.into_iter().map(|integer| Some(self.scaling.apply(integer?))).collect())
    }
}

fn present(integers: Vec<f64>) -> Vec<Option<f64>> {
    integers.into_iter().map(Some).collect()
}

fn fetch(source: &Source, extent: &Extent) -> Decoded<Vec<u8>> {
    let length = extent.end - extent.start;
    if length > limits::BYTES as u64 {
        return Err(Fault::unsupported(format!("a field of more than {} MB", limits::BYTES / 1_000_000)));
    }
    Ok(source.read(extent.start, length as usize)?)
}

fn simple(data: &[u8], bits: u32, count: usize, wanted: &[usize]) -> Decoded<Vec<f64>> {
    let values = Bits::new(data);
    values.check_holds(count as u64 * u64::from(bits))?;
    wanted.iter().map(|&place| Ok(values.at(place as u64 * u64::from(bits), bits)? as f64)).collect()
}

fn floats(data: &[u8], bits: u32, count: usize, wanted: &[usize]) -> Decoded<Vec<Option<f64>>> {
    let values = Bits::new(data);
    values.check_holds(count as u64 * u64::from(bits))?;
    let float_at = |&place: &usize| {
        let start = place as u64 * u64::from(bits);
        let high = values.at(start, u32::BITS)?;
        let value = match bits {
            u32::BITS => f32::from_bits(high as u32).into(),
            _ => f64::from_bits(high << u32::BITS | values.at(start + u64::from(u32::BITS), u32::BITS)?),
        };
        Ok(Some(value).filter(|value| !value.is_nan()))
    };
    wanted.iter().map(float_at).collect()
}

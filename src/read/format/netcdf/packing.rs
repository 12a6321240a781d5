//! Unpacks the numbers that a NetCDF file stores: recognises missing values, and applies scale and offset.

use crate::read::format::arrays::{Array, Kind};
use netcdf_reader::{NcAttrValue, NcAttribute};

/// pandas' "not a time", which xarray writes without declaring it.
const NO_TIME: f64 = i64::MIN as f64;
/// NetCDF's default fill value for floats lies beyond this.
const LARGEST_VALUE: f64 = 9e36;

pub(super) struct Packing {
    missing: Vec<f64>,
    valid: [f64; 2],
    /// The amount to add to a negative number, where NetCDF-3 stores unsigned integers as signed ones.
    wrap: f64,
    scale: f64,
    offset: f64,
}

impl Packing {
    /// `stored` holds the array's attributes with their types.
    pub fn of(array: &Array, stored: &[NcAttribute]) -> Self {
        let first = |name: &str| array.attributes.numbers(name).first().copied();
        let is_unsigned = array.attributes.text("_Unsigned").is_some_and(|text| text.eq_ignore_ascii_case("true"));
        let mut missing = [array.attributes.numbers("_FillValue"), array.attributes.numbers("missing_value")].concat();
        let mut wrap = 0.0;
        match array.kind {
            // The attribute may have more digits than the values, so it is rounded as they were.
            Kind::Float => missing.iter_mut().for_each(|marker| *marker = f64::from(*marker as f32)),
            Kind::Integer(bits, _) if is_unsigned => wrap = 2f64.powi(bits.into()),
            Kind::Integer(_, unwritten) if first("_FillValue").is_none() => missing.extend(unwritten),
            _ => {}
        }
        missing.push(NO_TIME);
        // Markers and limits may be written with the stored sign or as the unsigned number.
        missing.iter_mut().for_each(|marker| *marker = unsigned(*marker, wrap));
        let [low, high] = valid_range(array, stored, is_unsigned).map(|limit| Some(unsigned(limit?, wrap)));
        let valid = [low.unwrap_or(-LARGEST_VALUE), high.unwrap_or(LARGEST_VALUE)];
        let valid = if valid[0] <= valid[1] { valid } else { [-LARGEST_VALUE, LARGEST_VALUE] };
        let (scale, offset) = (first("scale_factor").unwrap_or(1.0), first("add_offset").unwrap_or(0.0));
        Self { missing, valid, wrap, scale, offset }
    }

    /// Replaces each stored number by the value that it stands for, or by NaN if it is missing. Each step is a plain
    /// loop of its own, which the compiler can vectorise.
    pub fn unpack(&self, numbers: &mut [f64]) {
        for number in numbers.iter_mut() {
            let own = unsigned(*number, self.wrap);
            *number = if own < self.valid[0] || own > self.valid[1] { f64::NAN } else { own };
        }
        for &marker in self.missing.iter().filter(|marker| !marker.is_nan()) {
            numbers.iter_mut().for_each(|number| *number = if *number == marker { f64::NAN } else { *number });
        }
        numbers.iter_mut().for_each(|number| *number = *number * self.scale + self.offset);
    }
}

fn unsigned(number: f64, wrap: f64) -> f64 {
    number + if number < 0.0 { wrap } else { 0.0 }
}

/// The lowest and the highest valid stored number. By CF, the limits of packed values have the packed type and apply
/// before unpacking. With another type producers mean either, so those limits are not applied.
fn valid_range(array: &Array, stored: &[NcAttribute], is_unsigned: bool) -> [Option<f64>; 2] {
    let has_packed_type = |name: &str| {
        let bits = stored.iter().find(|attribute| attribute.name == name).and_then(|own| integer_bits(&own.value));
        // NetCDF-3 needs a wider type to state an unsigned limit.
        matches!((array.kind, bits), (Kind::Integer(own, _), Some(bits)) if bits == own || is_unsigned && bits > own)
    };
    let limits = |name: &str| match !array.is_scaled() || has_packed_type(name) {
        true => array.attributes.numbers(name),
        false => Vec::new(),
    };
    match limits("valid_range")[..] {
        [low, high] => [Some(low), Some(high)],
        _ => ["valid_min", "valid_max"].map(|name| limits(name).first().copied()),
    }
}

fn integer_bits(value: &NcAttrValue) -> Option<u8> {
    match value {
        NcAttrValue::Bytes(_) | NcAttrValue::UBytes(_) => Some(8),
        NcAttrValue::Shorts(_) | NcAttrValue::UShorts(_) => Some(16),
        NcAttrValue::Ints(_) | NcAttrValue::UInts(_) => Some(32),
        NcAttrValue::Int64s(_) | NcAttrValue::UInt64s(_) => Some(64),
        _ => None,
    }
}

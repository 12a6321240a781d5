//! Unpacks the numbers that a NetCDF file stores: recognises missing values, and applies scale and offset.

use crate::read::format::arrays::{Array, Kind};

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
    pub fn of(array: &Array) -> Self {
        let first = |name: &str| array.attributes.numbers(name).first().copied();
        let (scale, offset) = (first("scale_factor").unwrap_or(1.0), first("add_offset").unwrap_or(0.0));
        let mut missing = [array.attributes.numbers("_FillValue"), array.attributes.numbers("missing_value")].concat();
        let mut wrap = 0.0;
        match array.kind {
            // The attribute may have more digits than the values, so it is rounded as they were.
            Kind::Float => missing.iter_mut().for_each(|marker| *marker = f64::from(*marker as f32)),
            Kind::Integer(bits, _) if array.attributes.text("_Unsigned") == Some("true") => {
                wrap = 2f64.powi(bits.into())
            }
            Kind::Integer(_, unwritten) if first("_FillValue").is_none() => missing.extend(unwritten),
            _ => {}
        }
        missing.push(NO_TIME);
        let valid = match array.attributes.numbers("valid_range")[..] {
            // Producers disagree on whether the range applies before or after unpacking, so that of packed values is
            // ignored.
            _ if (scale, offset, wrap) != (1.0, 0.0, 0.0) => [None, None],
            [low, high] => [Some(low), Some(high)],
            _ => [first("valid_min"), first("valid_max")],
        };
        let valid = [valid[0].unwrap_or(-LARGEST_VALUE), valid[1].unwrap_or(LARGEST_VALUE)];
        Self { missing, valid, wrap, scale, offset }
    }

    /// The value that a stored number stands for, or NaN if it is missing.
    pub fn unpack(&self, stored: f64) -> f64 {
        if self.missing.contains(&stored) || stored < self.valid[0] || stored > self.valid[1] {
            return f64::NAN;
        }
        (stored + if stored < 0.0 { self.wrap } else { 0.0 }) * self.scale + self.offset
    }
}

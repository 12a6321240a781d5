//! Reads the numbers of a GRIB section in order. They are big-endian, and a negative one has its highest bit set
//! instead of being a two's complement.

use super::fault::{Decoded, Fault};

pub(super) struct Octets<'a>(&'a [u8]);

impl<'a> Octets<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    pub fn rest(&self) -> &'a [u8] {
        self.0
    }

    pub fn take(&mut self, count: usize) -> Decoded<&'a [u8]> {
        self.0.split_off(..count).ok_or(Fault::Damaged("a section is too short"))
    }

    /// Reads a number of up to four octets.
    pub fn unsigned(&mut self, count: usize) -> Decoded<u32> {
        Ok(self.take(count)?.iter().fold(0, |number, &octet| number << u8::BITS | u32::from(octet)))
    }

    /// Reads a number of one to four octets.
    pub fn signed(&mut self, count: usize) -> Decoded<i32> {
        let sign = 1 << (count as u32 * u8::BITS - 1);
        let bits = self.unsigned(count)?;
        let magnitude = (bits & !sign) as i32;
        Ok(if bits & sign == 0 { magnitude } else { -magnitude })
    }

    pub fn u8(&mut self) -> Decoded<u8> {
        Ok(self.unsigned(1)? as u8)
    }

    pub fn u16(&mut self) -> Decoded<u16> {
        Ok(self.unsigned(2)? as u16)
    }

    pub fn u24(&mut self) -> Decoded<u32> {
        self.unsigned(3)
    }

    pub fn u32(&mut self) -> Decoded<u32> {
        self.unsigned(4)
    }

    pub fn u64(&mut self) -> Decoded<u64> {
        Ok(u64::from(self.u32()?) << u32::BITS | u64::from(self.u32()?))
    }

    pub fn i16(&mut self) -> Decoded<i32> {
        self.signed(2)
    }

    pub fn i24(&mut self) -> Decoded<i32> {
        self.signed(3)
    }

    pub fn i32(&mut self) -> Decoded<i32> {
        self.signed(4)
    }

    pub fn ieee_float(&mut self) -> Decoded<f64> {
        Ok(f32::from_bits(self.u32()?).into())
    }

    /// Reads edition 1's kind of float: a sign, a power of 16 and a fraction.
    pub fn ibm_float(&mut self) -> Decoded<f64> {
        const SIGN: u8 = 0x80;
        const EXPONENT_BIAS: i32 = 64;
        const BITS_PER_DIGIT: i32 = 4;
        const FRACTION_BITS: i32 = 24;
        let sign_and_exponent = self.u8()?;
        let fraction = f64::from(self.u24()?);
        let exponent = i32::from(sign_and_exponent & !SIGN) - EXPONENT_BIAS;
        let magnitude = libm::scalbn(fraction, BITS_PER_DIGIT * exponent - FRACTION_BITS);
        Ok(if sign_and_exponent & SIGN == 0 { magnitude } else { -magnitude })
    }

    /// Reads a decimal scale factor and the value that it divides. A missing number has all its bits set.
    pub fn scaled(&mut self) -> Decoded<Option<f64>> {
        const MISSING_FACTOR: i32 = -(i8::MAX as i32);
        let factor = self.signed(1)?;
        let value = self.i32()?;
        let is_present = factor != MISSING_FACTOR && value != -i32::MAX;
        Ok(is_present.then(|| f64::from(value) / libm::pow(10.0, factor.into())))
    }
}

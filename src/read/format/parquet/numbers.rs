//! Converts the numbers that Rust has no type for: decimals of any width, and 16-bit floats.

/// Up to this size, whole numbers are exact in a 64-bit float.
pub(super) const LARGEST_EXACT: u128 = 1 << f64::MANTISSA_DIGITS;
/// Powers of ten up to this are exact in a 64-bit float.
const LARGEST_EXACT_SCALE: u32 = 22;
/// Arrow's widest decimal has half as many bytes. A cap bounds the time that a damaged length costs.
const WIDEST_DECIMAL: usize = 64;
const NINE_DIGITS: u64 = 1_000_000_000;
const HALF_FRACTION_BITS: i32 = 10;
const HALF_EXPONENT_BIAS: i32 = 15;
/// The exponent of infinity and NaN, which has all bits set.
const HALF_SPECIAL_EXPONENT: i32 = 0x1f;
/// With this many decimals, even the smallest 16-bit floats are told apart.
const HALF_DECIMALS: u32 = 8;

/// The float that is nearest to `digits` with `scale` decimals.
pub(super) fn decimal(digits: i128, scale: u32) -> Option<f64> {
    if digits.unsigned_abs() <= LARGEST_EXACT && scale <= LARGEST_EXACT_SCALE {
        return Some(digits as f64 / 10i128.pow(scale) as f64);
    }
    format!("{digits}e-{scale}").parse().ok()
}

/// Reads a decimal whose digits are a two's-complement integer, the highest byte first.
pub(super) fn decimal_of_bytes(bytes: &[u8], scale: u32) -> Option<f64> {
    let is_negative = *bytes.first().filter(|_| bytes.len() <= WIDEST_DECIMAL)? >= 0x80;
    if bytes.len() <= size_of::<i128>() {
        let digits = bytes.iter().fold(-i128::from(is_negative), |number, &byte| number << 8 | i128::from(byte));
        return decimal(digits, scale);
    }
    let mut magnitude = bytes.to_vec();
    if is_negative {
        negate(&mut magnitude);
    }
    let mut digits = String::new();
    while magnitude.iter().any(|&byte| byte != 0) {
        digits.insert_str(0, &format!("{:09}", divide(&mut magnitude, NINE_DIGITS)));
    }
    format!("{}0{digits}e-{scale}", if is_negative { "-" } else { "" }).parse().ok()
}

fn negate(number: &mut [u8]) {
    let mut carry = true;
    for byte in number.iter_mut().rev() {
        (*byte, carry) = (!*byte).overflowing_add(carry.into());
    }
}

/// Divides a long number in place, and returns the remainder.
fn divide(number: &mut [u8], divisor: u64) -> u64 {
    let mut remainder = 0;
    for byte in number {
        let part = remainder << 8 | u64::from(*byte);
        *byte = (part / divisor) as u8;
        remainder = part % divisor;
    }
    remainder
}

/// The number with the fewest decimals that a 16-bit float stands for, so that 6.1 does not become 6.1015625.
pub(super) fn half(bits: u16) -> f64 {
    let exponent = i32::from(bits >> HALF_FRACTION_BITS) & HALF_SPECIAL_EXPONENT;
    let fraction = i32::from(bits) % (1 << HALF_FRACTION_BITS);
    let sign = if bits.cast_signed() < 0 { -1.0 } else { 1.0 };
    if exponent == HALF_SPECIAL_EXPONENT {
        return if fraction == 0 { sign * f64::INFINITY } else { f64::NAN };
    }
    let spacing = libm::ldexp(1.0, exponent.max(1) - HALF_EXPONENT_BIAS - HALF_FRACTION_BITS);
    let leading_bit = if exponent > 0 { 1 << HALF_FRACTION_BITS } else { 0 };
    let exact = f64::from(leading_bit + fraction) * spacing;
    // Below a power of two, the floats lie twice as close.
    let tolerance = if fraction == 0 { spacing / 4.0 } else { spacing / 2.0 };
    let powers = (0..=HALF_DECIMALS).map(|decimals| f64::from(10u32.pow(decimals)));
    let mut rounded = powers.map(|power| (exact * power).round_ties_even() / power);
    sign * rounded.find(|own| (own - exact).abs() < tolerance).unwrap_or(exact)
}

/// The bits are those of numpy's `float16`.
#[test]
fn half_floats_become_their_shortest_decimals() {
    let numbers = [0, 0x3c00, 0x461a, 0xc61a, 0x2e66, 0x5c6f, 0x7bff, 0x0001, 0xfc00].map(half);
    assert_eq!(numbers, [0.0, 1.0, 6.1, -6.1, 0.1, 283.8, 65504.0, 6e-8, f64::NEG_INFINITY]);
    assert!(half(0x7e00).is_nan());
}

#[test]
fn decimals_have_any_width() {
    for digits in [0i128, 92, -92, -256, 9_200_000_000_000_000_000_000, i128::MIN] {
        let sign_bytes = [if digits < 0 { 0xff } else { 0 }; 16];
        let wide = [sign_bytes, digits.to_be_bytes()].concat();
        let expected = format!("{digits}e-21").parse().ok();
        assert_eq!((decimal_of_bytes(&wide, 21), decimal_of_bytes(&wide[16..], 21)), (expected, expected));
    }
}

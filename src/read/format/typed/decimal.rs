//! Finds the decimal that a 32-bit float stands for, so that 283.8 does not become 283.79998779.

/// Above this, a 32-bit float has so few fractional bits that it often looks rounded by chance.
const EXACT_BELOW: f64 = 1024.0;
/// A multiple of one over this was rounded on purpose, since few other 32-bit floats are one.
const EXACT_DENOMINATOR: f64 = 128.0;
/// A 32-bit float times any of these is exact in 64 bits.
const POWERS_OF_TEN: [f64; 13] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];
const FRACTION_BITS: u32 = f32::MANTISSA_DIGITS - 1;
/// The stored exponent of the 32-bit floats that lie 1 apart.
const EXPONENT_OF_WHOLE_STEPS: i32 = 127 + FRACTION_BITS as i32;
/// The logarithm of 2 to the base 10, in units of 2⁻¹².
const LOG_OF_TWO: i32 = 1233;
/// A sum with this has no fractional bits.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// Rounds a number of less than 2⁵¹, with ties to even. `round_ties_even` is a slow call on plain x86-64.
fn nearest_whole(number: f64) -> f64 {
    number + ROUNDER - ROUNDER
}

/// Producers round to binary fractions so that files compress better. The digits of such a number are exact, and are
/// all kept.
fn is_exact(number: f64) -> bool {
    let steps = EXACT_DENOMINATOR * number;
    number.abs() < EXACT_BELOW && nearest_whole(steps) == steps
}

/// The number with the fewest digits that has the same 32-bit float as `number`.
#[inline]
pub(crate) fn shortest_decimal(number: f64) -> f64 {
    if is_exact(number) || number.is_nan() {
        return number;
    }
    by_arithmetic(number as f32).unwrap_or_else(|| by_printing(number as f32))
}

/// Tries two numbers of decimals. With the larger, the steps are finer than the floats' spacing, so the nearest step
/// serves. With one fewer, at most one step can serve, and any shorter decimal would be that step too.
#[inline]
fn by_arithmetic(single: f32) -> Option<f64> {
    let exponent = (single.abs().to_bits() >> FRACTION_BITS) as i32;
    let fractional_bits = EXPONENT_OF_WHOLE_STEPS - exponent;
    let fewer_decimals = usize::try_from((fractional_bits * LOG_OF_TWO) >> 12).ok()?;
    let powers = [*POWERS_OF_TEN.get(fewer_decimals)?, *POWERS_OF_TEN.get(fewer_decimals + 1)?];
    let [coarse, fine] = powers.map(|power| nearest_whole(f64::from(single) * power) / power);
    let shortest = std::hint::select_unpredictable(coarse as f32 == single, coarse, fine);
    (shortest as f32 == single).then_some(shortest)
}

#[cold]
fn by_printing(single: f32) -> f64 {
    ryu::Buffer::new().format(single).parse().unwrap_or(single.into())
}

/// Writes a number with the fewest digits that identify it. NaN gives an empty text.
pub(crate) fn print_number(number: f64, is_single_precision: bool) -> String {
    let mut digits = ryu::Buffer::new();
    let text = match is_single_precision && !is_exact(number) {
        _ if number.is_nan() => "",
        true => digits.format(number as f32),
        false => digits.format(number),
    };
    text.strip_suffix(".0").unwrap_or(text).to_owned()
}

#[test]
fn arithmetic_gives_the_decimal_that_is_printed() {
    let powers_of_two = (0..=255u32).map(|exponent| exponent << FRACTION_BITS);
    for single in (0..u32::MAX).step_by(9973).chain(powers_of_two).map(f32::from_bits).filter(|own| !own.is_nan()) {
        assert_eq!(Ok(shortest_decimal(single.into())), print_number(single.into(), true).parse(), "{single}");
    }
    assert_eq!([283.8f32, 0.1, 280.007_8].map(|own| shortest_decimal(own.into())), [283.8, 0.1, 280.007_812_5]);
}

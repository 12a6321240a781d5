//! Finds the decimal that a 32-bit float stands for, so that 283.8 does not become 283.79998779.

use std::hint::select_unpredictable;

/// Above this, a 32-bit float has so few fractional bits that it often looks rounded by chance.
const EXACT_BELOW: f64 = 1024.0;
/// A multiple of one over this was rounded on purpose, since few other 32-bit floats are one.
const EXACT_DENOMINATOR: f64 = 128.0;
/// A 32-bit float times any of these, and times ten more, is exact in 64 bits.
const POWERS_OF_TEN: [f64; 12] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11];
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
    (number.abs() < EXACT_BELOW) & (nearest_whole(steps) == steps)
}

/// The number with the fewest digits that has the same 32-bit float as `number`.
#[inline]
pub(crate) fn shortest_decimal(number: f64) -> f64 {
    let single = number as f32;
    match by_arithmetic(number, coarse_steps(single)) {
        shortest if shortest.is_nan() && !number.is_nan() => by_printing(single),
        shortest => shortest,
    }
}

/// Replaces the contents of `decimals` by the shortest decimal of each float. Each step is a loop of its own, so that
/// the compiler can vectorise the arithmetic.
pub(super) fn shortest_decimals(singles: &[f32], decimals: &mut Vec<f64>) {
    decimals.clear();
    decimals.extend(singles.iter().map(|&single| coarse_steps(single)));
    let mut has_gaps = false;
    for (decimal, &single) in decimals.iter_mut().zip(singles) {
        *decimal = by_arithmetic(single.into(), *decimal);
        has_gaps |= decimal.is_nan();
    }
    if has_gaps {
        let unsolved =
            decimals.iter_mut().zip(singles).filter(|(decimal, single)| decimal.is_nan() && !single.is_nan());
        unsolved.for_each(|(decimal, &single)| *decimal = by_printing(single));
    }
}

/// The steps per unit of the last decimal that is no finer than the floats' spacing here, or NaN if the float is very
/// large or very small.
#[inline]
fn coarse_steps(single: f32) -> f64 {
    let exponent = (single.abs().to_bits() >> FRACTION_BITS) as i32;
    let decimals = ((EXPONENT_OF_WHOLE_STEPS - exponent) * LOG_OF_TWO) >> 12;
    usize::try_from(decimals).ok().and_then(|decimals| POWERS_OF_TEN.get(decimals)).copied().unwrap_or(f64::NAN)
}

/// Tries two numbers of decimals, and gives NaN if neither serves. With the larger, the steps are finer than the floats'
/// spacing, so the nearest step serves. With one fewer, at most one step can serve, and any shorter decimal would be
/// that step too.
#[inline]
fn by_arithmetic(number: f64, coarse_steps: f64) -> f64 {
    let single = number as f32;
    let coarse = nearest_whole(f64::from(single) * coarse_steps) / coarse_steps;
    let fine = nearest_whole(f64::from(single) * (10.0 * coarse_steps)) / (10.0 * coarse_steps);
    let shortest = select_unpredictable(coarse as f32 == single, coarse, fine);
    let checked = select_unpredictable(shortest as f32 == single, shortest, f64::NAN);
    select_unpredictable(is_exact(number), number, checked)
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
    let singles = (0..u32::MAX).step_by(9973).chain(powers_of_two).map(f32::from_bits);
    let (singles, mut decimals) = (Vec::from_iter(singles.filter(|own| !own.is_nan())), Vec::new());
    shortest_decimals(&singles, &mut decimals);
    for (&single, decimal) in singles.iter().zip(decimals) {
        assert_eq!(Ok(decimal), print_number(single.into(), true).parse(), "{single}");
        assert_eq!(decimal, shortest_decimal(single.into()));
    }
    assert_eq!([283.8f32, 0.1, 280.007_8].map(|own| shortest_decimal(own.into())), [283.8, 0.1, 280.007_812_5]);
}

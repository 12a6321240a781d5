//! Parses numbers in any national format, and recognises the markers of missing values.

use crate::data::Unit;
use crate::distribution::LARGEST_VALUE;
use crate::read::options::DecimalMark;
use std::ops::{Range, RangeInclusive};

const MISSING_WORDS: &str = "na n/a n.a. n.a nan -nan nan(ind) -nan(ind) <na> nat null none nil missing miss m mm msng mv nd n.d. \
    n/d s/d k.a. n.v. nv fehlt fehlend manquant mq x \\n undefined nodata inf -inf +inf infinity -infinity \
    #n/a #na #nv #n/d #n/b #div/0! #value! #wert! #num! #ref! #name? #null!";
/// Words for an amount that is too small to measure.
const ZERO_WORDS: &str = "t tr trace calm";
const MISSING_NUMBERS: [f64; 17] = [
    -99.0, -99.9, -99.99, -888.0, -8888.0, -999.0, -999.9, -999.99, -999.999, -9999.0, -9999.9, -9999.99, -32767.0,
    -32768.0, -99999.0, -99999.9, -999999.0,
];
/// Numbers that mark a missing value, unless the column's own values are of this size, as pressures are.
pub(crate) const LARGE_MARKERS: [f64; 9] = [999.0, 999.9, 999.99, 9999.0, 9999.9, 32766.0, 32767.0, 99999.0, 999999.0];
/// Signs and digits as East Asian keyboards type them.
const FULL_WIDTH: RangeInclusive<char> = '＋'..='９';
/// No known marker lies in this range, so most numbers need no search of the list.
const UNMARKED_RANGE: Range<f64> = -90.0..900.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value {
    Number(f64),
    WithUnit(f64, &'static Unit),
    /// The cell is a word that stands for zero, such as "trace" or "calm".
    Trace,
    Blank,
    Marker,
    /// A number whose separator may mark decimals or thousands, such as 1,234 among numbers with decimal points.
    Ambiguous,
    Text,
}

impl Value {
    pub fn number(self) -> Option<f64> {
        match self {
            Self::Number(number) | Self::WithUnit(number, _) => Some(number),
            Self::Trace => Some(0.0),
            _ => None,
        }
    }
}

/// How one table writes its numbers.
#[derive(Clone)]
pub(crate) struct NumberFormat {
    pub mark: DecimalMark,
    mark_is_given: bool,
    user_words: Vec<String>,
    user_numbers: Vec<f64>,
}

impl NumberFormat {
    /// Takes the decimal mark that most of the cells use, unless one is given.
    pub fn new<'a>(cells: impl Iterator<Item = &'a str>, given: Option<DecimalMark>, missing: &[String]) -> Self {
        let (mut commas, mut points) = (0usize, 0usize);
        for cell in cells.filter(|cell| looks_numeric(cell)) {
            match cell.rfind([',', '.']).map(|at| cell.as_bytes()[at]) {
                Some(b',') => commas += 1,
                // Fill values such as 9.999e20 keep their point in any language.
                Some(_) => points += usize::from(!cell.contains(['e', 'E'])),
                None => {}
            }
        }
        Self {
            mark: given.unwrap_or(if commas > points { DecimalMark::Comma } else { DecimalMark::Point }),
            mark_is_given: given.is_some(),
            user_words: missing.iter().map(|word| word.trim().to_lowercase()).collect(),
            user_numbers: missing.iter().filter_map(|word| word.trim().replace(',', ".").parse().ok()).collect(),
        }
    }

    pub fn parse(&self, cell: &str) -> Value {
        if cell.is_empty() {
            return Value::Blank;
        }
        let plain = if self.mark == DecimalMark::Comma && cell.contains('.') { None } else { cell.parse().ok() };
        match plain.map_or_else(|| self.parse_unusual(cell), Value::Number) {
            Value::Number(number) | Value::WithUnit(number, _) if self.is_marker(number) => Value::Marker,
            // Adding zero turns -0 into 0.
            Value::Number(number) => Value::Number(number + 0.0),
            other => other,
        }
    }

    /// Reads a number that a binary file stores as one. NaN is how such a file leaves a cell blank.
    #[inline]
    pub fn of_number(&self, number: f64) -> Value {
        match number {
            _ if number.is_nan() => Value::Blank,
            _ if self.is_marker(number) => Value::Marker,
            // Adding zero turns -0 into 0.
            _ => Value::Number(number + 0.0),
        }
    }

    /// The range about zero in which no number is a marker. All known markers are negative or huge.
    pub fn unmarked_range(&self) -> Range<f64> {
        let lowest_given = self.user_numbers.iter().copied().filter(|&own| own >= 0.0).fold(LARGEST_VALUE, f64::min);
        let highest_given =
            self.user_numbers.iter().copied().filter(|&own| own < 0.0).fold(UNMARKED_RANGE.start, f64::max);
        highest_given.next_up()..lowest_given
    }

    #[inline]
    fn is_marker(&self, number: f64) -> bool {
        let is_known = || number.is_nan() || number.abs() > LARGEST_VALUE || MISSING_NUMBERS.contains(&number);
        !UNMARKED_RANGE.contains(&number) && is_known()
            || !self.user_numbers.is_empty() && self.user_numbers.contains(&number)
    }

    fn parse_unusual(&self, cell: &str) -> Value {
        if let Some(value) = self.parse_digits(cell) {
            return value;
        }
        if cell.contains(|c| FULL_WIDTH.contains(&c)) {
            let narrow = |c: char| if FULL_WIDTH.contains(&c) { char::from((c as u32 - 0xfee0) as u8) } else { c };
            return self.parse(&cell.chars().map(narrow).collect::<String>());
        }
        let word = cell.to_lowercase();
        let is_in = |words: &str| words.split(' ').any(|known| known == word);
        if self.user_words.contains(&word) || is_in(MISSING_WORDS) || cell.chars().all(|c| "-–—.?*/_".contains(c)) {
            return Value::Marker;
        }
        if is_in(ZERO_WORDS) {
            return Value::Trace;
        }
        let (digits, unit) = cell.split_at(cell.find(|c: char| c.is_alphabetic() || c == '°').unwrap_or(0));
        let Some(Value::Number(number)) = self.parse_digits(digits.trim_end()) else { return Value::Text };
        Unit::parse(unit).filter(|unit| unit.tells_variable()).map_or(Value::Text, |unit| Value::WithUnit(number, unit))
    }

    /// Reads either decimal mark, grouped thousands, typographic minus signs and Fortran's exponent.
    fn parse_digits(&self, cell: &str) -> Option<Value> {
        if !looks_numeric(cell) {
            return None;
        }
        let (mark, other) = if self.mark == DecimalMark::Comma { (',', '.') } else { ('.', ',') };
        let whole = cell.split(mark).next().unwrap_or(cell);
        let separator = [other, ' ', '\u{a0}', '\u{202f}', '\''].into_iter().find(|&c| is_grouped(whole, c));
        if separator == Some(other)
            && whole.len() == cell.len()
            && !self.mark_is_given
            && whole.matches(other).count() == 1
        {
            return Some(Value::Ambiguous);
        }
        let plain = cell.chars().filter(|&c| Some(c) != separator).map(|c| match c {
            ',' => '.',
            '−' | '–' => '-',
            'D' | 'd' => 'e',
            _ => c,
        });
        plain.collect::<String>().parse().ok().map(Value::Number)
    }
}

fn unsigned(cell: &str) -> &str {
    cell.strip_prefix(['-', '+', '−', '–']).unwrap_or(cell)
}

/// A quick test that passes a number in any format, and fails names and dates with two separators of a kind.
pub(crate) fn looks_numeric(cell: &str) -> bool {
    let digits = unsigned(cell);
    let mantissa = match digits.split_once(['e', 'E', 'D', 'd']) {
        Some((mantissa, exponent)) if exponent.parse::<i16>().is_ok() => mantissa,
        _ => digits,
    };
    mantissa.ends_with(|c: char| c.is_ascii_digit() || c == '.')
        && mantissa.contains(|c: char| c.is_ascii_digit())
        && mantissa.chars().all(|c| c.is_ascii_digit() || ".,' \u{a0}\u{202f}".contains(c))
        && (mantissa.matches('.').nth(1).is_none() || mantissa.contains(','))
}

/// Whether the text is a whole number with `separator` between its thousands.
fn is_grouped(text: &str, separator: char) -> bool {
    let Some((first, rest)) = unsigned(text).split_once(separator) else { return false };
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && is_digits(first)
        && rest.split(separator).all(|group| group.len() == 3 && is_digits(group))
}

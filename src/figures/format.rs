//! Numbers and names as figures write them.

use crate::data::Day;

/// What stands in the place of a missing number.
const NONE: &str = "–";
/// A smaller number is taken for a zero with a rounding error.
pub(super) const NEGLIGIBLE: f64 = 1e-9;
const SMALLEST_P_VALUE: f64 = 1e-4;
const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/// A number with so many decimals. It has a true minus sign, unless it rounds to zero.
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
    if !value.is_finite() {
        return NONE.into();
    }
    let digits = format!("{:.decimals$}", value.abs());
    let is_negative = value < 0.0 && digits.contains(|digit| ('1'..='9').contains(&digit));
    if is_negative { format!("−{digits}") } else { digits }
}

/// A number with about four significant digits.
pub(crate) fn number(value: f64) -> String {
    let magnitude = if value.abs() < NEGLIGIBLE { 3.0 } else { value.abs().log10().floor() };
    fixed(value, (3.0 - magnitude).clamp(0.0, 6.0) as usize)
}

/// A number that a user chose, without trailing zeros.
pub(crate) fn short(value: f64) -> String {
    fixed(value, 6).trim_end_matches('0').trim_end_matches('.').into()
}

pub(crate) fn percent(share: f64) -> String {
    if share.is_finite() { fixed(100.0 * share, 1) + "%" } else { NONE.into() }
}

pub(crate) fn optional(value: Option<f64>, format: fn(f64) -> String) -> String {
    value.map_or(NONE.into(), format)
}

pub(crate) fn interval(ends: Option<[f64; 2]>, format: fn(f64) -> String) -> String {
    ends.map_or(NONE.into(), |[low, high]| format!("{} to {}", format(low), format(high)))
}

pub(crate) fn p_value(p: f64) -> String {
    if p < SMALLEST_P_VALUE { format!("< {SMALLEST_P_VALUE}") } else { fixed(p, 4) }
}

pub(crate) fn month(day: Day) -> &'static str {
    MONTHS[day.date().month() as usize - 1]
}

/// A day, as in "Mon 3".
pub(crate) fn weekday(day: Day) -> String {
    format!("{} {}", WEEKDAYS[day.date().weekday().to_monday_zero_offset() as usize], day.date().day())
}

/// A time in minutes since 1970, as in "Mon 3 Jun 12:00".
pub(crate) fn time(minutes: i32, has_hours: bool) -> String {
    let day = Day::of_minute(minutes);
    let date = format!("{} {}", weekday(day), month(day));
    if has_hours { format!("{date} {}", clock(minutes)) } else { date }
}

/// The time of day, as in "12:00".
pub(crate) fn clock(minutes: i32) -> String {
    let of_day = minutes - Day::of_minute(minutes).first_minute();
    format!("{:02}:{:02}", of_day / 60, of_day % 60)
}

/// The name of a method, or of a component such as `tn:expanding:local`.
pub(crate) fn method(id: &str) -> String {
    if let Some(label) = crate::methods::model_label(id) {
        return label;
    }
    let (head, members) = id.split_once(":members=").map_or((id, None), |(head, list)| (head, Some(list)));
    let mut parts: Vec<_> = head.split(':').map(String::from).collect();
    if let Some(method) = crate::methods::Method::of_id(id) {
        parts[0] = method.descriptor().label.into();
    }
    parts.extend(members.map(|list| format!("on {list}")));
    parts.join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_never_nan_or_minus_zero() {
        let written = [f64::NAN, -1e-12, -0.012_345_6, 1234.56, 0.0].map(number);
        assert_eq!(written, ["–", "0", "−0.01235", "1235", "0"]);
        assert_eq!([short(10.0), short(-2.5), short(0.0)], ["10", "−2.5", "0"]);
    }

    #[test]
    fn components_keep_the_names_of_their_members() {
        assert_eq!(method("tn:local:members=a:b+Gfs"), "TN local on a:b+Gfs");
    }
}

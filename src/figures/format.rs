//! Numbers and names as figures write them.

use crate::data::Day;

const NONE: &str = "–";
const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/// With a true minus sign, and none before a zero.
pub(super) fn fixed(value: f64, decimals: usize) -> String {
    if !value.is_finite() {
        return NONE.into();
    }
    let digits = format!("{:.decimals$}", value.abs());
    let is_negative = value < 0.0 && digits.contains(|digit| ('1'..='9').contains(&digit));
    if is_negative { format!("−{digits}") } else { digits }
}

/// About four significant digits.
pub(super) fn number(value: f64) -> String {
    let magnitude = if value.abs() < 1e-9 { 3.0 } else { value.abs().log10().floor() };
    fixed(value, (3.0 - magnitude).clamp(0.0, 6.0) as usize)
}

/// A number that a user chose, without trailing zeros.
pub(super) fn short(value: f64) -> String {
    fixed(value, 6).trim_end_matches('0').trim_end_matches('.').into()
}

pub(super) fn percent(share: f64) -> String {
    if share.is_finite() { fixed(100.0 * share, 1) + "%" } else { NONE.into() }
}

pub(super) fn optional(value: Option<f64>, format: fn(f64) -> String) -> String {
    value.map_or(NONE.into(), format)
}

pub(super) fn interval(ends: Option<[f64; 2]>, format: fn(f64) -> String) -> String {
    ends.map_or(NONE.into(), |[low, high]| format!("{} to {}", format(low), format(high)))
}

pub(super) fn p_value(p: f64) -> String {
    if p < 1e-4 { "< 0.0001".into() } else { fixed(p, 4) }
}

pub(super) fn month(day: Day) -> &'static str {
    MONTHS[day.date().month() as usize - 1]
}

/// As in "Mon 3".
pub(super) fn weekday(day: Day) -> String {
    format!("{} {}", WEEKDAYS[day.date().weekday().to_monday_zero_offset() as usize], day.date().day())
}

/// As in "Mon 3 Jun 12:00", from minutes since 1970.
pub(super) fn time(minutes: i32, has_hours: bool) -> String {
    let day = Day::of_minute(minutes);
    format!("{} {}{}", weekday(day), month(day), if has_hours { clock(minutes) } else { String::new() })
}

/// With a space in front.
pub(super) fn clock(minutes: i32) -> String {
    let of_day = minutes - Day::of_minute(minutes).first_minute();
    format!(" {:02}:{:02}", of_day / 60, of_day % 60)
}

/// The name of a method, or of a component such as `tn:expanding:local`.
pub(super) fn method(id: &str) -> String {
    let (head, members) = id.split_once(":members=").map_or((id, None), |(head, list)| (head, Some(list)));
    let mut parts: Vec<_> = head.split(':').map(String::from).collect();
    if let Some(method) = crate::settings::Method::of_id(id) {
        parts[0] = method.facts().label.into();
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

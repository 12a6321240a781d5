//! An axis's range, and where its labels go.

use super::surface::text_width;
use crate::data::Day;
use crate::figures::chart::{Axis, Scale};
use crate::figures::format;
use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;

/// Larger values are left out of a range, whose arithmetic they would overflow.
const LARGEST_VALUE: f64 = 1e100;
/// Values that differ by less than this share of their size count as equal.
const TOLERANCE: f64 = 1e-6;
/// The margins on either side of the data, as shares of their span.
const DATE_MARGIN: f64 = 0.008;
const MARGIN: f64 = 0.06;
/// An axis of fewer days is labelled with days, and any other with months.
const MOST_DAYS: i32 = 120;
const DAYS_PER_MONTH: f64 = 30.5;

/// The range of an axis that shows these values. It is always finite and never empty.
pub(super) fn range(axis: &Axis, values: impl Iterator<Item = f64>) -> [f64; 2] {
    let values = values.filter(|_| !axis.is_fixed).chain(axis.reaches.iter().copied());
    let ends = values.filter(|value| value.abs() < LARGEST_VALUE).map(|value| [value, value]);
    let [low, high] = ends.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or([0.0, 1.0]);
    let padded = |end: f64, margin: f64| if axis.reaches.contains(&end) { end } else { end + margin };
    let size = low.abs().max(high.abs());
    let is_one_value = high - low <= TOLERANCE * size + 1e-30;
    if is_one_value {
        let has_unit_steps = matches!(axis.scale, Scale::Date | Scale::Whole) || size < format::NEGLIGIBLE;
        let margin = if has_unit_steps { 1.0 } else { 0.1 * size };
        return [padded(low, -margin), high + margin];
    }
    let margin = (high - low) * if axis.scale == Scale::Date { DATE_MARGIN } else { MARGIN };
    [padded(low, -margin), padded(high, margin)]
}

/// Values and their labels, at least about `spacing` pixels apart on an axis `length` pixels long.
pub(super) fn ticks(scale: &Scale, [low, high]: [f64; 2], length: f64, spacing: f64) -> Vec<(f64, String)> {
    let most = ((length / spacing) as usize).max(2);
    match scale {
        Scale::Names(names) => {
            let step = names.len().div_ceil(most).max(1);
            names.iter().enumerate().step_by(step).map(|(index, name)| (index as f64, name.clone())).collect()
        }
        Scale::Date => dates(low.ceil() as i32, high.floor() as i32, most),
        Scale::Weekdays => weekdays(low, high, most),
        Scale::Hours => hours(low, high, most),
        Scale::Degrees(sides) => degrees(*sides, low, high, most),
        Scale::Linear | Scale::Whole | Scale::Percent => numbers(scale, low, high, most + 1),
    }
}

pub(super) fn widest(ticks: &[(f64, String)]) -> f64 {
    ticks.iter().map(|(_, label)| text_width(label)).fold(0.0, f64::max)
}

fn numbers(scale: &Scale, low: f64, high: f64, most: usize) -> Vec<(f64, String)> {
    // Plotters drops a tick that lies on an end but for rounding.
    let slack = TOLERANCE * (high - low);
    let axis = RangedCoordf64::from(low - slack..high + slack);
    // A few ticks too many are better than fewer than three.
    let mut candidates = (most..most + 5).map(|most| axis.key_points(most));
    let mut values = candidates.find(|values| values.len() >= 3).unwrap_or_default();
    if *scale == Scale::Whole {
        values.retain(|value| (value - value.round()).abs() < TOLERANCE);
    }
    let (factor, sign) = if *scale == Scale::Percent { (100.0, "%") } else { (1.0, "") };
    let step = if let [first, second, ..] = values[..] { factor * (second - first) } else { 1.0 };
    let decimals = (-step.log10() - 1e-3).ceil().clamp(0.0, 12.0) as usize;
    let every = if values.len() > most + 1 { 2 } else { 1 };
    values.into_iter().step_by(every).map(|value| (value, format::fixed(factor * value, decimals) + sign)).collect()
}

fn weekdays(low: f64, high: f64, most: usize) -> Vec<(f64, String)> {
    let days = (low - 0.3).ceil() as i32..(high + 0.3).floor() as i32;
    let step = days.len().div_ceil(most).max(1);
    days.step_by(step).map(|day| (f64::from(day) + 0.5, format::weekday(Day(day)))).collect()
}

fn hours(low: f64, high: f64, most: usize) -> Vec<(f64, String)> {
    let fits = |step: &f64| (high - low) / step <= most as f64;
    let step = [1.0, 3.0, 6.0, 12.0, 24.0, 48.0, 72.0, 168.0, 336.0, 720.0].into_iter().find(fits).unwrap_or(2400.0);
    let counts = (low / step).ceil() as i32..=(high / step).floor() as i32;
    counts.map(|count| (f64::from(count) * step, format::short(f64::from(count) * step))).collect()
}

fn degrees([negative, positive]: [char; 2], low: f64, high: f64, most: usize) -> Vec<(f64, String)> {
    let label = |value: f64| {
        let turned = if value > 180.0 { value - 360.0 } else { value };
        format!("{}°{}", format::short(turned.abs()), if turned < 0.0 { negative } else { positive })
    };
    numbers(&Scale::Linear, low, high, most).into_iter().map(|(value, _)| (value, label(value))).collect()
}

fn dates(first: i32, last: i32, most: usize) -> Vec<(f64, String)> {
    let days_apart = f64::from(last - first) / most as f64;
    let day_step = [1, 2, 7, 14].into_iter().find(|&step| f64::from(step) >= days_apart && last - first < MOST_DAYS);
    let month_step =
        [1, 2, 3, 6, 12, 24, 60, 120].into_iter().find(|&step| DAYS_PER_MONTH * f64::from(step) >= days_apart);
    let mut labelled_year = None;
    let tick = |day: i32| {
        let date = Day(day).date();
        let month = format::month(Day(day));
        let months = 12 * i32::from(date.year()) + i32::from(date.month()) - 1;
        let label = match day_step {
            Some(step) => (day % step == 0).then(|| format!("{} {month}", date.day()))?,
            None => (date.day() == 1 && months % month_step.unwrap_or(1200) == 0).then(|| month.to_owned())?,
        };
        let is_new_year = labelled_year.replace(date.year()) != Some(date.year());
        Some((f64::from(day), if is_new_year { format!("{label} {}", date.year()) } else { label }))
    };
    (first..=last).filter_map(tick).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: Scale, range: [f64; 2]) -> Vec<String> {
        ticks(&scale, range, 400.0, 80.0).into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn labels_are_round_and_reach_both_ends() {
        assert_eq!(labels(Scale::Linear, [0.0, 1.0]), ["0.0", "0.2", "0.4", "0.6", "0.8", "1.0"]);
        assert_eq!(labels(Scale::Percent, [-0.1, 0.3]), ["−10%", "0%", "10%", "20%", "30%"]);
        assert_eq!(labels(Scale::Whole, [1.0, 3.0]), ["1", "2", "3"]);
    }

    #[test]
    fn dates_name_each_year_once() {
        let day = |text| f64::from(Day::parse_iso(text).unwrap().0);
        let labels = labels(Scale::Date, [day("2019-10-20"), day("2020-02-10")]);
        assert_eq!(labels, ["Nov 2019", "Dec", "Jan 2020", "Feb"]);
    }

    #[test]
    fn a_range_is_never_empty_or_infinite() {
        for values in [&[][..], &[0.0], &[5.0, 5.0], &[f64::NAN, f64::INFINITY], &[-1e308, 1e308]] {
            let [low, high] = range(&Axis::linear(""), values.iter().copied());
            assert!(low < high && (high - low).is_finite(), "{values:?}");
        }
    }
}

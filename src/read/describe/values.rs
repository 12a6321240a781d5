//! Finds each column's unit, and the numbers in it that mark a missing value or a trace.

use crate::data::Unit;
use crate::read::cell::LARGE_MARKERS;
use crate::read::layout::ColumnRole::{Given, Member, Observation, Predictor, Value};
use crate::read::layout::{Layout, LayoutColumn};
use crate::read::naming::vocabulary::UNIT;
use crate::read::naming::{Meaning, Property, unit_by_convention, unit_in_name, unit_in_text};

/// If all other values are below this, 99.9 marks a missing value and is no downpour.
const SMALL_AMOUNT: f64 = 50.0;
/// Among values above this, such as pressures in hPa, 999 may be a real value.
const LARGE_VALUE: f64 = 500.0;

fn is_forecast(column: &LayoutColumn) -> bool {
    column.is(Member) || column.is(Value) || column.is(Given)
}

fn is_chance(column: &LayoutColumn) -> bool {
    column.given.as_ref().and_then(|given| given.property).is_some_and(Property::is_chance)
}

pub(super) fn describe(layout: &mut Layout) {
    let names_units = |column: &LayoutColumn| column.name.is(UNIT) && !column.profile.is_numeric();
    layout.unit_column = layout.unit_column.or(layout.columns.iter().position(names_units));
    let preamble = &layout.batch.first().preamble;
    let forecasts: Vec<f64> = layout.columns.iter().filter(|c| is_forecast(c)).flat_map(sampled_numbers).collect();
    let (forecast_markers, forecasts_are_large) = (markers(&forecasts), are_large(&forecasts));
    for column in layout.columns.iter_mut().filter(|column| column.is(Predictor)) {
        column.markers = markers(&sampled_numbers(column));
    }
    for column in layout.columns.iter_mut().filter(|c| is_forecast(c) || c.is(Observation) || c.role.is_none()) {
        let of_whole_table = preamble.unit().filter(|unit| match Meaning::of(column.heading, column.legend) {
            Meaning::Variable(variable) => variable == unit.variable,
            meaning => meaning == Meaning::Unknown,
        });
        if layout.has_plain_numbers && !column.is(Member) {
            continue;
        }
        column.unit = column.unit.or_else(|| own_unit(column)).or(of_whole_table);
        if is_chance(column) {
            column.markers = LARGE_MARKERS.to_vec();
        } else if is_forecast(column) || forecasts_are_large {
            column.markers.clone_from(&forecast_markers);
        } else {
            column.markers = markers(&sampled_numbers(column));
        }
        if is_forecast(column) && column.label.is_none() {
            column.label = preamble.variable().map(String::from);
        }
        // KNMI's legends say "(-1 for <0.05 mm)", so -1 is a trace there.
        column.trace = column.legend.filter(|legend| legend.contains("-1 ") && legend.contains('<')).map(|_| -1.0);
    }
}

fn own_unit(column: &LayoutColumn) -> Option<&'static Unit> {
    let by_legend = column.legend.and_then(unit_in_text);
    // A single letter that names a member is no unit: of the members temp_a to temp_f, the last is not in Fahrenheit.
    let by_name = || match column.is(Member) || column.is(Given) {
        true => unit_in_name(column.heading).filter(|_| column.bare_member.len() > 1),
        false => unit_in_text(column.heading).or_else(|| unit_in_name(column.heading)),
    };
    by_legend.or_else(by_name).or_else(|| unit_by_convention(column.label.as_deref().unwrap_or(column.heading)))
}

fn sampled_numbers(column: &LayoutColumn) -> Vec<f64> {
    column.profile.numbers().collect()
}

/// Whether most numbers are as large as pressures, so that 999 may be a real value.
fn are_large(numbers: &[f64]) -> bool {
    2 * numbers.iter().filter(|&&number| number > LARGE_VALUE).count() > numbers.len()
}

fn markers(numbers: &[f64]) -> Vec<f64> {
    let others = || numbers.iter().filter(|&&number| number != 99.9 && number != 99.99);
    let are_small = others().next().is_some() && others().all(|&number| number < SMALL_AMOUNT);
    let have_one_decimal = others().all(|number| (number * 10.0).round() / 10.0 == *number);
    let mut markers = if are_large(numbers) { Vec::new() } else { LARGE_MARKERS.to_vec() };
    markers.extend(are_small.then_some(99.9));
    markers.extend((are_small || have_one_decimal).then_some(99.99));
    markers
}

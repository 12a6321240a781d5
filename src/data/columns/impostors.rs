//! Catches by their values the heights, row numbers and ensemble means whose names gave nothing away.

use super::members::is_guessed_member;
use super::vocabulary::CONTROL;
use super::{Column, Layout};
use crate::data::report::ColumnRole::{Member, Station};
use std::collections::HashMap;

/// With fewer rows, a member can be constant or out of range by chance.
const ROWS_TO_JUDGE: usize = 12;

/// The guessed members that are none, each with the reason.
pub(super) fn find(layout: &Layout) -> Vec<(usize, &'static str)> {
    let members = layout.with_role(Member);
    let is_judged = |column: &Column| is_guessed_member(column) && !column.is_numbered() && !column.name.has(CONTROL);
    let judged = members.iter().copied().filter(|&index| is_judged(&layout.columns[index])).take(200);
    let reason = |index: usize| {
        let column = &layout.columns[index];
        let others = members.iter().map(|&other| &layout.columns[other]).filter(|other| other.label == column.label);
        let others: Vec<&Column> = others.filter(|other| !std::ptr::eq(*other, column)).take(250).collect();
        let stands_out = |test: &dyn Fn(&Column) -> bool| {
            test(column) && 2 * others.iter().take(9).filter(|o| test(o)).count() < others.len().min(9)
        };
        if column.profile.numbers().count() < ROWS_TO_JUDGE {
            None
        } else if stands_out(&counts_rows) {
            Some("it counts the rows")
        } else if stands_out(&|column| is_fixed_per_station(layout, column)) {
            Some("fixed for each station")
        } else if others.len() > 1 && is_out_of_range(column, &others) {
            Some("far outside the members' range")
        } else {
            is_mean(column, &others).then_some("the members' mean")
        }
    };
    judged.filter_map(|index| Some((index, reason(index)?))).collect()
}

fn counts_rows(column: &Column) -> bool {
    column.profile.values.windows(2).take(100).all(|pair| pair[1] == pair[0] + 1.0) && column.profile.is_whole()
}

/// The number of stations, if the column has a single value at each.
pub(super) fn stations_if_fixed(layout: &Layout, column: &Column) -> Option<usize> {
    let stations = layout.with_role(Station);
    let mut seen = HashMap::new();
    let mut rows = column.profile.values.iter().enumerate().filter(|(_, value)| !value.is_nan());
    rows.all(|(row, &value)| *seen.entry(layout.sampled(row, &stations)).or_insert(value) == value)
        .then_some(seen.len())
}

fn is_fixed_per_station(layout: &Layout, column: &Column) -> bool {
    // A member can stay at zero through a dry spell.
    let rows = column.profile.numbers().filter(|&number| number != 0.0).count();
    stations_if_fixed(layout, column).is_some_and(|stations| rows >= (2 * stations).max(ROWS_TO_JUDGE))
}

fn is_out_of_range(column: &Column, others: &[&Column]) -> bool {
    let Some((low, high)) = column.profile.range() else { return false };
    let is_apart =
        |(other_low, other_high): (f64, f64)| (low - other_high).max(other_low - high) > other_high - other_low;
    let apart =
        others.iter().filter_map(|other| other.profile.range()).filter(|&range| range.0 < range.1 && is_apart(range));
    (low, high) != (0.0, 0.0) && 2 * apart.count() > others.len()
}

/// Whether the column is, up to rounding, the mean of all other members or of the numbered ones.
fn is_mean(column: &Column, others: &[&Column]) -> bool {
    let numbered: Vec<&Column> = others.iter().copied().filter(|other| other.is_numbered()).collect();
    [others, &numbered].into_iter().filter(|members| members.len() >= 5 && !numbered.is_empty()).any(|members| {
        let (mut distance, mut spread) = (0.0, 0.0);
        for (row, value) in column.profile.values.iter().enumerate().take(200) {
            let mean = members.iter().map(|member| member.profile.values[row]).sum::<f64>() / members.len() as f64;
            if !(value - mean).is_nan() {
                distance += (value - mean).abs();
                spread += (members[0].profile.values[row] - mean).abs();
            }
        }
        distance < 0.03 * spread
    })
}

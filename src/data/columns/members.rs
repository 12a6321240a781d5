//! Tells members from the other numbers, and sorts them by variable.

use super::name::pieces;
use super::quantity::{find_label, without};
use super::vocabulary::{CONTROL, LABEL, LATITUDE, LONGITUDE, OBSERVATION, PLACE};
use super::{Column, Layout, Name, long, split_number};
use crate::data::report::ColumnRole::{Member, Observation, Station, Value};
use std::collections::{BTreeMap, BTreeSet, HashMap};

const SIDE_VARIABLE: &str = "another quantity, with no ensemble";
/// With fewer rows, a member can be constant or out of range by chance.
const ROWS_TO_JUDGE: usize = 12;

pub(super) fn is_about_place(column: &Column) -> bool {
    [PLACE, LATITUDE, LONGITUDE].into_iter().any(|words| column.name.has(words))
}

pub(super) fn is_side_variable(column: &Column) -> bool {
    column.remark.as_deref() == Some(SIDE_VARIABLE)
}

pub(super) fn assign(layout: &mut Layout) {
    layout.ignore_open("no name", |column| column.heading.is_empty() || column.heading.starts_with("..."));
    layout.ignore_open("empty", |column| column.profile.is_blank() && column.series == 1);
    let is_candidate = |column: &Column| column.profile.is_numeric() || column.is_numbered() && has_number(column);
    label_variables(layout, is_candidate);
    let has_verif_members = layout.columns.iter().any(|column| column.series > 1 && column.name.has_word("e"));
    let is_verif = layout.is_verif;
    layout.ignore_open("not a member in Verif's format", |column| {
        is_verif && is_candidate(column) && has_verif_members && !column.name.has_word("e")
    });
    for index in layout.open(is_candidate) {
        match reason_by_name(&layout.columns[index]) {
            Some(reason) => layout.columns[index].ignore(reason),
            None => layout.columns[index].role = Some(Member),
        }
    }
    ignore_quantiles(layout);
    ignore_side_variables(layout);
    for (index, reason) in reasons_by_values(layout) {
        layout.columns[index].ignore(reason);
    }
    long::assign_values(layout);
    layout.ignore_open("text", |_| true);
    let numbers =
        || layout.columns.iter().filter(|c| matches!(c.role(), Member | Value)).flat_map(|c| c.profile.numbers());
    layout.numbers.has_large_values = 2 * numbers().filter(|&number| number > 500.0).count() > numbers().count();
}

fn has_number(column: &Column) -> bool {
    column.profile.numbers().next().is_some()
}

fn is_guessed_member(column: &Column) -> bool {
    column.role == Some(Member) && !column.is_set_by_user
}

fn reason_by_name(column: &Column) -> Option<&'static str> {
    let rest = Name::new(&column.member);
    let is_numbered = column.series > 1 && !rest.has_word("unnamed");
    if column.is_numbered() && is_numbered {
        None
    } else if rest.is_of_statistic() {
        Some("a statistic, not a member")
    } else if is_numbered && !rest.has_word("level") {
        None
    } else if rest.has(PLACE) {
        Some("a height or position")
    } else {
        rest.has(LABEL).then_some("an index, id or flag")
    }
}

/// Splits the names of members and observations into the variable and the rest.
fn label_variables(layout: &mut Layout, is_candidate: impl Fn(&Column) -> bool) {
    let holds_values = |column: &Column| match column.role {
        None => is_candidate(column),
        Some(role) => matches!(role, Observation | Member | Value),
    };
    let known = known_labels(layout);
    for column in layout.columns.iter_mut().filter(|column| holds_values(column)) {
        // Open-Meteo's units include some that are of no use here, such as (%).
        let text = column.name.text.rsplit_once(" (").map_or(&*column.name.text, |(text, _)| text);
        // An observation's name ends in no member's number, and the suffix keeps its digits in the label.
        let padded = if column.role == Some(Observation) { format!("{text}_x") } else { text.to_owned() };
        let label = find_label(text, &known).filter(|label| known.iter().any(|k| k.len() == label.len()));
        if let Some(label) = label.or_else(|| find_label(&padded, &[])) {
            column.label = Some(text[label.clone()].to_owned());
            column.member = without(text, label);
        }
    }
}

/// Labels that the table's structure gives away, whatever their words: those of several observations, and Open-Meteo's.
fn known_labels(layout: &Layout) -> Vec<String> {
    let mut labels = BTreeSet::new();
    let observations = layout.with_role(Observation);
    for text in observations.iter().map(|&index| &layout.columns[index].name.text).take(50) {
        let word = pieces(text).find(|piece| Name::new(&text[piece.clone()]).is(OBSERVATION));
        let label = [word.map_or(text.clone(), |word| without(text, word))];
        let is_shared = || {
            !layout
                .open(|column| find_label(&column.name.text, &label).is_some_and(|l| l.len() == label[0].len()))
                .is_empty()
        };
        if observations.len() > 1 && !label[0].is_empty() && is_shared() {
            labels.extend(label);
        }
    }
    let is_open_meteo = layout.table.stated_utc_offset().is_some();
    for (label, _) in layout.columns.iter().filter_map(|column| column.name.text.split_once("_member")) {
        if labels.len() < 200
            && (is_open_meteo
                || find_label(label, &[]).is_some_and(|found| found.start == 0 && found.end == label.len()))
        {
            labels.insert(label.to_owned());
        }
    }
    labels.into_iter().collect()
}

/// Columns such as q10, q50, q90: numbered with gaps, and in rising order in every row.
fn ignore_quantiles(layout: &mut Layout) {
    let mut series: BTreeMap<String, Vec<(u64, usize)>> = BTreeMap::new();
    for (index, column) in layout.columns.iter().enumerate().filter(|(_, column)| is_guessed_member(column)) {
        if let Some((stem, number)) = split_number(&column.name.text) {
            series.entry(stem.to_lowercase()).or_default().push((number, index));
        }
    }
    for (stem, mut columns) in series {
        columns.sort_unstable();
        let values = |index: usize| layout.columns[index].profile.values.iter();
        let rises = columns.windows(2).all(|pair| {
            pair[1].0 - pair[0].0 > 1 && !values(pair[0].1).zip(values(pair[1].1)).any(|(low, high)| low > high)
        });
        let name = Name::new(&stem);
        let is_named = name.has_word("q") || name.has_word("p") || name.is_of_statistic();
        if is_named && rises && columns[0].0 > 1 && columns.len() < layout.with_role(Member).len() {
            columns.iter().for_each(|&(_, index)| layout.columns[index].ignore("a quantile, not a member"));
        }
    }
}

/// A lone column such as humidity beside an ensemble is no part of it, nor is an unlabelled one beside several.
fn ignore_side_variables(layout: &mut Layout) {
    let key = |column: &Column| column.label.as_ref().map(|label| label.to_lowercase());
    let mut sizes: HashMap<Option<String>, usize> = HashMap::new();
    for index in layout.with_role(Member) {
        *sizes.entry(key(&layout.columns[index])).or_default() += 1;
    }
    let has_ensemble = sizes.iter().any(|(label, &size)| size > 1 || label.is_none());
    let ensembles = sizes.iter().filter(|(label, size)| label.is_some() && **size > 1).count();
    let observed: Vec<_> = layout.with_role(Observation).iter().map(|&index| key(&layout.columns[index])).collect();
    for column in layout.columns.iter_mut().filter(|column| is_guessed_member(column)) {
        let label = key(column);
        if label.is_none() && ensembles > 1 {
            column.ignore("of none of the variables");
        } else if label.is_some() && sizes[&label] == 1 && has_ensemble && !observed.contains(&label) {
            match column.name.has(CONTROL) {
                true => column.label = None,
                false => column.ignore(SIDE_VARIABLE),
            }
        }
    }
}

/// Catches by their values the heights, row numbers and ensemble means whose names gave nothing away.
fn reasons_by_values(layout: &Layout) -> Vec<(usize, &'static str)> {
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

fn is_fixed_per_station(layout: &Layout, column: &Column) -> bool {
    let stations = layout.with_role(Station);
    let mut seen = HashMap::new();
    // A member can stay at zero through a dry spell.
    let mut rows = column.profile.values.iter().enumerate().filter(|(_, value)| !value.is_nan());
    rows.all(|(row, &value)| *seen.entry(layout.sampled(row, &stations)).or_insert(value) == value)
        && column.profile.numbers().filter(|&number| number != 0.0).count() >= (4 * seen.len()).max(ROWS_TO_JUDGE)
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

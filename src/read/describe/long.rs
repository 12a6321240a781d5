//! Recognises tables in long form, which have one row per member or per variable.

use super::non_members::{counts_rows, is_fixed_per_station};
use crate::data::fold;
use crate::read::layout::ColumnRole::{Given, Member, MemberName, Station, Value, VariableName};
use crate::read::layout::{Layout, LayoutColumn};
use crate::read::naming::vocabulary::{
    CONTROL, FORECAST, LABEL, MEMBER_NAME, PERHAPS_STATION, STATION, VALUE, VARIABLE_NAME,
};
use crate::read::naming::{Name, find_label, split_number};
use std::collections::HashSet;

/// A column of members' names must raise the distinct rows above this percentage, which a few stray notes do not.
const SPLIT_PERCENT: usize = 110;
/// Only this many columns of text are tried, since each costs a pass over the sample.
const MOST_TEXT_COLUMNS: usize = 10;

pub(super) fn is_wide(layout: &Layout) -> bool {
    layout.has(Member) || layout.has(Given) || !layout.unassigned(LayoutColumn::is_numbered).is_empty()
}

/// Whether the cells are names of variables and nothing else, unlike the member names that melting a wide table leaves.
pub(super) fn lists_variables(column: &LayoutColumn) -> bool {
    column.profile.mostly(|cell| {
        let text = Name::new(cell).text;
        // The suffix keeps the digits of T2 or PCP24 from passing for a member's number.
        find_label(&format!("{text}_x"), &[]) == Some(0..text.len())
    }) && !is_numbered_set(column)
}

fn is_numbered_set(column: &LayoutColumn) -> bool {
    let stems: HashSet<_> = column.profile.cells.iter().map(|cell| split_number(cell).map(|(stem, _)| stem)).collect();
    column.profile.distinct() >= 3 && stems.len() == 1 && !stems.contains(&None)
}

/// Assigns the column of variable names in a station's file, by its heading alone.
pub(super) fn assign_variable_names(layout: &mut Layout) {
    layout.assign_first(VariableName, |column| column.name.has(VARIABLE_NAME) && !column.profile.is_numeric());
}

pub(super) fn assign_names(layout: &mut Layout) {
    let is_text = |column: &LayoutColumn| !column.profile.is_numeric();
    let names_variable = |column: &LayoutColumn| column.name.has(VARIABLE_NAME) && is_text(column);
    layout.assign_first(VariableName, |column| names_variable(column) && lists_variables(column));
    if !is_wide(layout) && !layout.has_one_member_per_row() {
        assign_member_names(layout);
    }
    if layout.summary_rows.is_some() || layout.has(Given) {
        layout.assign_first(VariableName, |column| is_text(column) && lists_variables(column));
    }
    if is_wide(layout) || layout.has_one_member_per_row() {
        layout.assign_first(VariableName, names_variable);
    } else if layout.columns.iter().any(|column| column.name.is(VALUE) || column.role == Some(Value)) {
        // pandas calls the members' names "variable", and tidyr calls them "name".
        let has_station = layout.has(Station);
        layout.assign_first(MemberName, |column| {
            let is_melted = names_variable(column) || has_station && column.name.is(PERHAPS_STATION) && is_text(column);
            is_melted && column.profile.distinct() > 1
        });
    }
}

fn assign_member_names(layout: &mut Layout) {
    let has_named_value = !layout.unassigned(names_value).is_empty() || layout.has(Value);
    let has_variables = layout.has(VariableName);
    let names = layout.unassigned(|column| {
        // Whole numbers under a heading such as model_a or member1 are forecasts, not the names of members.
        let is_plain = column.name.words.iter().all(|word| MEMBER_NAME.contains(word) || LABEL.contains(word))
            && split_number(column.heading).is_none();
        let is_label = !column.profile.is_numeric() || column.profile.is_whole() && is_plain;
        let is_parameter = has_variables && column.name.has_word("parameter") && column.profile.is_whole();
        column.name.has(MEMBER_NAME) && !column.name.has(STATION) && is_label || is_parameter
    });
    let repeats_cases = layout.distinct_rows(&[]) < layout.batch.sample.len() || layout.batch.parts.len() > 1;
    // Model and number may name the member together. A column that never changes adds nothing to the name.
    for index in names {
        let profile = &layout.columns[index].profile;
        if profile.is_numeric() && !has_named_value && !repeats_cases {
            continue;
        }
        if profile.distinct() > 1 && has_value_column(layout, index) {
            layout.columns[index].role = Some(MemberName);
        } else if profile.distinct() == 1 {
            layout.columns[index].ignore("the same in every row");
        }
    }
    // GRIB numbers the control 0, and tells it from the others by its type: cf or pf.
    let tells_control = |column: &LayoutColumn| {
        (2..=3).contains(&column.profile.distinct())
            && column.profile.cells.iter().any(|cell| CONTROL.contains(&fold(cell)))
    };
    if let Some(&kind) = layout.unassigned(tells_control).first().filter(|_| layout.has(MemberName)) {
        layout.columns[kind].role = Some(MemberName);
    }
}

/// Whether the other columns look like one forecast per variable, rather than like members side by side.
fn has_value_column(layout: &Layout, name: usize) -> bool {
    let others: Vec<&LayoutColumn> = layout
        .unassigned(|column| column.profile.is_numeric())
        .into_iter()
        .filter(|&i| i != name)
        .map(|i| &layout.columns[i])
        .collect();
    let unexplained = others.iter().filter(|column| {
        !column.name.is_of_key()
            && !column.name.has(LABEL)
            && !column.name.is_of_place()
            && !column.name.has(MEMBER_NAME)
            && find_label(&column.name.text, &[]).is_none()
    });
    let quantities = others.iter().filter(|column| find_label(&format!("{}_x", column.name.text), &[]).is_some());
    layout.has(Value)
        || others.iter().any(|column| names_value(column))
        || unexplained.count() <= quantities.count().max(1)
}

fn names_value(column: &LayoutColumn) -> bool {
    column.name.has(VALUE) || column.name.has(FORECAST)
}

/// If a column or the files' names tell the members, turns the columns that were guessed to be members into one column of values per
/// variable.
pub(super) fn assign_values(layout: &mut Layout) {
    if !layout.file_members.is_empty() {
        for column in layout.columns.iter_mut().filter(|column| column.is(Member) && column.is_set_by_user) {
            column.role = Some(Value);
        }
    }
    let guessed: Vec<usize> =
        layout.with_role(Member).into_iter().filter(|&i| !layout.columns[i].is_set_by_user).collect();
    let is_given = layout.has(Value);
    if guessed.len() + layout.with_role(Value).len() == 1 {
        let cases = layout.distinct_rows(&[]);
        let texts = layout.unassigned(|column| !column.profile.is_numeric() && !column.name.has(LABEL));
        let splits_cases = |&text: &usize| 100 * layout.distinct_rows(&[text]) > SPLIT_PERCENT * cases;
        if let Some(text) =
            texts.into_iter().take(MOST_TEXT_COLUMNS).find(splits_cases).filter(|_| !layout.has_one_member_per_row())
        {
            layout.columns[text].role = Some(MemberName);
        }
    }
    if !layout.has_one_member_per_row() {
        return;
    }
    let is_plain_value = |column: &LayoutColumn| names_value(column) && column.label.is_none();
    let has_plain_value = guessed.iter().any(|&index| is_plain_value(&layout.columns[index]));
    for &index in &guessed {
        let column = &layout.columns[index];
        let is_bookkeeping = || guessed.len() > 1 && (counts_rows(column) || is_fixed_per_station(layout, column));
        if is_given || has_plain_value && !is_plain_value(column) || is_bookkeeping() {
            layout.columns[index].ignore("not the forecast's value");
        } else {
            layout.columns[index].role = Some(Value);
        }
    }
    // These names do not end in a member's number, so the whole of each is the variable's label.
    let values = layout.with_role(Value);
    for &index in &values {
        let column = &mut layout.columns[index];
        // A NetCDF variable with a declared label has no member's name.
        if column.member.is_empty() {
            continue;
        }
        if !names_value(column) && (values.len() > 1 || find_label(&format!("{}_x", column.member), &[]).is_some()) {
            column.label = Some(column.member.clone());
        }
    }
}

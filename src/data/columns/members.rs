//! Tells members from the other numbers, and sorts them by variable.

use super::name::pieces;
use super::quantity::{find_label, without};
use super::vocabulary::{CONTROL, DAY, LABEL, LATITUDE, LEAD, LONGITUDE, OBSERVATION, PLACE};
use super::{Column, Layout, Name, impostors, long, split_number};
use crate::data::report::ColumnRole::{Member, Observation, Value};
use crate::data::text::listed;
use crate::math::Arrange;
use std::collections::{BTreeMap, BTreeSet, HashMap};

pub(super) const SIDE_VARIABLE: &str = "another quantity, with no ensemble";

pub(super) fn is_about_place(column: &Column) -> bool {
    [PLACE, LATITUDE, LONGITUDE].into_iter().any(|words| column.name.has(words))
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
    let candidates = layout.open(is_candidate);
    let all_are_letters = candidates.iter().all(|&index| layout.columns[index].heading.len() == 1);
    for index in candidates {
        match reason_by_name(layout, &layout.columns[index], all_are_letters) {
            Some(reason) => layout.columns[index].ignore(reason),
            None => layout.columns[index].role = Some(Member),
        }
    }
    ignore_quantiles(layout);
    ignore_side_variables(layout);
    for (index, reason) in impostors::find(layout) {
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

pub(super) fn is_guessed_member(column: &Column) -> bool {
    column.role == Some(Member) && !column.is_set_by_user
}

fn reason_by_name(layout: &Layout, column: &Column, all_are_letters: bool) -> Option<&'static str> {
    let rest = Name::new(&column.member);
    let is_numbered = column.series > 1 && !rest.has_word("unnamed");
    let is_letter = rest.words.concat().len() == 1;
    let varies_like_a_member = || !column.profile.is_whole() && impostors::stations_if_fixed(layout, column).is_none();
    if column.is_numbered() && is_numbered {
        None
    } else if rest.is_of_statistic() {
        Some("a statistic, not a member")
    } else if is_numbered || is_letter && (all_are_letters || varies_like_a_member()) {
        None
    } else if rest.has(PLACE) {
        Some("a height or position")
    } else {
        // A model such as met_no has a label's word in its name, but fractions in its cells.
        (rest.is(LABEL) || rest.has(LABEL) && column.profile.is_whole()).then_some("an index, id or flag")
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
        columns.arrange_by(Ord::cmp);
        let values = |index: usize| layout.columns[index].profile.values.iter();
        let rises = columns.windows(2).all(|pair| {
            pair[1].0 - pair[0].0 > 1 && !values(pair[0].1).zip(values(pair[1].1)).any(|(low, high)| low > high)
        });
        let name = Name::new(&stem);
        let is_percent = name.has_word("p") && columns.iter().all(|(number, _)| number % 5 == 0 || *number > 89);
        let is_named = name.has_word("q") || is_percent || name.is_of_statistic();
        if is_named && rises && columns[0].0 > 1 && columns.len() + 2 <= layout.with_role(Member).len() {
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

/// Columns for different lead times are a lagged ensemble at best, so the user should know that they were pooled.
pub(super) fn warn_of_lead_times(layout: &Layout, warnings: &mut Vec<String>) {
    let lead = |column: &Column| {
        let is_hours = |piece: &&str| piece.strip_suffix('h').is_some_and(|digits| digits.parse::<u16>().is_ok());
        let hours = pieces(&column.member).map(|piece| &column.member[piece]).find(is_hours);
        hours.or((column.name.has(LEAD) || column.name.is(DAY)).then_some(&column.member)).map(String::from)
    };
    let leads: BTreeSet<String> =
        layout.with_role(Member).iter().filter_map(|&index| lead(&layout.columns[index])).collect();
    if leads.len() > 1 {
        warnings.push(format!(
            "{}: the members' names seem to hold several lead times ({}), yet all are read as one ensemble. Leave the \
             others out with --role 'NAMES=ignore'.",
            layout.table.name,
            listed(leads)
        ));
    }
}

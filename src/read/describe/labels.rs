//! Splits the names of members and observations into the label of their variable and the rest.

use crate::data::distinct;
use crate::read::layout::ColumnRole::{Member, Observation, Value};
use crate::read::layout::{Layout, LayoutColumn};
use crate::read::naming::vocabulary::OBSERVATION;
use crate::read::naming::{Name, find_label, northward_partner, pieces, without};
use std::collections::HashSet;

/// Only this many labels are kept, since each is tried on every column.
const MOST_LABELS: usize = 200;
/// Only this many columns of observations are examined, since each costs a pass over all names.
const MOST_OBSERVATIONS: usize = 50;

pub(super) fn assign(layout: &mut Layout) {
    let holds_values = |column: &LayoutColumn| match column.role {
        None => column.could_be_member(),
        Some(role) => matches!(role, Observation | Member | Value),
    };
    let known = known_labels(layout);
    for column in layout.columns.iter_mut().filter(|column| column.label.is_none() && holds_values(column)) {
        let text = column.name.text.rsplit_once(" (").map_or(&*column.name.text, |(text, _)| text);
        // An observation's name does not end in a member's number, so a suffix is added to keep its last digits in the
        // label.
        let padded = if column.is(Observation) { format!("{text}_x") } else { text.to_owned() };
        let label = find_label(text, &known).filter(|label| known.iter().any(|k| k.len() == label.len()));
        if let Some(label) = label.or_else(|| find_label(&padded, &[])) {
            column.label = Some(text[label.clone()].to_owned());
            column.bare_member = without(text, label);
        }
    }
}

/// The labels that the table's structure reveals, whether or not their words are in the vocabulary.
fn known_labels(layout: &Layout) -> Vec<String> {
    let texts = || layout.columns.iter().map(|column| &*column.name.text);
    let before_member = texts().filter_map(|text| Some(text.split_once("_member")?.0));
    let before_member = before_member.filter(|label| find_label(label, &[]) == Some(0..label.len()));
    let labels = of_several_observations(layout).into_iter().chain(before_member.map(String::from));
    distinct(labels.chain(of_components(layout))).into_iter().take(MOST_LABELS).collect()
}

/// The labels that observations share with other columns, such as foo and bar in foo.obs, foo.a, bar.obs, bar.a.
fn of_several_observations(layout: &Layout) -> Vec<String> {
    let observations = layout.with_role(Observation);
    let label = |&index: &usize| {
        let text = &layout.columns[index].name.text;
        let word = pieces(text).find(|piece| Name::new(&text[piece.clone()]).is(OBSERVATION));
        word.map_or(text.clone(), |word| without(text, word))
    };
    let is_shared = |label: &String| {
        let known = std::slice::from_ref(label);
        let bears =
            |column: &LayoutColumn| find_label(&column.name.text, known).is_some_and(|at| at.len() == label.len());
        !label.is_empty() && !layout.unassigned(bears).is_empty()
    };
    observations
        .iter()
        .take(MOST_OBSERVATIONS)
        .filter(|_| observations.len() > 1)
        .map(label)
        .filter(is_shared)
        .collect()
}

/// The labels of the wind's components, such as u and v in u_1, u_2, v_1, v_2.
fn of_components(layout: &Layout) -> Vec<String> {
    let numbered = layout.columns.iter().filter(|column| column.set_size > 1);
    let stems: HashSet<&str> = numbered.filter_map(|column| Some(column.heading.split_once(['_', '.'])?.0)).collect();
    let pair = |stem: &&str| {
        let partner = northward_partner(stem)?;
        Some([stem.to_string(), stems.iter().find(|other| other.eq_ignore_ascii_case(&partner))?.to_string()])
    };
    stems.iter().filter_map(pair).flatten().collect()
}

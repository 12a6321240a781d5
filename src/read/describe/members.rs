//! Tells the columns of members from the other numeric columns, first by name and then by value.

use super::{given, long, non_members, summaries};
use crate::data::distinct;
use crate::read::layout::ColumnRole::{Given, Member, Observation};
use crate::read::layout::{Layout, LayoutColumn};
use crate::read::naming::vocabulary::{CONTROL, DAY, LABEL, LEAD, OLDER_RUN, PLACE, PROBABILITY};
use crate::read::naming::{Name, pieces};
use crate::read::remark::{Answer, Remark};
use crate::read::words::{listed, quoted};
use std::collections::BTreeMap;

pub(super) const SIDE_VARIABLE: &str = "another quantity, with no ensemble";

pub(super) fn assign(layout: &mut Layout) -> Vec<Remark> {
    layout.ignore_unassigned("no name", |column| column.heading.is_empty() || column.heading.starts_with("..."));
    layout.ignore_unassigned("empty", |column| column.profile.is_blank() && column.set_size == 1);
    assign_by_name(layout);
    let mut remarks = Vec::new();
    if !layout.has_one_member_per_row() {
        match layout.has(Given) {
            true => remarks.extend(given::ignore_non_members(layout)),
            false => remarks.extend(summaries::assign(layout)),
        }
        ignore_side_variables(layout);
        remarks.extend(ignore_non_members(layout));
        remarks.extend(warn_of_lead_times(layout));
    }
    long::assign_values(layout);
    layout.ignore_unassigned("text", |_| true);
    remarks
}

fn assign_by_name(layout: &mut Layout) {
    // Older runs are ignored only if other members remain, since an ensemble of nothing but older runs is meant as one.
    if !layout.unassigned(|column| column.could_be_member() && !column.name.has(OLDER_RUN)).is_empty() {
        layout.ignore_unassigned("an older run", |column| column.could_be_member() && column.name.has(OLDER_RUN));
    }
    let candidates = layout.unassigned(LayoutColumn::could_be_member);
    let all_are_letters = candidates.iter().all(|&index| layout.columns[index].heading.len() == 1);
    for index in candidates {
        match reason_by_name(layout, &layout.columns[index], all_are_letters) {
            Some(reason) => layout.columns[index].ignore(reason),
            None => layout.columns[index].role = Some(Member),
        }
    }
}

fn reason_by_name(layout: &Layout, column: &LayoutColumn, all_are_letters: bool) -> Option<&'static str> {
    let rest = Name::new(&column.bare_member);
    let is_numbered = column.set_size > 1 && !rest.has_word("unnamed");
    let is_letter = rest.words.concat().len() == 1;
    let varies_like_a_member =
        || !column.profile.is_whole() && non_members::stations_if_fixed(layout, column).is_none();
    if rest.has(PROBABILITY) {
        Some("a probability, not a member")
    } else if column.is_numbered() && is_numbered {
        None
    } else if rest.is_of_statistic() {
        Some("a statistic, not a member")
    } else if is_numbered || is_letter && (all_are_letters || varies_like_a_member()) {
        None
    } else if rest.has(PLACE) {
        let varies = non_members::stations_if_fixed(layout, column).is_none() && rest.words.len() > 1;
        Some(if varies { "another quantity" } else { "a height or position" })
    } else {
        // A model such as met_no has a word for an index in its name, but fractions in its cells.
        (rest.is(LABEL) || rest.has(LABEL) && column.profile.is_whole()).then_some("an index, id or flag")
    }
}

/// Groups the members by the variable's label in their names.
fn by_variable(layout: &Layout) -> BTreeMap<Option<String>, Vec<usize>> {
    let mut members: BTreeMap<Option<String>, Vec<usize>> = BTreeMap::new();
    for index in layout.with_role(Member) {
        members.entry(layout.columns[index].label.as_ref().map(|label| label.to_lowercase())).or_default().push(index);
    }
    members
}

/// Ignores a lone column of another quantity beside an ensemble, such as humidity, and unlabelled columns beside the
/// ensembles of several variables.
fn ignore_side_variables(layout: &mut Layout) {
    let variables = by_variable(layout);
    let has_ensemble = variables.iter().any(|(label, members)| members.len() > 1 || label.is_none());
    let ensembles = variables.iter().filter(|(label, members)| label.is_some() && members.len() > 1).count();
    let observed = layout.columns.iter().filter(|column| column.is(Observation));
    let observed: Vec<String> = observed.filter_map(|column| Some(column.label.as_ref()?.to_lowercase())).collect();
    let is_given = |member: &usize| layout.columns[*member].is_set_by_user;
    let given: Vec<_> =
        variables.iter().filter(|(_, members)| members.iter().any(is_given)).map(|v| v.0.clone()).collect();
    for (label, members) in variables {
        let is_beside_given = label.is_some() && !given.is_empty() && !given.contains(&label) && ensembles == 1;
        let is_lone = members.len() == 1 && has_ensemble && label.as_ref().is_some_and(|own| !observed.contains(own));
        for index in members {
            match &mut layout.columns[index] {
                column if column.is_set_by_user && is_lone => column.label = None,
                column if column.is_set_by_user => {}
                column if label.is_none() && ensembles > 1 => column.ignore("of none of the variables"),
                column if is_lone && column.name.has(CONTROL) => column.label = None,
                column if is_lone || is_beside_given && column.set_size < 3 && given == [None] => {
                    column.ignore(SIDE_VARIABLE)
                }
                _ => {}
            }
        }
    }
}

/// Ignores the supposed members whose values show that they are none. The members of a known producer's format are not
/// tested.
fn ignore_non_members(layout: &mut Layout) -> Option<Remark> {
    let mut variables = by_variable(layout);
    // A column without a label is a member of the one variable that the others name.
    if let Some(unlabelled) = (variables.len() == 2).then(|| variables.remove(&None)).flatten() {
        variables.values_mut().for_each(|members| members.extend(&unlabelled));
    }
    let mut rejected = Vec::new();
    for mut members in variables.into_values().filter(|_| layout.producer.is_none()) {
        members.retain(|&member| layout.columns[member].summary.is_none());
        for (column, reason) in non_members::find_bookkeeping(layout, &members) {
            layout.columns[column].ignore(reason);
        }
        members.retain(|&member| layout.columns[member].is(Member));
        rejected.extend(non_members::find_by_comparison(layout, &members));
    }
    rejected.iter().for_each(|&(column, reason)| layout.columns[column].ignore(reason));
    let heading = |column: usize| layout.columns[column].heading;
    let reasons = listed(rejected.iter().map(|&(column, reason)| format!("{} ({reason})", quoted(heading(column)))));
    let answer = |&(column, _): &non_members::NonMember| {
        Answer::new(format!("{} is a member", heading(column)), "role", layout.rule(column, Member))
    };
    let remark = Remark::at(layout.name(), format!("judged by their values to be no members: {reasons}."));
    let advice = format!("Take one back as in {}.", layout.flag(rejected.first()?.0, Member));
    Some(remark.offer(advice, rejected.iter().map(answer)))
}

/// Warns if the members' names hold different lead times. Such columns are a lagged ensemble at best, so the user
/// should know that they were pooled.
fn warn_of_lead_times(layout: &Layout) -> Option<Remark> {
    let lead = |column: &LayoutColumn| {
        let name = &column.bare_member;
        let is_span = |piece: &&str| {
            let in_days = piece.strip_prefix("day").or(piece.strip_prefix('d')).filter(|_| piece.len() < name.len());
            piece.strip_suffix('h').or(in_days).is_some_and(|digits| digits.parse::<u16>().is_ok())
        };
        let span = pieces(name).map(|piece| &name[piece]).find(is_span);
        span.or((column.name.has(LEAD) || column.name.is(DAY)).then_some(name)).map(String::from)
    };
    let leads = distinct(layout.columns.iter().filter(|column| column.is(Member)).filter_map(lead));
    let text = format!(
        "the members' names seem to hold several lead times ({}), yet all are read as one ensemble. Leave the others \
         out with --role 'NAMES=ignore'.",
        listed(&leads)
    );
    (leads.len() > 1).then(|| Remark::at(layout.name(), text).warning())
}

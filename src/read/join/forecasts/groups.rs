//! Sorts members into exchangeable groups.

use crate::data::Group;
use crate::read::layout::{select, split_entry};
use crate::read::naming::{numbers, split_number};
use crate::read::remark::{ReadResult, Refusal};
use crate::read::words::{listed, quoted};
use std::collections::BTreeMap;

const SEPARATORS: [char; 4] = ['_', '.', '-', ' '];

/// Forms the groups. Members whose names differ only in their number share one, unless an entry of the option `group`
/// says otherwise.
pub(crate) fn form(names: &[String], entries: &[String]) -> ReadResult<Vec<Group>> {
    let mut keys = stems(names);
    let mut is_named = vec![false; names.len()];
    for entry in entries {
        let (selector, group) = split_entry("--group", entry, "p*=perturbed")?;
        let members = select(selector, names);
        if members.is_empty() {
            return Err(Refusal::new(format!("--group: none of {} matches {}.", listed(names), quoted(selector))));
        }
        for member in members {
            keys[member] = (!group.is_empty()).then(|| group.to_owned());
            is_named[member] = !group.is_empty();
        }
    }
    // Groups are matched by the name that the user sees, so that a member can be moved into a guessed group.
    let shown = |key: &String| match key.trim_end_matches(SEPARATORS) {
        "" => "members".to_owned(),
        stem => stem.to_owned(),
    };
    let mut groups: Vec<(Option<String>, Group)> = Vec::new();
    for (member, key) in keys.iter().enumerate() {
        let name = key.as_ref().map_or(names[member].clone(), shown);
        let key = key.as_ref().map(|_| name.to_lowercase());
        let is_joined = |(other, group): &&mut (Option<String>, Group)| {
            let is_asked_for = is_named[member] || is_named[group.members[0]];
            key.is_some() && *other == key || is_asked_for && group.name == name
        };
        match groups.iter_mut().find(is_joined) {
            Some((_, group)) => group.members.push(member),
            None => groups.push((key, Group { name, members: vec![member] })),
        }
    }
    let mut groups: Vec<Group> = groups.into_iter().map(|(_, group)| group).collect();
    for group in groups.iter_mut().filter(|group| group.members.len() == 1 && !is_named[group.members[0]]) {
        group.name.clone_from(&names[group.members[0]]);
    }
    // Beside a member fc, the group of fc1 and fc2 needs another name.
    let lone: Vec<String> =
        groups.iter().filter(|group| group.members.len() == 1).map(|group| group.name.clone()).collect();
    groups
        .iter_mut()
        .filter(|group| group.members.len() > 1 && lone.contains(&group.name))
        .for_each(|group| group.name.push('*'));
    Ok(groups)
}

/// Each member's name without its number. The number may stand before a unit or a variable, as in flow_1 (kcfs), if it
/// counts up from one member to the next.
fn stems(names: &[String]) -> Vec<Option<String>> {
    let mut stems: Vec<Option<String>> = names.iter().map(|name| split_number(name).map(|(stem, _)| stem)).collect();
    let is_alone =
        |member: usize| stems[member].is_none() || stems.iter().filter(|own| **own == stems[member]).count() == 1;
    let mut sets: BTreeMap<String, Vec<(u64, usize)>> = BTreeMap::new();
    for (member, name) in names.iter().enumerate().filter(|(member, _)| is_alone(*member)) {
        // A number that runs into a letter is a quantity, as in 2m and 24h.
        for digits in numbers(name).into_iter().filter(|digits| !name[digits.end..].starts_with(char::is_alphabetic)) {
            let Ok(number) = name[digits.clone()].parse() else { continue };
            let stem = format!("{}{}", name[..digits.start].trim_end_matches(SEPARATORS), &name[digits.end..]);
            sets.entry(stem).or_default().push((number, member));
        }
    }
    for (stem, mut set) in sets {
        set.sort_unstable();
        if set.windows(2).any(|pair| pair[1].0 - pair[0].0 == 1) {
            set.iter().for_each(|&(_, member)| stems[member] = Some(stem.trim_start_matches(SEPARATORS).to_owned()));
        }
    }
    stems
}

//! Recognises batches in which each file holds one member, and names the members after the files.

use super::file_names::{Agreement, neighbours, value_columns};
use super::kind;
use crate::data::distinct;
use crate::read::layout::ColumnRole::{self, Ignore, Member, MemberName, Observation, Station, Value};
use crate::read::layout::{FileMember, FileMembers, Layout, Part};
use crate::read::naming::vocabulary::{
    CONTROL, DAY, HEIGHT, LATITUDE, LEAD, LONGITUDE, MODEL, MONTH, OBSERVATION, STATION,
};
use crate::read::naming::{
    Name, distinguishing_parts, member_in_name, numbers, pieces, run_in_name, split_number, without_dates,
};
use crate::read::remark::{Answer, ReadResult, Refusal, Remark};
use crate::read::words::files;
use std::collections::HashMap;

/// What each file holds, if the files are the members of one ensemble. `others` are the trials of the other batches.
pub(super) fn find<'a: 'b, 'b>(
    trial: &Layout<'a>,
    others: impl Iterator<Item = &'b Layout<'a>> + Clone,
) -> Option<FileMembers<'a>> {
    let parts = &trial.batch.parts;
    if parts.len() < 2 || trial.has(MemberName) {
        return None;
    }
    let paths: Vec<String> = parts.iter().map(|part| without_dates(&part.table.name)).collect();
    let by_table = |members: Vec<FileMember>| parts.iter().map(|part| &*part.table.name).zip(members).collect();
    let by_word = named_by_word(&paths);
    if trial.has(Value) {
        let by_any_name = || beside_observations(&paths, |forecasts| Some(named_by_difference(forecasts)));
        let by_station = || beside_observations(&paths, named_by_station_and_number);
        return Some(by_table(
            by_word.or_else(by_station).or_else(by_any_name).unwrap_or_else(|| named_by_difference(&paths)),
        ));
    }
    let of_one_place =
        || beside_observations(&paths, named_by_number_or_model).filter(|_| is_only_place(trial, others.clone()));
    let of_stations = || beside_observations(&paths, named_by_station_and_number);
    let by_guess = || of_one_place().or_else(of_stations).filter(|_| is_only_forecast(trial, others.clone()));
    let members = by_word.or_else(by_guess)?;
    (differ_as_members(trial, &members) && !kind::holds_ensemble(trial)).then(|| by_table(members))
}

/// The file's own name, without its folders and its ending.
fn stem(path: &str) -> &str {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

fn names_observations(path: &str) -> bool {
    let name = Name::new(stem(path));
    name.has(OBSERVATION) || name.is(STATION) || name.has_word("gauge")
}

fn holding(role: Option<ColumnRole>, name: &str, path: &str) -> FileMember {
    FileMember { name: name.replace('=', "_"), role, rest_of_path: path.replace(name, ""), is_in_doubt: false }
}

/// Names the members of files such as member_01.csv and gep07.nc.
fn named_by_word(paths: &[String]) -> Option<Vec<FileMember>> {
    let numbered = distinct(paths.iter().filter_map(|path| member_in_name(path)));
    let member = |path: &String| match member_in_name(path) {
        Some(name) => holding(Some(Member), name, path),
        None => unnumbered(path),
    };
    (numbered.len() >= 2).then(|| paths.iter().map(member).collect())
}

/// What a file without a number holds, beside those of numbered members.
fn unnumbered(path: &str) -> FileMember {
    let name = stem(path);
    if let Some(control) = pieces(name).map(|piece| &name[piece]).find(|word| Name::new(word).is(CONTROL)) {
        return holding(Some(Member), control, path);
    }
    let role =
        if names_observations(path) { Some(Observation) } else { Name::new(name).is_of_statistic().then_some(Ignore) };
    holding(role, name, path)
}

/// Names each member by what differs in the paths.
fn named_by_difference(paths: &[String]) -> Vec<FileMember> {
    let member = |(part, path): (String, &String)| {
        let mut member = holding(Some(Member), &part, path);
        member.rest_of_path.clear();
        if part.bytes().all(|byte| byte.is_ascii_digit()) {
            member.name = format!("member{part}");
        }
        member
    };
    distinguishing_parts(paths).into_iter().zip(paths).map(member).collect()
}

/// Names the members of files that count up, such as fc_1.csv and fc_2.csv, or that bear the names of models.
fn named_by_number_or_model(forecasts: &[String]) -> Option<Vec<FileMember>> {
    let members = named_by_difference(forecasts);
    let is_model = |member: &FileMember| [MODEL, CONTROL].into_iter().any(|words| Name::new(&member.name).has(words));
    let are_models = members.iter().all(is_model);
    let numbered: Vec<&FileMember> = members.iter().filter(|member| !Name::new(&member.name).is(CONTROL)).collect();
    let counts_other_things = forecasts.iter().zip(&members).any(|(path, member)| counts_places_or_times(path, member));
    let are_counted = count_up(&numbered) && !counts_other_things;
    if distinct(members.iter().map(|member| &member.name)).len() < 2 || !are_models && !are_counted {
        return None;
    }
    Some(members.into_iter().map(|member| FileMember { is_in_doubt: !are_models, ..member }).collect())
}

/// Names the members of files such as oslo_1.csv, oslo_2.csv, bergen_1.csv and bergen_2.csv, whose last numbers count
/// up alike under each of several names.
fn named_by_station_and_number(forecasts: &[String]) -> Option<Vec<FileMember>> {
    let member = |path: &String| {
        let digits = numbers(path).pop().filter(|digits| stem(path).ends_with(&path[digits.clone()]))?;
        let (name, rest_of_path) = (format!("member{}", &path[digits.clone()]), path[..digits.start].to_owned());
        let member = FileMember { name, role: Some(Member), rest_of_path, is_in_doubt: true };
        (!counts_places_or_times(path, &member)).then_some(member)
    };
    let members = forecasts.iter().map(member).collect::<Option<Vec<_>>>()?;
    let names = distinct(members.iter().map(|member| &member.name)).len();
    let stations = distinct(members.iter().map(|member| &member.rest_of_path)).len();
    let pairs = distinct(members.iter().map(|member| (&member.rest_of_path, &member.name))).len();
    let is_complete = names >= 2 && stations >= 2 && pairs == names * stations;
    (is_complete && count_up(&Vec::from_iter(&members))).then_some(members)
}

/// Sets aside the files that are named as observations, and lets `name_members` name the others.
fn beside_observations(
    paths: &[String],
    name_members: impl Fn(&[String]) -> Option<Vec<FileMember>>,
) -> Option<Vec<FileMember>> {
    let forecasts: Vec<String> = paths.iter().filter(|path| !names_observations(path)).cloned().collect();
    if forecasts.len() < 2 {
        return None;
    }
    let mut members = name_members(&forecasts)?.into_iter();
    paths.iter().map(|path| if names_observations(path) { Some(unnumbered(path)) } else { members.next() }).collect()
}

/// Whether the word before the file's number says that it is a station, a lead time or a part of the calendar.
fn counts_places_or_times(path: &str, member: &FileMember) -> bool {
    let own = split_number(&member.name).map(|(_, number)| number);
    let Some(digits) = numbers(path).into_iter().rfind(|digits| path[digits.clone()].parse().ok() == own) else {
        return false;
    };
    let word = Name::new(&path[..digits.start]).words.pop().unwrap_or_default();
    [STATION, LEAD, DAY, MONTH].into_iter().any(|words| words.contains(&word)) || word == "hour"
}

/// Whether the names differ only in a number, which counts up from 0 or 1.
fn count_up(members: &[&FileMember]) -> bool {
    let Some(split) = members.iter().map(|member| split_number(&member.name)).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let numbers = distinct(split.iter().map(|(_, number)| *number));
    let first = numbers.first().copied().unwrap_or(0);
    distinct(split.iter().map(|(stem, _)| stem)).len() == 1
        && first <= 1
        && numbers.iter().copied().eq(first..first + numbers.len() as u64)
}

/// Whether the files can only be forecasts: there are observations, and nothing else speaks of forecasts.
fn is_only_forecast<'a: 'b, 'b>(trial: &Layout<'a>, mut others: impl Iterator<Item = &'b Layout<'a>> + Clone) -> bool {
    let has_observations = trial.has(Observation)
        || others.clone().next().is_some()
        || trial.batch.parts.iter().any(|part| names_observations(&part.table.name));
    has_observations
        && has_one_column_per_variable(trial)
        && start_together(trial)
        && !others.any(kind::suggests_forecasts)
}

/// Whether nothing suggests that the files are for different stations.
fn is_only_place<'a: 'b, 'b>(trial: &Layout<'a>, mut others: impl Iterator<Item = &'b Layout<'a>>) -> bool {
    let has_stations = |other: &Layout| match other.first_with(Station) {
        Some(station) => other.columns[station].profile.distinct() > 1,
        None => {
            let values = [value_columns(other), other.with_role(Observation)].concat();
            Agreement::of(neighbours(other), &other.keys(), &values).mostly_differ()
        }
    };
    is_one_place(trial) && (trial.has(Station) || !others.any(has_stations))
}

fn has_one_column_per_variable(trial: &Layout) -> bool {
    let labels = trial.columns.iter().filter(|column| column.is(Member)).map(|column| &column.label);
    distinct(labels.clone()).len() == labels.count()
}

/// Whether the files of one run start with the same case. Numbered files that start later and later are runs.
fn start_together(trial: &Layout) -> bool {
    let keys = trial.keys();
    let mut starts = HashMap::new();
    trial.batch.parts.iter().filter(|part| !names_observations(&part.table.name)).all(|part| {
        let start = part.table.sample.first().map(|row| row.pick(&keys));
        let run = run_in_name(&part.table.name).map(|run| run.minutes);
        *starts.entry(run).or_insert(start.clone()) == start
    })
}

/// Whether all files start at the same place, as far as their preambles and columns tell.
fn is_one_place(layout: &Layout) -> bool {
    let position = layout.find(|column| [LATITUDE, LONGITUDE, HEIGHT].into_iter().any(|words| column.name.is(words)));
    let place = |part: &Part| {
        let site = part.preamble.site("").map(|site| (site.id.clone(), site.name.clone(), site.position.coordinates));
        (site, part.table.sample.first().map(|row| row.pick(&position).join(" ")))
    };
    let first = place(layout.batch.first());
    layout.batch.parts.iter().all(|part| place(part) == first)
}

/// Whether files of different members give other forecasts for the same cases, and the same observations if any.
fn differ_as_members(trial: &Layout, members: &[FileMember]) -> bool {
    let mut files = trial.batch.parts.iter().zip(members).filter(|(_, member)| member.role == Some(Member));
    let Some((first, own)) = files.next() else { return false };
    let run = |part: &Part| run_in_name(&part.table.name);
    let is_fellow = |(part, other): &(&Part, &FileMember)| {
        other.name != own.name && other.rest_of_path == own.rest_of_path && run(part) == run(first)
    };
    // The paths of one run's members may differ in more than the member, so any other member is the second choice.
    let mut fellows: Vec<&Part> = files.clone().filter(is_fellow).map(|(part, _)| part).collect();
    if fellows.is_empty() {
        fellows = files.filter(|(_, other)| other.name != own.name).map(|(part, _)| part).collect();
    }
    let compare =
        |columns: &[usize]| Agreement::of(fellows.iter().map(|&other| [first, other]), &trial.keys(), columns);
    compare(&value_columns(trial)).differing > 0 && !compare(&trial.with_role(Observation)).mostly_differ()
}

/// Names the files that have the members' columns, but are read as observations.
pub(super) fn note_observations(layout: &Layout) -> Option<Remark> {
    let is_observed = |file: &&str| layout.file_members.get(file).is_some_and(|own| own.role == Some(Observation));
    let observed: Vec<&str> = layout.batch.parts.iter().map(|part| &*part.table.name).filter(is_observed).collect();
    let text = "it has the columns of the members' files, and is taken as the observations for its name.";
    (!observed.is_empty()).then(|| Remark::at(&files(observed), text))
}

/// Warns if files are taken as members only because their names count up.
pub(super) fn warn_of_guess(layout: &Layout) -> Option<Remark> {
    let value = layout.first_with(Value).filter(|&value| !layout.columns[value].is_set_by_user)?;
    let text = "the files are numbered and differ for the same dates, so each is taken as one member. If they are \
        stations or lead times, give them a column that says so.";
    let advice = format!("If they are members, {} confirms it.", layout.flag(value, Value));
    let answer = Answer::new("They are members", "role", layout.rule(value, Value));
    let is_in_doubt = layout.file_members.values().any(|member| member.is_in_doubt);
    is_in_doubt.then(|| Remark::at(layout.name(), text).offer(advice, [answer]).warning())
}

/// Asks about a file that lies among those of the members, has their columns, and is named like none of them.
pub(super) fn check_all_named(layout: &Layout) -> ReadResult {
    let is_unclear =
        |file: &&String| layout.file_members.get(file.as_str()).is_some_and(|member| member.role.is_none());
    let unclear = layout.batch.parts.iter().map(|part| &part.table.name).find(is_unclear);
    let (Some(file), Some(value)) = (unclear, layout.first_with(Value)) else { return Ok(()) };
    let selector = format!("{file}:{}", layout.address(value));
    let answer = |label: &str, role: ColumnRole| Answer::new(label, "role", format!("{selector}={}", role.name()));
    let advice = format!(
        "Set {} or {}, or leave the file out.",
        layout.flag_for(&selector, Observation),
        layout.flag_for(&selector, Member)
    );
    let text = "it has the columns of the members' files, but no member's number in its name. What does it hold?";
    Err(Refusal::at(file, text).offer(advice, [answer("Observations", Observation), answer("A member", Member)]))
}

//! Decides what each dimension of a NetCDF file runs along, and which time is the issue time.

use super::parts::Part;
use super::survey::Survey;
use crate::read::format::netcdf::{Array, Kind};
use crate::read::layout::ColumnRole;
use crate::read::naming::Name;
use crate::read::remark::{Answer, ReadResult, Refusal, Remark};
use crate::read::words::quoted;

pub(super) fn settle(survey: &mut Survey) -> ReadResult {
    for dimension in 0..survey.axes.len() {
        survey.axes[dimension] = survey.axes[dimension].or_else(|| by_evidence(survey, dimension));
    }
    set_aside_constants(survey);
    let outcome = guess_the_rest(survey);
    label_dimensions(survey);
    for (index, time) in survey.arrays(|part| part == Part::Time).collect::<Vec<_>>() {
        survey.parts[index] = meaning_of_time(survey, time);
    }
    outcome
}

/// An answer that sets a role. It names no file, so that it applies to all similar files.
fn answer(label: &str, name: &str, role: ColumnRole) -> Answer {
    Answer::new(label, "role", format!("{name}={}", role.name()))
}

fn own_name(survey: &Survey, dimension: usize) -> Name {
    Name::new(survey.file.dimensions[dimension].name.rsplit('/').next().unwrap_or_default())
}

/// The purpose of a dimension according to its coordinate, its name, or the other keys along it.
fn by_evidence(survey: &Survey, dimension: usize) -> Option<Part> {
    let by_coordinate = survey.coordinate(dimension).map(|array| survey.parts[array]).and_then(|part| match part {
        Part::Height => Some(Part::Level),
        Part::Values | Part::Unused(_) => None,
        part => Some(part),
    });
    let along = |most: usize, test: fn(Part) -> bool| {
        let runs_along = |key: &Array| key.dimensions.contains(&dimension) && survey.spanned(key).len() <= most;
        survey.arrays(test).find(|(_, key)| runs_along(key)).map(|(index, _)| survey.parts[index])
    };
    let is_member = |part| part == Part::Member;
    let by_keys = || along(1, Part::makes_rows).or(along(1, is_member)).or(along(usize::MAX, Part::makes_rows));
    let part = by_coordinate.or(Part::of_dimension(&own_name(survey, dimension))).or_else(by_keys)?;
    // The dimension of a plain table's rows may be called "sample" or "number" too. If all times run along it, it holds
    // no members.
    let mut times = survey.arrays(Part::is_time).peekable();
    let is_of_records = times.peek().is_some() && times.all(|(_, time)| time.dimensions.contains(&dimension));
    Some(if part == Part::Member && is_of_records { Part::Time } else { part })
}

/// Marks as unused the arrays that cannot be forecasts or observations, such as a land mask, or the empty array that
/// describes a projection.
fn set_aside_constants(survey: &mut Survey) {
    let times = survey.arrays(|part| part.is_time() || part == Part::Lead);
    let of_time: Vec<usize> = times.flat_map(|(_, time)| survey.spanned(time)).collect();
    for (index, array) in survey.arrays(|part| part == Part::Values).collect::<Vec<_>>() {
        let varies = of_time.is_empty() || array.dimensions.iter().any(|dimension| of_time.contains(dimension));
        if survey.file.size(&array.dimensions) == 0 {
            survey.parts[index] = Part::Unused("empty");
        } else if array.dimensions.iter().any(|&dimension| survey.axes[dimension] == Some(Part::Threshold)) {
            survey.parts[index] = Part::Unused("a probability, not a member");
        } else if survey.given[index].is_none() && (!varies || array.dimensions.is_empty()) {
            survey.parts[index] = Part::Unused("the same at all times");
        }
    }
}

/// Guesses that a dimension which nothing explains is what the values still lack: their members or their stations.
fn guess_the_rest(survey: &mut Survey) -> ReadResult {
    let mut values: Vec<&Array> = survey.arrays(|part| part == Part::Values).map(|(_, array)| array).collect();
    // Observations have stations but no members, so the arrays with fewer dimensions are examined first.
    values.sort_by_key(|array| survey.spanned(array).len());
    let most_dimensions = values.last().map_or(0, |array| survey.spanned(array).len());
    for array in values {
        for dimension in survey.spanned(array) {
            if survey.axes[dimension].is_none() {
                let part = guess(survey, array, dimension, survey.spanned(array).len() < most_dimensions)?;
                survey.axes[dimension] = Some(part);
                survey.remarks.push(explain(survey, dimension, part));
            }
        }
    }
    Ok(())
}

fn guess(survey: &Survey, array: &Array, dimension: usize, is_lesser: bool) -> ReadResult<Part> {
    let axes = || survey.spanned(array).into_iter().map(|own| survey.axes[own]);
    let has_members = axes().any(|part| part == Some(Part::Member));
    let has_stations = axes().any(|part| part.is_some_and(Part::is_place));
    let has_names = survey.coordinate(dimension).is_some_and(|own| survey.file.arrays[own].kind == Kind::Text);
    let name = own_name(survey, dimension);
    if name.is_of_time() || name.is_of_lead() {
        return Err(Refusal::at(&survey.file.name, format!("the dimension {} has no values.", quoted(&name.text))));
    }
    match (has_members, has_stations, axes().filter(Option::is_none).count()) {
        (true, true, _) => Ok(Part::Level),
        (true, false, 1) => Ok(Part::Station),
        (false, true, 1) => Ok(Part::Member),
        (false, false, 1) if has_names || is_lesser => Ok(Part::Station),
        _ => Err(offer_roles(survey, dimension, "may be the members, the stations or the lead times. Which is it?")),
    }
}

fn explain(survey: &Survey, dimension: usize, part: Part) -> Remark {
    let taken = match part {
        Part::Member => "is taken as the members.",
        Part::Station => "is taken as the stations.",
        _ => "is taken to tell variables apart.",
    };
    offer_roles(survey, dimension, taken)
}

fn offer_roles(survey: &Survey, dimension: usize, finding: &str) -> Remark {
    let name = &survey.file.dimensions[dimension].name;
    let roles =
        [("Members", ColumnRole::MemberName), ("Stations", ColumnRole::Station), ("Lead times", ColumnRole::Lead)];
    Remark::at(&survey.file.name, format!("the dimension {} {finding}", quoted(name))).offer(
        format!("Set its role as in --role '{name}=member', with member, station or lead."),
        roles.map(|(label, role)| answer(label, name, role)),
    )
}

/// Gives a coordinate whose own attributes say nothing the purpose of its dimension.
fn label_dimensions(survey: &mut Survey) {
    for (dimension, axis) in survey.axes.clone().into_iter().enumerate() {
        let is_silent =
            |&array: &usize| matches!(survey.parts[array], Part::Unused(_)) && survey.given[array].is_none();
        let Some(array) = survey.coordinate(dimension).filter(is_silent) else { continue };
        match axis {
            Some(part) if part.is_place() => survey.parts[array] = Part::Station,
            Some(part @ (Part::Member | Part::Level)) => survey.parts[array] = part,
            _ => {}
        }
    }
}

/// Decides whether a time is the issue time or the valid time. Where runs and lead times each have a dimension, `time`
/// is the issue time, whatever its standard name says.
fn meaning_of_time(survey: &mut Survey, time: &Array) -> Part {
    let values = || survey.arrays(|part| part == Part::Values).map(|(_, array)| array);
    let is_timed = |array: &&Array| survey.spanned(time).iter().all(|own| array.dimensions.contains(own));
    let beside = |part: Part| values().filter(is_timed).find_map(|array| survey.keys(part, array).first().copied());
    let (lead, is_said_to_be_valid) = (beside(Part::Lead), time.standard_name() == Some("time"));
    let is_apart = |key: &Array| survey.spanned(key).iter().any(|own| !time.dimensions.contains(own));
    let valid = beside(Part::ValidTime);
    let lead = match lead {
        _ if beside(Part::IssueTime).is_some() => return Part::ValidTime,
        _ if valid.is_some_and(|valid| is_apart(valid) || !is_said_to_be_valid) => return Part::IssueTime,
        Some(lead) if is_apart(lead) || !is_said_to_be_valid => lead,
        _ => return Part::ValidTime,
    };
    if survey.is_verif() || (time.own_name(), lead.own_name()) == ("time", "step") {
        return Part::IssueTime;
    }
    let (part, own, other, role) = match is_apart(lead) {
        true => (Part::IssueTime, "issue", "valid", ColumnRole::Date),
        false => (Part::ValidTime, "valid", "issue", ColumnRole::IssueDate),
    };
    let correction = answer(&format!("It is the {other} date"), &time.name, role);
    let advice = format!("If it is not, set --role '{}={}'.", time.name, role.name());
    survey.remarks.push(survey.fault(time, &format!("is taken as the {own} date.")).offer(advice, [correction]));
    part
}

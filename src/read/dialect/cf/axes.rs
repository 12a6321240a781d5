//! Decides what each dimension of a NetCDF file runs along, and which time is the issue time.

use super::purpose::Purpose;
use super::structure::FileStructure;
use crate::math::CompactSort;
use crate::read::format::arrays::{Array, Kind};
use crate::read::layout::ColumnRole;
use crate::read::naming::Name;
use crate::read::remark::{Answer, ReadResult, Refusal, Remark};
use crate::read::words::quoted;

pub(super) fn settle(structure: &mut FileStructure) -> ReadResult {
    for dimension in 0..structure.axes.len() {
        structure.axes[dimension] = structure.axes[dimension].or_else(|| by_evidence(structure, dimension));
    }
    set_aside_constants(structure);
    explain_versions(structure);
    let outcome = guess_the_rest(structure);
    label_dimensions(structure);
    for (index, time) in structure.arrays(|purpose| purpose == Purpose::Time).collect::<Vec<_>>() {
        structure.purposes[index] = meaning_of_time(structure, time);
    }
    outcome
}

/// An answer that sets a role. It names no file, so that it applies to all similar files.
fn answer(label: &str, name: &str, role: ColumnRole) -> Answer {
    Answer::new(label, "role", format!("{name}={}", role.name()))
}

fn own_name(structure: &FileStructure, dimension: usize) -> Name {
    Name::new(structure.file.dimensions[dimension].name.rsplit('/').next().unwrap_or_default())
}

/// The purpose of a dimension according to its coordinate, its name, or the other keys along it.
fn by_evidence(structure: &FileStructure, dimension: usize) -> Option<Purpose> {
    let by_coordinate =
        structure.coordinate(dimension).map(|array| structure.purposes[array]).and_then(|purpose| match purpose {
            Purpose::Height => Some(Purpose::Level),
            Purpose::Values | Purpose::Unused(_) => None,
            purpose => Some(purpose),
        });
    let along = |most: usize, test: fn(Purpose) -> bool| {
        let runs_along = |key: &Array| key.dimensions.contains(&dimension) && structure.spanned(key).len() <= most;
        structure.arrays(test).find(|(_, key)| runs_along(key)).map(|(index, _)| structure.purposes[index])
    };
    let is_member = |purpose| purpose == Purpose::Member;
    let by_keys = || along(1, Purpose::makes_rows).or(along(1, is_member)).or(along(usize::MAX, Purpose::makes_rows));
    let purpose = by_coordinate.or(Purpose::of_dimension(&own_name(structure, dimension))).or_else(by_keys)?;
    // The dimension of a plain table's rows may be called "sample" or "number" too. If all times run along it, it holds
    // no members.
    let mut times = structure.arrays(Purpose::is_time).peekable();
    let is_of_records = times.peek().is_some() && times.all(|(_, time)| time.dimensions.contains(&dimension));
    Some(if purpose == Purpose::Member && is_of_records { Purpose::Time } else { purpose })
}

/// Marks as unused the arrays that cannot be forecasts or observations, such as a land mask, or the empty array that
/// describes a projection.
fn set_aside_constants(structure: &mut FileStructure) {
    let times = structure.arrays(|purpose| purpose.is_time() || purpose == Purpose::Lead);
    let of_time: Vec<usize> = times.flat_map(|(_, time)| structure.spanned(time)).collect();
    for (index, array) in structure.arrays(|purpose| purpose == Purpose::Values).collect::<Vec<_>>() {
        let varies = of_time.is_empty() || array.dimensions.iter().any(|dimension| of_time.contains(dimension));
        if structure.file.size(&array.dimensions) == 0 {
            structure.purposes[index] = Purpose::Unused("empty");
        } else if array.dimensions.iter().any(|&dimension| structure.axes[dimension] == Some(Purpose::Threshold)) {
            structure.purposes[index] = Purpose::Unused("a probability, not a member");
        } else if structure.given[index].is_none() && (!varies || array.dimensions.is_empty()) {
            structure.purposes[index] = Purpose::Unused("the same at all times");
        }
    }
}

/// Guesses that a dimension which nothing explains is what the values still lack: their members or their stations.
fn guess_the_rest(structure: &mut FileStructure) -> ReadResult {
    let mut values: Vec<&Array> =
        structure.arrays(|purpose| purpose == Purpose::Values).map(|(_, array)| array).collect();
    // Observations have stations but no members, so the arrays with fewer dimensions are examined first.
    values.compact_sort_by_key(|array| structure.spanned(array).len());
    let most_dimensions = values.last().map_or(0, |array| structure.spanned(array).len());
    for array in values {
        for dimension in structure.spanned(array) {
            if structure.axes[dimension].is_none() {
                let purpose = guess(structure, array, dimension, structure.spanned(array).len() < most_dimensions)?;
                structure.axes[dimension] = Some(purpose);
                structure.remarks.push(explain(structure, dimension, purpose));
            }
        }
    }
    Ok(())
}

fn guess(structure: &FileStructure, array: &Array, dimension: usize, is_lesser: bool) -> ReadResult<Purpose> {
    let axes = || structure.spanned(array).into_iter().map(|own| structure.axes[own]);
    let has_members = axes().any(|purpose| purpose == Some(Purpose::Member));
    let has_stations = axes().any(|purpose| purpose.is_some_and(Purpose::is_place));
    let has_names = structure.coordinate(dimension).is_some_and(|own| structure.file.arrays[own].kind == Kind::Text);
    let name = own_name(structure, dimension);
    if name.is_of_time() || name.is_of_lead() {
        return Err(Refusal::at(&structure.file.name, format!("the dimension {} has no values.", quoted(&name.text))));
    }
    match (has_members, has_stations, axes().filter(Option::is_none).count()) {
        (true, true, _) => Ok(Purpose::Level),
        (true, false, 1) => Ok(Purpose::Station),
        (false, true, 1) => Ok(Purpose::Member),
        (false, false, 1) if has_names || is_lesser => Ok(Purpose::Station),
        _ => Err(offer_roles(structure, dimension, "may be the members, the stations or the lead times. Which is it?")),
    }
}

fn explain(structure: &FileStructure, dimension: usize, purpose: Purpose) -> Remark {
    let taken = match purpose {
        Purpose::Member => "is taken as the members.",
        Purpose::Station => "is taken as the stations.",
        _ => "is taken to tell variables apart.",
    };
    offer_roles(structure, dimension, taken)
}

fn explain_versions(structure: &mut FileStructure) {
    for (index, dimension) in structure.file.dimensions.iter().enumerate() {
        if structure.axes[index] == Some(Purpose::Version) && dimension.length > 1 {
            let name = &dimension.name;
            let text = format!("along {}, the first version that has a value is read.", quoted(name));
            let advice = format!("To keep the versions apart, set --role '{name}=variable-name'.");
            let apart = answer("Keep them apart", name, ColumnRole::VariableName);
            structure.remarks.push(Remark::at(&structure.file.name, text).offer(advice, [apart]));
        }
    }
}

fn offer_roles(structure: &FileStructure, dimension: usize, finding: &str) -> Remark {
    let name = &structure.file.dimensions[dimension].name;
    let roles =
        [("Members", ColumnRole::MemberName), ("Stations", ColumnRole::Station), ("Lead times", ColumnRole::Lead)];
    Remark::at(&structure.file.name, format!("the dimension {} {finding}", quoted(name))).offer(
        format!("Set its role as in --role '{name}=member', with member, station or lead."),
        roles.map(|(label, role)| answer(label, name, role)),
    )
}

/// Gives a coordinate whose own attributes say nothing the purpose of its dimension.
fn label_dimensions(structure: &mut FileStructure) {
    for (dimension, axis) in structure.axes.clone().into_iter().enumerate() {
        let is_silent = |&array: &usize| {
            matches!(structure.purposes[array], Purpose::Unused(_)) && structure.given[array].is_none()
        };
        let Some(array) = structure.coordinate(dimension).filter(is_silent) else { continue };
        match axis {
            Some(purpose) if purpose.is_place() => structure.purposes[array] = Purpose::Station,
            Some(purpose @ (Purpose::Member | Purpose::Level)) => structure.purposes[array] = purpose,
            _ => {}
        }
    }
}

/// Decides whether a time is the issue time or the valid time. Where runs and lead times each have a dimension, `time`
/// is the issue time, whatever its standard name says.
fn meaning_of_time(structure: &mut FileStructure, time: &Array) -> Purpose {
    let values = || structure.arrays(|purpose| purpose == Purpose::Values).map(|(_, array)| array);
    let is_timed = |array: &&Array| structure.spanned(time).iter().all(|own| array.dimensions.contains(own));
    let beside =
        |purpose: Purpose| values().filter(is_timed).find_map(|array| structure.keys(purpose, array).first().copied());
    let (lead, is_said_to_be_valid) = (beside(Purpose::Lead), time.standard_name() == Some("time"));
    let is_apart = |key: &Array| structure.spanned(key).iter().any(|own| !time.dimensions.contains(own));
    let valid = beside(Purpose::ValidTime);
    let lead = match lead {
        _ if beside(Purpose::IssueTime).is_some() => return Purpose::ValidTime,
        _ if valid.is_some_and(|valid| is_apart(valid) || !is_said_to_be_valid) => return Purpose::IssueTime,
        Some(lead) if is_apart(lead) || !is_said_to_be_valid => lead,
        _ => return Purpose::ValidTime,
    };
    if structure.is_verif() || (time.own_name(), lead.own_name()) == ("time", "step") {
        return Purpose::IssueTime;
    }
    let (purpose, own, other, role) = match is_apart(lead) {
        true => (Purpose::IssueTime, "issue", "valid", ColumnRole::Date),
        false => (Purpose::ValidTime, "valid", "issue", ColumnRole::IssueDate),
    };
    let correction = answer(&format!("It is the {other} date"), &time.name, role);
    let advice = format!("If it is not, set --role '{}={}'.", time.name, role.name());
    structure.remarks.push(structure.fault(time, &format!("is taken as the {own} date.")).offer(advice, [correction]));
    purpose
}

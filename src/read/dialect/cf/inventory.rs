//! Lists the dimensions and variables of a NetCDF file with their roles, for the user to see and correct.

use super::fields::{Field, Usage};
use super::parts::Part;
use super::survey::Survey;
use crate::read::format::netcdf::Array;
use crate::read::layout::ColumnRole;
use crate::read::words::grouped;

pub(crate) struct Entry {
    pub name: String,
    pub role: ColumnRole,
    pub remark: Option<&'static str>,
    /// A dimension's length or a variable's dimensions, followed by the unit.
    pub legend: String,
    /// Whether a table's column of the same name is this array, in which case later steps decide its role.
    pub may_be_column: bool,
}

/// Lists the dimensions, each merged with its coordinate, and then the other variables. `fields` are the fields that
/// are read.
pub(super) fn list(survey: &Survey, fields: &[Field]) -> Vec<Entry> {
    let (file, mut entries) = (survey.file, Vec::new());
    let mut is_listed = vec![false; file.arrays.len()];
    for (index, dimension) in file.dimensions.iter().enumerate() {
        let coordinate = survey.coordinate(index);
        coordinate.iter().for_each(|&array| is_listed[array] = true);
        // A dimension that no array lists only gives the length of strings, and is left out.
        if file.arrays.iter().any(|array| array.dimensions.contains(&index)) {
            let part = coordinate.map(|array| survey.parts[array]).filter(|part| !matches!(part, Part::Unused(_)));
            let (role, remark) = match part.or(survey.axes[index]) {
                Some(part) if part.is_place() => (ColumnRole::Station, None),
                Some(axis) if axis.is_time() && part.is_none() => (ColumnRole::Ignore, Some("counts the times")),
                Some(Part::Level | Part::Height) | None if dimension.length == 1 => (ColumnRole::Ignore, None),
                part => part.map_or((ColumnRole::Ignore, None), role_of),
            };
            let legend = with_units(
                format!("dimension of {}", grouped(dimension.length)),
                coordinate.map(|array| &file.arrays[array]),
            );
            entries.push(Entry {
                name: dimension.name.clone(),
                role,
                remark,
                legend,
                may_be_column: role == ColumnRole::Station,
            });
        }
    }
    for (index, array) in file.arrays.iter().enumerate().filter(|(index, _)| !is_listed[*index]) {
        let (role, remark) = match (survey.parts[index], fields.iter().find(|field| field.array.name == array.name)) {
            (Part::Values, Some(field)) if field.is_ensemble() || field.usage == Usage::Quantiles => {
                (ColumnRole::Value, None)
            }
            (Part::Level, _) => (ColumnRole::Ignore, Some("a level")),
            (part, _) => role_of(part),
        };
        let names: Vec<&str> = array.dimensions.iter().map(|&own| &*file.dimensions[own].name).collect();
        let shape = if names.is_empty() { "one value".into() } else { names.join(" × ") };
        let may_be_column = matches!(survey.parts[index], Part::Values | Part::Station | Part::Member);
        entries.push(Entry {
            name: array.name.clone(),
            role,
            remark,
            legend: with_units(shape, Some(array)),
            may_be_column,
        });
    }
    entries
}

fn with_units(shape: String, array: Option<&Array>) -> String {
    array
        .and_then(Array::units)
        .filter(|&units| units != "1")
        .map_or(shape.clone(), |units| format!("{shape}, in {units:.60}"))
}

fn role_of(part: Part) -> (ColumnRole, Option<&'static str>) {
    match part {
        Part::IssueTime => (ColumnRole::IssueDate, None),
        Part::ValidTime | Part::Time => (ColumnRole::Date, None),
        Part::Lead => (ColumnRole::Lead, None),
        Part::Year => (ColumnRole::Year, None),
        Part::Station => (ColumnRole::Station, None),
        Part::Member => (ColumnRole::MemberName, None),
        Part::Quantile => (ColumnRole::MemberName, Some("quantiles")),
        Part::Level => (ColumnRole::VariableName, None),
        Part::Latitude | Part::Longitude | Part::Height => (ColumnRole::Ignore, Some("the position")),
        Part::Threshold => (ColumnRole::Ignore, Some("of probabilities")),
        Part::Values => (ColumnRole::Ignore, Some("not in use")),
        Part::Unused(reason) => (ColumnRole::Ignore, Some(reason)),
    }
}

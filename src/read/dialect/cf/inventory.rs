//! Lists the dimensions and variables of a NetCDF file with their roles, for the user to see and correct.

use super::fields::{Field, Usage};
use super::purpose::Purpose;
use super::structure::FileStructure;
use crate::read::format::arrays::Array;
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
pub(super) fn list(structure: &FileStructure, fields: &[Field]) -> Vec<Entry> {
    let (file, mut entries) = (structure.file, Vec::new());
    let mut is_listed = vec![false; file.arrays.len()];
    for (index, dimension) in file.dimensions.iter().enumerate() {
        let coordinate = structure.coordinate(index);
        coordinate.iter().for_each(|&array| is_listed[array] = true);
        // A dimension that no array lists only gives the length of strings, and is left out.
        if file.arrays.iter().any(|array| array.dimensions.contains(&index)) {
            let purpose = coordinate
                .map(|array| structure.purposes[array])
                .filter(|purpose| !matches!(purpose, Purpose::Unused(_)));
            let (role, remark) = match purpose.or(structure.axes[index]) {
                Some(purpose) if purpose.is_place() => (ColumnRole::Station, None),
                Some(axis) if axis.is_time() && purpose.is_none() => (ColumnRole::Ignore, Some("counts the times")),
                Some(Purpose::Level | Purpose::Height) | None if dimension.length == 1 => (ColumnRole::Ignore, None),
                purpose => purpose.map_or((ColumnRole::Ignore, None), role_of),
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
        let (role, remark) =
            match (structure.purposes[index], fields.iter().find(|field| field.array.name == array.name)) {
                (Purpose::Values, Some(field)) if field.is_ensemble() || field.usage == Usage::Quantiles => {
                    (ColumnRole::Value, None)
                }
                (Purpose::Level, _) => (ColumnRole::Ignore, Some("a level")),
                (purpose, _) => role_of(purpose),
            };
        let names: Vec<&str> = array.dimensions.iter().map(|&own| &*file.dimensions[own].name).collect();
        let shape = if names.is_empty() { "one value".into() } else { names.join(" × ") };
        let may_be_column = matches!(structure.purposes[index], Purpose::Values | Purpose::Station | Purpose::Member);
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

fn role_of(purpose: Purpose) -> (ColumnRole, Option<&'static str>) {
    match purpose {
        Purpose::IssueTime => (ColumnRole::IssueDate, None),
        Purpose::ValidTime | Purpose::Time => (ColumnRole::Date, None),
        Purpose::Lead => (ColumnRole::Lead, None),
        Purpose::Year => (ColumnRole::Year, None),
        Purpose::Station => (ColumnRole::Station, None),
        Purpose::Member => (ColumnRole::MemberName, None),
        Purpose::Quantile => (ColumnRole::MemberName, Some("quantiles")),
        Purpose::Level => (ColumnRole::VariableName, None),
        Purpose::Latitude | Purpose::Longitude | Purpose::Height => (ColumnRole::Ignore, Some("the position")),
        Purpose::Threshold => (ColumnRole::Ignore, Some("of probabilities")),
        Purpose::Version => (ColumnRole::Ignore, Some("parts of one series")),
        Purpose::Values => (ColumnRole::Ignore, Some("not in use")),
        Purpose::Unused(reason) => (ColumnRole::Ignore, Some(reason)),
    }
}

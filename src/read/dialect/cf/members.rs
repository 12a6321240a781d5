//! Names the members of an ensemble in a NetCDF file.

use super::fields::{Field, Usage};
use super::labels;
use super::purpose::Purpose;
use super::structure::FileStructure;
use crate::read::format::{Content, Document, Schema};
use crate::read::limits;
use crate::read::remark::{ReadResult, Remark};
use std::collections::HashSet;

#[derive(Clone, Default)]
pub(super) struct Member {
    pub name: String,
    /// The member's index along each dimension of members.
    pub place: Vec<(usize, usize)>,
}

/// Lists a field's members. A field without members gets one that has no name. Two dimensions, such as model and
/// number, name the members together.
pub(super) fn of(structure: &FileStructure, field: &Field) -> ReadResult<Vec<Member>> {
    if structure.file.size(&field.member_dimensions) > limits::MEMBERS as u64 {
        return Err(limits::exceeded(&structure.file.name, limits::MEMBERS, "members"));
    }
    let name = if let Usage::LoneMember(name) = &field.usage { name.clone() } else { String::new() };
    let mut members = vec![Member { name, place: Vec::new() }];
    for &dimension in &field.member_dimensions {
        let names = names_along(structure, field, dimension)?;
        let extended = |member: &Member, (index, name): (usize, &String)| Member {
            name: match member.name.as_str() {
                "" => name.clone(),
                // The number goes last, so that each model's members form a group.
                first if first.parse::<u32>().is_ok() => format!("{name}_{first}"),
                first => format!("{first}_{name}"),
            },
            place: [&member.place[..], &[(dimension, index)]].concat(),
        };
        members =
            members.iter().flat_map(|member| names.iter().enumerate().map(|name| extended(member, name))).collect();
    }
    Ok(members)
}

fn names_along(structure: &FileStructure, field: &Field, dimension: usize) -> ReadResult<Vec<String>> {
    let purpose = structure.axes[dimension].unwrap_or(Purpose::Member);
    let key = structure.keys(purpose, field.array).into_iter().find(|key| key.dimensions == [dimension]);
    let names = labels::along(structure.file, dimension, key)?;
    let levels: Option<Vec<f64>> = names.iter().map(|name| name.parse().ok()).collect();
    let Some(levels) = levels.filter(|_| purpose == Purpose::Quantile) else { return Ok(names) };
    let to_percent = if levels.iter().all(|&level| level <= 1.0) { 100.0 } else { 1.0 };
    Ok(levels.iter().map(|level| format!("q{}", (level * to_percent) as f32)).collect())
}

/// Gives the members of all runs the names that they have in the first, if the files number them differently. The Met
/// Office continues each run's numbering from the run before.
pub(crate) fn match_by_position(documents: &mut [Document]) -> Option<Remark> {
    let is_ensemble = |document: &&mut Document| document.schema.as_ref().is_some_and(|own| variables(own).len() > 1);
    let mut runs: Vec<&mut Document> = documents.iter_mut().filter(is_ensemble).collect();
    let first = runs.first()?.schema.clone()?;
    let schemas = || runs.iter().filter_map(|run| run.schema.as_ref());
    let are_alike =
        schemas().all(|own| own.headings.len() == first.headings.len() && variables(own) == variables(&first));
    let are_renumbered = schemas().any(|own| own.headings != first.headings);
    // Files that start with the same case hold different members of one run, and must keep their numbers.
    let first_cases: HashSet<Vec<String>> = runs.iter().map(|run| first_keys(run)).collect();
    if !are_alike || !are_renumbered || first_cases.len() < runs.len() {
        return None;
    }
    for schema in runs.iter_mut().filter_map(|run| run.schema.as_mut()) {
        for (column, declared) in first.declared.iter().enumerate().filter(|(_, own)| variable(&own.content).is_some())
        {
            schema.headings[column].clone_from(&first.headings[column]);
            schema.declared[column].content = declared.content.clone();
        }
    }
    Some(Remark::new("The files number their members differently, so these are matched by position."))
}

/// The first two cells of a document's first row, which say when and where its first case is.
fn first_keys(document: &Document) -> Vec<String> {
    let cells = document.columns.iter().take(2).filter_map(|column| column.cells().next());
    cells.map(|cell| cell.text().into_owned()).collect()
}

fn variable(content: &Content) -> Option<&str> {
    if let Content::Member { variable, .. } = content { Some(variable) } else { None }
}

/// The position and the variable of each column of members.
fn variables(schema: &Schema) -> Vec<(usize, &str)> {
    schema.declared.iter().enumerate().filter_map(|(column, own)| Some((column, variable(&own.content)?))).collect()
}

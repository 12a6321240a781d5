//! Narrows the fields of a NetCDF file to the variable that the options ask for, so that the others are not read.

use super::fields::{Field, Usage};
use crate::data::Variable;
use crate::read::layout::ColumnRole;
use crate::read::naming::{is_usual_form, northward_partner};
use crate::read::options::ReadOptions;
use crate::read::remark::{Answer, Refusal};
use crate::read::words::{listed, quoted};

/// Among the fields that `is_concerned` selects, keeps only those that pass the test, if any does. Returns whether any
/// did.
fn prefer<'a>(
    fields: &mut Vec<Field<'a>>,
    is_concerned: impl Fn(&Field<'a>) -> bool,
    test: impl Fn(&Field) -> bool,
) -> bool {
    let any = fields.iter().any(|field| is_concerned(field) && test(field));
    fields.retain(|field| !any || !is_concerned(field) || test(field));
    any
}

/// The values that the option `variable_name` can take. The two components of the wind count as one variable.
pub(super) fn variable_names(fields: &[Field]) -> Vec<String> {
    let labels: Vec<&str> = fields.iter().filter(|field| field.is_ensemble()).map(|field| &*field.label).collect();
    let pairs: Vec<(&str, Option<&str>)> = labels.iter().map(|&label| (label, partner(label, &labels))).collect();
    let is_first = |pair: &&(&str, Option<&str>)| pairs.iter().all(|other| other.1 != Some(pair.0));
    let name =
        |&(label, northward): &(&str, Option<&str>)| northward.map_or(label.into(), |own| format!("{label}+{own}"));
    pairs.iter().filter(is_first).map(name).collect()
}

fn partner<'a>(label: &str, labels: &[&'a str]) -> Option<&'a str> {
    let northward = northward_partner(label)?;
    labels.iter().copied().find(|other| other.to_lowercase() == northward)
}

/// Finds the field's name among the names that `wanted` joins with a plus.
fn name_among<'a>(field: &Field, wanted: &'a str) -> Option<&'a str> {
    let own = [Some(&*field.label), Some(&field.name), field.array.standard_name().filter(|_| field.level.is_empty())];
    wanted.split('+').find(|name| own.iter().flatten().any(|own| own.eq_ignore_ascii_case(name)))
}

/// Drops the fields that the options rule out. All that is left of a small file is read, and later steps choose among
/// it as they do for text. Returns the variables that the options allow, of which a large file may keep only the
/// likeliest.
pub(super) fn narrow(fields: &mut Vec<Field>, options: &ReadOptions, is_large: bool) -> Vec<String> {
    if fields.iter().any(Field::is_ensemble) {
        fields.retain(|field| field.usage != Usage::Quantiles);
    }
    prefer(fields, Field::is_ensemble, |field| matches!(field.given, Some(ColumnRole::Member | ColumnRole::Value)));
    match (&options.variable_name, options.variable) {
        (Some(wanted), _) => narrow_by_name(fields, wanted, is_large),
        (None, Some(variable)) => narrow_by_kind(fields, variable),
        (None, None) => {}
    }
    let allowed = variable_names(fields);
    if is_large && options.variable_name.is_none() && options.variable.is_some() {
        prefer(fields, Field::is_ensemble, |field| is_usual_form(&field.label));
        prefer(fields, Field::is_ensemble, |field| !is_component(field, &allowed));
    }
    if is_large && !fields.iter().any(Field::is_ensemble) {
        prefer(fields, |_| true, |field| field.given == Some(ColumnRole::Observation));
    }
    allowed
}

fn narrow_by_name(fields: &mut Vec<Field>, wanted: &str, is_large: bool) {
    // Several fields may share a standard name, so their own names are tried first.
    prefer(fields, Field::is_ensemble, |field| wanted.split('+').any(|name| field.name.eq_ignore_ascii_case(name)));
    if !prefer(fields, Field::is_ensemble, |field| name_among(field, wanted).is_some()) && is_large {
        fields.retain(|field| !field.is_ensemble());
    }
    let is_single = fields.iter().filter(|field| field.is_ensemble()).count() == wanted.split('+').count();
    for field in fields.iter_mut().filter(|field| field.is_ensemble() && is_single) {
        field.label = name_among(field, wanted).unwrap_or(&field.label).to_owned();
    }
}

fn narrow_by_kind(fields: &mut Vec<Field>, variable: Variable) {
    let names = variable_names(fields);
    prefer(fields, Field::is_ensemble, |field| {
        field.is_of(variable) || variable == Variable::Wind && is_component(field, &names)
    });
}

/// Whether the field is one of a pair of the wind's components among these variables.
fn is_component(field: &Field, names: &[String]) -> bool {
    names.iter().any(|name| name.contains('+') && name_among(field, name).is_some())
}

pub(super) fn ask(file: &str, finding: &str, names: &[String]) -> Refusal {
    let advice = format!("Pick one of {} with --variable-name.", listed(names.iter().map(|name| quoted(name))));
    Refusal::at(file, finding).offer(advice, names.iter().map(|name| Answer::new(name, "variable_name", name.as_str())))
}

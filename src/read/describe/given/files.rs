//! Looks at all files of forecasts together, for summaries that are not alone and for files that each hold one model.

use super::sets::is_nameless;
use super::{models, paths};
use crate::data::distinct;
use crate::read::describe::file_names::{Agreement, neighbours};
use crate::read::describe::kind::holds_ensemble;
use crate::read::layout::ColumnRole::{Given, Model, Observation, Station};
use crate::read::layout::{Layout, LayoutColumn, Summary, SummaryRows};
use crate::read::naming::Property;
use std::collections::HashMap;

/// The model that each file holds, by the name of its table. It is empty unless the files differ as models do.
pub(in crate::read::describe) fn models_of_files<'a>(layouts: &[Layout<'a>]) -> HashMap<&'a str, String> {
    let unnamed: Vec<&Layout> = layouts.iter().filter(|layout| lacks_model(layout)).collect();
    let names = paths::models(&unnamed);
    let has_several_stations = layouts.iter().any(observes_several_stations);
    let has_several_forms = distinct(unnamed.iter().map(|layout| has_quantiles(layout))).len() > 1;
    let are_models = distinct(names.iter().map(|(_, name)| name)).len() > 1
        && (has_several_forms || models::files_differ(&unnamed, has_several_stations));
    if are_models { names.into_iter().collect() } else { HashMap::new() }
}

/// Whether the files hold more than one set of summaries, or summaries beside an ensemble.
pub(in crate::read::describe) fn have_rivals(layouts: &[Layout]) -> bool {
    let (summarised, others): (Vec<&Layout>, Vec<&Layout>) =
        layouts.iter().filter(|layout| layout.has_forecasts()).partition(|layout| layout.has_summaries());
    distinct(summarised.iter().filter_map(|layout| layout.given.summarised_model.as_ref())).len() > 1
        || distinct(summarised.iter().map(|layout| has_quantiles(layout))).len() > 1
        || others.iter().any(|layout| layout.has(Given) || holds_ensemble(layout))
}

/// Names the forecasts that neither a heading nor a column names after their files.
pub(in crate::read::describe) fn name_after_files<'a>(layouts: &mut [Layout<'a>], models: &HashMap<&'a str, String>) {
    let has_several = layouts.iter().filter(|layout| layout.has_forecasts()).count() > 1;
    for layout in layouts.iter_mut().filter(|layout| layout.has(Given) && lacks_model(layout)) {
        let of_all = model_of_all(layout).filter(|_| has_several);
        let of_file = |file: &'a str| Some((file, models.get(file).or(of_all.as_ref())?.clone()));
        layout.given.file_models = layout.batch.parts.iter().filter_map(|part| of_file(&part.table.name)).collect();
    }
}

/// The model that all files of a layout name, if they name the same.
fn model_of_all(layout: &Layout) -> Option<String> {
    let mut names = distinct(paths::models(&[layout]).into_iter().map(|(_, name)| name));
    names.pop_first().filter(|name| names.is_empty() && !is_nameless(name))
}

/// Whether the layout gives distributions, but says neither in its headings nor in its rows whose they are.
fn lacks_model(layout: &Layout) -> bool {
    let is_unnamed = |column: &LayoutColumn| column.given.as_ref().is_some_and(|given| given.model.is_empty());
    let is_lone = layout.has_summaries() && layout.given.summarised_model.is_none();
    let is_named = layout.producer.is_some() || layout.has(Model);
    !is_named && (is_lone || layout.columns.iter().any(is_unnamed))
}

fn has_quantiles(layout: &Layout) -> bool {
    let is_quantile = |column: &LayoutColumn| {
        let property = column.given.as_ref().and_then(|given| given.property);
        matches!(column.summary, Some(Summary::Quantile(_))) || matches!(property, Some(Property::Quantile(_)))
    };
    matches!(layout.summary_rows, Some(SummaryRows::Quantiles { .. })) || layout.columns.iter().any(is_quantile)
}

fn observes_several_stations(layout: &Layout) -> bool {
    let values = layout.find(|column| column.is(Observation) || column.role.is_none());
    match layout.first_with(Station) {
        _ if layout.has_forecasts() => false,
        Some(station) => layout.columns[station].profile.distinct() > 1,
        None => Agreement::of(neighbours(layout), &layout.keys(), &values).mostly_differ(),
    }
}

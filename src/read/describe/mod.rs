//! Guesses whether each batch of files holds forecasts or observations, and the role of each column. Names suggest a
//! role, and the values decide.

mod completeness;
mod dates;
mod fields;
mod file_names;
mod given;
mod kind;
mod labels;
mod leads;
mod lone_date;
mod long;
mod member_columns;
mod member_files;
mod members;
mod non_members;
mod observations;
mod predictors;
mod stations;
mod structure;
mod summaries;
mod summary_rows;
mod values;
mod zones;

use super::dialect;
use super::format::Content;
use super::layout::{Batch, Layout};
use super::remark::Remark;

pub(super) use completeness::{check, is_of_no_use, no_observations};
pub(super) use predictors::offer as offer_predictors;

/// Describes all batches. Each is first tried as forecasts, and those in which no ensemble shows are then described as
/// stations' files.
pub(super) fn all<'a>(batches: &'a [Batch<'a>]) -> (Vec<Layout<'a>>, Vec<Remark>) {
    let mut trials: Vec<_> = batches.iter().map(|batch| try_as_forecasts(Layout::new(batch, batches), false)).collect();
    retry_files_of_members(&mut trials);
    // A run with a column more or less than the others is a batch of its own, and so has no other run to overlap with.
    // It is tried again, now that runs are known to exist.
    if trials.iter().any(|(trial, _)| trial.file_key.is_run) {
        for trial in trials.iter_mut().filter(|(trial, _)| !trial.file_key.is_run) {
            let mut layout = trial.0.afresh();
            layout.file_members = std::mem::take(&mut trial.0.file_members);
            *trial = try_as_forecasts(layout, true);
        }
    }
    let (trials, trial_remarks): (Vec<Layout>, Vec<Vec<Remark>>) = trials.into_iter().unzip();
    let kinds = kind::decide(&trials);
    let (mut layouts, mut remarks) = (Vec::new(), Vec::new());
    for ((trial, own_remarks), holds_forecasts) in trials.into_iter().zip(trial_remarks).zip(kinds) {
        remarks.push(if holds_forecasts { own_remarks } else { Vec::new() });
        layouts.push(if holds_forecasts { trial } else { as_station_file(trial.afresh()) });
    }
    retry_rival_summaries(&mut layouts, &mut remarks);
    observations::defer_to_station_files(&mut layouts);
    stations::align(&mut layouts);
    for layout in &mut layouts {
        file_names::assign_stations(layout);
        values::describe(layout);
    }
    (layouts, remarks.concat())
}

/// Describes anew the summaries that turn out not to be alone, as given forecasts, and names those after their files.
fn retry_rival_summaries(layouts: &mut [Layout], remarks: &mut [Vec<Remark>]) {
    let models = given::models_of_files(layouts);
    if !models.is_empty() || given::have_rivals(layouts) {
        for (layout, remarks) in layouts.iter_mut().zip(remarks).filter(|(layout, _)| layout.has_summaries()) {
            if let Some(fresh) = given::recognise(layout, true) {
                (*layout, *remarks) = guess_roles(fresh, layout.file_key.is_run);
            }
        }
    }
    given::name_after_files(layouts, &models);
}

/// Describes anew the batches in which each file turns out to be one member.
fn retry_files_of_members(trials: &mut [(Layout, Vec<Remark>)]) {
    for index in 0..trials.len() {
        let others = trials.iter().enumerate().filter(|(other, _)| *other != index).map(|(_, trial)| &trial.0);
        if let Some(members) = member_files::find(&trials[index].0, others) {
            let mut layout = trials[index].0.afresh();
            layout.file_members = members;
            trials[index] = try_as_forecasts(layout, false);
        }
    }
}

/// Tries a batch as an ensemble, and anew if that shows given forecasts or a column for the model.
fn try_as_forecasts(layout: Layout, beside_runs: bool) -> (Layout, Vec<Remark>) {
    let (mut trial, remarks) = guess_roles(layout, beside_runs);
    if let Some(fresh) = given::recognise(&trial, false) {
        return guess_roles(fresh, beside_runs);
    }
    trial.given.summarised_model = trial.has_summaries().then(|| given::summarised_model(&trial)).flatten();
    (trial, remarks)
}

fn guess_roles(mut layout: Layout, beside_runs: bool) -> (Layout, Vec<Remark>) {
    // A NetCDF file of one member cannot be told from a station's by its contents.
    if layout.file_members.is_empty() && layout.batch.declares(|content| *content == Content::Measurement) {
        return (as_station_file(layout), Vec::new());
    }
    dialect::describe(&mut layout);
    zones::assign(&mut layout);
    leads::assign_named(&mut layout);
    dates::assign_valid_and_issue(&mut layout);
    leads::assign_beside_dates(&mut layout);
    file_names::assign_runs(&mut layout, beside_runs);
    dates::finish(&mut layout);
    stations::assign_named(&mut layout);
    summary_rows::assign(&mut layout);
    long::assign_names(&mut layout);
    stations::assign_unnamed(&mut layout);
    observations::assign_beside_forecasts(&mut layout);
    let mut remarks = structure::assign_keys(&mut layout);
    labels::assign(&mut layout);
    remarks.extend(members::assign(&mut layout));
    remarks.extend(lone_date::settle(&mut layout));
    remarks.extend(member_files::note_observations(&layout));
    remarks.extend(member_files::warn_of_guess(&layout));
    (layout, remarks)
}

/// Describes a batch as a station's file, which has no members, lead time or issue date, whatever its columns are
/// called.
fn as_station_file(mut layout: Layout) -> Layout {
    dialect::describe(&mut layout);
    zones::assign(&mut layout);
    dates::assign_valid(&mut layout);
    dates::finish(&mut layout);
    stations::assign_named(&mut layout);
    long::assign_variable_names(&mut layout);
    stations::assign_unnamed(&mut layout);
    structure::assign_station(&mut layout);
    observations::leave_candidates_open(&mut layout);
    layout
}

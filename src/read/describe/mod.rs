//! Guesses whether each batch of files holds forecasts or observations, and the role of each column. Names suggest a
//! role, and the values decide.

mod completeness;
mod dates;
mod file_names;
mod kind;
mod labels;
mod leads;
mod long;
mod member_columns;
mod members;
mod non_members;
mod observations;
mod predictors;
mod stations;
mod structure;
mod summaries;
mod values;

use super::dialect;
use super::format::Content;
use super::layout::{Batch, Layout};
use super::remark::Remark;

pub(super) use completeness::{check, is_of_no_use, no_observations};
pub(super) use predictors::offer as offer_predictors;

/// Describes all batches. Each is first tried as forecasts, and those in which no ensemble shows are then described as
/// stations' files.
pub(super) fn all<'a>(batches: &'a [Batch<'a>]) -> (Vec<Layout<'a>>, Vec<Remark>) {
    let mut trials: Vec<_> = batches.iter().map(|batch| as_forecasts(batch, false)).collect();
    // A run with a column more or less than the others is a batch of its own, and so has no other run to overlap with.
    // It is tried again, now that runs are known to exist.
    if trials.iter().any(|(trial, _)| trial.file_key.is_run) {
        for trial in trials.iter_mut().filter(|(trial, _)| !trial.file_key.is_run) {
            *trial = as_forecasts(trial.0.batch, true);
        }
    }
    let (trials, trial_remarks): (Vec<Layout>, Vec<Vec<Remark>>) = trials.into_iter().unzip();
    let kinds = kind::decide(&trials);
    let (mut layouts, mut remarks) = (Vec::new(), Vec::new());
    for ((trial, own_remarks), holds_forecasts) in trials.into_iter().zip(trial_remarks).zip(kinds) {
        remarks.extend(own_remarks.into_iter().filter(|_| holds_forecasts));
        layouts.push(if holds_forecasts { trial } else { as_station_file(trial.batch) });
    }
    observations::defer_to_station_files(&mut layouts);
    stations::align(&mut layouts);
    for layout in &mut layouts {
        file_names::assign_stations(layout);
        values::describe(layout);
    }
    (layouts, remarks)
}

fn as_forecasts<'a>(batch: &'a Batch<'a>, beside_runs: bool) -> (Layout<'a>, Vec<Remark>) {
    if batch.declares(|content| *content == Content::Measurement) {
        return (as_station_file(batch), Vec::new());
    }
    let mut layout = Layout::new(batch);
    dialect::describe(&mut layout);
    leads::assign_named(&mut layout);
    dates::assign_valid_and_issue(&mut layout);
    leads::assign_beside_dates(&mut layout);
    file_names::assign_runs(&mut layout, beside_runs);
    dates::finish(&mut layout);
    stations::assign_named(&mut layout);
    long::assign_names(&mut layout);
    stations::assign_unnamed(&mut layout);
    observations::assign_beside_forecasts(&mut layout);
    let mut remarks = structure::assign_keys(&mut layout);
    labels::assign(&mut layout);
    remarks.extend(members::assign(&mut layout));
    remarks.extend(leads::settle_lone_date(&mut layout));
    (layout, remarks)
}

/// Describes a batch as a station's file, which has no members, lead time or issue date, whatever its columns are
/// called.
fn as_station_file<'a>(batch: &'a Batch<'a>) -> Layout<'a> {
    let mut layout = Layout::new(batch);
    dialect::describe(&mut layout);
    dates::assign_valid(&mut layout);
    dates::finish(&mut layout);
    stations::assign_named(&mut layout);
    long::assign_variable_names(&mut layout);
    stations::assign_unnamed(&mut layout);
    structure::assign_station(&mut layout);
    observations::leave_candidates_open(&mut layout);
    layout
}

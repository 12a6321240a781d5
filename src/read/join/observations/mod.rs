//! Finds the observations in the stations' files, and gives each case its own.

pub(super) mod amounts;
mod candidates;
mod coverage;
pub(super) mod energy;
pub(super) mod mean_sample;
pub(super) mod pairing;
mod reports;
pub(super) mod source;
mod station_files;
pub(super) mod units;

use super::align::variable_name::FileVariable;
use super::findings::{Findings, Found};
use super::forecasts::ensemble::Ensemble;
use crate::data::{Unit, Variable};
use crate::read::remark::{ReadResult, Remark};
use candidates::{SoughtObservation, Verdict};
use mean_sample::MeanSample;
use pairing::ObservationMatcher;
use source::Source;
use station_files::StationFiles;

/// Reads one source from each layout that has observations of these forecasts.
pub(super) fn read<'a>(
    matcher: &ObservationMatcher<'a>,
    ensemble: &Ensemble,
    file_variable: Option<&FileVariable>,
    given_unit: Option<&'static Unit>,
) -> ReadResult<Found<Vec<Source<'a>>>> {
    let (coverage, all) = (&matcher.coverage, StationFiles::all(matcher.coverage.tables));
    let by_unit = ensemble.unit.filter(|unit| unit.tells_variable()).map(|unit| unit.variable);
    let given = coverage.options.variable.filter(|&variable| variable != Variable::Other);
    let sought = SoughtObservation {
        label: file_variable.map(|file_variable| &*file_variable.label),
        variable: file_variable.and_then(FileVariable::variable).or(given).or(by_unit),
        has_hours: ensemble.has_hours,
        has_one_place_to_look: all.len() == 1,
        mean_sample: &MeanSample::new(ensemble, Default::default()),
        options: coverage.options,
    };
    let (mut sources, mut unrelated, mut found) = (Vec::new(), Vec::new(), Findings::default());
    for files in all {
        let verdict = match files.rows().any(|row| coverage.holds(row)) {
            true => candidates::choose(&files, &sought)?,
            false => Verdict::Unrelated(matcher.no_match(&files)),
        };
        match verdict {
            Verdict::Unrelated(question) => unrelated.push((files.layout().name(), question)),
            Verdict::Chosen(candidate, remark) => {
                found.remarks.extend(remark);
                sources.push(found.take(Source::read(files, *candidate, coverage, given_unit)?));
            }
        }
    }
    let lacks_observations = sources.is_empty() && !ensemble.has_observations() && !coverage.options.is_for_model;
    if lacks_observations && !unrelated.is_empty() {
        return Err(unrelated.swap_remove(0).1);
    }
    for (name, _) in unrelated {
        found.remarks.push(Remark::at(name, "it has no observations of these forecasts, and is not used."));
    }
    Ok((sources, found))
}

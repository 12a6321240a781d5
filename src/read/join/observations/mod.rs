//! Finds the observations in the stations' files, and gives each case its own.

pub(super) mod amounts;
mod candidates;
pub(super) mod pairing;
pub(super) mod probe;
mod reports;
pub(super) mod source;
mod span;
mod station_files;
pub(super) mod units;

use super::align::variable_name::Subject;
use super::findings::{Findings, Found};
use super::forecasts::ensemble::Ensemble;
use crate::data::{Unit, Variable};
use crate::read::remark::{ReadResult, Remark};
use candidates::{Sought, Verdict};
use pairing::Meeting;
use probe::Probe;
use source::Source;
use station_files::StationFiles;

/// Reads one source from each layout that has observations of these forecasts.
pub(super) fn read<'a>(
    meeting: &Meeting<'a>,
    ensemble: &Ensemble,
    subject: Option<&Subject>,
    given_unit: Option<&'static Unit>,
) -> ReadResult<Found<Vec<Source<'a>>>> {
    let (span, all) = (&meeting.span, StationFiles::all(meeting.span.tables));
    let by_unit = ensemble.unit.filter(|unit| unit.tells_variable()).map(|unit| unit.variable);
    let given = span.options.variable.filter(|&variable| variable != Variable::Other);
    let sought = Sought {
        label: subject.map(|subject| &*subject.label),
        variable: subject.and_then(Subject::variable).or(given).or(by_unit),
        has_hours: ensemble.has_hours,
        has_one_place_to_look: all.len() == 1,
        probe: &Probe::new(ensemble, Default::default()),
        options: span.options,
    };
    let (mut sources, mut unrelated, mut found) = (Vec::new(), Vec::new(), Findings::default());
    for files in all {
        let verdict = match files.rows().any(|row| span.holds(row)) {
            true => candidates::choose(&files, &sought)?,
            false => Verdict::Unrelated(meeting.no_match(&files)),
        };
        match verdict {
            Verdict::Unrelated(question) => unrelated.push((files.layout().name(), question)),
            Verdict::Chosen(candidate, remark) => {
                found.remarks.extend(remark);
                sources.push(found.take(Source::read(files, *candidate, span, given_unit)?));
            }
        }
    }
    if sources.is_empty() && !ensemble.has_observations() && !unrelated.is_empty() {
        return Err(unrelated.swap_remove(0).1);
    }
    for (name, _) in unrelated {
        found.remarks.push(Remark::at(name, "it has no observations of these forecasts, and is not used."));
    }
    Ok((sources, found))
}

//! Notices that the observations have missed all or most of the forecasts.

use crate::data::Dataset;
use crate::read::remark::Remark;
use crate::read::words::{counted, grouped, quoted};
use std::collections::BTreeMap;

pub(super) fn notice(all: &[Dataset]) -> Option<Remark> {
    let mut is_observed: BTreeMap<&str, bool> = BTreeMap::new();
    for dataset in all {
        let mut own = vec![false; dataset.station_names.len()];
        for (&station, observation) in dataset.stations.iter().zip(&dataset.observations) {
            own[station as usize] |= !observation.is_nan();
        }
        for (name, own) in dataset.station_names.iter().zip(own) {
            *is_observed.entry(name).or_default() |= own;
        }
    }
    let unobserved: Vec<&str> =
        is_observed.iter().filter(|(_, is_observed)| !**is_observed).map(|(name, _)| *name).collect();
    let text = if unobserved.len() == is_observed.len() {
        "No case has an observation, and observations are needed for calibration. Add their file, or name their column \
         with --role 'NAME=observation'."
            .to_owned()
    } else if 2 * unobserved.len() > is_observed.len() {
        format!(
            "{} of the {} have no observation at all, the first being {}, so most forecasts are not scored. Check that \
             these are stations, and that both files call them alike. Name another column with --role 'NAME=station'.",
            grouped(unobserved.len()),
            counted(is_observed.len(), "station"),
            quoted(unobserved[0])
        )
    } else {
        return None;
    };
    Some(Remark::new(text).warning())
}

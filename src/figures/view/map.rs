//! One method's results at the stations whose coordinates are known.

use super::find;
use crate::study::Backtest;

#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum MapMeasure {
    Skill,
    ClimatologySkill,
    /// The mean error of the median.
    Bias,
}

pub(crate) struct MappedStation {
    pub station: usize,
    /// The latitude and the longitude, in degrees north and east.
    pub coordinates: [f64; 2],
    pub cases: usize,
    /// The value is NaN where there is no scored case, or the reference is perfect.
    pub value: f64,
}

pub(crate) fn mapped_stations(backtest: &Backtest, id: &str, measure: MapMeasure) -> Vec<MappedStation> {
    let reference = if measure == MapMeasure::ClimatologySkill { backtest.climatology() } else { 0 };
    let Some(method) = find(backtest, id).filter(|_| backtest.is_finished(reference)) else { return Vec::new() };
    // Per station, the cases and the two sums whose ratio is the measure.
    let mut sums = vec![(0, 0.0, 0.0); backtest.dataset().station_names.len()];
    for (score, of_reference) in backtest.verified(method).zip(backtest.crps(reference)) {
        let case = score.case();
        let (above, below) = match measure {
            MapMeasure::Bias => (score.median() - backtest.dataset().observations[case], 1.0),
            _ => (of_reference - score.crps(), of_reference),
        };
        let sum = &mut sums[backtest.dataset().stations[case] as usize];
        *sum = (sum.0 + 1, sum.1 + above, sum.2 + below);
    }
    let place = |(station, (cases, above, below)): (usize, (usize, f64, f64))| {
        let coordinates = backtest.dataset().station_positions.get(station)?.coordinates?;
        Some(MappedStation { station, coordinates, cases, value: if below > 0.0 { above / below } else { f64::NAN } })
    };
    sums.into_iter().enumerate().filter_map(place).collect()
}

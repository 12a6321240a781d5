//! Where one method's forecasts for one block of dates come from.

use crate::data::{Dataset, Day};
use crate::distribution::{Ensemble, Prediction};
use crate::methods::training::BlockForecasts;
use crate::methods::{Climatology, Reference};
use serde::{Deserialize, Serialize};
use std::ops::Range;

#[derive(Serialize, Deserialize)]
pub(crate) struct Source {
    pub cases: Range<usize>,
    pub origin: Origin,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Origin {
    /// The members, case after case.
    Raw(Vec<f64>),
    Climatology(Climatology, Vec<ClimatologyCase>),
    Fitted(BlockForecasts),
}

/// What the climatology needs to know of a case.
#[derive(Serialize, Deserialize)]
pub(crate) struct ClimatologyCase {
    day: Day,
    station: u32,
    /// The members are given only for the first cases of a record, which know no observation.
    members: Vec<f64>,
}

impl Source {
    pub(super) fn of_reference(reference: Reference, dataset: &Dataset, cases: Range<usize>, lag: i32) -> Self {
        let origin = match reference {
            Reference::Raw => Origin::Raw(cases.clone().flat_map(|case| dataset.members(case)).collect()),
            Reference::Climatology => {
                let model = Climatology::fit(dataset, cases.end, dataset.days[cases.start], lag);
                let describe = |case: usize| {
                    let day = dataset.days[case];
                    let members = if model.knows_any(day) { Vec::new() } else { dataset.members(case).collect() };
                    ClimatologyCase { day, station: dataset.stations[case], members }
                };
                let described = cases.clone().map(describe).collect();
                Origin::Climatology(model, described)
            }
        };
        Self { cases, origin }
    }

    /// Whether a case is no gap.
    pub fn forecasts(&self, case: usize) -> bool {
        if let Origin::Fitted(forecasts) = &self.origin { forecasts.forecasts(case) } else { true }
    }

    /// Applies a function to the forecast of each of these cases, none of which may be a gap.
    pub fn map<T>(&self, cases: &[usize], mut apply: impl FnMut(usize, Prediction) -> T) -> Vec<T> {
        let positions = cases.iter().map(|&case| (case, case - self.cases.start));
        match &self.origin {
            Origin::Raw(members) => {
                let width = members.len() / self.cases.len();
                let ensemble = |position: usize| Ensemble::new(members[position * width..][..width].iter().copied());
                positions.map(|(case, position)| apply(case, Prediction::Members(&ensemble(position)))).collect()
            }
            Origin::Climatology(model, described) => {
                let sample = |own: &ClimatologyCase| model.predict(own.day, own.station, &own.members);
                positions
                    .map(|(case, position)| apply(case, Prediction::Sample(&sample(&described[position]))))
                    .collect()
            }
            Origin::Fitted(forecasts) => {
                forecasts.map(cases, |case, forecast| apply(case, Prediction::Blended(forecast)))
            }
        }
    }

    /// Whether something cruder stood in for the method.
    pub fn is_fallback(&self, case: usize) -> bool {
        match &self.origin {
            Origin::Raw(_) => false,
            Origin::Climatology(model, described) => {
                let own = &described[case - self.cases.start];
                model.is_fallback(own.day, own.station)
            }
            Origin::Fitted(forecasts) => forecasts.is_fallback(case),
        }
    }
}

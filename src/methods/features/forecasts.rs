//! Covariates from the forecasts and the calendar.

use super::covariates::{Covariate, Covariates, Kind};
use super::predictors::Predictors;
use super::scale::Scale;
use crate::data::{Dataset, Variable};
use crate::math::ln;
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;

/// With more groups than this, each one's own slope would be mostly noise.
const MOST_GROUPS: usize = 12;
pub(crate) const DAYS_PER_YEAR: f64 = 365.2425;

fn means(predictors: &Predictors, scale: Scale) -> Covariate {
    Covariate::new("mean", Kind::Mean, predictors.mean.iter().map(|&mean| scale.apply(mean)))
}

/// How far other values lie from the ensemble mean.
fn departures(name: &str, values: impl Iterator<Item = f64>, predictors: &Predictors, scale: Scale) -> Covariate {
    let gaps = values.zip(predictors.mean.iter()).map(|(value, &mean)| scale.apply(value) - scale.apply(mean));
    // What is left of equal values by rounding must not be blown up into a predictor.
    let gaps = gaps
        .zip(predictors.mean.iter())
        .map(|(gap, &mean)| if gap.abs() < 1e-12 * scale.apply(mean).abs() { 0.0 } else { gap });
    Covariate::new(name, Kind::Forecast, gaps)
}

/// The covariates that summarise each case's members, with their mean first.
pub(super) fn of_ensemble(dataset: &Dataset, predictors: &Predictors, mean_spread: &mut MeanSpread) -> Covariates {
    let scale = Scale::of(dataset.treated_as());
    let spreads = Covariate::new("spread", Kind::Spread, mean_spread.ln_spreads(predictors, scale));
    let mut columns = vec![means(predictors, scale), spreads];
    if scale == Scale::Sqrt {
        columns.push(departures("median", predictors.median.iter().copied(), predictors, scale));
    }
    if dataset.treated_as() == Variable::Precipitation {
        columns.push(Covariate::new("dry_share", Kind::Forecast, predictors.dry_share.iter().copied()));
    }
    // The largest group follows from the mean and the others.
    let groups = &predictors.groups;
    let largest = (0..groups.len()).max_by(|&a, &b| groups[a].size.total_cmp(&groups[b].size));
    for (_, group) in groups.iter().enumerate().filter(|(k, _)| Some(*k) != largest && groups.len() <= MOST_GROUPS) {
        let own = group.sums.iter().map(|sum| sum / group.size);
        columns.push(departures(&format!("group_{}", group.name), own, predictors, scale));
    }
    Covariates(columns)
}

/// All covariates in their order: the ensemble's, the seasons, the past errors, and the further forecasts.
pub(super) fn completed(
    mut of_ensemble: Covariates,
    of_past: Vec<Covariate>,
    dataset: &Dataset,
    predictors: &Predictors,
) -> Covariates {
    of_ensemble.0.extend(seasons(dataset));
    of_ensemble.0.extend(of_past);
    of_ensemble.0.extend(further(dataset, predictors));
    of_ensemble
}

/// The neighbouring lead times and the user's predictors. The neighbours are means of all members, so a fit to only
/// some members does not get them.
fn further(dataset: &Dataset, predictors: &Predictors) -> Vec<Covariate> {
    let scale = Scale::of(dataset.treated_as());
    let members: f64 = predictors.groups.iter().map(|group| group.size).sum();
    let neighbours = dataset.neighbours.iter().filter(|_| members == dataset.member_names.len() as f64);
    let neighbours = neighbours.map(|own| departures(&own.name, own.values.iter().copied(), predictors, scale));
    let chosen = dataset.predictors.iter().map(|own| Covariate {
        name: own.name.clone(),
        kind: Kind::Predictor,
        values: own.values.clone(),
    });
    neighbours.chain(chosen).collect()
}

/// The running mean of the ensemble's spread.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct MeanSpread {
    sum: f64,
    cases: f64,
}

impl MeanSpread {
    /// The members may all be equal, so this share of the mean spread so far is added before the logarithm is taken.
    const ADDED_SHARE: f64 = 0.3;

    fn ln_spreads(&mut self, predictors: &Predictors, scale: Scale) -> Vec<f64> {
        let of_case = |(&mean, variance): (&f64, &f64)| {
            let spread = scale.apply(mean + variance.sqrt()) - scale.apply(mean);
            self.sum += spread;
            self.cases += 1.0;
            if self.sum > 0.0 { ln(spread + Self::ADDED_SHARE * self.sum / self.cases) } else { f64::NAN }
        };
        predictors.mean.iter().zip(predictors.variance.iter()).map(of_case).collect()
    }
}

/// The yearly waves of the first two orders.
fn seasons(dataset: &Dataset) -> Vec<Covariate> {
    let wave = |name: &str, order: u8, wave: fn(f64) -> f64| {
        let values = dataset.days.iter().map(|day| wave(TAU * f64::from(order) * f64::from(day.0) / DAYS_PER_YEAR));
        Covariate::new(name, Kind::Season(order), values)
    };
    vec![wave("sin1", 1, libm::sin), wave("cos1", 1, libm::cos), wave("sin2", 2, libm::sin), wave("cos2", 2, libm::cos)]
}

/// The ensemble mean, and then the chosen members as they are. A missing one takes the mean of its group.
pub(super) fn members(dataset: &Dataset, predictors: &Predictors, chosen: &[usize]) -> Covariates {
    let mut columns = vec![means(predictors, Scale::of(dataset.treated_as()))];
    let (all, width) = (dataset.all_members_as_read(), dataset.member_names.len());
    let groups = dataset.groups.iter().filter(|group| group.members.iter().any(|member| chosen.contains(member)));
    for (number, (group, sums)) in groups.zip(&predictors.groups).enumerate() {
        for &member in group.members.iter().filter(|member| chosen.contains(member)) {
            let value =
                |case: usize| Some(dataset.bounds.clamp(all[case * width + member])).filter(|value| !value.is_nan());
            let values = (0..dataset.cases()).map(|case| value(case).unwrap_or(sums.sums[case] / sums.size));
            columns.push(Covariate::new(&group.name, Kind::Member(number), values));
        }
    }
    Covariates(columns)
}

//! Ensemble copula coupling, and the scores of members that span several times or places.

use crate::data::Dataset;
use crate::distribution::Prediction;
use crate::math::random::Stream;
use crate::math::sample::mean;

/// The quantiles at the middles of `count` equal shares of probability, which give an ensemble of that size its lowest
/// CRPS.
pub(crate) fn even_quantiles(prediction: Prediction, count: usize) -> Vec<f32> {
    let levels: Vec<f64> = (0..count).map(|member| (member as f64 + 0.5) / count as f64).collect();
    prediction.quantiles_at(&levels).into_iter().map(|quantile| quantile as f32).collect()
}

/// A case's scenarios: one value within the bounds for each member, and NaN for one that is missing.
pub(crate) fn coupled(dataset: &Dataset, case: usize, quantiles: &[f32], ties: &mut Stream) -> Vec<f64> {
    let members = in_order_of(&dataset.members_as_read(case), quantiles, ties);
    members.into_iter().map(|member| dataset.bounds.clamp(member)).collect()
}

/// Gives the lowest of the rising `quantiles` to the lowest raw member, and so on. A missing member stays missing.
pub(crate) fn in_order_of(raw: &[f64], quantiles: &[f32], ties: &mut Stream) -> Vec<f64> {
    let present = raw.iter().enumerate().filter(|(_, member)| !member.is_nan());
    let mut order: Vec<(f64, f64, usize)> =
        present.map(|(place, member)| (member + 0.0, ties.uniform(), place)).collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut members = vec![f64::NAN; raw.len()];
    order.iter().zip(quantiles).for_each(|(&(.., place), &quantile)| members[place] = in_seven_digits(quantile));
    members
}

/// Widens a value to `f64` and rounds it to seven significant digits, since any further ones would be spurious.
fn in_seven_digits(value: f32) -> f64 {
    let value = f64::from(value);
    let steps = libm::exp10((6.0 - libm::log10(value.abs()).floor()).clamp(0.0, 22.0));
    (value * steps).round() / steps + 0.0
}

/// Returns the members in a random order. A missing member keeps its place.
pub(crate) fn shuffled(members: &[f64], stream: &mut Stream) -> Vec<f64> {
    let places: Vec<usize> = (0..members.len()).filter(|&place| !members[place].is_nan()).collect();
    let mut members = members.to_vec();
    (1..places.len()).for_each(|last| members.swap(places[last], places[stream.below(last + 1)]));
    members
}

/// The energy score, E‖X − y‖ − ½ E‖X − X′‖. The norm is the root mean square, so the score equals the CRPS in one
/// dimension, and is of a comparable size in more.
pub(crate) fn energy_score(paths: &[Vec<f64>], observed: &[f64]) -> f64 {
    let distance = |a: &[f64], b: &[f64]| mean(a.iter().zip(b).map(|(a, b)| (a - b) * (a - b))).sqrt();
    let pairs = paths.iter().enumerate().flat_map(|(k, path)| paths[..k].iter().map(move |other| (path, other)));
    let spread: f64 = pairs.map(|(path, other)| distance(path, other)).sum();
    mean(paths.iter().map(|path| distance(path, observed))) - spread / (paths.len() * paths.len()) as f64
}

/// The variogram score of order ½, as the mean over the pairs of components that lie at most `largest_lag` places
/// apart.
pub(crate) fn variogram_score(paths: &[Vec<f64>], observed: &[f64], largest_lag: usize) -> f64 {
    let pairs = (0..observed.len()).flat_map(|i| (i.saturating_sub(largest_lag)..i).map(move |j| (i, j)));
    mean(pairs.map(|(i, j)| {
        let gap = |path: &[f64]| (path[i] - path[j]).abs().sqrt();
        (gap(observed) - mean(paths.iter().map(|path| gap(path)))).powi(2)
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::distribution::Ensemble;

    #[test]
    fn members_keep_their_ranks_and_only_ties_are_drawn() {
        let couple =
            |seed| in_order_of(&[5.0, f64::NAN, 0.0, -0.0, 9.0], &[0.1, 0.2, 0.3, 0.4], &mut Stream::new(seed, &[]));
        let draws: Vec<Vec<f64>> = (0..40).map(couple).collect();
        assert!(draws.iter().all(|own| own[0] == 0.3 && own[1].is_nan() && own[4] == 0.4 && own[2].min(own[3]) == 0.1));
        assert!((10..30).contains(&draws.iter().filter(|own| own[2] == 0.1).count()));
    }

    #[test]
    fn the_energy_score_of_one_component_is_the_crps() {
        let members = [1.0, 4.0, 2.5, -3.0];
        let score = energy_score(&members.map(|member| vec![member]), &[2.0]);
        assert!((score - Ensemble::new(members.into_iter()).crps(2.0)).abs() < 1e-12);
    }

    #[test]
    fn both_scores_prefer_the_true_persistence() {
        let mut stream = Stream::new(1, &[]);
        let mut path = |persistence: f64| {
            let mut state = stream.normal();
            let step = |_| {
                state = persistence * state + (1.0 - persistence * persistence).sqrt() * stream.normal();
                state
            };
            (0..5).map(step).collect::<Vec<f64>>()
        };
        let mut totals = [[0.0; 2]; 3];
        for _ in 0..1500 {
            let observed = path(0.7);
            for (total, persistence) in totals.iter_mut().zip([0.7, 0.0, 0.99]) {
                let paths: Vec<_> = (0..20).map(|_| path(persistence)).collect();
                total[0] += energy_score(&paths, &observed);
                total[1] += variogram_score(&paths, &observed, 4);
            }
        }
        assert!(
            totals[1..].iter().all(|wrong| totals[0][0] < wrong[0] && 1.15 * totals[0][1] < wrong[1]),
            "{totals:?}"
        );
    }
}

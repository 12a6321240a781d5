//! A minimal normal EMOS for the lessons, with none of the guards of a study's fit.

use crate::distribution::{Bounds, Family, Parametric, Rule};
use crate::math::newton::Expansion;
use crate::math::{Jet2, dot};

/// Returns the forecast's mean and variance. The last two columns, and their coefficients, are those of the variance.
fn linked(columns: &[f64], coefficients: &[f64]) -> [f64; 2] {
    let (of_mean, of_variance) = columns.split_at(columns.len() - 2);
    [dot(of_mean, coefficients), dot(of_variance, &coefficients[of_mean.len()..])]
}

pub(super) fn forecast(columns: &[f64], coefficients: &[f64]) -> Parametric {
    let [mean, variance] = linked(columns, coefficients);
    Family::Normal.distribution([mean, variance, 0.0], Bounds::NONE)
}

/// Adds `share` times one case's CRPS to `total`, with its derivatives in the coefficients.
pub(super) fn add_crps(columns: &[f64], observed: f64, coefficients: &[f64], share: f64, total: &mut Expansion) {
    let [mean, variance] = linked(columns, coefficients);
    let linked = [Jet2::variable(mean, 0), Jet2::variable(variance, 1), 0.0.into()];
    let crps = Family::Normal.score(linked, Bounds::NONE, Rule::Crps, observed) * share;
    let quantity = |column: usize| usize::from(column + 2 >= columns.len());
    total.value += crps.value;
    for (i, column) in columns.iter().enumerate() {
        total.gradient[i] += crps.gradient[quantity(i)] * column;
        for (j, other) in columns[..=i].iter().enumerate() {
            total.add_curvature(i, j, crps.hessian[quantity(i) + quantity(j)] * column * other);
        }
    }
}

//! Learning from incomplete cases. Each is scored as it would be forecast: with the weights that its components share.

use crate::distribution::Gaps;
use crate::math::dot;
use crate::math::newton::{Expansion, Problem};

/// Where cases are incomplete, no weight falls below this share of an equal one, so that some component always has a say.
const LEAST_SHARE: f64 = 0.01;
/// There, putting all weight on one component also costs this many cases' worth of the score. A component that the window
/// has never seen thus gets an equal weight.
pub(super) const CAUTION: f64 = 1.0;

/// Keeps the first `components` parameters of a problem off zero, and pulls them toward equal weights. `mean_score` is
/// the size of one case's score.
pub(super) fn allow_for_gaps(problem: &mut Problem, components: usize, mean_score: f64) {
    let equal = 1.0 / components as f64;
    for weight in &mut problem.parameters[..components] {
        weight.lower = weight.lower.max(LEAST_SHARE * equal);
        *weight = weight.pulled(equal, weight.pull.1.max(2.0 * CAUTION * mean_score));
    }
}

/// Adds to `total` the expansion of a score of cases that have these gaps. The point holds the weights of the
/// `components`, and then any further parameters. `add` expands the score at such a point as if there were no gaps.
pub(super) fn add_shared(
    gaps: Gaps,
    components: usize,
    point: &[f64],
    total: &mut Expansion,
    add: impl FnOnce(&[f64], &mut Expansion),
) {
    if gaps.is_empty() {
        return add(point, total);
    }
    let (weights, further) = point.split_at(components);
    let (shares, rate) = (gaps.share(weights), 1.0 / gaps.present_weight(weights));
    let mut own = Expansion::zero(point.len());
    add(&[&shares, further].concat(), &mut own);

    // This is the chain rule for v = ω / Σω, whose derivative is (δᵢⱼ − vᵢ) / Σω.
    let mean_slope = dot(&shares, &own.gradient);
    let mean_curvature = |i: usize| shares.iter().enumerate().map(|(k, share)| share * own.curvature(i, k)).sum();
    let mean_curvatures: Vec<f64> = (0..point.len()).map(mean_curvature).collect();
    let overall_curvature = dot(&shares, &mean_curvatures);
    let cross_term = |i: usize| mean_curvatures[i] + own.gradient[i] - mean_slope;
    let present = || (0..components).filter(|&i| !gaps.has(i));
    total.value += own.value;
    for i in present() {
        total.gradient[i] += rate * (own.gradient[i] - mean_slope);
        for j in present().take_while(|&j| j <= i) {
            let curvature = own.curvature(i, j) - cross_term(i) - cross_term(j) + overall_curvature;
            total.add_curvature(i, j, rate * rate * curvature);
        }
    }
    for (i, mean_curvature) in mean_curvatures.iter().enumerate().skip(components) {
        total.gradient[i] += own.gradient[i];
        present().for_each(|j| total.add_curvature(i, j, rate * (own.curvature(i, j) - mean_curvature)));
        (components..=i).for_each(|j| total.add_curvature(i, j, own.curvature(i, j)));
    }
}

#[test]
fn the_derivatives_match_differences() {
    let gaps = Gaps::of([false, true, false, false]);
    // This is v₀² v₂ + c² v₃, with its derivatives.
    let score = |point: &[f64], total: &mut Expansion| {
        let &[a, _, b, d, c] = point else { unreachable!() };
        total.value += a * a * b + c * c * d;
        total.gradient = vec![2.0 * a * b, 0.0, a * a, c * c, 2.0 * c * d];
        [(0, 0, 2.0 * b), (0, 2, 2.0 * a), (4, 3, 2.0 * c), (4, 4, 2.0 * d)]
            .into_iter()
            .for_each(|(i, j, own)| total.add_curvature(i, j, own));
    };
    let at = |moved: usize, step: f64| {
        let (mut point, mut total) = ([0.2, 0.4, 0.3, 0.1, 1.7], Expansion::zero(5));
        point[moved] += step;
        add_shared(gaps, 4, &point, &mut total, score);
        total
    };
    for i in 0..5 {
        let [below, centre, above] = [-1e-6, 0.0, 1e-6].map(|step| at(i, step));
        assert!((centre.gradient[i] - (above.value - below.value) / 2e-6).abs() < 1e-6);
        assert!((0..5).all(|j| (centre.curvature(i, j) - (above.gradient[j] - below.gradient[j]) / 2e-6).abs() < 1e-6));
    }
}

//! Tests of the sampler's correctness: whatever it does must leave the prior as it is.

use super::chain::{Latent, pick};
use super::*;
use crate::math::sample::covariance;

const PRIOR: Prior = Prior {
    psi_shape: 2.0,
    psi_rate: 3.0,
    mu_shape: 4.0,
    nu_shape: 6.0,
    nu_scale: 0.7,
    weight_shape: 2.0,
    identity_share: 0.4,
    least_beta: 0.0,
};

/// ω, ω², ψ, the first stick, and the first atom's μ, μ² and ν.
fn features(chain: &Chain) -> Vec<f64> {
    let (distribution, weight) = (chain.atoms[0].distribution, chain.weights[0]);
    let nu = distribution.alpha + distribution.beta;
    vec![
        weight,
        weight * weight,
        chain.psi,
        chain.shares[0],
        distribution.alpha / nu,
        (distribution.alpha / nu).powi(2),
        nu,
    ]
}

fn prior_means() -> [f64; 7] {
    // E[1/(1 + ψ)] under Gamma(2, rate 3), by the midpoint rule.
    let psis = (0..20_000).map(|step| (f64::from(step) + 0.5) / 1000.0);
    let stick = psis.map(|psi| 9.0 * psi * (-3.0 * psi).exp() / (1.0 + psi) / 1000.0).sum();
    [0.5, 0.3, 2.0 / 3.0, stick, 0.5, 0.4 * 101.0 / 402.0 + 0.6 * 5.0 / 18.0, 0.4 * 2.0 + 0.6 * 4.2]
}

/// Compares with the prior's means, taking standard errors from the means of long batches.
fn assert_means(expected: [f64; 7], mut next: impl FnMut() -> Vec<f64>) {
    let batches: Vec<Vec<Vec<f64>>> = (0..60).map(|_| (0..2500).map(|_| next()).collect()).collect();
    for (k, expected) in expected.into_iter().enumerate() {
        let means: Vec<f64> = batches.iter().map(|batch| mean(batch.iter().map(|row| row[k]))).collect();
        let (found, error) = (mean(means.iter().copied()), (covariance(&means, &means) / 59.0).sqrt());
        assert!((found - expected).abs() < 4.0 * error, "feature {k}: {found} ± {error}, expected {expected}");
        assert!(error < 0.02 * expected, "feature {k} is too noisy to tell: {error}");
    }
}

fn no_cases() -> Evidence {
    Evidence { cdfs: vec![Vec::new(); 2], densities: vec![Vec::new(); 2], ..Evidence::default() }
}

#[test]
fn without_data_the_chain_reproduces_its_prior() {
    let mut stream = Stream::new(1, &[]);
    let mut chain = Chain::new(no_cases(), PRIOR, false, &mut stream);
    assert_means(prior_means(), || {
        chain.sweep(&mut stream, false);
        features(&chain)
    });
}

/// Geweke's test: drawing data given the parameters, and parameters given the data, in turn, keeps the prior.
/// The components are G(y) = y and H(y) = y² on (0, 1), and whatever lies below `dry_up_to` is seen as dry.
fn geweke(dry_up_to: f64, prior: Prior, expected: [f64; 7]) {
    const CASES: usize = 10;
    let mut stream = Stream::new(2, &[]);
    let mut chain = Chain::new(no_cases(), prior, false, &mut stream);
    chain.sweep(&mut stream, false);
    assert_means(expected, || {
        let (mut evidence, w) = (no_cases(), chain.weights[0]);
        let mut latents = Vec::new();
        for _ in 0..CASES {
            let label = pick(&chain.shares, stream.uniform());
            let (a, b) = (
                stream.gamma(chain.atoms[label].distribution.alpha),
                stream.gamma(chain.atoms[label].distribution.beta),
            );
            let u = (a / (a + b)).min(1.0 - 1e-14);
            let hidden = 2.0 * u / (w + (w * w + 4.0 * (1.0 - w) * u).sqrt());
            let (y, is_dry) = (hidden.max(dry_up_to), hidden < dry_up_to);
            let densities = if is_dry { [y, y * y] } else { [1.0, 2.0 * y] };
            for (i, (cdf, density)) in [y, y * y].into_iter().zip(densities).enumerate() {
                evidence.cdfs[i].push(cdf);
                evidence.densities[i].push(density);
            }
            evidence.is_dry.push(is_dry);
            evidence.is_full.push(false);
            evidence.gaps.push(Default::default());
            let fraction = if is_dry { u / (w * y + (1.0 - w) * y * y) } else { 1.0 };
            latents.push(Latent { label, ln_fraction: fraction.ln() });
        }
        chain.take_cases(evidence, &latents, &mut stream);
        (0..3).for_each(|_| chain.sweep(&mut stream, false));
        features(&chain)
    });
}

#[test]
fn the_joint_distribution_is_kept_with_wet_cases() {
    geweke(0.0, PRIOR, prior_means());
}

#[test]
fn the_joint_distribution_is_kept_with_dry_cases() {
    geweke(0.65, PRIOR, prior_means());
}

#[test]
fn the_joint_distribution_is_kept_where_the_base_measure_is_cut_off() {
    // Beta(4, 4) × Gamma(6, scale 0.7) above β = 1.5, by the midpoint rule.
    let grid =
        (0..400).flat_map(|i| (0..1500).map(move |j| ((f64::from(i) + 0.5) / 400.0, (f64::from(j) + 0.5) / 60.0)));
    let mut sums = [0.0; 4];
    for (mu, nu) in grid.filter(|(mu, nu)| (1.0 - mu) * nu >= 1.5) {
        let density = (mu * (1.0 - mu)).powi(3) * nu.powi(5) * (-nu / 0.7).exp();
        sums.iter_mut().zip([1.0, mu, mu * mu, nu]).for_each(|(sum, term)| *sum += density * term);
    }
    let mut expected = prior_means();
    (1..4).for_each(|k| expected[k + 3] = sums[k] / sums[0]);
    geweke(0.65, Prior { identity_share: 0.0, least_beta: 1.5, ..PRIOR }, expected);
}

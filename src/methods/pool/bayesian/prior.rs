//! BMC's priors, and the Metropolis step for one beta.

use crate::math::beta_table::Beta;
use crate::math::gamma::ln_gamma;
use crate::math::random::Stream;
use crate::math::{exp, ln};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Prior {
    pub psi_shape: f64,
    pub psi_rate: f64,
    pub mu_shape: f64,
    pub nu_shape: f64,
    pub nu_scale: f64,
    pub weight_shape: f64,
    /// The share of the base measure that lies close to the identity.
    pub identity_share: f64,
    /// The base measure is cut off below this β.
    pub least_beta: f64,
}

/// A prior for a beta's mean μ and precision ν, with μ ~ Beta(mu_shape, mu_shape) and ν ~ Gamma(nu_shape, nu_scale).
#[derive(Clone, Copy)]
struct Base {
    mu_shape: f64,
    nu_shape: f64,
    nu_scale: f64,
}

/// This base is tight about μ = ½ and ν = 2, which leave the pool as it is. A small window then changes the pool
/// little, while the wide rest of the base measure can still supply any shape that a large one asks for.
const NEAR_IDENTITY: Base = Base { mu_shape: 100.0, nu_shape: 50.0, nu_scale: 0.04 };
/// Settings can put nearly all the prior's mass below the least β, so the tries to draw an atom above it must end.
const MOST_TRIES: usize = 100;
/// A drawn shape is raised to this, so that the beta's normaliser stays finite.
const LEAST_SHAPE: f64 = 1e-9;
/// A random-walk step is this many times the posterior's rough standard deviation.
const STEP_FACTOR: f64 = 1.6;
/// The posterior's rough precision: what each case adds for logit μ and for ln ν, and what the prior gives.
const PRECISION_PER_CASE: [f64; 2] = [0.8, 0.7];
const PRIOR_PRECISION: f64 = 2.0;

impl Base {
    fn ln_normaliser(self) -> f64 {
        let of_mu = Beta { alpha: self.mu_shape, beta: self.mu_shape }.ln_beta();
        of_mu + ln_gamma(self.nu_shape)[0] + self.nu_shape * ln(self.nu_scale)
    }
}

/// The prior of one beta: a mixture of two bases, each with the log of its share over its normaliser.
#[derive(Clone, Copy)]
pub(super) struct BaseMeasure {
    parts: [(Base, f64); 2],
    least_beta: f64,
    identity_share: f64,
}

/// One beta of the mixture, Beta(μν, (1 − μ)ν), with the log of its normaliser.
#[derive(Clone, Copy, Debug)]
pub(super) struct Atom {
    pub distribution: Beta,
    pub ln_normaliser: f64,
}

impl Atom {
    pub fn new(alpha: f64, beta: f64) -> Self {
        let distribution = Beta { alpha, beta };
        Self { distribution, ln_normaliser: distribution.ln_beta() }
    }

    #[inline(always)]
    pub fn ln_likelihood(&self, cases: &Statistics) -> f64 {
        (self.distribution.alpha - 1.0) * cases.ln_u + (self.distribution.beta - 1.0) * cases.ln_rest
            - cases.count * self.ln_normaliser
    }
}

/// All that a beta's likelihood needs of its cases: their number, Σ ln u and Σ ln(1 − u).
#[derive(Clone, Copy, Default)]
pub(super) struct Statistics {
    pub count: f64,
    pub ln_u: f64,
    pub ln_rest: f64,
}

impl BaseMeasure {
    pub fn new(prior: &Prior) -> Self {
        let wide = Base { mu_shape: prior.mu_shape, nu_shape: prior.nu_shape, nu_scale: prior.nu_scale };
        let parts = [(NEAR_IDENTITY, prior.identity_share), (wide, 1.0 - prior.identity_share)];
        Self {
            parts: parts.map(|(base, share)| (base, ln(share) - base.ln_normaliser())),
            identity_share: prior.identity_share,
            least_beta: prior.least_beta,
        }
    }

    pub fn draw_atom(&self, stream: &mut Stream) -> Atom {
        let allowed =
            (0..MOST_TRIES).map(|_| self.draw_uncut(stream)).find(|atom| atom.distribution.beta >= self.least_beta);
        allowed.unwrap_or_else(|| Atom::new(self.least_beta, self.least_beta))
    }

    fn draw_uncut(&self, stream: &mut Stream) -> Atom {
        let (base, _) = self.parts[usize::from(stream.uniform() >= self.identity_share)];
        let (below, above) = (stream.gamma(base.mu_shape), stream.gamma(base.mu_shape));
        let unit = base.nu_scale * stream.gamma(base.nu_shape) / (below + above);
        Atom::new((below * unit).max(LEAST_SHAPE), (above * unit).max(LEAST_SHAPE))
    }

    /// The log density of (logit μ, ln ν). The Jacobian μ(1 − μ)ν has raised each power by one.
    fn ln_density(&self, Beta { alpha, beta }: Beta) -> f64 {
        let nu = alpha + beta;
        let (ln_mus, ln_nu) = (ln(alpha * beta / (nu * nu)), ln(nu));
        let [a, b] = self
            .parts
            .map(|(base, factor)| factor + base.mu_shape * ln_mus + base.nu_shape * ln_nu - nu / base.nu_scale);
        a.max(b) + ln(1.0 + exp(-(a - b).abs()))
    }

    /// Takes Metropolis steps of a random walk in (logit μ, ln ν), and returns how many were accepted.
    pub fn update_atom(&self, atom: &mut Atom, cases: &Statistics, steps: usize, stream: &mut Stream) -> f64 {
        // The step depends on the number of cases alone, which this move leaves as it is, so the walk is symmetric.
        let [odds_step, nu_step] =
            PRECISION_PER_CASE.map(|precision| STEP_FACTOR / (precision * cases.count + PRIOR_PRECISION).sqrt());
        let ln_posterior = |atom: &Atom| self.ln_density(atom.distribution) + atom.ln_likelihood(cases);
        let (mut present, mut accepted) = (ln_posterior(atom), 0.0);
        for _ in 0..steps {
            let odds = atom.distribution.alpha / atom.distribution.beta * exp(odds_step * stream.normal());
            let nu = (atom.distribution.alpha + atom.distribution.beta) * exp(nu_step * stream.normal());
            let proposal = Atom::new(nu * odds / (1.0 + odds), nu / (1.0 + odds));
            let proposed = ln_posterior(&proposal);
            if proposal.distribution.beta >= self.least_beta && ln(stream.uniform()) < proposed - present {
                (*atom, present, accepted) = (proposal, proposed, accepted + 1.0);
            }
        }
        accepted
    }
}

//! BMC's priors, and the Metropolis step for one beta.

use crate::math::beta_table::Beta;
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
}

/// Beta(μν, (1 − μ)ν).
#[derive(Clone, Copy, Debug)]
pub(super) struct Atom {
    pub law: Beta,
    pub ln_normaliser: f64,
}

impl Atom {
    pub fn new(alpha: f64, beta: f64) -> Self {
        let law = Beta { alpha, beta };
        Self { law, ln_normaliser: law.ln_normaliser()[0] }
    }

    #[inline(always)]
    pub fn ln_likelihood(&self, cases: &Statistics) -> f64 {
        (self.law.alpha - 1.0) * cases.ln_u + (self.law.beta - 1.0) * cases.ln_rest - cases.count * self.ln_normaliser
    }
}

/// All that a beta's likelihood needs of its cases: their number, Σ ln u and Σ ln(1 − u).
#[derive(Clone, Copy, Default)]
pub(super) struct Statistics {
    pub count: f64,
    pub ln_u: f64,
    pub ln_rest: f64,
}

impl Prior {
    pub(super) fn draw_atom(&self, stream: &mut Stream) -> Atom {
        let (below, above) = (stream.gamma(self.mu_shape), stream.gamma(self.mu_shape));
        let unit = self.nu_scale * stream.gamma(self.nu_shape) / (below + above);
        Atom::new((below * unit).max(1e-9), (above * unit).max(1e-9))
    }

    /// The log density of (logit μ, ln ν). The Jacobian μ(1 − μ)ν has raised each power by one.
    fn ln_density(&self, Beta { alpha, beta }: Beta) -> f64 {
        let nu = alpha + beta;
        self.mu_shape * ln(alpha * beta / (nu * nu)) + self.nu_shape * ln(nu) - nu / self.nu_scale
    }

    /// One random-walk step in (logit μ, ln ν). Says whether it was accepted.
    pub(super) fn update_atom(&self, atom: &mut Atom, cases: &Statistics, stream: &mut Stream) -> bool {
        // The step depends on the number of cases alone, which this move leaves as it is, so the walk is symmetric.
        let odds = atom.law.alpha / atom.law.beta
            * exp(1.6 * stream.normal() / (0.8 * cases.count + 0.5 * self.mu_shape).sqrt());
        let nu =
            (atom.law.alpha + atom.law.beta) * exp(1.6 * stream.normal() / (0.7 * cases.count + self.nu_shape).sqrt());
        let proposal = Atom::new(nu * odds / (1.0 + odds), nu / (1.0 + odds));
        let ln_posterior = |atom: &Atom| self.ln_density(atom.law) + atom.ln_likelihood(cases);
        let is_accepted = ln(stream.uniform()) < ln_posterior(&proposal) - ln_posterior(atom);
        if is_accepted {
            *atom = proposal;
        }
        is_accepted
    }
}

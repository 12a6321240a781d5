//! Turns settings into what the methods' constructors take.

use super::choices::{DryDays, Objective, Slopes};
use super::fields::Settings;
use crate::data::Variable;
use crate::distribution::Bounds;
use crate::methods::Hyperparameters;
use crate::methods::emos::Options;
use crate::methods::pool::bayesian::{Prior, Sampling};

impl Settings {
    pub(crate) fn hyperparameters(&self, variable: Variable, bounds: Bounds) -> Hyperparameters {
        Hyperparameters {
            variable,
            has_chosen_bounds: self.read.bounds.is_some(),
            emos: Options {
                uses_likelihood: self.objective == Objective::Log,
                has_free_slopes: self.slopes == Some(Slopes::Free),
                bounds,
            },
            switch_threshold: self.switch_threshold,
            shrinkage: self.shrinkage,
            betas: self.bm_components as usize,
            sampling: self.sampling(),
            seed: self.seed,
        }
    }

    pub(crate) fn sampling(&self) -> Sampling {
        Sampling {
            prior: Prior {
                psi_shape: self.bmc_psi_shape,
                psi_rate: self.bmc_psi_rate,
                mu_shape: self.bmc_mu_shape,
                nu_shape: self.bmc_nu_shape,
                nu_scale: self.bmc_nu_scale,
                weight_shape: self.bmc_weight_shape,
                identity_share: self.bmc_identity_share,
                least_beta: 0.0,
            },
            burn_in: self.bmc_burn_in as usize,
            thinning: self.bmc_thinning as usize,
            draws: self.bmc_draws as usize,
            uses_stop_gap: self.dry_days == Some(DryDays::StopGap),
        }
    }
}

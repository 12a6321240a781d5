//! The settings themselves, each with the sentence that the flags and the form show.

use super::choices::{DmBasis, Doubtful, DryDays, Objective, Preset, Slopes};
use crate::math::sample::sorted;
use crate::methods::{Method, Space, Time};
use crate::read::ReadOptions;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The format version of a settings file.
pub(super) const VERSION: u32 = 1;

/// The settings of a study or a model. Start from [`Settings::default`] and change what you need, or read them with
/// [`Settings::from_json`]. They are checked when they are used.
///
/// ```
/// use poolcast::{Method, Settings, Space};
///
/// let settings = Settings::default().with_window(40).with_methods([Method::Tn]).with_training_space(Space::Local);
/// let text = r#"{"window": 40, "methods": ["tn"], "training_space": "local"}"#;
/// assert_eq!(settings, Settings::from_json(text)?);
/// # Ok::<(), poolcast::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(default)]
pub struct Settings {
    /// The format of the settings file.
    pub(crate) version: u32,
    #[serde(flatten)]
    pub(crate) read: ReadOptions,
    /// Dates in the training window. Default: 30 (70 for precipitation), adapted to the number of stations and dates.
    #[schemars(range(min = 2, max = 3650))]
    pub(crate) window: Option<u32>,
    /// Methods to run. Default: climatology, any given forecasts, the paper's methods for the variable, and auto.
    pub(crate) methods: Option<Vec<Method>>,
    /// The given forecasts that get a row, by name. A method given:NAME adds its name here. Default: all.
    pub(crate) given: Vec<String>,
    /// First date to forecast and score (YYYY-MM-DD). Earlier rows still train.
    pub(crate) from: Option<String>,
    /// Last date to forecast and score (YYYY-MM-DD).
    pub(crate) to: Option<String>,
    /// Seed of every random draw.
    pub(crate) seed: u32,
    /// Take the paper's own choices for whatever is not set.
    pub(crate) preset: Option<Preset>,
    /// The score that EMOS fits minimise.
    pub(crate) objective: Objective,
    /// Whether members may get a negative slope. Default: non-negative.
    pub(crate) slopes: Option<Slopes>,
    /// The dates that EMOS fits train on.
    pub(crate) training_time: Time,
    /// The stations that EMOS fits train on.
    pub(crate) training_space: Space,
    /// The dates that pools train on.
    pub(crate) pool_time: Time,
    /// The stations that pools train on.
    pub(crate) pool_space: Space,
    /// Clusters of stations in semi-local training. Default: the square root of half the number of stations.
    #[schemars(range(min = 1, max = 100))]
    pub(crate) clusters: Option<u32>,
    /// What the pools combine, each as METHOD[:rolling|expanding][:regional|local|semi-local][:adaptive][:members=A+B],
    /// where A and B name members or groups; or given:NAME, given:* for all given forecasts, or by-model to compare the
    /// models in the files. Default: the paper's distributions for the variable, or without an ensemble the given forecasts.
    #[schemars(length(max = 64))]
    pub(crate) components: Vec<String>,
    /// Pull SLP and BLP toward the plain pool with the weight of this many cases.
    #[schemars(range(min = 0, max = 100_000))]
    pub(crate) shrinkage: f64,
    /// Ensemble median from which regime switching uses the log-normal distribution. Default: chosen on each window.
    #[schemars(range(min = 0, max = 1_000_000))]
    pub(crate) switch_threshold: Option<f64>,
    /// Beta components of the finite beta mixture.
    #[schemars(range(min = 1, max = 8))]
    pub(crate) bm_components: u32,
    /// How BMC treats dry observations. Default: exact.
    pub(crate) dry_days: Option<DryDays>,
    /// Sweeps that a new BMC chain discards. A chain that continues from the date before discards a thirtieth of them.
    #[schemars(range(min = 0, max = 100_000))]
    pub(crate) bmc_burn_in: u32,
    /// BMC sweeps per kept draw.
    #[schemars(range(min = 1, max = 1000))]
    pub(crate) bmc_thinning: u32,
    /// Posterior CDFs that BMC averages.
    #[schemars(range(min = 4, max = 1000))]
    pub(crate) bmc_draws: u32,
    /// Shape of BMC's gamma prior on the concentration ψ.
    #[schemars(range(min = 0.1, max = 100))]
    pub(crate) bmc_psi_shape: f64,
    /// Rate of BMC's gamma prior on the concentration ψ.
    #[schemars(range(min = 0.5, max = 1000))]
    pub(crate) bmc_psi_rate: f64,
    /// Prior chance that a beta of BMC all but leaves the pool as it is. The other betas follow the priors on μ and ν.
    #[schemars(range(min = 0, max = 1))]
    pub(crate) bmc_identity_share: f64,
    /// Both shapes of BMC's beta prior on a component's mean μ.
    #[schemars(range(min = 0.5, max = 1000))]
    pub(crate) bmc_mu_shape: f64,
    /// Shape of BMC's gamma prior on a component's precision ν.
    #[schemars(range(min = 0.5, max = 1000))]
    pub(crate) bmc_nu_shape: f64,
    /// Scale of BMC's gamma prior on a component's precision ν.
    #[schemars(range(min = 0.001, max = 100))]
    pub(crate) bmc_nu_scale: f64,
    /// Concentration of BMC's Dirichlet prior on the pool's weights; 1 is uniform.
    #[schemars(range(min = 0.1, max = 1000))]
    pub(crate) bmc_weight_shape: f64,
    /// The Diebold-Mariano statistic that the verdict and the page use. Default: robust.
    pub(crate) dm: Option<DmBasis>,
    /// Dates in a block of the paper's bootstrap. No interval depends on it.
    #[schemars(range(min = 1, max = 3650))]
    pub(crate) block_length: u32,
    /// Probability of the central prediction interval. Default: that of the ensemble's range, (M − 1)/(M + 1).
    #[schemars(range(min = 0.1, max = 0.999))]
    pub(crate) coverage: Option<f64>,
    /// Threshold for exceedance probabilities, the Brier score and the threshold-weighted CRPS.
    #[schemars(range(min = -1_000_000, max = 1_000_000))]
    pub(crate) threshold: Option<f64>,
    /// The unit to write on the page's axes, such as m/s. It converts nothing. Default: that which the files state.
    pub(crate) unit: Option<String>,
    /// What to do with observations that are impossible, or absurdly far from the members and the station's past.
    pub(crate) doubtful: Doubtful,
    /// Pools begin with their components, at equal weights, and do not wait for a second window.
    pub(crate) early_pools: bool,
    /// The method whose calibrated members, in the raw members' order, are verified and written to scenarios.csv.
    pub(crate) scenarios: Option<String>,
    /// Further levels for forecasts.csv, over which the quantile score is taken too. Default: none, and the score takes the levels that the files give, or else the usual five.
    #[schemars(length(max = 200), inner(range(min = 0.0001, max = 0.9999)))]
    pub(crate) quantiles: Vec<f64>,
    /// Further thresholds, each with its chance in forecasts.csv and its scores in scores.csv.
    #[schemars(length(max = 50), inner(range(min = -1_000_000, max = 1_000_000)))]
    pub(crate) thresholds: Vec<f64>,
    /// Splits each method's CRPS into miscalibration, discrimination and uncertainty in scores.csv.
    pub(crate) decompose: bool,
    /// Scores each fitted method at sites without observations too, by hiding the stations in turn in this many folds. Each fold takes as long as the study itself.
    #[schemars(range(min = 2, max = 20))]
    pub(crate) hide_stations: Option<u32>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: VERSION,
            read: ReadOptions::default(),
            window: None,
            methods: None,
            given: Vec::new(),
            from: None,
            to: None,
            seed: 1,
            preset: None,
            objective: Objective::Crps,
            slopes: None,
            training_time: Time::Rolling,
            training_space: Space::Regional,
            pool_time: Time::Rolling,
            pool_space: Space::Regional,
            clusters: None,
            components: Vec::new(),
            shrinkage: 0.0,
            switch_threshold: None,
            bm_components: 3,
            dry_days: None,
            bmc_burn_in: 300,
            bmc_thinning: 3,
            bmc_draws: 50,
            bmc_psi_shape: 2.0,
            bmc_psi_rate: 4.0,
            bmc_identity_share: 0.8,
            bmc_mu_shape: 2.0,
            bmc_nu_shape: 2.0,
            bmc_nu_scale: 2.0,
            bmc_weight_shape: 1.0,
            dm: None,
            block_length: 50,
            coverage: None,
            threshold: None,
            unit: None,
            doubtful: Doubtful::Keep,
            early_pools: false,
            scenarios: None,
            quantiles: Vec::new(),
            thresholds: Vec::new(),
            decompose: false,
            hide_stations: None,
        }
    }
}

impl Settings {
    /// The settings that concern reading files.
    pub fn read_options(&self) -> &ReadOptions {
        &self.read
    }

    /// Puts the levels and the thresholds in rising order, each once.
    pub(crate) fn sort_levels(&mut self) {
        for numbers in [&mut self.quantiles, &mut self.thresholds] {
            // Adding zero takes the sign off a zero.
            *numbers = sorted(numbers.iter().map(|number| number + 0.0));
            numbers.dedup();
        }
    }
}

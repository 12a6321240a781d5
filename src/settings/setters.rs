//! The settings in Rust's types. Each setter is named after its key in the settings file. The few that only tune one
//! method, such as BMC's priors, are set through that file.

use super::choices::{DmBasis, Doubtful, DryDays, Objective, Preset, Slopes};
use super::fields::Settings;
use crate::data::Day;
use crate::methods::{Method, Space, Time};

impl Settings {
    /// Sets the number of dates in the training window.
    #[must_use]
    pub fn with_window(self, dates: u32) -> Self {
        Self { window: Some(dates), ..self }
    }

    /// Chooses the methods of a study. The raw ensemble is always among them.
    #[must_use]
    pub fn with_methods(self, methods: impl IntoIterator<Item = Method>) -> Self {
        Self { methods: Some(methods.into_iter().collect()), ..self }
    }

    /// Chooses what the pools combine: each a [`Method`], or text such as `"tn:local:adaptive"`, `"given:*"` or
    /// `"by-model"`.
    #[must_use]
    pub fn with_components(self, components: impl IntoIterator<Item = impl ToString>) -> Self {
        Self { components: components.into_iter().map(|component| component.to_string()).collect(), ..self }
    }

    /// Sets the first date to forecast and score. Earlier dates still train.
    #[must_use]
    pub fn with_from(self, day: Day) -> Self {
        Self { from: Some(day.to_string()), ..self }
    }

    /// Sets the last date that a study forecasts and scores, or that a model learns from.
    #[must_use]
    pub fn with_to(self, day: Day) -> Self {
        Self { to: Some(day.to_string()), ..self }
    }

    /// Sets the seed of every random draw.
    #[must_use]
    pub fn with_seed(self, seed: u32) -> Self {
        Self { seed, ..self }
    }

    /// Takes the paper's own choices for whatever is not set.
    #[must_use]
    pub fn with_preset(self, preset: Preset) -> Self {
        Self { preset: Some(preset), ..self }
    }

    /// Chooses the score that EMOS fits minimise.
    #[must_use]
    pub fn with_objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Chooses whether members may get a negative slope.
    #[must_use]
    pub fn with_slopes(self, slopes: Slopes) -> Self {
        Self { slopes: Some(slopes), ..self }
    }

    /// Chooses the dates that EMOS fits train on.
    #[must_use]
    pub fn with_training_time(self, time: Time) -> Self {
        Self { training_time: time, ..self }
    }

    /// Chooses the stations that EMOS fits train on.
    #[must_use]
    pub fn with_training_space(self, space: Space) -> Self {
        Self { training_space: space, ..self }
    }

    /// Chooses the dates that pools train on.
    #[must_use]
    pub fn with_pool_time(self, time: Time) -> Self {
        Self { pool_time: time, ..self }
    }

    /// Chooses the stations that pools train on.
    #[must_use]
    pub fn with_pool_space(self, space: Space) -> Self {
        Self { pool_space: space, ..self }
    }

    /// Sets the number of clusters in semi-local training.
    #[must_use]
    pub fn with_clusters(self, clusters: u32) -> Self {
        Self { clusters: Some(clusters), ..self }
    }

    /// Lets pools begin with their components, at equal weights.
    #[must_use]
    pub fn with_early_pools(self, are_early: bool) -> Self {
        Self { early_pools: are_early, ..self }
    }

    /// Scores each fitted method at sites without observations too, by hiding the stations in turn in so many folds.
    #[must_use]
    pub fn with_hide_stations(self, folds: u32) -> Self {
        Self { hide_stations: Some(folds), ..self }
    }

    /// Pulls SLP and BLP toward the plain pool with the weight of this many cases.
    #[must_use]
    pub fn with_shrinkage(self, cases: f64) -> Self {
        Self { shrinkage: cases, ..self }
    }

    /// Chooses how BMC treats dry observations.
    #[must_use]
    pub fn with_dry_days(self, treatment: DryDays) -> Self {
        Self { dry_days: Some(treatment), ..self }
    }

    /// Chooses what is done with observations that cannot be believed.
    #[must_use]
    pub fn with_doubtful(self, treatment: Doubtful) -> Self {
        Self { doubtful: treatment, ..self }
    }

    /// Chooses the Diebold-Mariano test that the verdict rests on.
    #[must_use]
    pub fn with_dm(self, basis: DmBasis) -> Self {
        Self { dm: Some(basis), ..self }
    }

    /// Sets the probability of the central prediction interval.
    #[must_use]
    pub fn with_coverage(self, probability: f64) -> Self {
        Self { coverage: Some(probability), ..self }
    }

    /// Sets the threshold for exceedance probabilities and their scores.
    #[must_use]
    pub fn with_threshold(self, threshold: f64) -> Self {
        Self { threshold: Some(threshold), ..self }
    }

    /// Sets the levels of further quantiles, over which the quantile score is taken too.
    #[must_use]
    pub fn with_quantiles(self, levels: impl IntoIterator<Item = f64>) -> Self {
        Self { quantiles: levels.into_iter().collect(), ..self }
    }

    /// Sets further thresholds, each with its chances and scores.
    #[must_use]
    pub fn with_thresholds(self, thresholds: impl IntoIterator<Item = f64>) -> Self {
        Self { thresholds: thresholds.into_iter().collect(), ..self }
    }

    /// Chooses the method whose scenarios are verified and written.
    #[must_use]
    pub fn with_scenarios(self, method: Method) -> Self {
        Self { scenarios: Some(method.id()), ..self }
    }
}

//! Distributions, their pools, and the test of their scores.

use super::{choice, days};
use crate::wasm::{JsResult, to_js, to_value};
use crate::{Comparison, Distribution, Pool, Settings};
use tsify::Ts;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
#[derive(Clone)]
pub(crate) struct DistributionHandle(pub(super) Distribution);

#[wasm_bindgen]
impl DistributionHandle {
    pub fn normal(mean: f64, sd: f64) -> JsResult<Self> {
        Ok(Self(Distribution::normal(mean, sd)?))
    }

    pub fn logistic(location: f64, scale: f64) -> JsResult<Self> {
        Ok(Self(Distribution::logistic(location, scale)?))
    }

    #[wasm_bindgen(js_name = truncatedNormal)]
    pub fn truncated_normal(location: f64, scale: f64) -> JsResult<Self> {
        Ok(Self(Distribution::truncated_normal(location, scale)?))
    }

    #[wasm_bindgen(js_name = logNormal)]
    pub fn log_normal(log_mean: f64, log_sd: f64) -> JsResult<Self> {
        Ok(Self(Distribution::log_normal(log_mean, log_sd)?))
    }

    #[wasm_bindgen(js_name = censoredGamma)]
    pub fn censored_gamma(shape: f64, scale: f64, shift: f64) -> JsResult<Self> {
        Ok(Self(Distribution::censored_gamma(shape, scale, shift)?))
    }

    #[wasm_bindgen(js_name = censoredGev)]
    pub fn censored_gev(location: f64, scale: f64, shape: f64) -> JsResult<Self> {
        Ok(Self(Distribution::censored_gev(location, scale, shape)?))
    }

    #[wasm_bindgen(js_name = fromQuantiles)]
    pub fn from_quantiles(levels: &[f64], quantiles: &[f64]) -> JsResult<Self> {
        Ok(Self(Distribution::from_quantiles(levels, quantiles)?))
    }

    #[wasm_bindgen(js_name = fromMembers)]
    pub fn from_members(members: &[f64]) -> JsResult<Self> {
        Ok(Self(Distribution::from_members(members)?))
    }

    /// A handle that is passed in a list is used up, so the caller passes a copy.
    pub fn copy(&self) -> Self {
        self.clone()
    }

    pub fn cdf(&self, x: f64) -> JsResult<f64> {
        Ok(self.0.cdf(x)?)
    }

    pub fn quantile(&self, level: f64) -> JsResult<f64> {
        Ok(self.0.quantile(level)?)
    }

    pub fn crps(&self, observation: f64) -> JsResult<f64> {
        Ok(self.0.crps(observation)?)
    }

    pub fn pit(&self, observation: f64, randomiser: f64) -> JsResult<f64> {
        Ok(self.0.pit(observation, randomiser)?)
    }
}

#[wasm_bindgen]
pub(crate) struct PoolHandle(Pool);

#[wasm_bindgen]
impl PoolHandle {
    pub fn linear(weights: &[f64]) -> JsResult<Self> {
        Ok(Self(Pool::linear(weights)?))
    }

    /// `forecasts` holds one component after another, and `lengths` the number of forecasts of each.
    pub fn fit(
        method: &str,
        forecasts: Vec<DistributionHandle>,
        lengths: &[u32],
        observations: &[f64],
        settings: &str,
    ) -> JsResult<Self> {
        let mut forecasts = forecasts.into_iter().map(|handle| handle.0);
        let components: Vec<Vec<Distribution>> =
            lengths.iter().map(|&length| forecasts.by_ref().take(length as usize).collect()).collect();
        Ok(Self(Pool::fit(choice("method", method)?, &components, observations, &Settings::from_json(settings)?)?))
    }

    pub fn weights(&self) -> Vec<f64> {
        self.0.weights()
    }

    #[wasm_bindgen(unchecked_return_type = "[string, number][]")]
    pub fn parameters(&self) -> JsResult<JsValue> {
        to_value(&self.0.parameters())
    }

    #[wasm_bindgen(js_name = hasConverged)]
    pub fn has_converged(&self) -> bool {
        self.0.has_converged()
    }

    pub fn combine(&self, forecasts: Vec<DistributionHandle>) -> JsResult<DistributionHandle> {
        let forecasts: Vec<&Distribution> = forecasts.iter().map(|handle| &handle.0).collect();
        Ok(DistributionHandle(self.0.combine(&forecasts)?))
    }
}

#[wasm_bindgen(js_name = compareScores)]
pub fn compare_scores(first: &[f64], second: &[f64], dates: Vec<String>, lead_hours: f64) -> JsResult<Ts<Comparison>> {
    to_js(&crate::diebold_mariano(first, second, &days(&dates)?, lead_hours)?)
}

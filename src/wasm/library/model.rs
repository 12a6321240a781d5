//! Models, fitted one job at a time so that JavaScript can report progress and stop between the jobs.

use super::choice;
use super::dataset::DatasetHandle;
use super::distribution::DistributionHandle;
use crate::study::PendingFit;
use crate::wasm::JsResult;
use crate::{Model, Settings};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub(crate) struct FitHandle(PendingFit);

#[wasm_bindgen]
impl FitHandle {
    #[wasm_bindgen(constructor)]
    pub fn new(dataset: &DatasetHandle, method: &str, settings: &str) -> JsResult<Self> {
        Ok(Self(PendingFit::start(&dataset.0, choice("method", method)?, &Settings::from_json(settings)?)?))
    }

    /// Does one job. Returns false if none is left.
    pub fn step(&mut self) -> bool {
        self.0.scheduler.step()
    }

    pub fn progress(&self) -> f64 {
        self.0.scheduler.total_progress().share
    }

    pub fn model(&self) -> JsResult<ModelHandle> {
        Ok(ModelHandle(Model::finish(&self.0)?))
    }
}

#[wasm_bindgen]
pub(crate) struct ModelHandle(Model);

#[wasm_bindgen(getter_with_clone)]
pub(crate) struct ForecastsHandle {
    pub cases: Vec<ForecastHandle>,
    pub warnings: Vec<String>,
}

#[wasm_bindgen(getter_with_clone)]
#[derive(Clone)]
pub(crate) struct ForecastHandle {
    pub date: String,
    pub station: String,
    pub distribution: DistributionHandle,
    #[wasm_bindgen(js_name = isFallback)]
    pub is_fallback: bool,
}

#[wasm_bindgen]
impl ModelHandle {
    #[wasm_bindgen(js_name = fromBytes)]
    pub fn from_bytes(bytes: &[u8]) -> JsResult<Self> {
        Ok(Self(Model::from_bytes(bytes)?))
    }

    #[wasm_bindgen(js_name = toBytes)]
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    #[wasm_bindgen(unchecked_return_type = "Method")]
    pub fn method(&self) -> String {
        self.0.method().id()
    }

    #[wasm_bindgen(js_name = firstDate)]
    pub fn first_date(&self) -> String {
        self.0.first_date().to_string()
    }

    pub fn notes(&self) -> Vec<String> {
        self.0.notes().to_vec()
    }

    pub fn predict(&self, dataset: &DatasetHandle) -> JsResult<ForecastsHandle> {
        let forecasts = self.0.predict(&dataset.0)?;
        let cases = forecasts.cases.into_iter().map(|forecast| ForecastHandle {
            date: forecast.date.to_string(),
            station: forecast.station,
            distribution: DistributionHandle(forecast.distribution),
            is_fallback: forecast.is_fallback,
        });
        Ok(ForecastsHandle { cases: cases.collect(), warnings: forecasts.warnings })
    }
}

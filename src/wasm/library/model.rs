//! Models, fitted one job at a time so that JavaScript can report progress and stop between the jobs.

use super::dataset::DatasetHandle;
use super::distribution::DistributionHandle;
use crate::model::KeptModel;
use crate::study::{PendingFit, Scheduler};
use crate::wasm::JsResult;
use crate::wasm::reader::Reader;
use crate::{Forecasts, Model, Settings};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub(crate) struct FitHandle(PendingFit, Scheduler);

#[wasm_bindgen]
impl FitHandle {
    #[wasm_bindgen(constructor)]
    pub fn new(dataset: &DatasetHandle, method: &str, settings: &str) -> JsResult<Self> {
        let (pending, scheduler) = PendingFit::start([&dataset.0], false, method, &Settings::from_json(settings)?)?;
        Ok(Self(pending, scheduler))
    }

    /// Fits every series of the reader's files.
    #[wasm_bindgen(js_name = ofFiles)]
    pub fn of_files(reader: &Reader, method: &str, settings: &str) -> JsResult<Self> {
        let settings = Settings::from_json(settings)?;
        let leads = crate::read_leads(reader.files(), settings.read_options())?;
        let (mut pending, scheduler) = PendingFit::start(&leads.series, leads.is_by_lead, method, &settings)?;
        pending.notes.extend(leads.warnings);
        Ok(Self(pending, scheduler))
    }

    /// Does one job. Returns false if none is left.
    pub fn step(&mut self) -> bool {
        self.1.step()
    }

    pub fn progress(&self) -> f64 {
        self.1.total_progress().share
    }

    pub fn model(&self) -> JsResult<ModelHandle> {
        Ok(ModelHandle(Model(KeptModel::new(&self.0, &self.1)?)))
    }
}

#[wasm_bindgen]
pub(crate) struct ModelHandle(Model);

#[wasm_bindgen(getter_with_clone)]
pub(crate) struct ForecastsHandle {
    pub cases: Vec<ForecastHandle>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

#[wasm_bindgen(getter_with_clone)]
#[derive(Clone)]
pub(crate) struct ForecastHandle {
    pub date: String,
    #[wasm_bindgen(js_name = validHour)]
    pub valid_hour: Option<u8>,
    #[wasm_bindgen(js_name = leadHours)]
    pub lead_hours: f64,
    pub station: String,
    pub distribution: DistributionHandle,
    #[wasm_bindgen(js_name = isFallback)]
    pub is_fallback: bool,
    #[wasm_bindgen(js_name = isUnobservedSite)]
    pub is_unobserved_site: bool,
}

#[wasm_bindgen]
impl ModelHandle {
    #[wasm_bindgen(js_name = fromBytes)]
    pub fn from_bytes(bytes: &[u8]) -> JsResult<Self> {
        Ok(Self(Model::from_bytes(bytes)?))
    }

    #[wasm_bindgen(js_name = toBytes)]
    pub fn to_bytes(&self) -> JsResult<Vec<u8>> {
        Ok(self.0.to_bytes()?)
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
        Ok(self.0.predict(&dataset.0)?.into())
    }

    /// Reads the reader's files as the training files were, and forecasts all their series.
    #[wasm_bindgen(js_name = predictFiles)]
    pub fn predict_files(&self, reader: &Reader, overrides: &str) -> JsResult<ForecastsHandle> {
        let leads = self.0.read(reader.files(), Settings::from_json(overrides)?.read_options())?;
        let mut forecasts = self.0.predict_leads(&leads)?;
        forecasts.warnings.splice(..0, leads.warnings);
        Ok(forecasts.into())
    }
}

impl From<Forecasts> for ForecastsHandle {
    fn from(forecasts: Forecasts) -> Self {
        let cases = forecasts.cases.into_iter().map(|forecast| ForecastHandle {
            date: forecast.date.to_string(),
            valid_hour: forecast.valid_hour,
            lead_hours: forecast.lead_hours,
            station: forecast.station,
            distribution: DistributionHandle(forecast.distribution),
            is_fallback: forecast.is_fallback,
            is_unobserved_site: forecast.is_unobserved_site,
        });
        Self { cases: cases.collect(), notes: forecasts.notes, warnings: forecasts.warnings }
    }
}

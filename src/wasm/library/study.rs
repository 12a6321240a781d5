//! A study of one dataset, run one job at a time, with its results as rows.

use super::dataset::DatasetHandle;
use crate::wasm::{JsResult, to_value};
use crate::{ComparisonRow, ForecastRow, ParameterRow, Score, Settings, Study};
use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

/// A finished study.
#[derive(Serialize, Tsify)]
struct StudyRows<'a> {
    /// One row for each method, in the order of the score table.
    scores: Vec<Score>,
    /// Every method's forecast of every case that all methods forecast.
    forecasts: Vec<ForecastRow<'a>>,
    /// The coefficients of every fit.
    parameters: Vec<ParameterRow<'a>>,
    /// The tests of every ordered pair of methods.
    comparisons: Vec<ComparisonRow>,
    /// Which method is best, and which others these data cannot tell from it.
    verdict: String,
    /// What was chosen for you, and which cases are not scored.
    notes: Vec<String>,
}

#[wasm_bindgen]
pub(crate) struct StudyHandle(Study);

#[wasm_bindgen]
impl StudyHandle {
    #[wasm_bindgen(constructor)]
    pub fn new(dataset: &DatasetHandle, settings: &str) -> JsResult<Self> {
        Ok(Self(Study::start(dataset.0.clone().into(), &Settings::from_json(settings)?)?))
    }

    /// Does one job. Returns false if none is left.
    pub fn step(&mut self) -> bool {
        self.0.scheduler().step()
    }

    pub fn progress(&mut self) -> f64 {
        self.0.scheduler().total_progress().share
    }

    #[wasm_bindgen(unchecked_return_type = "StudyRows")]
    pub fn rows(&self) -> JsResult<JsValue> {
        let study = &self.0;
        to_value(&StudyRows {
            scores: study.scores(),
            forecasts: study.forecasts().collect(),
            parameters: study.parameters().collect(),
            comparisons: study.comparisons(),
            verdict: study.verdict(),
            notes: study.notes().to_vec(),
        })
    }
}

//! Datasets from typed arrays.

use super::{choice, days};
use crate::wasm::JsResult;
use crate::wasm::reader::Reader;
use crate::{Dataset, DatasetBuilder, Error, Settings};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub(crate) struct DatasetHandle(pub(in crate::wasm) Dataset);

#[wasm_bindgen]
impl DatasetHandle {
    /// Reads one series, as [`crate::read()`] does.
    pub fn read(reader: &Reader, settings: &str) -> JsResult<Self> {
        Ok(Self(crate::read(reader.files(), Settings::from_json(settings)?.read_options())?))
    }

    pub fn cases(&self) -> usize {
        self.0.cases()
    }

    pub fn notes(&self) -> Vec<String> {
        self.0.notes().to_vec()
    }
}

/// Each method uses the handle up and gives a new one, as the builder's own do.
#[wasm_bindgen]
pub(crate) struct BuilderHandle(DatasetBuilder);

#[wasm_bindgen]
impl BuilderHandle {
    /// `members` holds each case's members, one case after another.
    #[wasm_bindgen(constructor)]
    pub fn new(variable: &str, lead_hours: f64, dates: Vec<String>, members: &[f64]) -> JsResult<Self> {
        let (cases, values) = (dates.len(), members.len());
        if values == 0 || !values.is_multiple_of(cases) {
            let refusal = format!("{values} member values cannot be shared out evenly among {cases} dates.");
            return Err(Error::input(refusal).into());
        }
        let builder = Dataset::builder(choice("variable", variable)?, lead_hours);
        Ok(Self(builder.dates(days(&dates)?).members(members.chunks(values / cases))))
    }

    pub fn observations(self, values: Vec<f64>) -> Self {
        Self(self.0.observations(values))
    }

    pub fn stations(self, names: Vec<String>) -> Self {
        Self(self.0.stations(names))
    }

    #[wasm_bindgen(js_name = memberNames)]
    pub fn member_names(self, names: Vec<String>) -> Self {
        Self(self.0.member_names(names))
    }

    pub fn groups(self, names: Vec<String>) -> Self {
        Self(self.0.groups(names))
    }

    pub fn predictor(self, name: String, values: Vec<f64>) -> Self {
        Self(self.0.predictor(name, values))
    }

    pub fn unit(self, unit: String) -> Self {
        Self(self.0.unit(unit))
    }

    pub fn bounds(self, low: f64, high: f64) -> Self {
        Self(self.0.bounds(low, high))
    }

    pub fn build(self) -> JsResult<DatasetHandle> {
        Ok(DatasetHandle(self.0.build()?))
    }
}

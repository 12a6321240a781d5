//! A saved model's forecasts for new files, which the page works out in a worker of its own.

use super::reader::Reader;
use super::{JsResult, to_js};
use crate::figures::Figure;
use crate::figures::charts::predicted::meteograms;
use crate::model::{self, Columns, KeptModel};
use crate::study::results::sheet::text_of;
use crate::{Error, InputFile, Settings};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

#[derive(Default, Serialize, Tsify)]
pub(crate) struct Prediction {
    /// What the model is, unless its file is refused.
    description: Option<String>,
    /// Why there is no forecast, if files were given.
    fault: Option<String>,
    notes: Vec<String>,
    warnings: Vec<String>,
    /// Each station's name, with the meteogram of its latest run.
    meteograms: Vec<(String, Figure)>,
    /// The table that the command prints.
    csv: String,
}

#[wasm_bindgen]
pub fn predict(model: &[u8], reader: &Reader, settings: &str) -> JsResult<Ts<Prediction>> {
    let mut prediction = Prediction::default();
    let outcome = model::from_bytes(model).and_then(|model| {
        prediction.description = Some(model.description());
        if reader.files().is_empty() {
            Ok(())
        } else {
            prediction.fill(&model, reader.files(), &Settings::from_json(settings)?)
        }
    });
    prediction.fault = outcome.err().map(|cause| cause.to_string());
    to_js(&prediction)
}

impl Prediction {
    fn fill(&mut self, model: &KeptModel, files: &[InputFile], settings: &Settings) -> Result<(), Error> {
        let (columns, leads) = (Columns::new(settings)?, model::read(model, files, settings.read_options())?);
        let predicted = model::predict(model, &leads.series)?;
        let of_reading = &leads.notes[..leads.notes.len() - leads.warnings.len()];
        self.notes = [&model.notes, of_reading, &predicted.notes].concat();
        self.warnings = [&leads.warnings[..], &predicted.warnings].concat();
        self.meteograms = meteograms(&predicted, columns.thresholds.first().copied());
        self.csv = text_of(|out| model::write_table(&predicted, &columns, out));
        Ok(())
    }
}

/// The text with which every model file starts.
#[wasm_bindgen(js_name = modelSignature)]
pub fn model_signature() -> String {
    model::SIGNATURE.into()
}

//! What the page can ask about a study's runs together.

use super::engine::Engine;
use crate::figures::Figure;
use crate::figures::charts::whole_runs::{self, AcrossLeads, RunFigures, RunRequest};
use crate::study::results::leads::{LeadScores, lead_scores};
use crate::wasm::{Outcome, to_js};
use tsify::Ts;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(js_name = leadScores)]
    pub fn lead_scores(&self, study: u32) -> Outcome<Ts<LeadScores>> {
        to_js(&lead_scores(&self.study(study)?))
    }

    #[wasm_bindgen(js_name = acrossLeads)]
    pub fn across_leads(&self, study: u32, hidden: Vec<String>) -> Outcome<Ts<AcrossLeads>> {
        to_js(&whole_runs::across_leads(&self.study(study)?, &hidden))
    }

    pub fn glance(&self, study: u32, id: &str, station: &str) -> Outcome<Option<Ts<Figure>>> {
        whole_runs::glance(&self.study(study)?, id, station).as_ref().map(to_js).transpose()
    }

    #[wasm_bindgen(js_name = oneRun)]
    pub fn one_run(&self, study: u32, request: Ts<RunRequest>) -> Outcome<Option<Ts<RunFigures>>> {
        whole_runs::of_one_run(&self.study(study)?, &request.to_rust()?).as_ref().map(to_js).transpose()
    }
}

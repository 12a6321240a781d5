//! What the page can ask about a study across its lead times.

use super::engine::Engine;
use crate::figures::Figure;
use crate::figures::charts::whole_runs::{self, AcrossLeads, RunFigures, RunRequest};
use crate::figures::report::{self, ReportSource};
use crate::study::results::leads::{LeadScores, lead_scores};
use crate::wasm::{JsResult, to_js};
use tsify::Ts;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(js_name = leadScores)]
    pub fn lead_scores(&self, study: u32) -> JsResult<Ts<LeadScores>> {
        to_js(&lead_scores(&self.study(study)?))
    }

    #[wasm_bindgen(js_name = acrossLeads)]
    pub fn across_leads(&self, study: u32, hidden: Vec<String>) -> JsResult<Ts<AcrossLeads>> {
        to_js(&whole_runs::across_leads(&self.study(study)?, &hidden))
    }

    pub fn preview(&self, study: u32, id: &str, station: &str) -> JsResult<Option<Ts<Figure>>> {
        whole_runs::preview(&self.study(study)?, id, station).as_ref().map(to_js).transpose()
    }

    /// The report on a study, with one of its backtests in detail and one model run on show.
    pub fn report(&self, study: u32, backtest: u32, source: Ts<ReportSource>, run: Ts<RunRequest>) -> JsResult<String> {
        Ok(report::of_study(&self.study(study)?, self.backtest(backtest)?, &source.to_rust()?, Some(run.to_rust()?)))
    }

    #[wasm_bindgen(js_name = oneRun)]
    pub fn one_run(&self, study: u32, request: Ts<RunRequest>) -> JsResult<Option<Ts<RunFigures>>> {
        whole_runs::of_one_run(&self.study(study)?, &request.to_rust()?).as_ref().map(to_js).transpose()
    }
}

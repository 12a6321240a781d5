//! What the page can ask about a run.

use super::engine::Engine;
use crate::plot::Figure;
use crate::plot::figures::{self, FigureRequest};
use crate::study::Run;
use crate::view::{self, types::*};
use crate::wasm::{Outcome, to_js};
use tsify::Ts;
use wasm_bindgen::prelude::*;
use web_sys::js_sys::{Map, Uint8Array};

#[wasm_bindgen]
impl Engine {
    pub fn overview(&self, run: u32) -> Outcome<Ts<Overview>> {
        to_js(&view::overview(self.run(run)?))
    }

    pub fn progress(&self, run: u32) -> Outcome<Ts<Progress>> {
        to_js(&view::progress(self.run(run)?))
    }

    pub fn scores(&self, run: u32) -> Outcome<Ts<Scores>> {
        to_js(&view::scores(self.run(run)?))
    }

    pub fn compare(&self, runs: &[u32]) -> Outcome<Ts<RunComparison>> {
        to_js(&view::compare(&self.all(runs)?))
    }

    pub fn figures(&self, run: u32, request: Ts<FigureRequest>, hidden: Vec<String>) -> Outcome<Vec<Ts<Figure>>> {
        figures::of_run(self.run(run)?, &request.to_rust()?, &hidden).iter().map(to_js).collect()
    }

    #[wasm_bindgen(js_name = windowFigures)]
    pub fn window_figures(&self, runs: &[u32], in_use: u32, hidden: Vec<String>) -> Outcome<Vec<Ts<Figure>>> {
        figures::of_windows(&self.all(runs)?, in_use, &hidden).iter().map(to_js).collect()
    }

    #[wasm_bindgen(js_name = outlookCsv)]
    pub fn outlook_csv(&self, run: u32) -> Outcome<String> {
        Ok(view::outlook_csv(self.run(run)?))
    }

    /// The files that the command writes, by name.
    #[wasm_bindgen(unchecked_return_type = "Map<string, Uint8Array>")]
    pub fn files(&self, run: u32) -> Outcome<Map> {
        let files = Map::new();
        for (name, text) in self.run(run)?.files() {
            files.set(&name.into(), &Uint8Array::from(text.as_bytes()));
        }
        Ok(files)
    }
}

impl Engine {
    fn all(&self, runs: &[u32]) -> Outcome<Vec<&Run>> {
        runs.iter().map(|&run| self.run(run)).collect()
    }
}

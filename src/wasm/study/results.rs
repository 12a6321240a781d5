//! What the page can ask about a run.

use super::engine::Engine;
use crate::figures::Figure;
use crate::figures::charts::{self, FigureRequest};
use crate::figures::view::{self, types::*};
use crate::study::Backtest;
use crate::study::results::files;
use crate::wasm::{Outcome, to_js};
use js_sys::{Function, Uint8Array};
use std::io::{self, BufWriter, Write};
use tsify::Ts;
use wasm_bindgen::prelude::*;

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
        charts::of_run(self.run(run)?, &request.to_rust()?, &hidden).iter().map(to_js).collect()
    }

    #[wasm_bindgen(js_name = windowFigures)]
    pub fn window_figures(&self, runs: &[u32], in_use: u32, hidden: Vec<String>) -> Outcome<Vec<Ts<Figure>>> {
        charts::of_windows(&self.all(runs)?, in_use, &hidden).iter().map(to_js).collect()
    }

    #[wasm_bindgen(js_name = outlookCsv)]
    pub fn outlook_csv(&self, study: u32) -> Outcome<String> {
        Ok(view::outlook_csv(&self.study(study)?))
    }

    /// Passes on the files that the command writes, piece by piece, since they can outweigh the whole study.
    #[wasm_bindgen(js_name = writeFiles)]
    pub fn write_files(
        &self,
        study: u32,
        #[wasm_bindgen(unchecked_param_type = "(name: string, piece: Uint8Array) => void")] take: &Function,
    ) -> Outcome<()> {
        let runs = self.study(study)?;
        for (name, write) in files::of(&runs) {
            let mut pieces = BufWriter::with_capacity(1 << 18, Pieces { name, take });
            write(&runs, &mut pieces)?;
            pieces.flush()?;
        }
        Ok(())
    }
}

struct Pieces<'a> {
    name: &'a str,
    take: &'a Function,
}

impl Write for Pieces<'_> {
    fn write(&mut self, piece: &[u8]) -> io::Result<usize> {
        let taken = self.take.call2(&JsValue::NULL, &self.name.into(), &Uint8Array::from(piece));
        taken.map(|_| piece.len()).map_err(|_| io::Error::other("The browser could not hold the file."))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Engine {
    fn all(&self, runs: &[u32]) -> Outcome<Vec<&Backtest>> {
        runs.iter().map(|&run| self.run(run)).collect()
    }
}

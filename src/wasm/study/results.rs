//! What the page can ask about a backtest.

use super::engine::Engine;
use crate::figures::Figure;
use crate::figures::charts::{self, FigureRequest};
use crate::figures::view::{self, types::*};
use crate::study::Backtest;
use crate::study::results::files;
use crate::wasm::{JsResult, to_js};
use js_sys::{Function, Uint8Array};
use std::io::{self, BufWriter, Write};
use tsify::Ts;
use wasm_bindgen::prelude::*;

/// The size of the pieces in which result files are passed to JavaScript.
const PIECE_BYTES: usize = 256 << 10;

#[wasm_bindgen]
impl Engine {
    pub fn overview(&self, backtest: u32) -> JsResult<Ts<Overview>> {
        to_js(&view::overview(self.backtest(backtest)?))
    }

    pub fn progress(&self, backtest: u32) -> JsResult<Ts<Progress>> {
        to_js(&view::progress(self.backtest(backtest)?, self.progress_of(backtest)?))
    }

    pub fn scores(&self, backtest: u32) -> JsResult<Ts<Scores>> {
        to_js(&view::scores(self.backtest(backtest)?))
    }

    pub fn compare(&self, backtests: &[u32]) -> JsResult<Ts<BacktestComparison>> {
        to_js(&view::compare(&self.all(backtests)?))
    }

    pub fn figures(&self, backtest: u32, request: Ts<FigureRequest>, hidden: Vec<String>) -> JsResult<Vec<Ts<Figure>>> {
        charts::of_backtest(self.backtest(backtest)?, &request.to_rust()?, &hidden).iter().map(to_js).collect()
    }

    #[wasm_bindgen(js_name = windowFigures)]
    pub fn window_figures(&self, backtests: &[u32], in_use: u32, hidden: Vec<String>) -> JsResult<Vec<Ts<Figure>>> {
        charts::of_windows(&self.all(backtests)?, in_use, &hidden).iter().map(to_js).collect()
    }

    #[wasm_bindgen(js_name = outlookCsv)]
    pub fn outlook_csv(&self, study: u32) -> JsResult<String> {
        Ok(view::outlook_csv(&self.study(study)?))
    }

    /// Passes on the files that the command writes, piece by piece, since they can outweigh the whole study.
    #[wasm_bindgen(js_name = writeFiles)]
    pub fn write_files(
        &self,
        study: u32,
        #[wasm_bindgen(unchecked_param_type = "(name: string, piece: Uint8Array) => void")] take: &Function,
    ) -> JsResult<()> {
        let backtests = self.study(study)?;
        for (name, write) in files::of(&backtests) {
            let mut pieces = BufWriter::with_capacity(PIECE_BYTES, Pieces { name, take });
            write(&backtests, &mut pieces)?;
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
    fn all(&self, backtests: &[u32]) -> JsResult<Vec<&Backtest>> {
        backtests.iter().map(|&backtest| self.backtest(backtest)).collect()
    }
}

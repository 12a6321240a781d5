//! Reading files, which the page does in a worker of its own.

use super::{JsResult, to_js};
use crate::read::{self, report::ImportReport};
use crate::{Dataset, InputFile, Leads, Settings};
use js_sys::{Function, Uint8Array};
use serde::{Deserialize, Serialize};
use std::io;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// The most bytes that are fetched at once, since they are in memory twice until the browser collects them.
const FETCHED_BYTES: usize = 4 << 20;

#[wasm_bindgen]
#[derive(Default)]
pub(crate) struct Reader {
    files: Vec<InputFile>,
    /// The table without its series, until `next_piece` has taken it.
    outline: Option<Leads>,
    /// The series that `next_piece` has yet to take, in reverse order.
    series: Vec<Dataset>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Reading {
    report: ImportReport,
    fault: Option<String>,
}

#[wasm_bindgen]
impl Reader {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn add(&mut self, name: String, bytes: Vec<u8>) {
        self.files.push(InputFile::new(name, bytes));
    }

    /// Adds a file that stays outside the module's memory. `fetch` gives the bytes between two offsets, and may throw.
    #[wasm_bindgen(js_name = addUnread)]
    pub fn add_unread(
        &mut self,
        name: String,
        size: f64,
        is_in_folder: bool,
        #[wasm_bindgen(unchecked_param_type = "(start: number, end: number) => Uint8Array")] fetch: Function,
    ) {
        let file =
            InputFile::fetched(name, size as u64, move |offset: u64, buffer: &mut [u8]| fill(&fetch, offset, buffer));
        self.files.push(if is_in_folder { file.of_folder() } else { file });
    }

    pub fn read(&mut self, settings: &str) -> JsResult<Ts<Reading>> {
        let (report, leads) = read::inspect(&self.files, Settings::from_json(settings)?.read_options());
        self.files.clear();
        let fault = leads.as_ref().err().map(ToString::to_string);
        self.outline = leads.ok();
        self.series = self.outline.iter_mut().flat_map(|leads| leads.series.drain(..).rev()).collect();
        to_js(&Reading { report, fault })
    }

    /// Gives what was read piece by piece, for `Engine::receive`, since the whole may not fit into memory twice.
    #[wasm_bindgen(js_name = nextPiece)]
    pub fn next_piece(&mut self) -> JsResult<Option<Vec<u8>>> {
        let piece = self.outline.take().map(Piece::Outline).or_else(|| self.series.pop().map(Piece::of_series));
        Ok(piece.as_ref().map(serialised).transpose()?)
    }
}

impl Reader {
    pub(super) fn files(&self) -> &[InputFile] {
        &self.files
    }
}

#[derive(Serialize, Deserialize)]
pub(super) enum Piece {
    Outline(Leads),
    Series(Box<Dataset>),
}

impl Piece {
    fn of_series(mut dataset: Dataset) -> Self {
        dataset.pack_members();
        Self::Series(dataset.into())
    }
}

/// Serialises into a buffer of the exact size, which fits where the files' text was. A growing one would take new
/// memory.
fn serialised(piece: &Piece) -> postcard::Result<Vec<u8>> {
    let size = postcard::serialize_with_flavor(piece, postcard::ser_flavors::Size::default())?;
    postcard::to_extend(piece, Vec::with_capacity(size))
}

fn fill(fetch: &Function, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
    for (piece, start) in buffer.chunks_mut(FETCHED_BYTES).zip((offset..).step_by(FETCHED_BYTES)) {
        let [start, end] = [start, start + piece.len() as u64].map(|offset| JsValue::from(offset as f64));
        let bytes =
            fetch.call2(&JsValue::NULL, &start, &end).ok().and_then(|bytes| bytes.dyn_into::<Uint8Array>().ok());
        let bytes = bytes.filter(|bytes| bytes.length() as usize == piece.len());
        bytes.ok_or_else(|| io::Error::other("the browser cannot read it"))?.copy_to(piece);
    }
    Ok(())
}

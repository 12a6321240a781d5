//! The coordinating worker's tables and backtests, which the page refers to by number.

use super::address::{from_hex, to_hex};
use super::ticket::Ticket;
use crate::data::Unit;
use crate::figures::Figure;
use crate::figures::charts::agreement;
use crate::model::{self, KeptModel};
use crate::read::narrow;
use crate::read::report::Agreement;
use crate::simulate::Example;
use crate::study::results::leads::{marks, notes};
use crate::study::{
    Backtest, Outline, Output, PendingFit, Progress, Scheduler, SeriesOutline, StudyResults, from_checked,
    with_checksum,
};
use crate::wasm::reader::Piece;
use crate::wasm::{Exception, JsResult, to_js};
use crate::{Leads, Settings};
use serde::Serialize;
use std::collections::BTreeMap;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

const OUTDATED: &str = "The settings changed before this was ready.";

#[wasm_bindgen]
#[derive(Default)]
pub(crate) struct Engine {
    schedulers: BTreeMap<u32, Scheduler>,
    /// Each live backtest's table, and its number within that table's scheduler.
    backtests: BTreeMap<u32, (u32, u32)>,
    /// Each study under the number of its first backtest. Releasing that backtest ends the study.
    studies: BTreeMap<u32, Outline>,
    /// Each fit of a model under the number of its own table.
    fits: BTreeMap<u32, PendingFit>,
    arriving: Option<Leads>,
    last_number: u32,
}

/// A study's series, of which at least one has a backtest.
#[derive(Serialize, Tsify)]
pub(crate) struct Started {
    /// The number of its first backtest.
    study: u32,
    series: Vec<SeriesInfo>,
    notes: Vec<String>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub(crate) struct SeriesInfo {
    label: String,
    lead_hours: Option<f64>,
    valid_hour: Option<u8>,
    backtest: Option<u32>,
    /// Why it has no backtest, or why its scores mean little.
    mark: Option<String>,
}

/// A simulated example as a clean table.
#[wasm_bindgen(js_name = exampleCsv)]
pub fn example_csv(example: Ts<Example>, seed: u32) -> JsResult<String> {
    let (mut csv, leads) = (Vec::new(), example.to_rust()?.draw(seed));
    if leads.is_by_lead { leads.write_csv(&mut csv) } else { leads.series[0].write_csv(&mut csv) }?;
    Ok(String::from_utf8(csv)?)
}

#[wasm_bindgen(js_name = agreementFigure)]
pub fn agreement_figure(agreement: Ts<Agreement>) -> JsResult<Ts<Figure>> {
    to_js(&agreement::figure(&agreement.to_rust()?))
}

/// The values for the settings `forecast_unit` and `observation_unit`.
#[wasm_bindgen(js_name = unitLabels)]
pub fn unit_labels() -> Vec<String> {
    Unit::all().map(|unit| unit.label.into()).collect()
}

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn simulate(&mut self, example: Ts<Example>, seed: u32, settings: &str) -> JsResult<u32> {
        let (all, settings) = (example.to_rust()?.draw(seed), Settings::from_json(settings)?);
        Ok(self.admit(narrow("The example", all, settings.read_options())?))
    }

    /// Takes one of the reader's pieces, in their order.
    pub fn receive(&mut self, piece: &[u8]) -> JsResult<()> {
        match postcard::from_bytes(piece)? {
            Piece::Outline(leads) => self.arriving = Some(leads),
            Piece::Series(dataset) => self.arriving.as_mut().ok_or_else(no_table)?.series.push(*dataset),
        }
        Ok(())
    }

    /// Encodes the received table with its report and a checksum, for the browser's storage.
    #[wasm_bindgen(js_name = encodeReceived)]
    pub fn encode_received(&self, address: &str, report: &str) -> JsResult<Vec<u8>> {
        Ok(with_checksum(from_hex(address)?, &(report, self.arriving.as_ref().ok_or_else(no_table)?)))
    }

    /// Takes the bytes of `encode_received` in place of pieces. Gives the report, or nothing if the bytes are damaged.
    #[wasm_bindgen(js_name = receiveEncoded)]
    pub fn receive_encoded(&mut self, address: &str, bytes: &[u8]) -> JsResult<Option<String>> {
        let report;
        (report, self.arriving) = from_checked(from_hex(address)?, bytes).unzip();
        Ok(report)
    }

    /// Makes a table of what has been received.
    pub fn open(&mut self) -> JsResult<u32> {
        let leads = self.arriving.take().ok_or_else(no_table)?;
        Ok(self.admit(leads))
    }

    /// Frees a table unless a backtest still needs it, and tells whether it did.
    pub fn close(&mut self, table: u32) -> bool {
        self.backtests.values().all(|&(used, _)| used != table) && self.schedulers.remove(&table).is_some()
    }

    pub fn start(&mut self, table: u32, settings: &str) -> JsResult<Ts<Started>> {
        let scheduler = self.scheduler(table)?;
        let outline = scheduler.start_all(&Settings::from_json(settings)?)?;
        let (marks, notes) = (marks(&scheduler.results(&outline)), notes(&scheduler.results(&outline)));
        let study = self.last_number + 1;
        let describe = |((index, slot), mark): ((usize, &SeriesOutline), _)| SeriesInfo {
            label: outline.label(index),
            lead_hours: slot.lead_hours,
            valid_hour: slot.valid_hour,
            backtest: slot.backtest.as_ref().ok().map(|&backtest| self.number(table, backtest)),
            mark,
        };
        let series = outline.series.iter().enumerate().zip(marks).map(describe).collect();
        self.studies.insert(study, outline);
        to_js(&Started { study, series, notes })
    }

    /// Starts a backtest of the same series as another.
    #[wasm_bindgen(js_name = startBeside)]
    pub fn start_beside(&mut self, backtest: u32, settings: &str) -> JsResult<u32> {
        let (series, (table, _)) = (self.backtest(backtest)?.series(), self.backtests[&backtest]);
        let backtest = self.scheduler(table)?.start(series, &Settings::from_json(settings)?)?;
        Ok(self.number(table, backtest))
    }

    /// Starts to fit one method of a study, to keep it. Returns the backtests that must finish, on a table of their own.
    #[wasm_bindgen(js_name = startModel)]
    pub fn start_model(&mut self, study: u32, id: &str) -> JsResult<Vec<u32>> {
        let Outline { settings, is_by_lead, .. } = self.study(study)?.outline;
        let datasets = self.schedulers.get(&self.backtests[&study].0).ok_or_else(no_table)?.datasets();
        let (pending, scheduler) = PendingFit::start(datasets, *is_by_lead, id, settings)?;
        let table = self.admit_scheduler(scheduler);
        let backtests = pending.backtests.iter().map(|&backtest| self.number(table, backtest)).collect();
        self.fits.insert(table, pending);
        Ok(backtests)
    }

    /// Gives the model file, once the backtests of `start_model` are done, and frees them and their table.
    #[wasm_bindgen(js_name = finishModel)]
    pub fn finish_model(&mut self, backtest: u32) -> JsResult<Vec<u8>> {
        let table = self.table_of(backtest).ok_or_else(no_table)?;
        self.backtests.retain(|_, (own, _)| *own != table);
        let (pending, scheduler) = self.fits.remove(&table).zip(self.schedulers.remove(&table)).ok_or_else(no_table)?;
        Ok(model::to_bytes(&KeptModel::new(&pending, &scheduler)?)?)
    }

    pub fn release(&mut self, backtest: u32) {
        self.tell(backtest, |scheduler, backtest| drop(scheduler.release(backtest)));
        self.backtests.remove(&backtest);
        self.studies.remove(&backtest);
    }

    /// Hands out this backtest's jobs before those of the others in its study.
    pub fn focus(&mut self, backtest: u32) {
        self.tell(backtest, Scheduler::focus);
    }

    #[wasm_bindgen(js_name = wantCalibration)]
    pub fn want_calibration(&mut self, backtest: u32) {
        self.tell(backtest, Scheduler::want_calibration);
    }

    #[wasm_bindgen(js_name = liveBacktests)]
    pub fn live_backtests(&self) -> Vec<u32> {
        self.backtests.keys().copied().collect()
    }

    /// The table of the newest backtest is served first.
    #[wasm_bindgen(js_name = nextJob)]
    pub fn next_job(&mut self) -> Option<Ticket> {
        self.backtests.values().rev().find_map(|&(table, _)| {
            let (address, job) = self.schedulers.get_mut(&table)?.next_job()?;
            Some(Ticket::new(table, address, job))
        })
    }

    /// The addresses of the outputs that a backtest lacks.
    pub fn wanted(&self, backtest: u32) -> Vec<String> {
        let wanted = self
            .backtests
            .get(&backtest)
            .and_then(|(table, backtest)| Some(self.schedulers.get(table)?.wanted(*backtest)));
        wanted.into_iter().flatten().map(to_hex).collect()
    }

    #[wasm_bindgen(js_name = tableOf)]
    pub fn table_of(&self, backtest: u32) -> Option<u32> {
        self.backtests.get(&backtest).map(|&(table, _)| table)
    }

    /// Takes an output from the browser's storage. Returns false if its checksum shows that it is damaged.
    pub fn recall(&mut self, table: u32, address: &str, bytes: &[u8]) -> JsResult<bool> {
        let address = from_hex(address)?;
        let Some(output) = from_checked::<Output>(address, bytes) else { return Ok(false) };
        self.schedulers.entry(table).and_modify(|scheduler| scheduler.finish(address, output));
        Ok(true)
    }

    /// Takes an output from a worker. Damage is an error here, since the backtest would otherwise wait for ever.
    pub fn finish(&mut self, table: u32, address: &str, bytes: &[u8]) -> JsResult<()> {
        self.recall(table, address, bytes)?.then_some(()).ok_or_else(|| Exception::new("A job's output is damaged."))
    }

    pub fn abandon(&mut self, table: u32, address: &str) -> JsResult<()> {
        let address = from_hex(address)?;
        self.schedulers.entry(table).and_modify(|scheduler| scheduler.abandon(address));
        Ok(())
    }
}

fn no_table() -> Exception {
    Exception::new("The table is no longer open.")
}

impl Engine {
    fn scheduler(&mut self, table: u32) -> JsResult<&mut Scheduler> {
        self.schedulers.get_mut(&table).ok_or_else(no_table)
    }

    /// Gives a scheduler's backtest the number that the page knows it by.
    fn number(&mut self, table: u32, backtest: u32) -> u32 {
        self.last_number += 1;
        self.backtests.insert(self.last_number, (table, backtest));
        self.last_number
    }

    fn admit(&mut self, leads: Leads) -> u32 {
        self.admit_scheduler(Scheduler::new(leads))
    }

    fn admit_scheduler(&mut self, scheduler: Scheduler) -> u32 {
        self.last_number += 1;
        self.schedulers.insert(self.last_number, scheduler);
        self.last_number
    }

    fn tell(&mut self, backtest: u32, action: fn(&mut Scheduler, u32)) {
        if let Some((table, backtest)) = self.backtests.get(&backtest)
            && let Some(scheduler) = self.schedulers.get_mut(table)
        {
            action(scheduler, *backtest);
        }
    }

    pub(super) fn backtest(&self, backtest: u32) -> JsResult<&Backtest> {
        let found =
            self.backtests.get(&backtest).and_then(|(table, backtest)| self.schedulers.get(table)?.backtest(*backtest));
        found.ok_or_else(|| Exception::new(OUTDATED))
    }

    pub(super) fn progress_of(&self, backtest: u32) -> JsResult<Progress> {
        let found = self.backtests.get(&backtest).and_then(|(table, id)| self.schedulers.get(table)?.progress(*id));
        found.ok_or_else(|| Exception::new(OUTDATED))
    }

    pub(super) fn study(&self, study: u32) -> JsResult<StudyResults<'_>> {
        let scheduler = self.backtests.get(&study).and_then(|(table, _)| self.schedulers.get(table));
        let (scheduler, outline) = scheduler.zip(self.studies.get(&study)).ok_or_else(|| Exception::new(OUTDATED))?;
        Ok(scheduler.results(outline))
    }
}

//! The coordinating worker's tables and runs, which the page refers to by number.

use super::address::{parsed, spelt};
use super::ticket::Ticket;
use crate::data::Unit;
use crate::figures::Figure;
use crate::figures::charts::agreement;
use crate::read::narrow;
use crate::read::report::Agreement;
use crate::simulate::Example;
use crate::study::results::leads::{marks, notes};
use crate::study::{Backtest, Lineup, Output, Session, Slot, StudyResults, sealed, unsealed};
use crate::wasm::reader::Piece;
use crate::wasm::{Outcome, to_js};
use crate::{Leads, Settings};
use serde::Serialize;
use std::collections::BTreeMap;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

const OUTDATED: &str = "The settings changed before this was ready.";

#[wasm_bindgen]
#[derive(Default)]
pub(crate) struct Engine {
    sessions: BTreeMap<u32, Session>,
    /// Each live run's table, and its number within that table's session.
    runs: BTreeMap<u32, (u32, u32)>,
    /// Each study under the number of its first run, with which it ends.
    studies: BTreeMap<u32, Lineup>,
    arriving: Option<Leads>,
    last_number: u32,
}

/// A study's series, of which at least one has a run.
#[derive(Serialize, Tsify)]
pub(crate) struct Started {
    /// The number of its first run.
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
    run: Option<u32>,
    /// Why it has no run, or why its scores mean little.
    mark: Option<String>,
}

/// A simulated example as a clean table.
#[wasm_bindgen(js_name = exampleCsv)]
pub fn example_csv(example: Ts<Example>, seed: u32) -> Outcome<String> {
    let (mut csv, leads) = (Vec::new(), example.to_rust()?.draw(seed));
    if leads.is_by_lead { leads.write_csv(&mut csv) } else { leads.series[0].write_csv(&mut csv) }?;
    Ok(String::from_utf8(csv)?)
}

#[wasm_bindgen(js_name = agreementFigure)]
pub fn agreement_figure(agreement: Ts<Agreement>) -> Outcome<Ts<Figure>> {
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

    pub fn simulate(&mut self, example: Ts<Example>, seed: u32, settings: &str) -> Outcome<u32> {
        let (all, settings) = (example.to_rust()?.draw(seed), Settings::from_json(settings)?);
        Ok(self.admit(narrow("The example", all, settings.read_options())?))
    }

    /// Takes one of the reader's pieces, in their order.
    pub fn receive(&mut self, piece: &[u8]) -> Outcome<()> {
        match postcard::from_bytes(piece)? {
            Piece::Outline(leads) => self.arriving = Some(leads),
            Piece::Series(dataset) => self.arriving.as_mut().ok_or_else(no_table)?.series.push(*dataset),
        }
        Ok(())
    }

    /// What has been received, with its report, for the browser's storage.
    #[wasm_bindgen(js_name = sealReceived)]
    pub fn seal_received(&self, address: &str, report: &str) -> Outcome<Vec<u8>> {
        Ok(sealed(parsed(address)?, &(report, self.arriving.as_ref().ok_or_else(no_table)?)))
    }

    /// Takes that back in place of pieces. Gives the report, or nothing if the bytes are damaged.
    #[wasm_bindgen(js_name = receiveSealed)]
    pub fn receive_sealed(&mut self, address: &str, bytes: &[u8]) -> Outcome<Option<String>> {
        let report;
        (report, self.arriving) = unsealed(parsed(address)?, bytes).unzip();
        Ok(report)
    }

    /// Makes a table of what has been received.
    pub fn open(&mut self) -> Outcome<u32> {
        let leads = self.arriving.take().ok_or_else(no_table)?;
        Ok(self.admit(leads))
    }

    /// Frees a table unless a run still needs it, and tells whether it did.
    pub fn close(&mut self, table: u32) -> bool {
        self.runs.values().all(|&(used, _)| used != table) && self.sessions.remove(&table).is_some()
    }

    pub fn start(&mut self, table: u32, settings: &str) -> Outcome<Ts<Started>> {
        let session = self.session(table)?;
        let lineup = session.start_all(&Settings::from_json(settings)?)?;
        let (marks, notes) = (marks(&session.runs(&lineup)), notes(&session.runs(&lineup)));
        let study = self.last_number + 1;
        let describe = |((index, slot), mark): ((usize, &Slot), _)| SeriesInfo {
            label: lineup.label(index),
            lead_hours: slot.lead_hours,
            valid_hour: slot.valid_hour,
            run: slot.run.as_ref().ok().map(|&run| self.number(table, run)),
            mark,
        };
        let series = lineup.slots.iter().enumerate().zip(marks).map(describe).collect();
        self.studies.insert(study, lineup);
        to_js(&Started { study, series, notes })
    }

    /// Starts a run of the same series as another.
    #[wasm_bindgen(js_name = startBeside)]
    pub fn start_beside(&mut self, run: u32, settings: &str) -> Outcome<u32> {
        let (series, (table, _)) = (self.run(run)?.series, self.runs[&run]);
        let run = self.session(table)?.start(series, &Settings::from_json(settings)?)?;
        Ok(self.number(table, run))
    }

    pub fn release(&mut self, run: u32) {
        self.tell(run, |session, run| drop(session.release(run)));
        self.runs.remove(&run);
        self.studies.remove(&run);
    }

    /// Serves it before the other runs of its study.
    pub fn focus(&mut self, run: u32) {
        self.tell(run, Session::focus);
    }

    #[wasm_bindgen(js_name = wantCalibration)]
    pub fn want_calibration(&mut self, run: u32) {
        self.tell(run, Session::want_calibration);
    }

    #[wasm_bindgen(js_name = liveRuns)]
    pub fn live_runs(&self) -> Vec<u32> {
        self.runs.keys().copied().collect()
    }

    /// The table of the newest run is served first.
    #[wasm_bindgen(js_name = nextJob)]
    pub fn next_job(&mut self) -> Option<Ticket> {
        self.runs.values().rev().find_map(|&(table, _)| {
            let (address, job) = self.sessions.get_mut(&table)?.next_job()?;
            Some(Ticket::new(table, address, job))
        })
    }

    /// The addresses of the outputs that a run lacks.
    pub fn wanted(&self, run: u32) -> Vec<String> {
        let wanted = self.runs.get(&run).and_then(|(table, run)| Some(self.sessions.get(table)?.wanted(*run)));
        wanted.into_iter().flatten().map(spelt).collect()
    }

    #[wasm_bindgen(js_name = tableOf)]
    pub fn table_of(&self, run: u32) -> Option<u32> {
        self.runs.get(&run).map(|&(table, _)| table)
    }

    /// Takes a sealed output from the browser's storage. False if it is damaged.
    pub fn recall(&mut self, table: u32, address: &str, bytes: &[u8]) -> Outcome<bool> {
        let address = parsed(address)?;
        let Some(output) = unsealed::<Output>(address, bytes) else { return Ok(false) };
        self.sessions.entry(table).and_modify(|session| session.finish(address, output));
        Ok(true)
    }

    /// The same from a worker, for whose output the run would otherwise wait for ever.
    pub fn finish(&mut self, table: u32, address: &str, bytes: &[u8]) -> Outcome<()> {
        self.recall(table, address, bytes)?.then_some(()).ok_or_else(|| JsError::new("A job's output is damaged."))
    }

    pub fn abandon(&mut self, table: u32, address: &str) -> Outcome<()> {
        let address = parsed(address)?;
        self.sessions.entry(table).and_modify(|session| session.abandon(address));
        Ok(())
    }
}

fn no_table() -> JsError {
    JsError::new("The table is no longer open.")
}

impl Engine {
    fn session(&mut self, table: u32) -> Outcome<&mut Session> {
        self.sessions.get_mut(&table).ok_or_else(no_table)
    }

    /// Gives a session's run the number that the page knows it by.
    fn number(&mut self, table: u32, run: u32) -> u32 {
        self.last_number += 1;
        self.runs.insert(self.last_number, (table, run));
        self.last_number
    }

    fn admit(&mut self, leads: Leads) -> u32 {
        self.last_number += 1;
        self.sessions.insert(self.last_number, Session::new(leads));
        self.last_number
    }

    fn tell(&mut self, run: u32, action: fn(&mut Session, u32)) {
        if let Some((table, run)) = self.runs.get(&run)
            && let Some(session) = self.sessions.get_mut(table)
        {
            action(session, *run);
        }
    }

    pub(super) fn run(&self, run: u32) -> Outcome<&Backtest> {
        let found = self.runs.get(&run).and_then(|(table, run)| self.sessions.get(table)?.run(*run));
        found.ok_or_else(|| JsError::new(OUTDATED))
    }

    pub(super) fn study(&self, study: u32) -> Outcome<StudyResults<'_>> {
        let session = self.runs.get(&study).and_then(|(table, _)| self.sessions.get(table));
        let (session, lineup) = session.zip(self.studies.get(&study)).ok_or_else(|| JsError::new(OUTDATED))?;
        Ok(session.runs(lineup))
    }
}

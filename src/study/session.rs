//! Hands out the jobs of the studies on one reading of the files, and keeps their outputs for later studies.

use super::calendar::Calendar;
use super::digest::{self, Digest};
use super::job::{Job, Output};
use super::lineup::{Lineup, Slot, StudyResults};
use super::memory::Memory;
use super::plan::Plan;
use super::run::Backtest;
use super::tables::Tables;
use super::task::{Measure, Task};
use crate::data::neighbours;
use crate::methods::emos::Screening;
use crate::settings::Doubtful;
use crate::{Dataset, Error, Leads, Settings};
use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

/// Beyond this, an output is kept only while a run holds it.
const MEMORY_BYTES: usize = 96 << 20;

pub(crate) struct Session {
    series: Vec<Series>,
    member_names: Vec<String>,
    is_by_lead: bool,
    runs: BTreeMap<u32, Backtest>,
    /// The runs of each study, the newest study last.
    studies: Vec<Vec<u32>>,
    /// The run that goes before the others of its study.
    focus: Option<u32>,
    memory: Memory,
    under_way: HashSet<Digest>,
    last_id: u32,
}

struct Series {
    dataset: Arc<Dataset>,
    screening: Arc<Screening>,
    /// Per block of dates.
    digests: Vec<Digest>,
    tables: Tables,
}

impl Session {
    pub fn new(leads: impl Into<Leads>) -> Self {
        Self { memory: Memory::new(MEMORY_BYTES), ..Self::for_one_study(leads.into()) }
    }

    pub fn for_one_study(Leads { mut series, member_names, is_by_lead, .. }: Leads) -> Self {
        neighbours::share(&mut series);
        let prepare = |mut dataset: Dataset| {
            let (screening, digests) =
                (Screening::new(&dataset), digest::of_blocks(&dataset, &Calendar::new(&dataset)));
            dataset.pack_members();
            Series { dataset: Arc::new(dataset), screening: Arc::new(screening), digests, tables: Tables::default() }
        };
        Self {
            series: series.into_iter().map(prepare).collect(),
            member_names,
            is_by_lead,
            runs: BTreeMap::new(),
            studies: Vec::new(),
            focus: None,
            memory: Memory::new(0),
            under_way: HashSet::new(),
            last_id: 0,
        }
    }

    /// Plans a run for each series. One that the settings do not suit fails no other, unless it is the last.
    pub fn start_all(&mut self, settings: &Settings) -> Result<Lineup, Error> {
        let mut settings = settings.clone();
        if self.is_by_lead {
            settings.read.leads.get_or_insert("all".into());
        }
        let all = 0..self.series.len();
        let slot = |series: usize| {
            let Dataset { lead_hours, .. } = *self.series[series].dataset;
            let valid_hour = self.series[series].dataset.valid_hour();
            Slot { lead_hours, valid_hour, run: self.plan(series, &settings) }
        };
        let slots: Vec<Slot> = all.map(slot).collect();
        let lineup = Lineup { slots, settings, member_names: self.member_names.clone(), is_by_lead: self.is_by_lead };
        if let (None, Err(fault)) = (lineup.runs().next(), &lineup.slots[0].run) {
            return Err(fault.clone());
        }
        self.admit(lineup.runs().collect());
        Ok(lineup)
    }

    /// Plans a study of one series, and returns the number of its run.
    pub fn start(&mut self, series: usize, settings: &Settings) -> Result<u32, Error> {
        let run = self.plan(series, settings)?;
        self.admit(vec![run]);
        Ok(run)
    }

    fn admit(&mut self, study: Vec<u32>) {
        self.focus = self.focus.filter(|_| study.len() == 1).or(study.first().copied());
        self.studies.push(study);
    }

    /// The run takes what it can from earlier ones.
    fn plan(&mut self, series: usize, settings: &Settings) -> Result<u32, Error> {
        let own = &self.series[series];
        let (mut dataset, mut screening) = (own.dataset.clone(), own.screening.clone());
        let leaves_out = settings.doubtful == Doubtful::LeaveOut && !screening.doubts.is_empty();
        if leaves_out {
            Arc::make_mut(&mut screening).leave_out(Arc::make_mut(&mut dataset));
        }
        let calendar = Calendar::new(&dataset);
        let plan = Plan::new(&dataset, &calendar, settings)?;
        let mut digests = own.digests.clone();
        if leaves_out {
            // What was left out still shaped the screening. Blocks before the first doubt stay as they are.
            let pairs = digests.iter_mut().zip(digest::of_blocks(&dataset, &calendar));
            pairs
                .filter(|(whole, rest)| **whole != *rest)
                .for_each(|(whole, rest)| *whole = digest::digest(&(*whole, rest)));
        }
        self.last_id += 1;
        self.runs.insert(self.last_id, Backtest::new(series, dataset, calendar, screening, plan, digests));
        self.measure(self.last_id, Measure::Scores);
        if settings.threshold.is_some() {
            self.measure(self.last_id, Measure::Exceedance);
        }
        if settings.scenarios.is_some() {
            self.measure(self.last_id, Measure::Quantiles);
        }
        Ok(self.last_id)
    }

    pub fn focus(&mut self, run: u32) {
        self.focus = Some(run);
    }

    /// Asks for all that the figures of calibration need.
    pub fn want_calibration(&mut self, run: u32) {
        self.measure(run, Measure::Exceedance);
        self.measure(run, Measure::Dispersion);
    }

    fn measure(&mut self, id: u32, measure: Measure) {
        let Some(run) = self.runs.get_mut(&id).filter(|run| !run.measures.contains(&measure)) else { return };
        let asked = run.ask_for(measure);
        let known = |(address, key)| {
            let held = |other: &Backtest| other.outputs.get(&key).filter(|_| other.address(key) == address).cloned();
            let output = self.memory.get(address).cloned().or_else(|| self.runs.values().find_map(held));
            Some((address, output?))
        };
        let known: Vec<(Digest, Output)> = asked.into_iter().filter_map(known).collect();
        known.into_iter().for_each(|(address, output)| self.finish(address, output));
    }

    /// The outputs that a run still lacks. Any of them may be given to [`Self::finish`].
    pub fn wanted(&self, run: u32) -> Vec<Digest> {
        self.run(run).iter().flat_map(|run| &run.pending).map(|task| task.address).collect()
    }

    pub fn run(&self, run: u32) -> Option<&Backtest> {
        self.runs.get(&run)
    }

    /// The runs of a study, as far as they are live.
    pub fn runs<'a>(&'a self, lineup: &'a Lineup) -> StudyResults<'a> {
        StudyResults { lineup, all: lineup.runs().filter_map(|run| self.run(run)).collect() }
    }

    /// Ends a run, and gives it up to the caller.
    pub fn release(&mut self, run: u32) -> Option<Backtest> {
        let released = self.runs.remove(&run);
        self.studies.retain(|study| study.iter().any(|run| self.runs.contains_key(run)));
        released
    }

    /// The most urgent job that is ready, with the address of its output.
    pub fn next_job(&mut self) -> Option<(Digest, Job)> {
        let (id, task) = self.studies.iter().rev().find_map(|study| self.most_urgent(study))?;
        let (run, task) = (&self.runs[&id], &self.runs[&id].pending[task]);
        let job = run.job(task, &mut self.series[run.series].tables);
        self.under_way.insert(task.address);
        // The tables of all series, or of all fits of a large one, would outweigh the results.
        for (index, series) in self.series.iter_mut().enumerate().filter(|(_, series)| !series.tables.is_empty()) {
            let own = self.runs.values().filter(|run| run.series == index);
            let waiting = own.flat_map(|run| &run.pending).filter(|task| !self.under_way.contains(&task.address));
            series.tables.keep_for(waiting.filter_map(Task::fitted_stage));
        }
        Some((task.address, job))
    }

    /// A run and one of its tasks: of the run in focus, or else the quickest method's at the shortest lead time.
    fn most_urgent(&self, study: &[u32]) -> Option<(u32, usize)> {
        let first_ready = |id: u32| {
            let run = self.runs.get(&id)?;
            let is_ready = |task: &Task| {
                task.needs.iter().all(|key| run.outputs.contains_key(key)) && !self.under_way.contains(&task.address)
            };
            Some((id, run.pending.iter().position(is_ready)?))
        };
        if let Some(ready) = self.focus.filter(|focus| study.contains(focus)).and_then(first_ready) {
            return Some(ready);
        }
        let mut waiting: Vec<(f64, u32)> =
            study.iter().filter_map(|id| Some((self.runs.get(id)?.pending.first()?.turn, *id))).collect();
        waiting.sort_by(|a, b| a.0.total_cmp(&b.0));
        waiting.into_iter().find_map(|(_, id)| first_ready(id))
    }

    /// Takes an output, from a job or from a cache.
    pub fn finish(&mut self, address: Digest, output: Output) {
        self.under_way.remove(&address);
        self.runs.values_mut().for_each(|run| run.take(address, &output));
        self.memory.keep(address, output);
    }

    /// For a study that nobody watches, and of which only the tables will be read. Its references are scored last, when
    /// the fits have given their memory back, and each run lets go of its components' fits as soon as it is done.
    pub fn spare_memory(&mut self) {
        self.runs.values_mut().for_each(Backtest::spare_memory);
    }

    /// Takes back a job that will not be finished, to hand it out again if it is still needed.
    pub fn abandon(&mut self, address: Digest) {
        self.under_way.remove(&address);
    }
}

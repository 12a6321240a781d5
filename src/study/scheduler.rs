//! Hands out the jobs of the studies on one reading of the files, and keeps their outputs for later studies.

use super::backtest::Backtest;
use super::calendar::Calendar;
use super::digest::{self, Digest};
use super::feature_cache::FeatureCache;
use super::job::{Job, Output};
use super::memory::Memory;
use super::outline::{Outline, SeriesOutline, StudyResults};
use super::plan::Plan;
use super::queue::{Progress, Queue};

use super::task::{Measure, Task};
use super::{packing, tasks};
use crate::data::{Models, neighbours};
use crate::methods::features::Screening;
use crate::settings::Doubtful;
use crate::{Dataset, Error, Leads, Settings};
use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

/// Beyond this many bytes, an output is kept only while a backtest holds it.
const MEMORY_BYTES: usize = 96 << 20;

pub(crate) struct Scheduler {
    series: Vec<Series>,
    member_names: Vec<String>,
    models: Models,
    is_by_lead: bool,
    live: BTreeMap<u32, Live>,
    /// The backtests of each study, the newest study last.
    studies: Vec<Vec<u32>>,
    /// The backtest that goes before the others of its study.
    focus: Option<u32>,
    memory: Memory,
    under_way: HashSet<Digest>,
    last_id: u32,
}

/// A backtest's results so far, and the tasks that it still waits for.
struct Live {
    backtest: Backtest,
    queue: Queue,
}

/// What all backtests of one series share.
struct Series {
    dataset: Arc<Dataset>,
    screening: Arc<Screening>,
    /// The digest of the data up to each block of dates.
    digests: Vec<Digest>,
    features: FeatureCache,
}

impl Series {
    fn new(mut dataset: Dataset) -> Self {
        let screening = Arc::new(Screening::new(&dataset));
        let digests = digest::of_blocks(&dataset, &Calendar::new(&dataset));
        dataset.pack_members();
        Self { dataset: Arc::new(dataset), screening, digests, features: FeatureCache::default() }
    }

    /// Plans a backtest of this series, which has the given index.
    fn plan(&self, index: usize, models: &Models, settings: &Settings) -> Result<Backtest, Error> {
        let mut dataset = self.dataset.clone();
        let mut screening = self.screening.clone();
        let leaves_out = settings.doubtful == Doubtful::LeaveOut && !screening.doubts.is_empty();
        if leaves_out {
            Arc::make_mut(&mut screening).leave_out(Arc::make_mut(&mut dataset));
        }
        let calendar = Calendar::new(&dataset);
        let plan = Plan::new(&dataset, models, &calendar, settings)?;
        let mut digests = self.digests.clone();
        if leaves_out {
            // What was left out still shaped the screening. Blocks before the first doubt stay as they are.
            for (whole, rest) in digests.iter_mut().zip(digest::of_blocks(&dataset, &calendar)) {
                if *whole != rest {
                    *whole = digest::digest(&(*whole, rest));
                }
            }
        }
        Ok(Backtest::new(index, dataset, calendar, screening, plan, digests))
    }
}

impl Scheduler {
    /// Makes a scheduler that remembers outputs, so that going back to earlier settings is instant.
    pub fn new(leads: impl Into<Leads>) -> Self {
        Self { memory: Memory::new(MEMORY_BYTES), ..Self::for_one_study(leads.into()) }
    }

    pub fn for_one_study(Leads { series, member_names, is_by_lead, .. }: Leads) -> Self {
        Self { member_names, is_by_lead, ..Self::for_models(series) }
    }

    pub(super) fn for_models(mut series: Vec<Dataset>) -> Self {
        neighbours::share(&mut series);
        Self {
            models: Models::of(&series),
            series: series.into_iter().map(Series::new).collect(),
            member_names: Vec::new(),
            is_by_lead: false,
            live: BTreeMap::new(),
            studies: Vec::new(),
            focus: None,
            memory: Memory::new(0),
            under_way: HashSet::new(),
            last_id: 0,
        }
    }

    pub fn datasets(&self) -> impl Iterator<Item = &Dataset> {
        self.series.iter().map(|series| &*series.dataset)
    }

    /// Starts a backtest of each series. It is an error only if the settings suit none of them.
    pub fn start_all(&mut self, settings: &Settings) -> Result<Outline, Error> {
        let mut settings = settings.clone();
        if self.is_by_lead {
            settings.read.leads.get_or_insert("all".into());
        }
        let mut series = Vec::new();
        for index in 0..self.series.len() {
            let backtest = self.start_scoring(index, &settings);
            let dataset = &self.series[index].dataset;
            series.push(SeriesOutline { lead_hours: dataset.lead_hours, valid_hour: dataset.valid_hour(), backtest });
        }
        let outline =
            Outline { series, settings, member_names: self.member_names.clone(), is_by_lead: self.is_by_lead };
        if let (None, Err(fault)) = (outline.backtests().next(), &outline.series[0].backtest) {
            return Err(fault.clone());
        }
        self.admit(outline.backtests().collect());
        Ok(outline)
    }

    /// Starts a study of one series, and returns the number of its backtest.
    pub fn start(&mut self, series: usize, settings: &Settings) -> Result<u32, Error> {
        let id = self.start_scoring(series, settings)?;
        self.admit(vec![id]);
        Ok(id)
    }

    /// Starts a backtest of a series that scores nothing, and gives only a method's models for the last date.
    pub(super) fn start_models(&mut self, series: usize, method: &str, settings: &Settings) -> Result<u32, Error> {
        let backtest = self.series[series].plan(series, &self.models, settings)?;
        let fit = backtest.plan().specification_of(method);
        let tasks = fit.map(|fit| tasks::of_models(&backtest, fit)).unwrap_or_default();
        let id = self.insert(backtest);
        self.enqueue(id, tasks);
        self.admit(vec![id]);
        Ok(id)
    }

    fn start_scoring(&mut self, series: usize, settings: &Settings) -> Result<u32, Error> {
        let id = self.insert(self.series[series].plan(series, &self.models, settings)?);
        self.measure(id, Measure::Scores);
        if settings.threshold.is_some() {
            self.measure(id, Measure::Exceedance);
        }
        if settings.scenarios.is_some() {
            self.measure(id, Measure::Quantiles);
        }
        if !settings.thresholds.is_empty() {
            self.measure(id, Measure::Thresholds);
        }
        if settings.decompose {
            self.measure(id, Measure::Decomposition);
        }
        Ok(id)
    }

    fn insert(&mut self, backtest: Backtest) -> u32 {
        self.last_id += 1;
        self.live.insert(self.last_id, Live { backtest, queue: Queue::default() });
        self.last_id
    }

    fn admit(&mut self, study: Vec<u32>) {
        self.focus = self.focus.filter(|_| study.len() == 1).or(study.first().copied());
        self.studies.push(study);
    }

    pub fn focus(&mut self, id: u32) {
        self.focus = Some(id);
    }

    /// Asks for all that the figures of calibration need.
    pub fn want_calibration(&mut self, id: u32) {
        self.measure(id, Measure::Exceedance);
        self.measure(id, Measure::Dispersion);
        self.measure(id, Measure::Decomposition);
    }

    fn measure(&mut self, id: u32, measure: Measure) {
        let Some(live) = self.live.get_mut(&id).filter(|live| !live.queue.measures.contains(&measure)) else { return };
        live.queue.measures.push(measure);
        let tasks = tasks::of_measure(&live.backtest, measure);
        self.enqueue(id, tasks);
    }

    /// Queues tasks, and finishes at once those whose outputs earlier backtests have left.
    fn enqueue(&mut self, id: u32, tasks: Vec<Task>) {
        let known: Vec<(Digest, Output)> =
            tasks.iter().filter_map(|task| Some((task.address, self.known_output(task)?.clone()))).collect();
        if let Some(live) = self.live.get_mut(&id) {
            live.queue.add(tasks);
        }
        known.into_iter().for_each(|(address, output)| self.finish(address, output));
    }

    fn known_output(&self, task: &Task) -> Option<&Output> {
        let mut backtests = self.live.values().map(|live| &live.backtest);
        let held = |other| Backtest::output(other, task.key).filter(|_| other.address(task.key) == task.address);
        self.memory.get(task.address).or_else(|| backtests.find_map(held))
    }

    /// The addresses of the outputs that a backtest still lacks. Any of them may be given to [`Self::finish`].
    pub fn wanted(&self, id: u32) -> Vec<Digest> {
        self.live.get(&id).iter().flat_map(|live| live.queue.pending()).map(|task| task.address).collect()
    }

    /// The numbers of the live backtests.
    pub fn ids(&self) -> Vec<u32> {
        self.live.keys().copied().collect()
    }

    pub fn backtest(&self, id: u32) -> Option<&Backtest> {
        self.live.get(&id).map(|live| &live.backtest)
    }

    pub fn progress(&self, id: u32) -> Option<Progress> {
        self.live.get(&id).map(|live| live.queue.progress())
    }

    /// The progress of all live backtests together.
    pub fn total_progress(&self) -> Progress {
        let each = || self.live.values().map(|live| live.queue.progress());
        let share = each().map(|own| own.share).sum::<f64>() / self.live.len() as f64;
        Progress { share, is_done: each().all(|own| own.is_done) }
    }

    /// The backtests of a study, as far as they are live.
    pub fn results<'a>(&'a self, outline: &'a Outline) -> StudyResults<'a> {
        StudyResults { outline, backtests: outline.backtests().filter_map(|id| self.backtest(id)).collect() }
    }

    /// Ends a backtest, and gives its results to the caller.
    pub fn release(&mut self, id: u32) -> Option<Backtest> {
        let released = self.live.remove(&id);
        self.studies.retain(|study| study.iter().any(|id| self.live.contains_key(id)));
        released.map(|live| live.backtest)
    }

    /// The most urgent job that is ready, with the address of its output.
    pub fn next_job(&mut self) -> Option<(Digest, Job)> {
        let (id, position) = self.studies.iter().rev().find_map(|study| self.most_urgent(study))?;
        let Live { backtest, queue } = &self.live[&id];
        let task = &queue.pending()[position];
        let job = packing::job(backtest, task, &mut self.series[backtest.series()].features);
        let address = task.address;
        self.under_way.insert(address);
        self.drop_spent_features();
        Some((address, job))
    }

    /// Does the most urgent job on this thread. Returns false if none is left.
    pub fn step(&mut self) -> bool {
        let Some((address, job)) = self.next_job() else { return false };
        self.finish(address, job.run());
        true
    }

    /// The features of all series, or of all fits of a large one, would outweigh the results.
    fn drop_spent_features(&mut self) {
        for (index, series) in self.series.iter_mut().enumerate().filter(|(_, series)| !series.features.is_empty()) {
            let own = self.live.values().filter(|live| live.backtest.series() == index);
            let pending = own.flat_map(|live| live.queue.pending());
            let waiting = pending.filter(|task| !self.under_way.contains(&task.address));
            series.features.keep_for(waiting.filter_map(Task::fit));
        }
    }

    /// A backtest and the position of one of its tasks. The backtest in focus goes first, and then the quickest method
    /// at the shortest lead time.
    fn most_urgent(&self, study: &[u32]) -> Option<(u32, usize)> {
        if let Some(ready) = self.focus.filter(|focus| study.contains(focus)).and_then(|id| self.first_ready(id)) {
            return Some(ready);
        }
        let with_rank = |&id: &u32| Some((self.live.get(&id)?.queue.pending().first()?.rank, id));
        let mut waiting: Vec<(f64, u32)> = study.iter().filter_map(with_rank).collect();
        waiting.sort_by(|a, b| a.0.total_cmp(&b.0));
        waiting.into_iter().find_map(|(_, id)| self.first_ready(id))
    }

    fn first_ready(&self, id: u32) -> Option<(u32, usize)> {
        let Live { backtest, queue } = self.live.get(&id)?;
        let is_ready = |task: &Task| {
            task.needs.iter().all(|&key| backtest.output(key).is_some()) && !self.under_way.contains(&task.address)
        };
        Some((id, queue.pending().iter().position(is_ready)?))
    }

    /// Takes an output, from a job or from a cache.
    pub fn finish(&mut self, address: Digest, output: Output) {
        self.under_way.remove(&address);
        for Live { backtest, queue } in self.live.values_mut() {
            queue.deliver(backtest, address, &output);
        }
        self.memory.keep(address, output);
    }

    /// Lowers the peak of memory, for a study that nobody watches and of which no pool's distribution will be read.
    pub fn spare_memory(&mut self) {
        self.live.values_mut().for_each(|live| live.queue.spare_memory());
    }

    /// Takes back a job that will not be finished, to hand it out again if it is still needed.
    pub fn abandon(&mut self, address: Digest) {
        self.under_way.remove(&address);
    }
}

//! Hands out the jobs of the studies on one dataset, and keeps their outputs for later studies.

use super::calendar::Calendar;
use super::job::{Job, Output};
use super::plan::Plan;
use super::run::Run;
use super::stage::Inputs;
use super::tasks::{Key, Task};
use crate::emos::Predictors;
use crate::math::Arrange;
use crate::{Dataset, Error, Settings};
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

/// Beyond this, the outputs used longest ago are forgotten. Those of live runs stay with their runs.
const CACHE_BYTES: usize = 96 << 20;
const CACHED_PREDICTORS: usize = 16;

pub(crate) struct Session {
    dataset: Arc<Dataset>,
    calendar: Arc<Calendar>,
    runs: BTreeMap<u32, Run>,
    /// Each output with the last run that used it.
    cache: HashMap<Key, (Output, u32)>,
    /// By their inputs and, for adaptive ones, the lag.
    predictors: HashMap<(Inputs, i32), Arc<Predictors>>,
    under_way: HashMap<u32, Key>,
    last_id: u32,
}

impl Session {
    pub fn new(dataset: Dataset) -> Self {
        Self {
            calendar: Arc::new(Calendar::new(&dataset)),
            dataset: Arc::new(dataset),
            runs: BTreeMap::new(),
            cache: HashMap::new(),
            predictors: HashMap::new(),
            under_way: HashMap::new(),
            last_id: 0,
        }
    }

    /// Plans a run and returns its number. It takes what it can from earlier runs.
    pub fn start(&mut self, settings: &Settings) -> Result<u32, Error> {
        let plan = Plan::new(&self.dataset, &self.calendar, settings)?;
        let run = Run::new(self.dataset.clone(), self.calendar.clone(), plan);
        self.last_id += 1;
        self.runs.insert(self.last_id, run);
        self.add_tasks(self.last_id, Run::scoring_tasks);
        if settings.threshold.is_some() {
            self.want_threshold_scores(self.last_id);
        }
        self.trim_cache();
        Ok(self.last_id)
    }

    pub fn want_threshold_scores(&mut self, run: u32) {
        if self.runs.get_mut(&run).is_some_and(|run| !std::mem::replace(&mut run.wants_threshold_scores, true)) {
            self.add_tasks(run, Run::threshold_tasks);
        }
    }

    fn add_tasks(&mut self, id: u32, tasks_of: fn(&Run) -> Vec<Task>) {
        let Some(mut run) = self.runs.remove(&id) else { return };
        for task in tasks_of(&run) {
            run.total_cost += task.cost;
            let cached = self.cache.get(&task.key).map(|(output, _)| output);
            match cached.or_else(|| self.runs.values().find_map(|other| other.outputs.get(&task.key))).cloned() {
                Some(output) => {
                    self.cache.insert(task.key, (output.clone(), id));
                    run.outputs.insert(task.key, output);
                }
                None => run.pending.push(task),
            }
        }
        self.runs.insert(id, run);
    }

    pub fn run(&self, run: u32) -> Option<&Run> {
        self.runs.get(&run)
    }

    /// Ends a run, and gives it up to the caller.
    pub fn release(&mut self, run: u32) -> Option<Run> {
        self.runs.remove(&run)
    }

    /// The first job that is ready, of the newest run that has one, with the number by which to answer.
    pub fn next_job(&mut self) -> Option<(u32, Job)> {
        let is_ready = |run: &Run, task: &Task| {
            task.needs.iter().all(|key| run.outputs.contains_key(key))
                && self.under_way.values().all(|key| *key != task.key)
        };
        let (run, task) = self
            .runs
            .values()
            .rev()
            .find_map(|run| Some((run, run.pending.iter().find(|task| is_ready(run, task))?)))?;
        if self.predictors.len() > CACHED_PREDICTORS {
            self.predictors.clear();
        }
        let job = run.job(task, &mut |inputs| {
            let lag = if inputs.is_adaptive { run.plan.lag } else { 0 };
            let make = || {
                let plain = Predictors::new(&self.dataset, &inputs.members);
                Arc::new(if inputs.is_adaptive { plain.with_station_history(&self.dataset, lag) } else { plain })
            };
            self.predictors.entry((inputs.clone(), lag)).or_insert_with(make).clone()
        });
        self.last_id += 1;
        self.under_way.insert(self.last_id, task.key);
        Some((self.last_id, job))
    }

    pub fn finish(&mut self, job: u32, output: Output) {
        let Some(key) = self.under_way.remove(&job) else { return };
        for run in self.runs.values_mut() {
            let before = run.pending.len();
            run.pending.retain(|task| task.key != key);
            if run.pending.len() < before {
                run.outputs.insert(key, output.clone());
            }
        }
        self.cache.insert(key, (output, self.last_id));
    }

    /// Takes back a job that will not be finished, to hand it out again if it is still needed.
    #[cfg(feature = "web")]
    pub fn abandon(&mut self, job: u32) {
        self.under_way.remove(&job);
    }

    fn trim_cache(&mut self) {
        let mut entries: Vec<_> =
            self.cache.iter().map(|(key, (output, used))| (*used, *key, output.bytes())).collect();
        entries.arrange_by(|a, b| b.cmp(a));
        let mut kept = 0;
        for (_, key, bytes) in entries {
            kept += bytes;
            if kept > CACHE_BYTES {
                self.cache.remove(&key);
            }
        }
    }
}

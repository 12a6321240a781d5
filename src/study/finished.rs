//! The library's study.

use super::backtest::Backtest;
use super::folder::Folder;
use super::outline::{Outline, StudyResults};
use super::result_folder::{Contents, ResultFolder};
use super::results::{files, leads, table, text};
use super::scheduler::Scheduler;
use super::threads;
use crate::{Dataset, Error, Leads, Settings};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::{fmt, io};

/// A finished study. It displays as the score table, with the verdict and any warnings.
pub struct Study {
    scheduler: Scheduler,
    outline: Outline,
    notes: Vec<String>,
    /// The files on disk that the data were read from.
    inputs: Vec<PathBuf>,
}

/// One method's result on the cases that all methods forecast.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Score {
    /// The method's id, as in the files.
    pub method: String,
    /// The number of cases with an observation.
    pub cases: usize,
    /// The mean CRPS.
    pub crps: f64,
    /// The lead time of its series.
    pub lead_hours: f64,
    /// The hour of the day (UTC) of its series; `None` where the values are for whole days.
    pub valid_hour: Option<u8>,
}

impl Study {
    /// Fits, combines and verifies on all cores.
    ///
    /// # Errors
    /// If the settings do not suit the data, such as a window that is longer than the dates allow.
    pub fn run(dataset: Dataset, settings: &Settings) -> Result<Self, Error> {
        Self::run_with(dataset, settings, None, |_| ())
    }

    /// As [`Study::run`], on a given number of threads, reporting the share done. Threads never change the results.
    ///
    /// # Errors
    /// As [`Study::run`].
    pub fn run_with(
        dataset: Dataset,
        settings: &Settings,
        threads: Option<NonZeroUsize>,
        progress: impl FnMut(f64),
    ) -> Result<Self, Error> {
        Self::run_leads(dataset.into(), settings, threads, progress)
    }

    /// As [`Study::run_with`], for every series. One that the settings do not suit is named in the notes.
    ///
    /// # Errors
    /// If the settings suit no series.
    pub fn run_leads(
        leads: Leads,
        settings: &Settings,
        threads: Option<NonZeroUsize>,
        progress: impl FnMut(f64),
    ) -> Result<Self, Error> {
        Self::run_cached(leads, settings, threads, None, progress)
    }

    /// As [`Study::run_leads`]. With a `cache` folder it keeps the parts of the study there, and computes only those
    /// that no earlier study with the same settings and data has left. The results are the same, whatever the folder
    /// holds.
    ///
    /// # Errors
    /// As [`Study::run_leads`]. A folder that cannot be written is named in the notes.
    pub fn run_cached(
        leads: Leads,
        settings: &Settings,
        threads: Option<NonZeroUsize>,
        cache: Option<&Path>,
        mut progress: impl FnMut(f64),
    ) -> Result<Self, Error> {
        let inputs = leads.inputs.clone();
        let (mut scheduler, threads) = (Scheduler::for_one_study(leads), threads::count(threads));
        let outline = scheduler.start_all(settings)?;
        scheduler.spare_memory();
        let folder = cache.map(Folder::open);
        let recall = |folder| {
            outline
                .backtests()
                .map(|backtest| threads::recall(&mut scheduler, backtest, threads, folder))
                .sum::<usize>()
        };
        let recalled = folder.as_ref().map(recall);
        let on_output = |scheduler: &Scheduler| progress(scheduler.total_progress().share);
        let computed = threads::work_off(&mut scheduler, threads, folder.as_ref(), on_output);
        let study = scheduler.results(&outline);
        let Some(computed) = computed.filter(|_| scheduler.total_progress().is_done) else {
            return Err(Error::new("The study stopped because of a fault in Poolcast."));
        };
        let mut notes = leads::notes(&study);
        notes.extend(recalled.map(|held| format!("The cache held {held} of the study's {} parts.", held + computed)));
        notes.extend(folder.and_then(Folder::close));
        Ok(Self { scheduler, outline, notes, inputs })
    }

    fn results(&self) -> StudyResults<'_> {
        self.scheduler.results(&self.outline)
    }

    /// The methods in the order of the table, series by series. Empty if no case has an observation.
    pub fn scores(&self) -> Vec<Score> {
        let of_backtest = |backtest: &Backtest| {
            let (lead_hours, valid_hour) = (backtest.lead_hours(), backtest.dataset().valid_hour());
            let rows = table::scores(backtest).rows.into_iter();
            rows.map(move |row| Score { method: row.id, cases: row.cases, crps: row.crps, lead_hours, valid_hour })
        };
        self.results().backtests.into_iter().flat_map(of_backtest).collect()
    }

    /// Sentences on what was chosen for the user, and on the cases that are not scored.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Writes `scores.csv`, `forecasts.csv`, `parameters.csv`, `comparisons.csv`, `settings.json` and, if the settings
    /// ask for it, `scenarios.csv`, making the folder if need be. They replace any earlier results there as a whole,
    /// even if another process writes at the same time.
    ///
    /// # Errors
    /// If the folder or a file cannot be written, or a result would replace a file that the data were read from. The
    /// folder is then as it was.
    pub fn write_files(&self, folder: impl AsRef<Path>) -> io::Result<()> {
        let study = &self.results();
        let contents = |write: files::WriteFile| -> Contents { Box::new(move |out| write(study, out)) };
        let files: Vec<_> = files::of(study).map(|(name, write)| (name, contents(write))).collect();
        ResultFolder { path: folder.as_ref(), inputs: &self.inputs }.write(&files)
    }

    /// The settings with every default filled in, which repeat the study. They are those of `settings.json`.
    pub fn settings(&self) -> Settings {
        self.results().settings()
    }
}

impl fmt::Display for Study {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::write(&self.results(), formatter)
    }
}

impl fmt::Debug for Study {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Study").field(&self.scores()).finish()
    }
}

//! The library's study.

use super::folder::Folder;
use super::lineup::{Lineup, StudyResults};
use super::result_folder::{Contents, ResultFolder};
use super::results::{files, leads, table, text};
use super::run::Backtest;
use super::session::Session;
use super::threads;
use crate::{Dataset, Error, Leads, Settings};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::{fmt, io};

/// A finished study. It displays as the score table, with the verdict and any warnings.
pub struct Study {
    session: Session,
    lineup: Lineup,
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
        let (mut session, threads) = (Session::for_one_study(leads), threads::count(threads));
        let lineup = session.start_all(settings)?;
        session.spare_memory();
        let folder = cache.map(Folder::open);
        let recall =
            |folder| lineup.runs().map(|run| threads::recall(&mut session, run, threads, folder)).sum::<usize>();
        let recalled = folder.as_ref().map(recall);
        let on_output = |session: &Session| progress(session.runs(&lineup).progress());
        let computed = threads::work_off(&mut session, threads, folder.as_ref(), on_output);
        let runs = session.runs(&lineup);
        let Some(computed) = computed.filter(|_| runs.all.iter().all(|run| run.is_done())) else {
            return Err(Error::new("The study stopped because of a fault in Poolcast."));
        };
        let mut notes = leads::notes(&runs);
        notes.extend(recalled.map(|held| format!("The cache held {held} of the study's {} parts.", held + computed)));
        notes.extend(folder.and_then(Folder::close));
        Ok(Self { session, lineup, notes, inputs })
    }

    fn runs(&self) -> StudyResults<'_> {
        self.session.runs(&self.lineup)
    }

    /// The methods in the order of the table, series by series. Empty if no case has an observation.
    pub fn scores(&self) -> Vec<Score> {
        let of_run = |run: &Backtest| {
            let (lead_hours, valid_hour) = (run.plan.lead_hours(), run.dataset.valid_hour());
            let rows = table::scores(run).rows.into_iter();
            rows.map(move |row| Score { method: row.id, cases: row.cases, crps: row.crps, lead_hours, valid_hour })
        };
        self.runs().all.into_iter().flat_map(of_run).collect()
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
        let runs = &self.runs();
        let contents = |write: files::WriteFile| -> Contents { Box::new(move |out| write(runs, out)) };
        let files: Vec<_> = files::of(runs).map(|(name, write)| (name, contents(write))).collect();
        ResultFolder { path: folder.as_ref(), inputs: &self.inputs }.write(&files)
    }

    /// The settings with every default filled in, which repeat the study. They are those of `settings.json`.
    pub fn settings(&self) -> Settings {
        self.runs().settings()
    }
}

impl fmt::Display for Study {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::write(&self.runs(), formatter)
    }
}

impl fmt::Debug for Study {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Study").field(&self.scores()).finish()
    }
}

//! The library's way to run a study: the page's jobs, on threads.

use super::results::{FILES, table};
use super::{Run, Session};
use crate::{Dataset, Error, Settings};
use std::io::{BufWriter, Write};
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::{Mutex, mpsc};
use std::{fmt, fs, io, thread};

/// A finished study. It displays as the score table, with the verdict and any warnings.
pub struct Study(Run);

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
        mut progress: impl FnMut(f64),
    ) -> Result<Self, Error> {
        let threads = threads.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get).min(256);
        let mut session = Session::new(dataset);
        let id = session.start(settings)?;
        let ((send_job, jobs), (send_output, outputs)) = (mpsc::channel::<(u32, super::job::Job)>(), mpsc::channel());
        let jobs = Mutex::new(jobs);
        let next_job = || jobs.lock().ok()?.recv().ok();
        let is_whole = thread::scope(|scope| {
            let send_job = send_job;
            for _ in 0..threads {
                scope.spawn(|| {
                    while let Some((number, job)) = next_job() {
                        // A panic must come back as an answer, or the study would wait for ever.
                        let _ = send_output.send((number, catch_unwind(AssertUnwindSafe(|| job.run())).ok()));
                    }
                });
            }
            let mut under_way = 0;
            loop {
                while let Some(job) = (under_way <= threads).then(|| session.next_job()).flatten() {
                    under_way += usize::from(send_job.send(job).is_ok());
                }
                if under_way == 0 {
                    return true;
                }
                let Ok((number, Some(output))) = outputs.recv() else { return false };
                session.finish(number, output);
                under_way -= 1;
                progress(session.run(id).map_or(0.0, Run::progress));
            }
        });
        let run = session.release(id).filter(|run| is_whole && run.is_done());
        run.map(Self).ok_or_else(|| Error::new("The study stopped because of a fault in Poolcast."))
    }

    /// The methods in the order of the table. Empty if no case has an observation.
    pub fn scores(&self) -> Vec<Score> {
        let rows = table::scores(&self.0).rows.into_iter();
        rows.map(|row| Score { method: row.id, cases: row.cases, crps: row.crps }).collect()
    }

    /// Sentences on what was chosen for the user, and on the cases that are not scored.
    pub fn notes(&self) -> &[String] {
        &self.0.plan.notes
    }

    /// Writes `scores.csv`, `forecasts.csv`, `parameters.csv`, `comparisons.csv` and `settings.json`, making the folder
    /// if need be.
    ///
    /// # Errors
    /// If the folder or a file cannot be written.
    pub fn write_files(&self, folder: impl AsRef<Path>) -> io::Result<()> {
        fs::create_dir_all(&folder)?;
        FILES.iter().try_for_each(|(name, write)| {
            let mut file = BufWriter::new(fs::File::create(folder.as_ref().join(name))?);
            write(&self.0, &mut file)?;
            file.flush()
        })
    }
}

impl fmt::Display for Study {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::results::text::write(&self.0, formatter)
    }
}

impl fmt::Debug for Study {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Study").field(&self.scores()).finish()
    }
}

//! A study that has run to its end, with its results as typed rows.

use super::comparison::{Comparison, ComparisonRow, Test};
use super::figure::{self, Figure};
use crate::data::{Dataset, Leads};
use crate::figures::report;
use crate::study::results::comparison::{self, significance};
use crate::study::results::rows::{self, ForecastRow, ParameterRow};
use crate::study::results::{files, leads, table, text};
use crate::study::{Backtest, Contents, Outline, ResultFolder, Scheduler, StudyResults, complete};
use crate::{Error, Settings};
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
#[cfg_attr(feature = "web", derive(serde::Serialize, tsify::Tsify), serde(rename_all = "camelCase"))]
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
    /// The 95% confidence interval of the mean CRPS, unless the dates are too few.
    pub crps_interval: Option<[f64; 2]>,
    /// The share by which the CRPS lies below the raw ensemble's.
    pub skill: Option<f64>,
    /// The share by which the CRPS lies below the climatology's.
    pub climatology_skill: Option<f64>,
    /// The mean log score. The references have none, nor has a method that ruled an observation out.
    pub log_score: Option<f64>,
    /// The mean absolute error of the median.
    pub mae: f64,
    /// The share of the observations within the central interval.
    pub coverage: f64,
    /// The mean width of the central interval.
    pub width: f64,
    /// The number of fits for which something cruder stood in.
    pub fallbacks: usize,
    /// The number of fits whose search gave up.
    pub unconverged: usize,
    /// Twice the mean quantile loss, over the levels of the setting `quantiles`, else those that the files give, else the
    /// usual five.
    pub quantile_score: f64,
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
        progress: impl FnMut(f64),
    ) -> Result<Self, Error> {
        Self::start(leads, settings)?.complete(threads, cache, progress)
    }

    pub(crate) fn complete(
        mut self,
        threads: Option<NonZeroUsize>,
        cache: Option<&Path>,
        progress: impl FnMut(f64),
    ) -> Result<Self, Error> {
        let of_cache = complete(&mut self.scheduler, threads, cache, progress)?;
        self.notes.extend(of_cache);
        Ok(self)
    }

    /// Plans a study. It has no results until the jobs of its scheduler are done.
    pub(crate) fn start(leads: Leads, settings: &Settings) -> Result<Self, Error> {
        let mut study = Self::plan(leads, settings)?;
        study.scheduler.spare_memory();
        Ok(study)
    }

    /// Plans a study that measures and keeps all that its report needs.
    pub(crate) fn start_for_report(leads: Leads, settings: &Settings) -> Result<Self, Error> {
        let mut study = Self::plan(leads, settings)?;
        study.outline.backtests().take(1).for_each(|first| study.scheduler.want_calibration(first));
        Ok(study)
    }

    fn plan(leads: Leads, settings: &Settings) -> Result<Self, Error> {
        let inputs = leads.inputs.clone();
        let mut scheduler = Scheduler::for_one_study(leads);
        let outline = scheduler.start_all(settings)?;
        let notes = leads::notes(&scheduler.results(&outline));
        Ok(Self { scheduler, outline, notes, inputs })
    }

    /// The report of a study that was started for one, with the first series in detail.
    pub(crate) fn report(&self, source: &report::ReportSource) -> String {
        let results = self.results();
        report::of_study(&results, results.backtests[0], source, None)
    }

    pub(crate) fn scheduler(&mut self) -> &mut Scheduler {
        &mut self.scheduler
    }

    fn results(&self) -> StudyResults<'_> {
        self.scheduler.results(&self.outline)
    }

    /// The methods in the order of the table, series by series. Empty if no case has an observation.
    pub fn scores(&self) -> Vec<Score> {
        self.results().backtests.into_iter().flat_map(scores).collect()
    }

    /// Which method is best, and which others these data cannot tell from it.
    pub fn verdict(&self) -> String {
        let results = self.results();
        match results.outline.series.len() {
            1 => table::scores(results.backtests[0]).verdict,
            _ => leads::lead_scores(&results).verdict,
        }
    }

    /// Every method's forecasts of the dates that all methods forecast, series by series.
    pub fn forecasts(&self) -> impl Iterator<Item = ForecastRow<'_>> {
        self.results().backtests.into_iter().flat_map(rows::forecasts)
    }

    /// The coefficients of every fit, series by series.
    pub fn parameters(&self) -> impl Iterator<Item = ParameterRow<'_>> {
        self.results().backtests.into_iter().flat_map(rows::parameters)
    }

    /// The tests of every ordered pair of methods, series by series. Empty if no case has an observation.
    pub fn comparisons(&self) -> Vec<ComparisonRow> {
        self.results().backtests.into_iter().flat_map(comparisons).collect()
    }

    /// The main figures of the page: for one series its skill, calibration, weights and tests, and for several series
    /// the scores against the lead time.
    pub fn figures(&self) -> Vec<Figure> {
        figure::of_study(&self.results())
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

fn scores(backtest: &Backtest) -> Vec<Score> {
    let score = |row: table::ScoreRow| Score {
        method: row.id,
        cases: row.cases,
        crps: row.crps,
        lead_hours: backtest.lead_hours(),
        valid_hour: backtest.dataset().valid_hour(),
        crps_interval: row.crps_interval,
        skill: row.skill,
        climatology_skill: row.climatology_skill,
        log_score: row.log_score,
        mae: row.mae,
        coverage: row.coverage,
        width: row.width,
        fallbacks: row.fallbacks,
        unconverged: row.unconverged,
        quantile_score: row.quantile_score,
    };
    table::scores(backtest).rows.into_iter().map(score).collect()
}

fn comparisons(backtest: &Backtest) -> Vec<ComparisonRow> {
    let all = significance(backtest);
    let cases = backtest.scored_cases().count();
    let public = |test: comparison::Test| Test { statistic: test.statistic, p_value: test.p_value };
    let mut rows = Vec::new();
    for (first, pairs) in all.ids.iter().zip(&all.pairs) {
        for (second, pair) in all.ids.iter().zip(pairs) {
            // A method has no difference from itself.
            let Some(difference) = pair.difference else { continue };
            let comparison = Comparison {
                cases,
                difference,
                interval: pair.interval,
                robust: pair.robust.map(public),
                by_dates: pair.by_dates.map(public),
            };
            rows.push(ComparisonRow {
                first: first.clone(),
                second: second.clone(),
                lead_hours: backtest.lead_hours(),
                valid_hour: backtest.dataset().valid_hour(),
                comparison,
                by_cases: pair.by_cases.map(public),
            });
        }
    }
    rows
}

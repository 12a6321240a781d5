//! One study under way: its plan, the outputs that have come in, and ways to read them.

use super::calendar::{Calendar, blocks, overlap};
use super::climatology::Climatology;
use super::digest::{Digest, digest};
use super::fitted::{Fit, Fitted, Forecasts};
use super::job::{Output, PerCase};
use super::plan::Plan;
use super::scores::{BlockScores, Score};
use super::source::{Origin, Source};
use super::task::{Key, Measure, Task};
use crate::Dataset;
use crate::distribution::{Ensemble, Prediction};
use crate::methods::emos::Screening;
use crate::settings::Method;
use crate::verify::{Exceedance, LEVELS};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

/// Methods are named by their index in the plan's entries.
pub(crate) struct Backtest {
    /// Its index among the series that were read.
    pub series: usize,
    pub dataset: Arc<Dataset>,
    pub calendar: Calendar,
    /// If the settings leave its doubts out, the dataset lacks their observations.
    pub screening: Arc<Screening>,
    pub plan: Plan,
    /// Of the data, per block of dates.
    digests: Vec<Digest>,
    pub(super) keys: Vec<Keys>,
    pub(super) pending: Vec<Task>,
    pub(super) outputs: HashMap<Key, Output>,
    pub(super) total_cost: f64,
    pub(super) pending_cost: f64,
    pub(super) spares_memory: bool,
    /// Those that have been asked for.
    pub(super) measures: Vec<Measure>,
}

/// The digests under which one method's outputs are kept.
pub(super) struct Keys {
    /// Its own stage's, and then its components'. Empty for the references.
    pub fits: Vec<Digest>,
    /// In the order of [`Measure`].
    measures: [Digest; 4],
}

impl Keys {
    pub fn of(&self, measure: Measure) -> Digest {
        self.measures[measure as usize]
    }
}

impl Backtest {
    pub(super) fn new(
        series: usize,
        dataset: Arc<Dataset>,
        calendar: Calendar,
        screening: Arc<Screening>,
        plan: Plan,
        digests: Vec<Digest>,
    ) -> Self {
        let mut run = Self {
            series,
            dataset,
            calendar,
            screening,
            plan,
            digests,
            keys: Vec::new(),
            pending: Vec::new(),
            outputs: HashMap::new(),
            total_cost: 0.0,
            pending_cost: 0.0,
            spares_memory: false,
            measures: Vec::new(),
        };
        run.keys = (0..run.plan.entries.len()).map(|method| run.keys_of(method)).collect();
        run
    }

    /// How many observations it takes as missing.
    pub fn left_out(&self) -> usize {
        self.screening.doubts.iter().filter(|doubt| self.observation(doubt.case).is_none()).count()
    }

    pub(super) fn address(&self, (settings, block): Key) -> Digest {
        digest(&(settings, self.digests[block]))
    }

    fn keys_of(&self, method: usize) -> Keys {
        let (plan, entry) = (&self.plan, &self.plan.entries[method]);
        let components = entry.stage.iter().flat_map(|stage| stage.components()).map(|(_, component)| component);
        let fits: Vec<Digest> = entry.stage.iter().chain(components).map(digest).collect();
        let forecasts = (&fits, (entry.method == Method::Climatology).then_some(plan.lag));
        let scoring = (method < plan.rows).then_some((plan.scorer, plan.settings.seed));
        let measures = [
            digest(&(Measure::Scores, forecasts, scoring)),
            digest(&(Measure::Exceedance, forecasts, plan.threshold)),
            digest(&(Measure::Dispersion, forecasts)),
            digest(&(Measure::Quantiles, forecasts)),
        ];
        Keys { fits, measures }
    }

    fn has_all(&self, key: Digest) -> bool {
        blocks(self.plan.dates.clone()).all(|block| self.outputs.contains_key(&(key, block)))
    }

    /// Whether a method's fits and scores are all there.
    pub fn is_finished(&self, method: usize) -> bool {
        let keys = &self.keys[method];
        self.has_all(keys.of(Measure::Scores)) && keys.fits.iter().all(|&key| self.has_all(key))
    }

    /// Of the methods with a row.
    pub fn finished(&self) -> Vec<usize> {
        (0..self.plan.rows).filter(|&method| self.is_finished(method)).collect()
    }

    /// The entries that it is measured of.
    pub(super) fn measured_rows(&self, measure: Measure) -> Range<usize> {
        match measure {
            Measure::Scores => 0..self.plan.entries.len(),
            Measure::Quantiles => self.plan.scenarios.map_or(0..0, |row| row..row + 1),
            _ => 0..self.plan.rows,
        }
    }

    /// Whether it has been asked for, and is all there.
    pub fn has(&self, measure: Measure) -> bool {
        self.measures.contains(&measure)
            && self.keys[self.measured_rows(measure)].iter().all(|keys| self.has_all(keys.of(measure)))
    }

    pub fn id(&self, method: usize) -> String {
        self.plan.entries[method].id.clone()
    }

    /// The cases that every method forecasts.
    pub fn cases(&self) -> Range<usize> {
        self.calendar.cases(self.plan.dates.clone())
    }

    /// Those of them that have an observation.
    pub fn scored_cases(&self) -> impl Iterator<Item = usize> + Clone {
        self.cases().filter(|&case| !self.dataset.observations[case].is_nan())
    }

    pub fn station(&self, case: usize) -> &str {
        self.dataset.station(case)
    }

    /// The start of a case's run, in minutes since the start of 1970.
    pub fn issue(&self, case: usize) -> i32 {
        self.dataset.minutes(case) - (60.0 * self.plan.lead_hours()).round() as i32
    }

    pub fn observation(&self, case: usize) -> Option<f64> {
        Some(self.dataset.observations[case]).filter(|y| !y.is_nan())
    }

    /// The blocks of the common dates, each with its common cases.
    pub fn blocks(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        let cases = |block| overlap(self.calendar.cases(self.calendar.block_dates(block)), self.cases());
        blocks(self.plan.dates.clone()).map(move |block| (block, cases(block)))
    }

    pub(super) fn fitted(&self, key: Key) -> Option<&Arc<Fitted>> {
        if let Output::Fitted(fitted) = self.outputs.get(&key)? { Some(fitted) } else { None }
    }

    /// None for the references.
    pub fn forecasts(&self, method: usize, block: usize) -> Option<Forecasts> {
        let mut fitted = self.keys[method].fits.iter().map(|&key| self.fitted((key, block)).cloned());
        Some(Forecasts { own: fitted.next()??, components: fitted.collect::<Option<_>>()? })
    }

    /// For a block whose fits are there.
    pub fn source(&self, method: usize, block: usize) -> Source {
        let entry = &self.plan.entries[method];
        let dates = entry.stage.as_ref().map(|stage| stage.dates(&self.calendar, block));
        let cases = self.calendar.cases(dates.unwrap_or_else(|| self.calendar.block_dates(block)));
        let origin = match self.forecasts(method, block) {
            Some(forecasts) => Origin::Fitted(forecasts),
            None if entry.method == Method::Climatology => {
                Origin::Climatology(Climatology::new(&self.dataset, cases.clone(), self.plan.lag))
            }
            None => Origin::Raw(cases.clone().flat_map(|case| self.dataset.members(case)).collect()),
        };
        Source { cases, origin }
    }

    /// A method's fits for the given dates, each with its block.
    pub fn fits(&self, method: usize, dates: Range<usize>) -> impl Iterator<Item = (&Fitted, &Fit)> {
        let own = self.keys[method].fits.first();
        let fitted = blocks(dates.clone()).filter_map(move |block| self.fitted((*own?, block)));
        fitted
            .flat_map(|fitted| fitted.fits.iter().map(move |fit| (&**fitted, fit)))
            .filter(move |(_, fit)| dates.contains(&fit.date))
    }

    /// One value per common case, as far as they are there.
    fn measured<'a, T: 'a>(
        &'a self,
        method: usize,
        measure: Measure,
        unpack: fn(&Output) -> Option<&PerCase<T>>,
    ) -> impl Iterator<Item = &'a T> {
        let key = self.keys[method].of(measure);
        self.blocks()
            .filter_map(move |(block, cases)| Some(unpack(self.outputs.get(&(key, block))?)?.of(cases)))
            .flatten()
    }

    fn score_blocks(&self, method: usize) -> impl Iterator<Item = (&BlockScores, Range<usize>)> {
        let key = self.keys[method].of(Measure::Scores);
        self.blocks().filter_map(move |(block, cases)| match self.outputs.get(&(key, block))? {
            Output::Scores(scores) => Some((&**scores, cases)),
            _ => None,
        })
    }

    /// One per common case, for a finished method.
    pub fn scores(&self, method: usize) -> impl Iterator<Item = Score<'_>> {
        self.score_blocks(method).flat_map(|(scores, cases)| cases.map(|case| scores.of(case)))
    }

    /// One per scored case, for a finished method.
    pub fn verified(&self, method: usize) -> impl Iterator<Item = Score<'_>> {
        self.scores(method).filter(|score| self.observation(score.case()).is_some())
    }

    /// The same of one number. The CRPS is all that is known of a climatology without a row.
    pub fn column(&self, method: usize, of: impl Fn(Score) -> f64) -> Vec<f64> {
        let mut values = Vec::with_capacity(self.cases().len());
        for (scores, cases) in self.score_blocks(method) {
            for case in cases {
                if !self.dataset.observations[case].is_nan() {
                    values.push(of(scores.of(case)));
                }
            }
        }
        values
    }

    pub fn crps(&self, method: usize) -> Vec<f64> {
        self.column(method, |score| score.crps())
    }

    pub fn quantiles(&self, score: Score) -> [f64; 5] {
        let of_members = || Prediction::Members(&Ensemble::new(self.dataset.members(score.case()))).quantiles(LEVELS);
        score.quantiles().unwrap_or_else(of_members)
    }

    /// One per common case, once the run has them.
    pub fn exceedances(&self, method: usize) -> impl Iterator<Item = &Exceedance> {
        self.measured(
            method,
            Measure::Exceedance,
            |output| {
                if let Output::Exceedances(all) = output { Some(all) } else { None }
            },
        )
    }

    /// Of a common case under the method of the scenarios, once the run has them: one for each member that is present.
    pub fn even_quantiles(&self, case: usize) -> Option<&[f32]> {
        let key = self.keys[self.plan.scenarios?].of(Measure::Quantiles);
        let Output::Quantiles(all) = self.outputs.get(&(key, self.calendar.block_of(case)))? else { return None };
        Some(&all.of(case..case + 1)[0])
    }

    /// One per scored case, once the run has them.
    pub fn dispersions(&self, method: usize) -> impl Iterator<Item = &crate::verify::dispersion::Dispersion> {
        let all = self.measured(method, Measure::Dispersion, |output| {
            if let Output::Dispersions(all) = output { Some(all) } else { None }
        });
        all.flatten()
    }
}

//! The results of one series, as far as they have come in. Only the scheduler adds to them; all else only reads.

use super::calendar::{Calendar, blocks, overlap};
use super::digest::{Digest, digest};
use super::fold::Fold;
use super::job::{Output, PerCase};
use super::plan::{Entry, Plan};
use super::scores::{BlockScores, Score};
use super::source::{Origin, Source};
use super::task::{Key, Measure, importance_key};
use crate::data::{Dataset, Day, FirstObservations};
use crate::distribution::{Ensemble, Parametric, Prediction};
use crate::methods::features::Screening;
use crate::methods::training::{BlockFits, BlockForecasts, BlockTerms, Fit, LatestModels};
use crate::methods::{AnyModel, Reference};
use crate::settings::Settings;
use crate::verify::dispersion::Dispersion;
use crate::verify::{Exceedance, LEVELS};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

/// The forecasts and scores of every method on one series. Methods are named by their index in the plan's entries.
pub(crate) struct Backtest {
    series: usize,
    dataset: Arc<Dataset>,
    calendar: Calendar,
    screening: Arc<Screening>,
    /// For each of the plan's folds, the screening of the other stations.
    fold_screenings: Vec<Screening>,
    first_observations: FirstObservations,
    plan: Plan,
    /// The digest of the data up to each block of dates.
    digests: Vec<Digest>,
    keys: Vec<Keys>,
    outputs: HashMap<Key, Output>,
}

/// The digests under which one method's outputs are kept.
pub(super) struct Keys {
    /// The digest of its own specification, and then those of its components. A reference has none.
    pub fits: Vec<Digest>,
    /// The digests of its measures, in the order of [`Measure`].
    measures: [Digest; 6],
}

impl Keys {
    fn new(plan: &Plan, method: usize) -> Self {
        let entry = &plan.entries[method];
        let components = entry.specification.iter().flat_map(|own| own.components());
        let fits: Vec<Digest> = entry.specification.iter().chain(components).map(digest).collect();
        let forecasts = (&fits, entry.method.reference().map(|own| (own, (own != Reference::Raw).then_some(plan.lag))));
        let scoring = plan.is_scored_in_full(method).then_some((
            plan.scorer,
            plan.settings.seed,
            &plan.score_levels,
            &plan.settings.quantiles,
        ));
        let measures = [
            digest(&(Measure::Scores, forecasts, scoring)),
            digest(&(Measure::Exceedance, forecasts, plan.threshold)),
            digest(&(Measure::Dispersion, forecasts)),
            digest(&(Measure::Quantiles, forecasts)),
            digest(&(Measure::Decomposition, forecasts)),
            digest(&(Measure::Thresholds, forecasts, &plan.settings.thresholds)),
        ];
        Self { fits, measures }
    }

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
        let keys = (0..plan.entries.len()).map(|method| Keys::new(&plan, method)).collect();
        let fold_screenings = plan.folds.iter().map(|fold| Screening::new(&fold.hidden_in(&dataset))).collect();
        let first_observations = FirstObservations::new(&dataset, plan.lag);
        Self {
            series,
            dataset,
            calendar,
            screening,
            fold_screenings,
            first_observations,
            plan,
            digests,
            keys,
            outputs: HashMap::new(),
        }
    }

    pub(super) fn insert(&mut self, key: Key, output: Output) {
        self.outputs.insert(key, output);
    }

    pub(super) fn output(&self, key: Key) -> Option<&Output> {
        self.outputs.get(&key)
    }

    pub(super) fn drop_terms(&mut self, key: Key) {
        if self.block_terms(key).is_some() {
            self.outputs.remove(&key);
        }
    }

    /// Keeps only the fits of the methods that have a row.
    pub(super) fn drop_components(&mut self) {
        self.keys.iter_mut().for_each(|keys| keys.fits.truncate(1));
        let has_row = |key: &Key| self.keys.iter().any(|keys| keys.fits.contains(&key.0));
        self.outputs.retain(|key, output| !matches!(output, Output::Fits(_)) || has_row(key));
    }

    pub(super) fn keys(&self, method: usize) -> &Keys {
        &self.keys[method]
    }

    /// Its index among the series that were read.
    pub fn series(&self) -> usize {
        self.series
    }

    /// If the settings leave doubtful observations out, the dataset lacks them.
    pub fn dataset(&self) -> &Dataset {
        &self.dataset
    }

    pub fn calendar(&self) -> &Calendar {
        &self.calendar
    }

    pub fn screening(&self) -> &Screening {
        &self.screening
    }

    pub(super) fn screening_without(&self, hidden: Option<Fold>) -> &Screening {
        hidden.map_or(&self.screening, |fold| &self.fold_screenings[fold.number])
    }

    /// Whether no observation of a case's station was known when the case was issued.
    pub fn is_unobserved_site(&self, case: usize) -> bool {
        self.first_observations.is_unobserved_site(&self.dataset, case)
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The settings, with every default filled in.
    pub fn settings(&self) -> &Settings {
        &self.plan.settings
    }

    pub fn entries(&self) -> &[Entry] {
        &self.plan.entries
    }

    /// The methods that have a row in the results.
    pub fn methods(&self) -> impl Iterator<Item = usize> {
        self.plan.compared.rows.iter().copied()
    }

    /// The method that is the climatology. It may have no row.
    pub fn climatology(&self) -> usize {
        self.plan.climatology()
    }

    pub fn lead_hours(&self) -> f64 {
        self.plan.lead_hours()
    }

    /// The days from the last observation that is known to a forecast.
    pub fn lag(&self) -> i32 {
        self.plan.lag
    }

    /// The threshold of the exceedances, whether it was set or chosen.
    pub fn threshold(&self) -> f64 {
        self.plan.threshold
    }

    /// The dates that every method forecasts.
    pub fn dates(&self) -> Range<usize> {
        self.plan.dates.clone()
    }

    pub fn day(&self, case: usize) -> Day {
        self.dataset.days[case]
    }

    /// How many observations it takes as missing.
    pub fn left_out(&self) -> usize {
        self.screening.doubts.iter().filter(|doubt| self.observation(doubt.case).is_none()).count()
    }

    pub(super) fn address(&self, (settings, block): Key) -> Digest {
        digest(&(settings, self.digests[block]))
    }

    fn has_all(&self, key: Digest) -> bool {
        blocks(self.plan.dates.clone()).all(|block| self.outputs.contains_key(&(key, block)))
    }

    /// Whether a method's fits and scores are all there, also those with stations hidden.
    pub fn is_finished(&self, method: usize) -> bool {
        let keys = &self.keys[method];
        self.has_all(keys.of(Measure::Scores))
            && keys.fits.iter().all(|&key| self.has_all(key))
            && self.plan.folds_of(method).all(|(entry, _)| self.is_finished(entry))
    }

    /// The finished methods among those with a row.
    pub fn finished(&self) -> Vec<usize> {
        self.methods().filter(|&method| self.is_finished(method)).collect()
    }

    /// The entries that a measure applies to.
    pub(super) fn measured_rows(&self, measure: Measure) -> Range<usize> {
        match measure {
            Measure::Scores => 0..self.plan.entries.len(),
            Measure::Quantiles => self.plan.scenarios.map_or(0..0, |row| row..row + 1),
            _ => 0..self.plan.rows,
        }
    }

    /// Whether a measure is there for every method that it applies to.
    pub fn has(&self, measure: Measure) -> bool {
        let keys = &self.keys[self.measured_rows(measure)];
        !keys.is_empty() && keys.iter().all(|keys| self.has_all(keys.of(measure)))
    }

    pub fn id(&self, method: usize) -> String {
        self.plan.entries[method].id.clone()
    }

    /// The cases of the dates that every method forecasts. A method may have gaps among them.
    pub fn cases(&self) -> Range<usize> {
        self.calendar.cases(self.plan.dates.clone())
    }

    /// Whether a common case has an observation, and a forecast of every method.
    fn is_scored(&self, case: usize) -> bool {
        !self.dataset.observations[case].is_nan() && !self.plan.compared.is_incomplete(case)
    }

    pub fn scored_cases(&self) -> impl Iterator<Item = usize> + Clone {
        self.cases().filter(|&case| self.is_scored(case))
    }

    pub fn station(&self, case: usize) -> &str {
        self.dataset.station(case)
    }

    /// The start of a case's run, in minutes since the start of 1970.
    pub fn issue(&self, case: usize) -> i32 {
        self.dataset.issue(case, self.plan.lead_hours())
    }

    pub fn observation(&self, case: usize) -> Option<f64> {
        Some(self.dataset.observations[case]).filter(|y| !y.is_nan())
    }

    /// The blocks of the common dates, each with its common cases.
    pub fn blocks(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        let cases = |block| overlap(self.calendar.cases(self.calendar.block_dates(block)), self.cases());
        blocks(self.plan.dates.clone()).map(move |block| (block, cases(block)))
    }

    pub(super) fn block_fits(&self, key: Key) -> Option<&Arc<BlockFits>> {
        if let Output::Fits(fits) = self.outputs.get(&key)? { Some(fits) } else { None }
    }

    pub(super) fn block_terms(&self, key: Key) -> Option<&Arc<BlockTerms>> {
        if let Output::Terms(terms) = self.outputs.get(&key)? { Some(terms) } else { None }
    }

    pub(super) fn latest_models(&self, key: Key) -> Option<&LatestModels<AnyModel>> {
        if let Output::Models(models) = self.outputs.get(&key)? { Some(models) } else { None }
    }

    /// A fitted method's forecasts for a block, once they are there.
    pub fn forecasts(&self, method: usize, block: usize) -> Option<BlockForecasts> {
        let mut fits = self.keys[method].fits.iter().map(|&key| self.block_fits((key, block)).cloned());
        Some(BlockForecasts { own: fits.next()??, components: fits.collect::<Option<_>>()? })
    }

    /// The first of a fitted method's own distributions for a case, once it is there.
    pub fn own_distribution(&self, method: usize, case: usize) -> Option<Parametric> {
        self.own_fits(method, case)?.distributions(case).next()
    }

    /// The weights that a pool's fit for a case gives its components, once that is there.
    pub fn weights(&self, method: usize, case: usize) -> Option<Vec<f64>> {
        Some(self.own_fits(method, case)?.fit(case).blend.weights())
    }

    fn own_fits(&self, method: usize, case: usize) -> Option<&Arc<BlockFits>> {
        self.block_fits((*self.keys[method].fits.first()?, self.calendar.block_of(case)))
    }

    /// Any method's forecasts for a block whose fits are there.
    pub fn source(&self, method: usize, block: usize) -> Source {
        let entry = &self.plan.entries[method];
        if let Some((own, forecasts)) = entry.specification.as_ref().zip(self.forecasts(method, block)) {
            return Source {
                cases: self.calendar.cases(own.dates(&self.calendar, block)),
                origin: Origin::Fitted(forecasts),
            };
        }
        let reference = entry.method.reference().expect("a method is read only once its fits are there");
        let cases = self.calendar.cases(self.calendar.block_dates(block));
        Source::of_reference(reference, &self.dataset, cases, self.plan.lag)
    }

    /// A method's fits for the given dates, each with its block.
    pub fn fits(&self, method: usize, dates: Range<usize>) -> impl Iterator<Item = (&BlockFits, &Fit)> {
        let own = self.keys[method].fits.first();
        let fitted = blocks(dates.clone()).filter_map(move |block| self.block_fits((*own?, block)));
        fitted
            .flat_map(|fitted| fitted.fits.iter().map(move |fit| (&**fitted, fit)))
            .filter(move |(_, fit)| dates.contains(&fit.date))
    }

    /// The value of each common case in the outputs under a key, as far as they are there.
    fn per_case<'a, T: 'a>(
        &'a self,
        key: Digest,
        unpack: fn(&Output) -> Option<&PerCase<T>>,
    ) -> impl Iterator<Item = (usize, &'a T)> {
        let of_block = move |(block, cases): (usize, Range<usize>)| {
            Some(cases.clone().zip(unpack(self.outputs.get(&(key, block))?)?.of(cases)))
        };
        self.blocks().filter_map(of_block).flatten()
    }

    pub fn only_scored<T>(&self, values: impl Iterator<Item = (usize, T)>) -> impl Iterator<Item = T> {
        values.filter(|(case, _)| self.is_scored(*case)).map(|(_, value)| value)
    }

    fn score_blocks(&self, method: usize) -> impl Iterator<Item = (&BlockScores, Range<usize>)> {
        let key = self.keys[method].of(Measure::Scores);
        self.blocks().filter_map(move |(block, cases)| match self.outputs.get(&(key, block))? {
            Output::Scores(scores) => Some((&**scores, cases)),
            _ => None,
        })
    }

    /// A finished method's scores, one for each common case, even for a gap.
    pub fn scores(&self, method: usize) -> impl Iterator<Item = Score<'_>> {
        self.score_blocks(method).flat_map(|(scores, cases)| cases.map(|case| scores.of(case)))
    }

    /// A finished method's scores, one for each scored case.
    pub fn verified(&self, method: usize) -> impl Iterator<Item = Score<'_>> {
        self.scores(method).filter(|score| self.is_scored(score.case()))
    }

    /// One number of each scored case. The CRPS is all that is known of a climatology without a row.
    pub fn column(&self, method: usize, of: impl Fn(Score) -> f64) -> Vec<f64> {
        let mut values = Vec::with_capacity(self.cases().len());
        for (scores, cases) in self.score_blocks(method) {
            for case in cases {
                if self.is_scored(case) {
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

    /// Each common case with its exceedance, once they are measured.
    pub fn exceedances(&self, method: usize) -> impl Iterator<Item = (usize, &Exceedance)> {
        let key = self.keys[method].of(Measure::Exceedance);
        self.per_case(key, |output| if let Output::Exceedances(all) = output { Some(all) } else { None })
    }

    pub fn scored_exceedances(&self, method: usize) -> impl Iterator<Item = &Exceedance> {
        self.only_scored(self.exceedances(method))
    }

    /// Each common case with its exceedance of each further threshold, once they are measured. A gap has none.
    pub fn further_exceedances(&self, method: usize) -> impl Iterator<Item = (usize, &[Exceedance])> {
        let key = self.keys[method].of(Measure::Thresholds);
        let all = self.per_case(key, |output| if let Output::Thresholds(all) = output { Some(all) } else { None });
        all.map(|(case, own)| (case, &own[..]))
    }

    /// Each scored case's quantiles at the levels of the decomposition, once they are measured.
    pub fn decomposition_quantiles(&self, method: usize) -> impl Iterator<Item = &[f32]> {
        let key = self.keys[method].of(Measure::Decomposition);
        let all = self.per_case(key, |output| if let Output::Quantiles(all) = output { Some(all) } else { None });
        self.only_scored(all).map(AsRef::as_ref)
    }

    /// For each scored case, what the pool of the models loses without each of them, once that is worked out.
    pub fn losses(&self) -> Option<Vec<&[f32]>> {
        let key = importance_key(self.plan.entries[self.plan.pool_of_models()?].specification.as_ref()?);
        let all = self.per_case(key, |output| if let Output::Losses(all) = output { Some(all) } else { None });
        self.has_all(key).then(|| self.only_scored(all).map(AsRef::as_ref).collect())
    }

    /// A common case's evenly spaced quantiles under the method of the scenarios, one for each member that is present.
    pub fn even_quantiles(&self, case: usize) -> Option<&[f32]> {
        let key = self.keys[self.plan.scenarios?].of(Measure::Quantiles);
        let Output::Quantiles(all) = self.outputs.get(&(key, self.calendar.block_of(case)))? else { return None };
        Some(&*all.of(case..case + 1)[0]).filter(|quantiles| !quantiles.is_empty())
    }

    /// The dispersion of each scored case, once they are measured.
    pub fn dispersions(&self, method: usize) -> impl Iterator<Item = &Dispersion> {
        let key = self.keys[method].of(Measure::Dispersion);
        let all = self.per_case(key, |output| if let Output::Dispersions(all) = output { Some(all) } else { None });
        self.only_scored(all).flatten()
    }
}

//! Chooses the observation among the columns of a station's file: by its name, and by how it follows the forecasts.

use super::mean_sample::MeanSample;
use super::reports::{Pairing, Reports};
use super::station_files::{Field, StationFiles};
use crate::data::{MINUTES_PER_DAY, Variable, distinct};
use crate::math::CompactSort;
use crate::read::join::values::TargetUnit;
use crate::read::layout::ColumnRole::Observation;
use crate::read::layout::Layout;
use crate::read::naming::vocabulary::{PERHAPS_OBSERVATION, VALUE};
use crate::read::naming::{Meaning, Name, PeriodStatistic, northward_partner};
use crate::read::options::{Daily, ReadOptions};
use crate::read::remark::{Answer, ReadResult, Refusal, Remark};
use crate::read::similarity::Correlation;
use crate::read::words::{listed, quoted};

/// Only this many columns are compared with the forecasts, so that each gets enough of `TRIED_VALUES`.
const MOST_CANDIDATES: usize = 200;
/// The number of values that are read to compare the candidates, for all of them together.
const TRIED_VALUES: usize = 2_000_000;
/// With fewer pairs than this, a column can follow the forecasts by chance.
const PAIRS_TO_JUDGE: usize = 10;
/// A column that correlates less than this with the forecasts is not what they forecast.
const LEAST_CORRELATION: f64 = 0.3;
/// Among many columns, a difference in correlation of up to this many standard errors may be chance.
const CHANCE_STANDARD_ERRORS: f64 = 3.0;
/// A candidate that leaves less than this many times the best one's unexplained variance may be the observation too.
const CLOSE_UNEXPLAINED_FACTOR: f64 = 2.0;
/// A close candidate also needs this share of the best correlation, since weak fits all leave much unexplained.
const CLOSE_SHARE: f64 = 0.7;
/// A candidate that names the forecasts' variable needs only this share, since its name is evidence too.
const NAMESAKE_SHARE: f64 = 0.6;
/// A candidate is sparse if another meets over this many times as many forecasts.
const SPARSE_FACTOR: usize = 5;
/// A legend is cut to this length, to keep the message short.
const LEGEND_CHARACTERS: usize = 120;
/// Beside a chosen column only this many others are offered, to keep the remark short.
const OFFERED_OTHERS: usize = 4;
/// A question offers at most this many candidates, the best first, so that it stays readable.
const OFFERED_CANDIDATES: usize = 40;

/// What is known about the forecasts, for which a matching observation is sought.
pub(crate) struct SoughtObservation<'a> {
    pub label: Option<&'a str>,
    pub variable: Option<Variable>,
    pub has_hours: bool,
    /// Whether no other file could hold the observations, so that a lone column needs no proof.
    pub has_one_place_to_look: bool,
    pub mean_sample: &'a MeanSample,
    pub options: &'a ReadOptions,
}

#[derive(Clone)]
pub(crate) struct Candidate {
    pub field: Field,
    pub name: String,
    pub meaning: Meaning,
    legend: Option<String>,
    is_given: bool,
    /// What picks this candidate in an entry of the option `role`.
    selector: String,
    /// The number of forecasts for which the candidate has a value.
    pairs: usize,
    fit: Option<Correlation>,
}

pub(crate) enum Verdict {
    Chosen(Box<Candidate>, Option<Remark>),
    /// The file seems to hold nothing of the forecasts' variable.
    Unrelated(Refusal),
}

pub(crate) fn choose(files: &StationFiles, sought: &SoughtObservation) -> ReadResult<Verdict> {
    let mut all = list(files);
    prefer(&mut all, |candidate| candidate.is_given);
    prefer(&mut all, |candidate| candidate.is_called(sought.options.variable_name.as_deref()));
    prefer(&mut all, |candidate| candidate.is_called(sought.label));
    if let [only] = all.as_slice()
        && (sought.is_claimed_by(only) || sought.has_one_place_to_look && sought.allows(only))
    {
        return Ok(Verdict::Chosen(only.clone().into(), None));
    }
    measure(files, &mut all, sought)?;
    all.compact_sort_by(|a, b| b.correlation().total_cmp(&a.correlation()));
    let mut likely: Vec<Candidate> = all.iter().filter(|candidate| sought.allows(candidate)).cloned().collect();
    narrow_by_statistic(&mut likely, sought);
    drop_sparse_namesakes(&mut likely, sought);
    let has_evidence = match likely.first().is_some_and(Candidate::follows) {
        true => {
            keep_close_candidates(&mut likely, sought);
            true
        }
        false => prefer(&mut likely, |own| sought.is_meant_by(own)) || prefer(&mut likely, Candidate::has_plain_name),
    };
    match likely.as_slice() {
        [only] if has_evidence || sought.has_one_place_to_look => {
            Ok(Verdict::Chosen(only.clone().into(), Some(announce(files, only, &all))))
        }
        [_, ..] if has_evidence => Err(ask(files, &likely, sought)),
        _ => Ok(Verdict::Unrelated(ask(files, &all, sought))),
    }
}

/// Keeps only the candidates that pass the test, if any does. Returns whether any did.
fn prefer(candidates: &mut Vec<Candidate>, test: impl Fn(&Candidate) -> bool) -> bool {
    let any = candidates.iter().any(&test);
    candidates.retain(|candidate| !any || test(candidate));
    any
}

fn list(files: &StationFiles) -> Vec<Candidate> {
    let (layout, table) = (files.layout(), &files.tables[0]);
    let columns = [table.observation_columns.clone(), layout.unassigned(|_| true)].concat();
    let of_column = |&index: &usize| {
        let column = &layout.columns[index];
        let partner = northward_partner(&column.name.text);
        let is_partner = |other: &usize| Some(layout.columns[*other].name.text.to_lowercase()) == partner;
        let northward = partner.as_ref().and_then(|_| layout.unassigned(|_| true).into_iter().find(is_partner));
        let by_unit = column.unit.filter(|unit| unit.tells_variable()).map(|unit| Meaning::Variable(unit.variable));
        let meaning = match Meaning::of(column.heading, column.legend) {
            _ if northward.is_some() => Meaning::Variable(Variable::Wind),
            Meaning::Unknown => by_unit.unwrap_or(Meaning::Unknown),
            meaning => meaning,
        };
        Candidate {
            field: Field { column: index, variable: None, northward },
            name: column.name.text.clone(),
            meaning,
            legend: column.legend.map(String::from),
            is_given: column.is(Observation),
            selector: layout.address(index),
            pairs: 0,
            fit: None,
        }
    };
    let mut candidates: Vec<Candidate> = columns.iter().take(MOST_CANDIDATES).map(of_column).collect();
    if table.variables.is_empty() {
        return candidates;
    }
    prefer(&mut candidates, |candidate| candidate.is_given || Name::new(&candidate.name).has(VALUE));
    let variables = files.tables.iter().flat_map(|table| &table.variables);
    let variables = distinct(variables.map(|(name, role)| (name, *role == Some(Observation))));
    let in_rows = |(values, &(name, is_given)): (&Candidate, &(&String, bool))| Candidate {
        field: Field { variable: Some(name.clone()), ..values.field.clone() },
        name: name.clone(),
        meaning: Meaning::of(name, None),
        is_given,
        selector: name.clone(),
        ..values.clone()
    };
    let pairs = candidates.iter().flat_map(|values| variables.iter().map(move |variable| (values, variable)));
    pairs.take(MOST_CANDIDATES).map(in_rows).collect()
}

/// Computes each candidate's correlation with the ensemble's mean.
fn measure(files: &StationFiles, candidates: &mut [Candidate], sought: &SoughtObservation) -> ReadResult {
    let days = distinct(sought.mean_sample.cases().map(|case| (case.station, case.day().0)));
    let mut budget = TRIED_VALUES / candidates.len().max(1);
    let fields: Vec<_> = candidates.iter().map(|candidate| (&candidate.field, TargetUnit::AS_WRITTEN)).collect();
    let all = files.read(&fields, |row| {
        let is_near = |minutes: i32| days.contains(&(row.station, (row.minutes + minutes).div_euclid(MINUTES_PER_DAY)));
        let is_tried = budget > 0 && (is_near(-1) || is_near(30));
        budget -= usize::from(is_tried);
        is_tried
    })?;
    for (candidate, series) in candidates.iter_mut().zip(all) {
        let (mut reports, _) = Reports::new(series.reports, Pairing::Nearest);
        files.pair(&mut reports, sought.has_hours, sought.options)?;
        let pairs = sought.mean_sample.against(&reports);
        candidate.pairs = pairs.len();
        candidate.fit = Some(pairs.correlation()).filter(|fit| fit.pairs >= PAIRS_TO_JUDGE);
    }
    Ok(())
}

impl Candidate {
    fn is_called(&self, name: Option<&str>) -> bool {
        name.is_some_and(|name| self.name.eq_ignore_ascii_case(name))
    }

    /// Whether the name says that this is the observation without naming a variable, as "obs" and "value" do.
    fn has_plain_name(&self) -> bool {
        let name = Name::new(&self.name);
        name.is_of_observation() || name.is(VALUE) || name.is(PERHAPS_OBSERVATION)
    }

    fn correlation(&self) -> f64 {
        self.fit.map_or(0.0, |fit| fit.value)
    }

    /// Whether the candidate follows the forecasts better than the best of many unrelated columns would by chance.
    fn follows(&self) -> bool {
        self.fit
            .is_some_and(|fit| fit.value > LEAST_CORRELATION && fit.standard_errors_above(0.0) > CHANCE_STANDARD_ERRORS)
    }

    fn statistic(&self) -> Option<PeriodStatistic> {
        self.legend.as_deref().and_then(PeriodStatistic::of).or(PeriodStatistic::of(&self.name))
    }

    fn description(&self) -> String {
        let fit = self.fit.map(|fit| format!("correlation {:.2}", fit.value));
        let legend = self.legend.as_ref().map(|legend| legend.chars().take(LEGEND_CHARACTERS).collect());
        match [legend, fit].into_iter().flatten().collect::<Vec<String>>().join("; ") {
            details if details.is_empty() => quoted(&self.name),
            details => format!("{} ({details})", quoted(&self.name)),
        }
    }

    fn answer(&self, layout: &Layout) -> Answer {
        let legend = self.legend.as_ref().map(|legend| format!(": {legend:.80}"));
        let label = format!("{}{}", self.name, legend.unwrap_or_default());
        Answer::new(label, "role", layout.rule_for(&self.selector, Observation))
    }
}

impl SoughtObservation<'_> {
    fn is_claimed_by(&self, candidate: &Candidate) -> bool {
        let is_called = candidate.is_called(self.label) || candidate.is_called(self.options.variable_name.as_deref());
        candidate.is_given
            || is_called
            || self.is_meant_by(candidate)
            || self.allows(candidate) && candidate.has_plain_name()
    }

    fn is_meant_by(&self, candidate: &Candidate) -> bool {
        self.variable.is_some() && candidate.meaning.variable() == self.variable
    }

    /// Whether the candidate's name does not contradict the forecasts' variable. If that is unknown, any name fits.
    fn allows(&self, candidate: &Candidate) -> bool {
        self.variable.is_none() || self.is_meant_by(candidate) || candidate.meaning == Meaning::Unknown
    }

    fn statistic(&self) -> Option<PeriodStatistic> {
        let of_days = self.options.daily.and_then(|rule| match rule {
            Daily::Max => Some(PeriodStatistic::Highest),
            Daily::Min => Some(PeriodStatistic::Lowest),
            Daily::Mean => Some(PeriodStatistic::Average),
            Daily::Sum => None,
        });
        self.label.and_then(PeriodStatistic::of).or(of_days)
    }
}

/// Drops candidates that are another statistic of the variable. Forecasts of the maximum are not of the minimum,
/// however well that follows them.
fn narrow_by_statistic(candidates: &mut Vec<Candidate>, sought: &SoughtObservation) {
    let Some(statistic) = sought.statistic() else { return };
    if candidates.iter().any(|candidate| sought.is_meant_by(candidate) && candidate.statistic() == Some(statistic)) {
        candidates.retain(|candidate| candidate.statistic() == Some(statistic) || !sought.is_meant_by(candidate));
    }
}

/// Drops candidates that name the variable but meet few forecasts beside one that meets many, as a monthly mean does
/// beside hourly reports.
fn drop_sparse_namesakes(candidates: &mut Vec<Candidate>, sought: &SoughtObservation) {
    let namesakes = candidates.iter().filter(|candidate| sought.is_meant_by(candidate));
    let most = namesakes.map(|candidate| candidate.pairs).max().unwrap_or(0);
    candidates.retain(|candidate| !sought.is_meant_by(candidate) || SPARSE_FACTOR * candidate.pairs >= most);
}

/// Keeps the best candidate, which must come first, and those that come close to it. A gust follows the wind nearly as
/// well as the mean does, so less is asked of candidates that name the forecasts' variable.
fn keep_close_candidates(candidates: &mut Vec<Candidate>, sought: &SoughtObservation) {
    let Some(best) = candidates[0].fit else { return };
    let is_close = |candidate: &Candidate| {
        candidate.fit.is_some_and(|fit| {
            fit.unexplained() < CLOSE_UNEXPLAINED_FACTOR * best.unexplained() && fit.value > CLOSE_SHARE * best.value
        }) || best.standard_errors_above(candidate.correlation()) < CHANCE_STANDARD_ERRORS
    };
    let is_namesake =
        |candidate: &Candidate| sought.is_meant_by(candidate) && candidate.correlation() > NAMESAKE_SHARE * best.value;
    let best_is_named = sought.is_meant_by(&candidates[0]);
    candidates.retain(|candidate| is_namesake(candidate) || is_close(candidate) && !best_is_named);
}

fn announce(files: &StationFiles, chosen: &Candidate, all: &[Candidate]) -> Remark {
    let layout = files.layout();
    let others: Vec<&Candidate> =
        all.iter().filter(|other| other.selector != chosen.selector && other.follows()).take(OFFERED_OTHERS).collect();
    let flag = layout.flag_for(others.first().map_or("NAME", |other| &other.selector), Observation);
    Remark::at(layout.name(), format!("{} is taken as the observation.", chosen.description()))
        .offer(format!("Pick another as in {flag}."), others.iter().map(|other| other.answer(layout)))
}

fn ask(files: &StationFiles, candidates: &[Candidate], sought: &SoughtObservation) -> Refusal {
    let variables: Vec<Variable> = candidates.iter().filter_map(|candidate| candidate.meaning.variable()).collect();
    let is_mixed = sought.variable.is_none() && variables.windows(2).any(|pair| pair[0] != pair[1]);
    let text =
        if is_mixed { "it holds several variables. Which was forecast?" } else { "which column is the observation?" };
    let is_usual =
        |candidate: &&Candidate| candidate.statistic().is_none_or(|statistic| statistic == PeriodStatistic::Average);
    let example = candidates.iter().find(is_usual).or(candidates.first()).map_or("NAME", |own| &own.selector);
    let advice = format!(
        "It could be {}. Pick one, as in {}{}.",
        listed(candidates.iter().map(Candidate::description)),
        files.layout().flag_for(example, Observation),
        if is_mixed { ", or set --variable" } else { "" }
    );
    Refusal::at(files.layout().name(), text)
        .offer(advice, candidates.iter().take(OFFERED_CANDIDATES).map(|own| own.answer(files.layout())))
}

//! Verifies scenarios as wholes, beside the raw members and beside the same values shuffled.

use super::words::percent;
use crate::data::Day;
use crate::distribution::Ensemble;
use crate::math::random::Stream;
use crate::math::sample::mean;
use crate::study::task::Measure;
use crate::study::{Backtest, StudyResults};
use crate::verify::scenarios::{energy_score, shuffled, variogram_score};
use crate::verify::uncertainty::Period;
use std::collections::BTreeMap;

/// Beyond this many, a fixed sample is scored. The cost of each grows with the square of the members.
const MOST_VECTORS: usize = 10_000;
const MOST_STATIONS: usize = 30;
/// In time, the variogram score compares steps that lie at most this far apart.
const NEAR_STEPS: usize = 4;
/// The period whose mean is scored.
const FIRST_HOURS: f64 = 72.0;

pub(crate) const KINDS: [&str; 3] = ["Raw", "Shuffled", "Scenarios"];

pub(crate) struct ScenarioScore {
    pub name: &'static str,
    pub vectors: usize,
    /// The mean scores in the order of [`KINDS`].
    pub means: [f64; 3],
    /// The share by which the order lowers the score of the shuffled values, with its 95% interval.
    pub gain: Option<(f64, Option<[f64; 2]>)>,
}

impl ScenarioScore {
    pub fn spoken_gain(&self) -> String {
        match self.gain {
            Some((gain, Some([low, high]))) => format!("{} ({} to {})", percent(gain), percent(low), percent(high)),
            Some((gain, None)) => percent(gain),
            None => "-".into(),
        }
    }
}

/// Cases that are forecast together, and the day of their run.
struct Vector<'a> {
    day: i32,
    cases: Vec<(&'a Backtest, usize)>,
}

/// A vector's observations, and the members of each kind.
struct Paths {
    day: i32,
    observed: Vec<f64>,
    /// How many of the components are of the first three days.
    early: usize,
    kinds: [Vec<Vec<f64>>; 3],
}

type Rule = fn(&Paths, &[Vec<f64>]) -> Option<f64>;

const IN_TIME: [(&str, Rule); 3] = [
    ("Energy score in time", |own, paths| Some(energy_score(paths, &own.observed))),
    ("Variogram score in time", |own, paths| Some(variogram_score(paths, &own.observed, NEAR_STEPS))),
    ("CRPS of the first 3 days' mean", |own, paths| (own.early > 1).then(|| crps_of_mean(own, paths, own.early))),
];
const IN_SPACE: [(&str, Rule); 3] = [
    ("Energy score in space", |own, paths| Some(energy_score(paths, &own.observed))),
    ("Variogram score in space", |own, paths| Some(variogram_score(paths, &own.observed, MOST_STATIONS))),
    ("CRPS of the stations' mean", |own, paths| Some(crps_of_mean(own, paths, own.observed.len()))),
];

/// There are scores only once all scenarios are there, and only if some cases are forecast together.
pub(crate) fn scenario_scores(study: &StudyResults) -> Vec<ScenarioScore> {
    if !study.backtests.iter().all(|backtest| backtest.has(Measure::Quantiles)) {
        return Vec::new();
    }
    let lag = study.backtests.iter().map(|backtest| backtest.lag()).max().unwrap_or(1);
    let in_time = vectors(study, |backtest, case| (backtest.issue(case), backtest.station(case)));
    let in_space = vectors(study, |backtest, case| (backtest.issue(case), backtest.series()));
    let mut scores = score(study, &in_time, &IN_TIME, lag);
    scores.extend(score(study, &in_space.into_iter().map(thinned).collect::<Vec<_>>(), &IN_SPACE, lag));
    scores
}

/// The scored cases by a key that starts with their run, in its order.
fn vectors<'a, K: Ord>(study: &StudyResults<'a>, key: impl Fn(&'a Backtest, usize) -> (i32, K)) -> Vec<Vector<'a>> {
    let mut groups: BTreeMap<(i32, K), Vec<(&Backtest, usize)>> = BTreeMap::new();
    for &backtest in &study.backtests {
        backtest.scored_cases().for_each(|case| groups.entry(key(backtest, case)).or_default().push((backtest, case)));
    }
    groups.retain(|_, cases| cases.len() > 1);
    // An even step could meet the same station again and again.
    let (share, mut stream) = (MOST_VECTORS as f64 / groups.len() as f64, Stream::new(0, &[]));
    let vector = |((issue, _), cases)| Vector { day: Day::of_minute(issue).0, cases };
    groups.into_iter().filter(|_| stream.uniform() < share).map(vector).collect()
}

fn thinned(vector: Vector) -> Vector {
    let step = vector.cases.len().div_ceil(MOST_STATIONS);
    Vector { cases: vector.cases.into_iter().step_by(step).collect(), ..vector }
}

fn score(study: &StudyResults, vectors: &[Vector], rules: &[(&'static str, Rule)], lag: i32) -> Vec<ScenarioScore> {
    let places =
        |backtest: &&Backtest| (backtest.series(), backtest.dataset().places_among(&study.outline.member_names));
    let places: BTreeMap<usize, Vec<usize>> = study.backtests.iter().map(places).collect();
    let mut scored: Vec<Vec<(i32, [f64; 3])>> = vec![Vec::new(); rules.len()];
    for paths in vectors.iter().filter_map(|vector| Paths::of(vector, &places, study.outline.member_names.len())) {
        for ((_, rule), scored) in rules.iter().zip(&mut scored) {
            if let [Some(raw), Some(shuffled), Some(coupled)] = paths.kinds.each_ref().map(|kind| rule(&paths, kind)) {
                scored.push((paths.day, [raw, shuffled, coupled]));
            }
        }
    }
    let with_scores = rules.iter().zip(scored).filter(|(_, scored)| !scored.is_empty());
    with_scores.map(|((name, _), scored)| summarise(name, &scored, lag)).collect()
}

fn summarise(name: &'static str, scored: &[(i32, [f64; 3])], lag: i32) -> ScenarioScore {
    let columns = [0, 1, 2].map(|kind| Vec::from_iter(scored.iter().map(|(_, scores)| scores[kind])));
    let means = columns.each_ref().map(|column| mean(column.iter().copied()));
    let period = Period::new(&Vec::from_iter(scored.iter().map(|(day, _)| *day)), lag);
    let interval =
        period.ratio_interval(&columns[2], &columns[1]).map(|[low, high]| [1.0 - high, (1.0 - low).min(1.0)]);
    ScenarioScore {
        name,
        vectors: scored.len(),
        means,
        gain: (means[1] > 0.0).then(|| (1.0 - means[2] / means[1], interval)),
    }
}

impl Paths {
    /// Takes the members that are present throughout, if there are two. `places` gives each series' members their
    /// place among all.
    fn of(vector: &Vector, places: &BTreeMap<usize, Vec<usize>>, width: usize) -> Option<Self> {
        let mut kinds: [Vec<Vec<f64>>; 3] = std::array::from_fn(|_| vec![Vec::new(); width]);
        for &(backtest, case) in &vector.cases {
            let coupled = backtest.scenarios(case)?;
            let members = [
                backtest.dataset().members(case).collect(),
                shuffled(&coupled, &mut backtest.stream(case, "shuffle")),
                coupled,
            ];
            for (paths, members) in kinds.iter_mut().zip(members) {
                let present = places[&backtest.series()].iter().zip(members).filter(|(_, member)| !member.is_nan());
                present.for_each(|(&place, member)| paths[place].push(member));
            }
        }
        kinds.iter_mut().for_each(|paths| paths.retain(|path| path.len() == vector.cases.len()));
        (kinds[0].len() > 1).then(|| Self {
            day: vector.day,
            observed: vector.cases.iter().map(|&(backtest, case)| backtest.dataset().observations[case]).collect(),
            early: vector.cases.partition_point(|(backtest, _)| backtest.lead_hours() <= FIRST_HOURS),
            kinds,
        })
    }
}

/// The CRPS of the mean of the first so many components.
fn crps_of_mean(own: &Paths, paths: &[Vec<f64>], components: usize) -> f64 {
    let of_path = |path: &Vec<f64>| mean(path[..components].iter().copied());
    Ensemble::new(paths.iter().map(of_path)).crps(of_path(&own.observed))
}

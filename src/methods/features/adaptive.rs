//! Predictors from each station's own past: how its observations have departed from the region's regression on the
//! ensemble mean. A case's values use only observations that were known when it was issued, and pass over wild
//! ones.

use super::effect::{Adaptive, Effect};
use super::predictors::Predictors;
use super::screening::Screening;
use crate::data::{Dataset, Variable};
use crate::math::exp;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// How a station's past is weighed.
#[derive(Clone, Copy)]
struct Memory {
    /// The days after which a case counts half.
    half_life: f64,
    /// The station's own intercept and slope are shrunk toward the region's, as if by this many cases.
    prior_cases: [f64; 2],
}

const LASTING: Memory = Memory { half_life: 120.0, prior_cases: [4.0, 30.0] };
const RECENT: Memory = Memory { half_life: 10.0, prior_cases: [4.0, 1e9] };
/// The cases' worth by which the region's slope leans to 1, and a station's variance to the region's.
const PRIOR_CASES: f64 = 10.0;

/// Fading sums over pairs of ensemble mean x and observation y.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Moments {
    day: i32,
    /// The sums of 1, x, y, x², xy and y².
    sums: [f64; 6],
}

/// y = level + slope · (x − centre), with the variances of x and of the errors.
struct Line {
    centre: f64,
    level: f64,
    slope: f64,
    x_variance: f64,
    error_variance: f64,
}

impl Moments {
    fn faded(self, day: i32, memory: Memory) -> Self {
        let kept = exp(f64::from(self.day.saturating_sub(day).min(0)) * std::f64::consts::LN_2 / memory.half_life);
        Self { day, sums: self.sums.map(|sum| kept * sum) }
    }

    fn add(&mut self, day: i32, memory: Memory, x: f64, y: f64) {
        *self = self.faded(day, memory);
        self.sums.iter_mut().zip([1.0, x, y, x * x, x * y, y * y]).for_each(|(sum, term)| *sum += term);
    }

    /// The sums with x measured from the line's centre, and y from the line.
    fn about(&self, line: &Line) -> [f64; 6] {
        let ([n, x, y, xx, xy, yy], a, b) = (self.sums, line.level - line.slope * line.centre, line.slope);
        let (r, rx, c) = (y - a * n - b * x, xy - a * x - b * xx, line.centre);
        [n, x - c * n, r, xx - 2.0 * c * x + c * c * n, rx - c * r, yy - a * y - b * xy - a * r - b * rx]
    }

    fn line(&self) -> Line {
        let [n, x, y, xx, xy, _] = self.sums;
        let count = n.max(1e-9);
        let (centre, level) = (x / count, y / count);
        let x_variance = (xx / count - centre * centre).max(0.0) + 1e-30;
        let slope =
            ((xy - centre * y + PRIOR_CASES * x_variance) / ((count + PRIOR_CASES) * x_variance)).clamp(0.0, 4.0);
        let line = Line { centre, level, slope, x_variance, error_variance: 0.0 };
        Line { error_variance: (self.about(&line)[5] / count).max(0.0), ..line }
    }

    /// A station's departure from the region's line at x, and its error variance: a ridge regression of its residuals.
    fn departure(&self, region: &Line, memory: Memory, at: f64) -> [f64; 2] {
        let [n, x, r, xx, rx, rr] = self.about(region);
        let (p, q) = (n + memory.prior_cases[0], xx.max(0.0) + memory.prior_cases[1] * region.x_variance);
        let determinant = p * q - x * x;
        let [a, b] =
            if determinant > 0.0 { [q * r - x * rx, p * rx - x * r].map(|top| top / determinant) } else { [0.0; 2] };
        [
            a + b * (at - region.centre),
            ((rr - a * r - b * rx).max(0.0) + PRIOR_CASES * region.error_variance) / (n + PRIOR_CASES),
        ]
    }
}

/// The sums of all pairs that are known so far, from which each station's effects follow.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct StationEffects {
    /// Precipitation is taken on the scale of square roots, where a few downpours cannot rule the sums.
    is_on_roots: bool,
    /// Other values are measured from here, so that the sums of squares keep their digits in kelvin.
    origin: f64,
    region: Moments,
    /// Each station's lasting and recent sums.
    stations: Vec<[Moments; 2]>,
}

impl StationEffects {
    pub fn new(summaries: &Predictors, record: &Dataset) -> Self {
        Self {
            is_on_roots: record.treated_as() == Variable::Precipitation,
            origin: if record.bounds.starts_at_zero() { 0.0 } else { summaries.mean[0] },
            region: Moments::default(),
            stations: vec![[Moments::default(); 2]; record.station_names.len()],
        }
    }

    /// The sums over a whole record.
    pub fn after(summaries: &Predictors, record: &Dataset, screening: &Screening) -> Self {
        let mut effects = Self::new(summaries, record);
        effects.learn(summaries, record, screening, 0..record.cases());
        effects
    }

    /// Adds the effects to the summaries of the cases that follow, each case's from the observations that it could know.
    pub fn add_as_known(
        mut self,
        summaries: Predictors,
        cases: &Dataset,
        screening: &Screening,
        lag: i32,
    ) -> Predictors {
        self.stations.resize(cases.station_names.len(), Default::default());
        let mut rows = Vec::with_capacity(cases.cases());
        let mut learnt = 0;
        for case in 0..cases.cases() {
            let newest = cases.days[case].0 - lag;
            let known = cases.days.partition_point(|day| day.0 <= newest);
            // The first observations were added before they could be screened.
            if screening.is_ready(known) && !screening.is_ready(learnt) {
                (self, learnt) = (Self::new(&summaries, cases), 0);
            }
            self.learn(&summaries, cases, screening, learnt..known);
            learnt = known;
            rows.push(self.values(cases.stations[case], newest, summaries.mean[case]));
        }
        self.with_columns(summaries, &rows)
    }

    fn transform(&self, value: f64) -> f64 {
        if self.is_on_roots { value.sqrt() } else { value - self.origin }
    }

    /// Adds the cases that have just become known.
    fn learn(&mut self, summaries: &Predictors, record: &Dataset, screening: &Screening, new: Range<usize>) {
        let known = new.end;
        for case in new {
            let day = record.days[case].0;
            let x = self.transform(summaries.mean[case]);
            let y = self.transform(screening.believed(record, known, case));
            if !y.is_nan() {
                self.region.add(day, LASTING, x, y);
                let [lasting, recent] = &mut self.stations[record.stations[case] as usize];
                lasting.add(day, LASTING, x, y);
                recent.add(day, RECENT, x, y);
            }
        }
    }

    /// The values of the effects `Station`, `Recent` and `Spread` on a day.
    fn values(&self, station: u32, day: i32, ensemble_mean: f64) -> [f64; 3] {
        let x = self.transform(ensemble_mean);
        let line = self.region.line();
        let own = self.stations[station as usize];
        let [lasting, variance] = own[0].faded(day, LASTING).departure(&line, LASTING, x);
        let [recent, _] = own[1].faded(day, RECENT).departure(&line, RECENT, x);
        if !self.is_on_roots {
            return [lasting, recent, variance];
        }
        // The slope of the square turns roots back into amounts. It must not vanish for a dry ensemble.
        let root = (line.level + line.slope * (x - line.centre)).max(0.0);
        let slope = 2.0 * root + line.error_variance.sqrt();
        [slope * lasting, slope * recent, 4.0 * root * root * variance]
    }

    fn with_columns(&self, mut summaries: Predictors, rows: &[[f64; 3]]) -> Predictors {
        for (column, effect) in [Effect::Station, Effect::Recent, Effect::Spread].into_iter().enumerate() {
            summaries.adaptive.push(Adaptive { effect, values: rows.iter().map(|row| row[column]).collect() });
        }
        if self.is_on_roots {
            let values = summaries.mean.iter().map(|mean| mean.sqrt()).collect();
            summaries.adaptive.push(Adaptive { effect: Effect::SqrtMean, values });
        }
        summaries
    }
}

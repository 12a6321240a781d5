//! Predictors from each station's own past: how its observations have departed from the region's regression on the
//! ensemble mean. A case's values use only observations that were known when it was issued, and pass over wild
//! ones.

use super::design::Role;
use super::effect::{Adaptive, Effect};
use super::{Design, Predictors, Screening};
use crate::math::exp;
use crate::math::newton::Parameter;
use crate::{Dataset, Variable};

/// How a station's past is weighed.
#[derive(Clone, Copy)]
struct Memory {
    /// In days.
    half_life: f64,
    /// The station's own intercept and slope are shrunk toward the region's, as if by this many cases.
    doubts: [f64; 2],
}

const LASTING: Memory = Memory { half_life: 120.0, doubts: [4.0, 30.0] };
const RECENT: Memory = Memory { half_life: 10.0, doubts: [4.0, 1e9] };
/// The cases' worth by which the region's slope leans to 1, and a station's variance to the region's.
const DOUBT: f64 = 10.0;

/// With so many predictors a short window overfits, so each coefficient is pulled toward a plain value by a few cases'
/// worth of the score, whose size per case is `unit`.
pub(super) fn restrain(parameters: &mut [Parameter], design: &Design, start: &[f64], unit: f64) {
    for ((parameter, column), &start) in parameters.iter_mut().zip(&design.columns).zip(start) {
        let (centre, cases) = match column.role {
            Role::Slope(_) => (start, 10.0),
            Role::Adaptive(Effect::Station) => (0.7, 10.0),
            Role::Adaptive(Effect::Recent) => (0.0, 10.0),
            Role::Adaptive(_) | Role::DryShare => (0.0, 2.0),
            _ => continue,
        };
        *parameter = parameter.pulled(centre, cases * unit);
    }
}

/// Fading sums over pairs of ensemble mean x and observation y.
#[derive(Clone, Copy, Default)]
struct Moments {
    day: i32,
    /// Of 1, x, y, x², xy and y².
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
        let kept = exp(f64::from((self.day - day).min(0)) * std::f64::consts::LN_2 / memory.half_life);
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
        let slope = ((xy - centre * y + DOUBT * x_variance) / ((count + DOUBT) * x_variance)).clamp(0.0, 4.0);
        let line = Line { centre, level, slope, x_variance, error_variance: 0.0 };
        Line { error_variance: (self.about(&line)[5] / count).max(0.0), ..line }
    }

    /// A station's departure from the region's line at x, and its error variance: a ridge regression of its residuals.
    fn departure(&self, region: &Line, memory: Memory, at: f64) -> [f64; 2] {
        let [n, x, r, xx, rx, rr] = self.about(region);
        let (p, q) = (n + memory.doubts[0], xx.max(0.0) + memory.doubts[1] * region.x_variance);
        let determinant = p * q - x * x;
        let [a, b] =
            if determinant > 0.0 { [q * r - x * rx, p * rx - x * r].map(|top| top / determinant) } else { [0.0; 2] };
        [a + b * (at - region.centre), ((rr - a * r - b * rx).max(0.0) + DOUBT * region.error_variance) / (n + DOUBT)]
    }
}

/// The sums of all pairs that are known so far.
struct Past {
    /// The cases that have been added.
    cases: usize,
    region: Moments,
    /// Lasting and recent.
    stations: Vec<[Moments; 2]>,
}

impl Past {
    fn new(stations: usize) -> Self {
        Self { cases: 0, region: Moments::default(), stations: vec![[Moments::default(); 2]; stations] }
    }

    /// `pair` gives a case's ensemble mean and observation.
    fn extend(&mut self, dataset: &Dataset, cases: usize, pair: impl Fn(usize) -> [f64; 2]) {
        for case in std::mem::replace(&mut self.cases, cases)..cases {
            let (day, [x, y]) = (dataset.days[case].0, pair(case));
            if !y.is_nan() {
                self.region.add(day, LASTING, x, y);
                let own = self.stations[dataset.stations[case] as usize].iter_mut().zip([LASTING, RECENT]);
                own.for_each(|(moments, memory)| moments.add(day, memory, x, y));
            }
        }
    }

    /// The values of the effects `Station`, `Recent` and `Spread` on a day, where the ensemble mean is x.
    fn effects(&self, station: usize, day: i32, x: f64, is_on_roots: bool) -> [f64; 3] {
        let (line, own) = (self.region.line(), self.stations[station]);
        let [lasting, variance] = own[0].faded(day, LASTING).departure(&line, LASTING, x);
        let [recent, _] = own[1].faded(day, RECENT).departure(&line, RECENT, x);
        if !is_on_roots {
            return [lasting, recent, variance];
        }
        // Back from roots by the slope of the square, which must not vanish for a dry ensemble's departure.
        let root = (line.level + line.slope * (x - line.centre)).max(0.0);
        let shift = 2.0 * root + line.error_variance.sqrt();
        [shift * lasting, shift * recent, 4.0 * root * root * variance]
    }
}

impl Predictors {
    pub fn with_station_history(mut self, dataset: &Dataset, screening: &Screening, lag: i32) -> Self {
        // On the scale of roots a few downpours cannot rule the sums.
        let is_rain = dataset.treated_as() == Variable::Precipitation;
        let origin = if dataset.bounds.starts_at_zero() { 0.0 } else { self.mean[0] };
        let transform = |value: f64| if is_rain { value.sqrt() } else { value - origin };
        let mut past = Past::new(dataset.station_names.len());
        let mut columns = [(); 3].map(|()| Vec::with_capacity(dataset.cases()));
        for case in 0..dataset.cases() {
            let newest = dataset.days[case].0 - lag;
            let known = dataset.days.partition_point(|day| day.0 <= newest);
            if screening.is_ready(known) && !screening.is_ready(past.cases) {
                past = Past::new(dataset.station_names.len());
            }
            past.extend(dataset, known, |case| {
                [self.mean[case], screening.believed(dataset, known, case)].map(transform)
            });
            let effects = past.effects(dataset.stations[case] as usize, newest, transform(self.mean[case]), is_rain);
            columns.iter_mut().zip(effects).for_each(|(column, value)| column.push(value));
        }
        let effects = [Effect::Station, Effect::Recent, Effect::Spread].into_iter().zip(columns);
        self.adaptive = effects.map(|(effect, values)| Adaptive { effect, values: values.into() }).collect();
        if is_rain {
            self.adaptive
                .push(Adaptive { effect: Effect::Root, values: self.mean.iter().map(|mean| mean.sqrt()).collect() });
        }
        self
    }
}

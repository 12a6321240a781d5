//! Predictors from each station's own past: how its observations have departed from the region's regression on the
//! ensemble mean. A case's values use only observations that were known when it was issued.

use super::design::Role;
use super::{Design, Predictors};
use crate::Dataset;
use crate::math::exp;
use crate::math::newton::Parameter;
use serde::{Deserialize, Serialize};

pub(crate) fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Effect {
    /// Adds to the centre, in the variable's unit.
    Correction,
    /// Adds to the centre, in the root of that unit.
    Root,
    /// A variance that adds to the spread.
    Spread,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Adaptive {
    pub name: String,
    pub effect: Effect,
    pub values: Vec<f64>,
}

impl Effect {
    pub(super) fn parameter(self, scale: f64) -> Parameter {
        match self {
            Self::Correction | Self::Spread => Parameter::new(0.0, 3.0, 1.0),
            Self::Root => Parameter::new(0.0, 10.0 * scale.sqrt(), scale.sqrt()),
        }
    }
}

pub(super) fn restrain(parameters: &mut [Parameter], design: &Design, start: &[f64], unit: f64) {
    for ((parameter, column), &start) in parameters.iter_mut().zip(&design.columns).zip(start) {
        *parameter = match column.role {
            Role::Slope(_) => parameter.pulled(start, knob("KS", 5.0) * unit),
            Role::Adaptive(Effect::Correction) => {
                parameter.pulled(if column.name == "station" { knob("C0", 0.7) } else { 0.0 }, knob("KA", 5.0) * unit)
            }
            Role::Adaptive(_) | Role::DryShare => parameter.pulled(0.0, knob("KB", 2.0) * unit),
            Role::SpreadSlope => parameter.pulled(start, knob("KV", 0.0) * unit),
            _ => *parameter,
        };
    }
}

/// Fading sums over pairs of ensemble mean x and observation y.
#[derive(Clone, Copy, Default)]
struct Moments {
    day: i32,
    count: f64,
    x: f64,
    y: f64,
    xx: f64,
    xy: f64,
    yy: f64,
}

impl Moments {
    fn faded(self, day: i32, half_life: f64) -> Self {
        let kept =
            if self.count > 0.0 { exp(f64::from(self.day - day) * std::f64::consts::LN_2 / half_life) } else { 0.0 };
        let [count, x, y, xx, xy, yy] = [self.count, self.x, self.y, self.xx, self.xy, self.yy].map(|sum| kept * sum);
        Self { day, count, x, y, xx, xy, yy }
    }

    fn add(&mut self, day: i32, half_life: f64, x: f64, y: f64) {
        let old = self.faded(day, half_life);
        *self = Self {
            day,
            count: old.count + 1.0,
            x: old.x + x,
            y: old.y + y,
            xx: old.xx + x * x,
            xy: old.xy + x * y,
            yy: old.yy + y * y,
        };
    }

    /// Sums of r, r·x and r², with r the departure from a line.
    fn residuals(&self, [a, b]: [f64; 2]) -> [f64; 3] {
        let (r, rx) = (self.y - a * self.count - b * self.x, self.xy - a * self.x - b * self.xx);
        [r, rx, self.yy - a * self.y - b * self.xy - a * r - b * rx]
    }
}

impl Predictors {
    pub fn with_station_history(mut self, dataset: &Dataset, lag: i32) -> Self {
        let is_rain = dataset.variable == crate::Variable::Precipitation;
        let memories = [
            ("station", knob("H1", 120.0), knob("N1", 6.0), knob("S1", 30.0)),
            ("recent", knob("H2", 10.0), knob("N2", 4.0), 1e9),
            ("latest", knob("H3", 1.0), knob("N3", 0.5), 1e9),
        ];
        let origin = if dataset.variable.is_non_negative() { 0.0 } else { self.mean[0] };
        let root = is_rain && knob("ROOT", 1.0) > 0.0;
        let transform = |value: f64| if root { value.sqrt() } else { value - origin };
        let mut region = Moments::default();
        let mut stations = vec![[Moments::default(); 3]; dataset.station_names.len()];
        let mut columns: Vec<Adaptive> = memories
            .iter()
            .map(|m| Adaptive {
                name: m.0.into(),
                effect: if root { Effect::Correction } else { Effect::Correction },
                values: Vec::new(),
            })
            .collect();
        let mut spread = Adaptive { name: "b_station".into(), effect: Effect::Spread, values: Vec::new() };
        let mut known = 0;
        for case in 0..dataset.cases() {
            let newest = dataset.days[case].0 - lag;
            while dataset.days[known].0 <= newest {
                let (day, x, y) =
                    (dataset.days[known].0, transform(self.mean[known]), transform(dataset.observations[known]));
                if !y.is_nan() {
                    region.add(day, memories[0].1, x, y);
                    stations[dataset.stations[known] as usize]
                        .iter_mut()
                        .zip(memories)
                        .for_each(|(own, m)| own.add(day, m.1, x, y));
                }
                known += 1;
            }
            let n = region.count.max(1e-9);
            let (mx, my) = (region.x / n, region.y / n);
            let vx = (region.xx / n - mx * mx).max(0.0) + 1e-30;
            let b = ((region.xy - mx * region.y + 10.0 * vx) / ((n + 10.0) * vx)).clamp(0.0, 4.0);
            let line = [my - b * mx, b];
            let x = transform(self.mean[case]);
            let regional = (region.residuals(line)[2] / n).max(0.0);
            for (k, m) in memories.iter().enumerate() {
                let own = stations[dataset.stations[case] as usize][k].faded(newest, m.1);
                let [r, rx, rr] = own.residuals(line);
                let (sx, sxx, srx) =
                    (own.x - mx * own.count, own.xx - 2.0 * mx * own.x + mx * mx * own.count, rx - mx * r);
                let (p, q) = (own.count + m.2, sxx + m.3 * vx);
                let det = p * q - sx * sx;
                let (da, db) =
                    if det > 0.0 { ((q * r - sx * srx) / det, (p * srx - sx * r) / det) } else { (0.0, 0.0) };
                let change = da + db * (x - mx);
                let level = (line[0] + line[1] * x).max(0.0);
                columns[k].values.push(if root {
                    2.0 * change * (level + knob("L0", 0.5) * regional.sqrt())
                } else {
                    change
                });
                if k == 0 {
                    let variance = ((rr - da * r - db * srx).max(0.0) + knob("NV", 10.0) * regional)
                        / (own.count + knob("NV", 10.0));
                    spread.values.push(if root { variance * 4.0 * level * level } else { variance });
                }
            }
        }
        let mask = knob("MASK", 15.0) as usize;
        columns.push(spread);
        if is_rain {
            columns.push(Adaptive {
                name: "root".into(),
                effect: Effect::Root,
                values: self.mean.iter().map(|m| m.sqrt()).collect(),
            });
        }
        self.adaptive = columns.into_iter().enumerate().filter(|(k, _)| mask >> k & 1 == 1).map(|c| c.1).collect();
        self
    }
}

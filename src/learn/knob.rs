//! A number that the learner sets.

use serde::Serialize;

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct Knob {
    /// The name by which links refer to the knob.
    pub name: &'static str,
    pub label: &'static str,
    pub min: f64,
    pub max: f64,
    /// The slider's step. If it is 1, the knob allows whole numbers only.
    pub step: f64,
    pub start: f64,
}

impl Knob {
    pub const fn new(name: &'static str, label: &'static str, [min, max]: [f64; 2], step: f64, start: f64) -> Self {
        Self { name, label, min, max, step, start }
    }

    pub fn allows(&self, value: f64) -> bool {
        (self.min..=self.max).contains(&value) && (self.step != 1.0 || value.fract() == 0.0)
    }
}

//! The weather variable as figures name it, and write its values.

use crate::data::Variable;
use crate::figures::format;

pub(super) struct Quantity {
    pub variable: Variable,
    pub unit: Option<String>,
    /// The lower and the upper bound, where there are any.
    pub bounds: [Option<f64>; 2],
    pub threshold: f64,
}

impl Quantity {
    /// A label with the unit, as in "CRPS (m/s)".
    pub fn in_unit(&self, label: &str) -> String {
        self.unit.as_ref().map_or(label.into(), |unit| format!("{label} ({unit})"))
    }

    /// A value with the unit, as in "10 m/s".
    pub fn amount(&self, value: f64) -> String {
        format!("{} {}", format::short(value), self.unit.as_deref().unwrap_or_default()).trim().into()
    }

    /// The event that the threshold defines, in words.
    pub fn event(&self) -> String {
        format!("values above {}", self.amount(self.threshold))
    }

    /// Two decimals suit the usual units. The threshold tells the scale of others, such as metres of rain.
    pub fn decimals(&self) -> usize {
        let scale = self.threshold.abs();
        if scale > 0.0 { (1.0 - scale.log10().floor()).clamp(2.0, 9.0) as usize } else { 2 }
    }

    /// A value of the weather variable, as tables write it.
    pub fn value(&self, value: f64) -> String {
        format::fixed(value, self.decimals())
    }

    /// The label of an axis of the weather variable.
    pub fn label(&self) -> String {
        self.in_unit(match self.variable {
            Variable::Wind => "Wind speed",
            Variable::Precipitation => "Precipitation",
            Variable::Temperature => "Temperature",
            Variable::Humidity => "Humidity",
            Variable::Cloud => "Cloud cover",
            Variable::Radiation => "Radiation",
            Variable::Flow => "River flow",
            Variable::Other => "Value",
        })
    }
}

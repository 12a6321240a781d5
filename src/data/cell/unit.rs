//! Units of the three variables.

use crate::data::Variable::{self, Precipitation, Temperature, Wind};
use crate::data::text::fold;

#[derive(Debug, PartialEq)]
pub(in crate::data) struct Unit {
    pub label: &'static str,
    pub variable: Variable,
    /// In lower case, with letters and digits only.
    spellings: &'static str,
    /// The value in m/s, mm or K is `scale * value + offset`.
    scale: f64,
    offset: f64,
}

const fn unit(label: &'static str, variable: Variable, spellings: &'static str, scale: f64, offset: f64) -> Unit {
    Unit { label, variable, spellings, scale, offset }
}

static UNITS: [Unit; 10] = [
    unit("m/s", Wind, "ms ms1 msec mps мс", 1.0, 0.0),
    unit("km/h", Wind, "kmh kmh1 kph kmhr кмч", 1.0 / 3.6, 0.0),
    unit("kn", Wind, "kn kt kts knot knots knoten noeuds", 1852.0 / 3600.0, 0.0),
    unit("mph", Wind, "mph", 0.44704, 0.0),
    unit("mm", Precipitation, "mm mmd mmday mm24h kgm2 lm2 мм", 1.0, 0.0),
    unit("cm", Precipitation, "cm", 10.0, 0.0),
    unit("inch", Precipitation, "in inch inches", 25.4, 0.0),
    unit("K", Temperature, "k kelvin degk", 1.0, 0.0),
    unit("°C", Temperature, "c degc celsius degreesc degreescelsius gradc", 1.0, 273.15),
    unit("°F", Temperature, "f degf fahrenheit degreesf", 5.0 / 9.0, 459.67 * 5.0 / 9.0),
];

impl Unit {
    pub fn parse(text: &str) -> Option<&'static Self> {
        if text.len() > 20 || text.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let text =
            fold(text).replace('²', "2").replace('¹', "1").replace(|c: char| !c.is_alphanumeric() || c == 'º', "");
        UNITS.iter().find(|unit| unit.spellings.split(' ').any(|spelling| spelling == text))
    }

    /// `value` in this unit, expressed in another of the same variable.
    pub fn convert(&self, value: f64, target: &Self) -> f64 {
        let converted = (self.scale * value + self.offset - target.offset) / target.scale;
        // Rounding keeps 36 km/h from turning into 10.000000000000002 m/s.
        (converted * 1e9).round() / 1e9
    }
}

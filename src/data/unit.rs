//! The units that each variable may come in, their spellings, and the conversions between them.

use super::text::fold;
use super::variable::Variable::{self, Cloud, Flow, Humidity, Precipitation, Radiation, Temperature, Wind};

#[derive(Debug, PartialEq)]
pub(crate) struct Unit {
    pub label: &'static str,
    pub variable: Variable,
    /// The spellings found in files, separated by spaces. Each is in lower case, with letters and digits only.
    spellings: &'static str,
    /// The value in the standard unit, or in K, is `scale * value + offset`. For a rate, that is the amount in an hour.
    scale: f64,
    offset: f64,
    usage: Usage,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Usage {
    /// People read results in this unit.
    Everyday,
    /// Files store values in this unit, but nobody reads results in it.
    Storage,
    /// The unit is an amount per time, such as mm/h.
    Rate,
}

const fn unit(label: &'static str, variable: Variable, spellings: &'static str, scale: f64) -> Unit {
    Unit { label, variable, spellings, scale, offset: 0.0, usage: Usage::Everyday }
}

const fn degrees(label: &'static str, spellings: &'static str, scale: f64, offset: f64) -> Unit {
    Unit { offset, ..unit(label, Temperature, spellings, scale) }
}

const fn used_for(usage: Usage, unit: Unit) -> Unit {
    Unit { usage, ..unit }
}

const CELSIUS: &str = "c oc degc celsius degreec degreesc degreecelsius degreescelsius gradc gradcelsius gradencelsius \
    gradercelsius degcelsius";
const METRES_PER_SECOND: &str = "ms ms1 msec mps мс meterspersecond metrespersecond meterpersecond meterpersekund";
const MILLIMETRES: &str = "mm mmd mmday mm24h kgm2 lm2 мм millimeter millimeters millimetre millimetres";
/// A text of more bytes than this is not taken for a unit.
const LONGEST_SPELLING: usize = 40;

/// Each variable's standard unit comes first. One without spellings is too ambiguous to be taken from a file.
static UNITS: [Unit; 26] = [
    unit("m/s", Wind, METRES_PER_SECOND, 1.0),
    unit("kn", Wind, "kn kt kts knot knots knoten noeuds", 1852.0 / 3600.0),
    unit("km/h", Wind, "kmh kmh1 kph kmph kmhr кмч", 1.0 / 3.6),
    unit("mph", Wind, "mph milesperhour", 0.44704),
    used_for(Usage::Storage, unit("0.1 m/s", Wind, "", 0.1)),
    unit("mm", Precipitation, MILLIMETRES, 1.0),
    unit("inch", Precipitation, "in inch inches", 25.4),
    used_for(Usage::Storage, unit("0.1 mm", Precipitation, "", 0.1)),
    unit("cm", Precipitation, "cm", 10.0),
    used_for(Usage::Storage, unit("m", Precipitation, "m metres meters mofwaterequivalent", 1000.0)),
    used_for(Usage::Rate, unit("mm/h", Precipitation, "mmh mmh1 mmhr mmhour kgm2h kgm2h1", 1.0)),
    used_for(Usage::Rate, unit("mm/s", Precipitation, "mms mms1 kgm2s kgm2s1", 3600.0)),
    degrees("°C", CELSIUS, 1.0, 273.15),
    degrees("K", "k kelvin degk", 1.0, 0.0),
    degrees("°F", "f degf fahrenheit degreef degreesf degreesfahrenheit", 5.0 / 9.0, 459.67 * 5.0 / 9.0),
    used_for(Usage::Storage, degrees("0.1 °C", "", 0.1, 273.15)),
    unit("%", Cloud, "", 1.0),
    used_for(Usage::Storage, unit("fraction", Cloud, "", 100.0)),
    used_for(Usage::Storage, unit("okta", Cloud, "okta oktas octa octas octants eighths achtel", 12.5)),
    unit("W/m²", Radiation, "wm2", 1.0),
    used_for(Usage::Storage, unit("J/cm² an hour", Radiation, "", 1e4 / 3600.0)),
    used_for(Usage::Storage, unit("J/cm² a day", Radiation, "", 1e4 / 86_400.0)),
    used_for(Usage::Storage, unit("MJ/m² a day", Radiation, "", 1e6 / 86_400.0)),
    unit("m³/s", Flow, "m3s m3s1 cumecs", 1.0),
    unit("ft³/s", Flow, "ft3s ft3s1 cfs cubicfeetpersecond", 0.028_316_846_592),
    unit("l/s", Flow, "litrespersecond literspersecond", 0.001),
];

impl Unit {
    /// Recognises a unit as a file spells it, such as `[m s-1]` or `tenths of mm`.
    pub fn parse(text: &str) -> Option<&'static Self> {
        if text.len() > LONGEST_SPELLING {
            return None;
        }
        let text = fold(text).replace('²', "2").replace('³', "3").replace('¹', "1");
        let text = text.trim_start_matches(['(', '[', ' ']);
        let after_tenths =
            ["0.1", "0,1", "1/10", "tenths of", "tenths"].iter().find_map(|tenths| text.strip_prefix(tenths));
        let spelling = after_tenths.unwrap_or(text).replace(|c: char| !c.is_alphanumeric() || c == 'º', "");
        let is_spelled = |unit: &&Self| unit.spellings.split_whitespace().any(|known| known == spelling);
        let unit = UNITS.iter().find(is_spelled)?;
        match after_tenths {
            Some(_) => UNITS.iter().find(|tenth| tenth.label.strip_prefix("0.1 ") == Some(unit.label)),
            None => Some(unit),
        }
    }

    /// Recognises a unit that the user names. Unlike a file, the user may give any unit by its label.
    pub fn named(text: &str) -> Option<&'static Self> {
        let plain = |label: &str| label.to_lowercase().replace('²', "2");
        UNITS.iter().find(|unit| plain(unit.label) == plain(text)).or_else(|| Self::parse(text))
    }

    pub fn all() -> impl Iterator<Item = &'static Self> + Clone {
        UNITS.iter()
    }

    pub fn standard(variable: Variable) -> &'static Self {
        UNITS.iter().find(|unit| unit.variable == variable).unwrap_or(&UNITS[0])
    }

    pub fn is_standard(&self) -> bool {
        self == Self::standard(self.variable)
    }

    pub fn is_everyday(&self) -> bool {
        self.usage == Usage::Everyday
    }

    pub fn is_rate(&self) -> bool {
        self.usage == Usage::Rate
    }

    /// Whether the unit alone identifies the variable. Metres may also measure a height or a wave, and a share may be
    /// of anything.
    pub fn tells_variable(&self) -> bool {
        !matches!(self.label, "m" | "%" | "fraction")
    }

    /// Whether the variable can be measured in this unit. Humidity borrows the percentages and fractions of cloud
    /// cover.
    pub fn suits(&self, variable: Variable) -> bool {
        self.variable == variable || variable == Humidity && self.variable == Cloud && !self.tells_variable()
    }

    /// Converts `value` from this unit to another of the same variable.
    pub fn convert(&self, value: f64, target: &Self) -> f64 {
        if std::ptr::eq(self, target) {
            return value;
        }
        rounded((self.scale * value + self.offset - target.offset) / target.scale)
    }
}

/// Rounds to nine decimals, so that 36 km/h does not become 10.000000000000002 m/s. A tiny negative value gives 0, not
/// -0.
pub(crate) fn rounded(value: f64) -> f64 {
    (value * 1e9).round() / 1e9 + 0.0
}

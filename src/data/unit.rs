//! The units that each variable may come in, their spellings, and the conversions between them.

use super::text::fold;
use super::variable::Variable::{self, Cloud, Flow, Humidity, Precipitation, Radiation, Temperature, Wind};

#[derive(Debug, PartialEq)]
pub(crate) struct Unit {
    pub label: &'static str,
    pub variable: Variable,
    /// The spellings found in files, separated by spaces. Each is in lower case, with letters and digits only.
    spellings: &'static str,
    /// The value in the standard unit, or in K, is `scale * value + offset`. A rate or an energy is taken to last an hour.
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
    /// The unit is an energy per area. It gives an irradiance only with the period over which it was gathered.
    Energy,
    /// People read results in this unit, but too seldom for it to be proposed where a file states none.
    Rare,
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
const MILLIMETRES: &str =
    "mm mmd mmd1 mmday mm24h kgm2d kgm2d1 kgm2 lm2 мм millimeter millimeters millimetre millimetres";
/// A text of more bytes than this is not taken for a unit.
const LONGEST_SPELLING: usize = 40;

/// Each variable's standard unit comes first. One without spellings is too ambiguous to be taken from a file.
static UNITS: &[Unit] = &[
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
    unit("l/s", Flow, "litrespersecond literspersecond ls1", 0.001),
    used_for(Usage::Rare, unit("cm/s", Wind, "cms1", 0.01)),
    used_for(Usage::Rare, unit("ft/s", Wind, "fts fts1", 0.3048)),
    used_for(Usage::Rare, unit("kW/m²", Radiation, "kwm2", 1e3)),
    used_for(Usage::Rare, unit("kcfs", Flow, "kcfs kft3s kft3s1", 28.316_846_592)),
    used_for(Usage::Rare, unit("m³/h", Flow, "m3h m3h1", 1.0 / 3600.0)),
    used_for(Usage::Rare, unit("m³/d", Flow, "m3d m3d1", 1.0 / 86_400.0)),
    used_for(Usage::Energy, unit("J/m²", Radiation, "jm2 wsm2 wm2s", 1.0 / 3600.0)),
    used_for(Usage::Energy, unit("kJ/m²", Radiation, "kjm2", 1e3 / 3600.0)),
    used_for(Usage::Energy, unit("MJ/m²", Radiation, "mjm2", 1e6 / 3600.0)),
    used_for(Usage::Energy, unit("J/cm²", Radiation, "jcm2", 1e4 / 3600.0)),
    used_for(Usage::Energy, unit("Wh/m²", Radiation, "whm2", 1.0)),
    used_for(Usage::Energy, unit("kWh/m²", Radiation, "kwhm2", 1e3)),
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
        let text = after_tenths.unwrap_or(text);
        let spellings = [text.replace(is_separator, ""), in_symbols(text)];
        let is_spelled =
            |unit: &&Self| unit.spellings.split_whitespace().any(|known| spellings.iter().any(|own| own == known));
        // Without its slash, l/s would be the "ls" of large-scale rain.
        let is_label = |unit: &&Self| unit.label.contains('/') && unit.label == text.trim_end_matches([')', ']', ' ']);
        let unit = UNITS.iter().find(is_spelled).or_else(|| UNITS.iter().find(is_label))?;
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

    /// Whether results should be converted out of this unit.
    pub fn is_for_storage(&self) -> bool {
        self.usage == Usage::Storage
    }

    /// Whether values without a stated unit may be suspected of being in this one.
    pub fn may_be_proposed(&self) -> bool {
        matches!(self.usage, Usage::Everyday | Usage::Storage)
    }

    pub fn is_energy(&self) -> bool {
        self.usage == Usage::Energy
    }

    /// The mean irradiance in W/m² that gives this energy in so many minutes.
    pub fn irradiance(&self, energy: f64, minutes: i32) -> f64 {
        rounded(self.scale * energy * 60.0 / f64::from(minutes))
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

    /// The factor by which a difference, such as a spread, is converted.
    pub fn factor_to(&self, target: &Self) -> f64 {
        self.scale / target.scale
    }

    /// Converts `value` from this unit to another of the same variable.
    #[inline]
    pub fn convert(&self, value: f64, target: &Self) -> f64 {
        if std::ptr::eq(self, target) {
            return value;
        }
        rounded((self.scale * value + self.offset - target.offset) / target.scale)
    }
}

/// The prefixes that UDUNITS knows by name, as far as weather needs them.
const PREFIXES: [(&str, &str); 4] = [("kilo", "k"), ("centi", "c"), ("milli", "m"), ("mega", "m")];

/// Each symbol with the names that stand for it in the singular. Words without a symbol only join the others.
const NAMES: [(&str, &str); 16] = [
    ("m", "meter metre"),
    ("s", "second sec"),
    ("h", "hour hr"),
    ("d", "day"),
    ("g", "gram"),
    ("w", "watt"),
    ("j", "joule"),
    ("in", "inch inche"),
    ("ft", "foot feet"),
    ("kn", "knot"),
    ("k", "kelvin degreek degreesk"),
    ("c", "celsius centigrade"),
    ("f", "fahrenheit"),
    ("2", "squared"),
    ("3", "cubed"),
    ("", "per degree deg international"),
];

fn is_separator(letter: char) -> bool {
    !letter.is_alphanumeric() || letter == 'º'
}

/// Turns a unit that is written out, such as `kilograms per square metre`, into its symbols: `kgm2`.
fn in_symbols(text: &str) -> String {
    let mut symbols = String::new();
    let mut power = "";
    for word in text.split(is_separator).filter(|word| !word.is_empty()) {
        match word {
            "square" => power = "2",
            "cubic" => power = "3",
            _ => {
                let name = word.trim_end_matches(|letter: char| letter.is_ascii_digit());
                symbols += &symbol(name).unwrap_or_else(|| name.to_owned());
                symbols += &word[name.len()..];
                symbols += std::mem::take(&mut power);
            }
        }
    }
    symbols
}

fn symbol(name: &str) -> Option<String> {
    let of = |name: &str| {
        let is_named = |known: &str| name == known || name.strip_suffix('s') == Some(known);
        NAMES.iter().find(|(_, names)| names.split(' ').any(is_named)).map(|(symbol, _)| *symbol)
    };
    let prefixed = |&(prefix, letter): &(&str, &str)| Some(format!("{letter}{}", of(name.strip_prefix(prefix)?)?));
    of(name).map(String::from).or_else(|| PREFIXES.iter().find_map(prefixed))
}

/// Rounds to nine decimals, so that 36 km/h does not become 10.000000000000002 m/s. A tiny negative value gives 0, not
/// -0.
#[inline]
pub(crate) fn rounded(value: f64) -> f64 {
    nearest_whole(value * 1e9) / 1e9 + 0.0
}

/// Gives what `f64::round` does. That is a call on x86-64 and in WebAssembly, which keeps a loop from being vectorised.
fn nearest_whole(number: f64) -> f64 {
    const ALL_WHOLE_FROM: f64 = (1u64 << 52) as f64;
    let size = number.abs();
    let tied_to_even = size + ALL_WHOLE_FROM - ALL_WHOLE_FROM;
    let tied_upwards = tied_to_even + if size - tied_to_even == 0.5 { 1.0 } else { 0.0 };
    if size < ALL_WHOLE_FROM { tied_upwards.copysign(number) } else { number }
}

#[test]
fn whole_numbers_are_those_of_the_standard_library() {
    let edges = [0.5f64.next_down(), 4503599627370495.5, 4503599627370497.0, 1e300, f64::INFINITY];
    for size in (0..40).map(|quarters| f64::from(quarters) / 4.0).chain(edges) {
        assert_eq!(
            [size, -size].map(|own| nearest_whole(own).to_bits()),
            [size, -size].map(|own| own.round().to_bits())
        );
    }
    assert!(nearest_whole(f64::NAN).is_nan());
}

#[test]
fn names_and_prefixes_of_udunits_are_known() {
    for (text, label) in [
        ("degree_Fahrenheit", "°F"),
        ("degrees_K", "K"),
        ("kelvins", "K"),
        ("meters/second", "m/s"),
        ("metre second-1", "m/s"),
        ("kilometres per hour", "km/h"),
        ("cm s-1", "cm/s"),
        ("kilogram meter-2", "mm"),
        ("mm day-1", "mm"),
        ("kilograms per square metre per second", "mm/s"),
        ("watt/meter^2", "W/m²"),
        ("J m**-2", "J/m²"),
        ("kilojoules per square meter", "kJ/m²"),
        ("cubic metres per second", "m³/s"),
        ("kcfs", "kcfs"),
        ("(L/s)", "l/s"),
    ] {
        assert_eq!(Unit::parse(text).map(|unit| unit.label), Some(label), "{text}");
    }
    assert!(
        ["degrees", "degrees_north", "hours", "seconds", "days", "per", "cms"]
            .iter()
            .all(|text| Unit::parse(text).is_none())
    );
    assert_eq!(Unit::parse("MJ m-2").unwrap().irradiance(8.64, 1440), 100.0);
}

//! Finds a unit in a legend, a comment or a column's name.

use super::name::pieces;
use super::quantity::Meaning;
use crate::data::Unit;

/// Column names whose producers always use one unit. They come from the Iowa Environmental Mesonet and from GRIB.
const CONVENTIONS: [(&str, &str); 7] = [
    ("tmpf", "°F"),
    ("tmpc", "°C"),
    ("sknt", "kn"),
    ("sped", "mph"),
    ("p01i", "inch"),
    ("p01m", "mm"),
    ("prate", "mm/s"),
];
/// Only this many words of a name are tried as the start of its unit, since each costs a parse.
const MOST_WORDS: usize = 12;

/// The unit in a text such as "Daily mean windspeed (in 0.1 m/s)", "Mean temperature in 0.1 °C" or "Temp, °F".
pub(crate) fn unit_in_text(text: &str) -> Option<&'static Unit> {
    let text = text.replace("&#176;", "°");
    let is_break = |c: char| "()[];".contains(c);
    let phrases = text.split(is_break).enumerate().flat_map(|(index, phrase)| {
        let after = |word: &str| phrase.rsplit_once(word).map(|(_, rest)| rest);
        [(index > 0).then_some(phrase), phrase.strip_prefix("in "), after(" in "), after(", ")]
    });
    phrases.flatten().find_map(|phrase| Unit::parse(phrase.trim()))
}

/// The unit at the end of a name, as in wind_kmh. A unit of a single letter needs its variable before it, as in temp_f.
pub(crate) fn unit_in_name(name: &str) -> Option<&'static Unit> {
    let starts: Vec<usize> = pieces(name).map(|piece| piece.start).skip(1).take(MOST_WORDS).collect();
    starts.into_iter().find_map(|start| {
        let (before, ending) = name.split_at(start);
        let unit = Unit::parse(ending)?;
        let is_plain = ending.len() > 1 && ending != "in";
        match Meaning::of(before, None) {
            Meaning::Variable(variable) => (variable == unit.variable).then_some(unit),
            Meaning::Unknown => is_plain.then_some(unit),
            Meaning::OtherQuantity => None,
        }
    })
}

pub(crate) fn unit_by_convention(name: &str) -> Option<&'static Unit> {
    let name = name.to_lowercase();
    let name = name.strip_suffix("sfc").unwrap_or(&name);
    Unit::parse(CONVENTIONS.iter().find(|(known, _)| *known == name)?.1)
}

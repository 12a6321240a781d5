//! Finds the weather variable in a name: T2 in T2.gfs, wind_speed_10m in wind_speed_10m_member01.

use super::name::pieces;
use super::vocabulary::{
    AVERAGE, CLOUD, FLOW, GUST, HIGHEST, HUMIDITY, LOWEST, OTHER_QUANTITY, PRECIPITATION, PRECIPITATION_CODE,
    QUANTIFIER, RADIATION, TEMPERATURE, TEMPERATURE_CODE, UNBOUNDED_FORM, UNUSUAL_FORM, WIND, WIND_CODE, Words,
};
use crate::data::{Variable, fold};
use std::ops::Range;

const VARIABLES: [(Words, Variable); 7] = [
    (WIND, Variable::Wind),
    (PRECIPITATION, Variable::Precipitation),
    (TEMPERATURE, Variable::Temperature),
    (HUMIDITY, Variable::Humidity),
    (CLOUD, Variable::Cloud),
    (RADIATION, Variable::Radiation),
    (FLOW, Variable::Flow),
];

const CODES: [(Words, Variable); 3] = [
    (WIND_CODE, Variable::Wind),
    (PRECIPITATION_CODE, Variable::Precipitation),
    (TEMPERATURE_CODE, Variable::Temperature),
];
/// Other quantities that no single word of the vocabulary tells.
const OTHER_PHRASES: [&str; 4] = ["probability", "gage height", "gauge height", "water level"];
/// A number up to this in a label is a mast's height or a period in hours, and a larger one is a level aloft.
const LARGEST_SURFACE_NUMBER: u32 = 24;

/// The quantity that a column holds according to its heading or legend.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Meaning {
    Variable(Variable),
    OtherQuantity,
    Unknown,
}

impl Meaning {
    pub fn variable(self) -> Option<Variable> {
        if let Self::Variable(variable) = self { Some(variable) } else { None }
    }

    /// Reads the legend first and the heading second, because codes mislead: RH is rain in the Netherlands.
    pub fn of(heading: &str, legend: Option<&str>) -> Self {
        let by_words = |text: &str| match mentioned_variable(text) {
            _ if is_other_quantity(text) => Some(Self::OtherQuantity),
            variable => variable.map(Self::Variable),
        };
        let first = pieces(heading).next().map_or("", |piece| &heading[piece]);
        let by_code = || CODES.into_iter().find(|(codes, _)| names(*codes, first)).map(|code| Self::Variable(code.1));
        legend.and_then(by_words).or_else(|| by_words(heading)).or_else(by_code).unwrap_or(Self::Unknown)
    }
}

/// The statistic of a variable over a period that a name speaks of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum PeriodStatistic {
    Gust,
    Highest,
    Lowest,
    Average,
}

impl PeriodStatistic {
    pub fn of(text: &str) -> Option<Self> {
        let all = [(GUST, Self::Gust), (HIGHEST, Self::Highest), (LOWEST, Self::Lowest), (AVERAGE, Self::Average)];
        all.into_iter().find(|(words, _)| mentions(text, *words)).map(|(_, statistic)| statistic)
    }
}

/// Whether a label names its variable as stations usually measure it, and not a gust, an extreme or another level.
pub(crate) fn is_usual_form(label: &str) -> bool {
    let numbers = label.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse::<u32>().ok());
    let is_aloft = numbers.max().is_some_and(|level| level > LARGEST_SURFACE_NUMBER);
    !is_aloft
        && !mentions(label, UNUSUAL_FORM)
        && PeriodStatistic::of(label).is_none_or(|statistic| statistic == PeriodStatistic::Average)
}

/// If the label names the eastward wind, the matching name of the northward wind, in lower case.
pub(crate) fn northward_partner(label: &str) -> Option<String> {
    let label = label.to_lowercase();
    let swap = |piece: Range<usize>| {
        let letters = label[piece.clone()].trim_matches(|c: char| c.is_ascii_digit());
        let partner = match letters.split(|c: char| c.is_ascii_digit()).next()? {
            "u" | "ugrd" | "uwnd" | "uwind" | "uas" => label[piece.clone()].replacen('u', "v", 1),
            "eastward" => "northward".into(),
            "x" if label.contains("wind") => "y".into(),
            _ => return None,
        };
        Some(format!("{}{partner}{}", &label[..piece.start], &label[piece.end..]))
    };
    pieces(&label).find_map(swap)
}

fn names(vocabulary: Words, piece: &str) -> bool {
    let piece = fold(piece);
    let before_digits = piece.split(|c: char| c.is_ascii_digit()).next().unwrap_or(&piece);
    vocabulary.contains(&piece) || vocabulary.contains(before_digits)
}

fn is_quantity(piece: &str) -> bool {
    names(OTHER_QUANTITY, piece) || VARIABLES.into_iter().any(|(vocabulary, _)| names(vocabulary, piece))
}

fn mentions(text: &str, vocabulary: Words) -> bool {
    pieces(text).any(|piece| names(vocabulary, &text[piece]))
}

fn mentions_bounded(text: &str) -> bool {
    [HUMIDITY, CLOUD, RADIATION].into_iter().any(|vocabulary| mentions(text, vocabulary))
}

/// Whether the text names a quantity that is none of the variables, such as the wind's direction.
pub(crate) fn is_other_quantity(text: &str) -> bool {
    let is_unbounded_form = mentions_bounded(text) && mentions(text, UNBOUNDED_FORM);
    let words: Vec<String> = pieces(text).map(|piece| fold(&text[piece])).collect();
    // The dry bulb measures the air's temperature, and the wet bulb another quantity.
    let is_dry = words.iter().any(|word| word == "dry");
    let names_other = words.iter().any(|word| names(OTHER_QUANTITY, word) && !(is_dry && word == "bulb"));
    let phrase = words.join(" ");
    names_other || is_unbounded_form || OTHER_PHRASES.iter().any(|other| phrase.contains(other))
}

/// The variable that a text mentions, if it mentions exactly one.
pub(crate) fn mentioned_variable(text: &str) -> Option<Variable> {
    let mut found = VARIABLES.into_iter().filter(|(vocabulary, _)| mentions(text, *vocabulary));
    found.next().filter(|_| found.next().is_none()).map(|(_, variable)| variable)
}

/// The variable that a column's label stands for.
pub(crate) fn labelled_variable(label: &str) -> Option<Variable> {
    mentioned_variable(label).filter(|_| !is_other_quantity(label))
}

/// The byte range of the variable's label in a name. One of the `known` labels at either end is preferred to a search
/// by vocabulary.
pub(crate) fn find_label(name: &str, known: &[String]) -> Option<Range<usize>> {
    let mut pieces: Vec<Range<usize>> = pieces(name).collect();
    let at_either_end = |label: &String| {
        let (length, start) = (label.len(), name.len().checked_sub(label.len())?);
        let leads = pieces.iter().any(|piece| piece.end == length) && name[..length].eq_ignore_ascii_case(label);
        let trails = pieces.iter().any(|piece| piece.start == start) && name[start..].eq_ignore_ascii_case(label);
        if leads { Some(0..length) } else { trails.then_some(start..name.len()) }
    };
    if let Some(label) = known.iter().filter_map(at_either_end).max_by_key(Range::len) {
        return Some(label);
    }
    // Digits at the very end number the member, as in wind07 or T2 of T1 to T20.
    let last = pieces.last_mut()?;
    last.end = last.start + name[last.clone()].trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let core = pieces.iter().position(|piece| is_quantity(&name[piece.clone()]))?;
    let is_of_wind = mentions(name, WIND);
    let belongs = |index: usize| {
        let piece = fold(&name[pieces[index].clone()]);
        let after_digits = piece.trim_start_matches(|c: char| c.is_ascii_digit());
        let is_height =
            after_digits.len() < piece.len() && matches!(after_digits, "m" | "cm" | "h" | "hr" | "hpa" | "");
        let is_axis = matches!(&*piece, "u" | "v") || index < core && matches!(&*piece, "x" | "y");
        let is_form = QUANTIFIER.contains(&piece) || UNBOUNDED_FORM.contains(&piece) && mentions_bounded(name);
        is_quantity(&piece) || is_form || is_height || is_axis && is_of_wind
    };
    let first = (0..core).rev().take_while(|&index| belongs(index)).last().unwrap_or(core);
    let last = (core + 1..pieces.len()).take_while(|&index| belongs(index)).last().unwrap_or(core);
    Some(pieces[first].start..pieces[last].end)
}

/// The name with a part cut out, and no punctuation left hanging.
pub(crate) fn without(name: &str, part: Range<usize>) -> String {
    let trimmed =
        [&name[..part.start], &name[part.end..]].map(|side| side.trim_matches(|c: char| !c.is_alphanumeric()));
    trimmed.into_iter().filter(|side| !side.is_empty()).collect::<Vec<_>>().join("_")
}

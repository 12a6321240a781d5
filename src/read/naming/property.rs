//! Finds in a name the property of a distribution that its numbers give: q0.1 in nn_q0.1, or sd in emos_sd.

use super::quantity::without;
use super::vocabulary::{ABOVE, BELOW, CHANCE, LEVEL, MEAN, MEDIAN, SPREAD, VARIANCE};
use crate::data::{Unit, fold, rounded};
use std::ops::Range;

/// A level of three digits above this, as in q975, shows that such levels are in tenths of a percent.
const HIGH_PER_MILLE: u32 = 900;

/// What a number says about a distribution.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Property {
    /// The quantile at this level.
    Quantile(f64),
    /// The chance of at most this threshold.
    Below(f64),
    /// The chance of more than this threshold.
    Above(f64),
    Mean,
    Spread,
    Variance,
    Parameter(Parameter),
    /// One draw from the distribution.
    Sample,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Parameter {
    Mu,
    Sigma,
    Location,
    Scale,
    Shape,
    Rate,
    Shift,
    MeanLog,
    SdLog,
    /// One of p1, p2 and p3, which the result files have.
    Numbered(u8),
    /// None of the known families has this parameter or the next. They are recognised in order to be refused.
    DegreesOfFreedom,
    Skewness,
}

impl Parameter {
    fn parse(word: &str) -> Option<Self> {
        Some(match word {
            "mu" => Self::Mu,
            "sigma" => Self::Sigma,
            "location" | "loc" => Self::Location,
            "scale" => Self::Scale,
            "shape" | "xi" => Self::Shape,
            "rate" => Self::Rate,
            "shift" => Self::Shift,
            "meanlog" | "logmean" | "mulog" => Self::MeanLog,
            "sdlog" | "logsd" | "sigmalog" => Self::SdLog,
            "df" | "dof" | "nu" => Self::DegreesOfFreedom,
            "skew" | "skewness" => Self::Skewness,
            _ => return None,
        })
    }
}

impl Property {
    pub fn is_chance(self) -> bool {
        matches!(self, Self::Below(_) | Self::Above(_))
    }

    /// Whether it is a width, to which the offset of a unit such as kelvin does not apply.
    pub fn is_width(self) -> bool {
        matches!(self, Self::Spread | Self::Variance | Self::Parameter(Parameter::Sigma | Parameter::Scale))
    }
}

/// A property as a name spells it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Spelling {
    /// A quantile's level, whose scale shows only beside the other levels. `word` is empty for a bare number.
    Level {
        word: String,
        digits: String,
    },
    Plain(Property),
}

impl Spelling {
    /// The parameter that p1, p2 or p3 stands for where a family is named.
    pub fn as_numbered_parameter(&self) -> Option<Property> {
        let Self::Level { word, digits } = self else { return None };
        let number = digits.parse().ok().filter(|number| word == "p" && digits.len() == 1 && (1..=3).contains(number));
        number.map(|number| Property::Parameter(Parameter::Numbered(number)))
    }
}

/// How the levels of some quantiles are written: as fractions, in percent, or beside q975 in tenths of a percent too.
#[derive(Clone, Copy, Default)]
pub(crate) struct LevelScale {
    is_percent: bool,
    has_tenths: bool,
}

impl LevelScale {
    pub fn of<'a>(all_digits: impl Iterator<Item = &'a str> + Clone) -> Self {
        let is_per_mille = |digits: &str| digits.len() == 3 && digits.parse().is_ok_and(|n: u32| n > HIGH_PER_MILLE);
        Self {
            is_percent: all_digits.clone().any(|digits| digits.parse().is_ok_and(|number: f64| number > 1.0)),
            has_tenths: all_digits.clone().any(is_per_mille),
        }
    }

    /// The level as a fraction or a percentage, whichever is written.
    pub fn number(self, digits: &str) -> Option<f64> {
        let is_per_mille = self.has_tenths && digits.len() == 3 && !digits.contains('.');
        Some(digits.parse::<f64>().ok()? / if is_per_mille { 10.0 } else { 1.0 })
    }

    pub fn level(self, digits: &str) -> Option<f64> {
        Some(self.number(digits)? / if self.is_percent { 100.0 } else { 1.0 })
    }

    /// The quantile at this level. The lowest and the highest value, at levels 0 and 1, are none.
    pub fn quantile(self, digits: &str) -> Option<Property> {
        // Rounding makes one level of 0.15 and the 0.15000000000000002 that a sum of steps leaves.
        let level = rounded(self.level(digits)?);
        (0.0 < level && level < 1.0).then_some(Property::Quantile(level))
    }
}

/// A name, split into the property that it spells and the rest.
pub(crate) struct PropertyName {
    pub spelling: Spelling,
    /// What remains of the name, which tells the model or the variable.
    pub rest: String,
    /// The unit of a threshold, as in above_10mm.
    pub unit: Option<&'static Unit>,
}

impl PropertyName {
    pub fn parse(text: &str) -> Option<Self> {
        let tokens = Tokens::new(text);
        tokens.chance().or_else(|| tokens.named_level()).or_else(|| tokens.word()).or_else(|| tokens.bare_level())
    }
}

/// The words, the numbers and the signs <, > and % of a name.
struct Tokens<'a> {
    text: &'a str,
    ranges: Vec<Range<usize>>,
    folded: Vec<String>,
}

impl<'a> Tokens<'a> {
    fn new(text: &'a str) -> Self {
        let mut ranges: Vec<Range<usize>> = Vec::new();
        let mut previous = ' ';
        for (at, letter) in text.char_indices() {
            let end = at + letter.len_utf8();
            let last = ranges.last().filter(|last| last.end == at).map_or("", |last| &text[last.clone()]);
            let is_in_number = last.starts_with(|first: char| first.is_ascii_digit());
            let is_point = letter == '.' && !last.contains('.') && text[end..].starts_with(char::is_numeric);
            let starts_word = previous.is_lowercase() && letter.is_uppercase();
            let continues = match is_in_number {
                true => letter.is_ascii_digit() || is_point,
                false => letter.is_alphabetic() && previous.is_alphabetic() && !starts_word,
            };
            match ranges.last_mut() {
                Some(last) if continues => last.end = end,
                _ if letter.is_alphanumeric() || "<>≤≥%".contains(letter) => ranges.push(at..end),
                _ => {}
            }
            previous = letter;
        }
        Self { text, folded: ranges.iter().map(|range| fold(&text[range.clone()])).collect(), ranges }
    }

    fn get(&self, index: usize) -> &str {
        self.folded.get(index).map_or("", String::as_str)
    }

    fn is_number(&self, index: usize) -> bool {
        self.get(index).starts_with(|first: char| first.is_ascii_digit())
    }

    /// Whether a letter runs into a digit, or a digit into a letter, where the token at `index` starts.
    fn is_attached(&self, index: usize) -> bool {
        let touches = index > 0 && index < self.ranges.len() && self.ranges[index - 1].end == self.ranges[index].start;
        touches && self.is_number(index) != self.is_number(index - 1)
    }

    fn stands_alone(&self, first: usize, last: usize) -> bool {
        !self.is_attached(first) && !self.is_attached(last + 1)
    }

    fn split(&self, first: usize, last: usize, spelling: Spelling) -> PropertyName {
        let rest = without(self.text, self.ranges[first].start..self.ranges[last].end);
        PropertyName { spelling, rest, unit: None }
    }

    /// Reads above_10, p_gt_5, prob_below_-2, P(>1) and the like.
    fn chance(&self) -> Option<PropertyName> {
        let compares = |&index: &usize| ABOVE.contains(self.get(index)) || BELOW.contains(self.get(index));
        let sign = (0..self.ranges.len()).rev().find(compares)?;
        let is_filler = |&index: &usize| matches!(self.get(index), "than" | "minus" | "m");
        let number = (sign + 1..).find(|index| !is_filler(index)).filter(|&index| self.is_number(index))?;
        let announces = |&index: &usize| CHANCE.contains(self.get(index));
        let first = (sign.saturating_sub(2)..sign).find(announces);
        // Without a word for a chance, lt24 is a lead time.
        if first.is_none() && matches!(self.get(sign), "lt" | "le") {
            return None;
        }
        let before = &self.text[self.ranges[number - 1].end..self.ranges[number].start];
        let has_minus = before.ends_with('-') && (before.len() > 1 || !self.get(sign).starts_with(char::is_alphabetic));
        let is_negative = has_minus || matches!(self.get(number - 1), "minus" | "m");
        let threshold = self.get(number).parse::<f64>().ok()? * if is_negative { -1.0 } else { 1.0 } + 0.0;
        let unit = Unit::parse(self.get(number + 1)).filter(|_| self.is_attached(number + 1));
        if self.is_attached(number + 1) && unit.is_none() && self.get(number + 1) != "%" {
            return None;
        }
        let property = if ABOVE.contains(self.get(sign)) { Property::Above } else { Property::Below };
        let last = number + usize::from(self.is_attached(number + 1));
        let mut name = self.split(first.unwrap_or(sign), last, Spelling::Plain(property(threshold)));
        // A word between the two, as in p_wind_gt_5, tells the variable or the model.
        if first.is_some_and(|first| first + 2 == sign) && !matches!(self.get(sign - 1), "x" | "y" | "of") {
            let between = &self.text[self.ranges[sign - 1].clone()];
            name.rest = if name.rest.is_empty() { between.into() } else { format!("{}_{between}", name.rest) };
        }
        Some(PropertyName { unit, ..name })
    }

    /// Reads q0.1, p10, quantile_0.25, 10% and 10th.
    fn named_level(&self) -> Option<PropertyName> {
        (0..self.ranges.len()).rev().filter(|&index| self.is_number(index)).find_map(|number| {
            let level = |word: &str| Spelling::Level { word: word.into(), digits: self.get(number).into() };
            let has_word = number > 0 && LEVEL.contains(self.get(number - 1));
            let has_ending = matches!(self.get(number + 1), "%" | "st" | "nd" | "rd" | "th");
            let first = number - usize::from(has_word);
            let mut last = number + usize::from(has_ending);
            last += usize::from(has_ending && LEVEL.contains(self.get(last + 1)));
            let word = if has_ending { "percentile" } else { self.get(first) };
            ((has_word || has_ending) && self.stands_alone(first, last)).then(|| self.split(first, last, level(word)))
        })
    }

    /// Reads the word for a moment or a parameter. The last one counts, since "mean" may be part of a variable's name.
    fn word(&self) -> Option<PropertyName> {
        (0..self.ranges.len()).rev().filter(|&index| self.stands_alone(index, index)).find_map(|index| {
            let pair = format!("{}{}", self.get(index.wrapping_sub(1)), self.get(index));
            let of_pair = property_of(&pair).filter(|_| index > 0).map(|property| (index - 1, property));
            let (first, property) = of_pair.or_else(|| Some((index, property_of(self.get(index))?)))?;
            let is_prefixed = matches!(self.get(first), "ens");
            Some(self.split(first + usize::from(is_prefixed), index, Spelling::Plain(property)))
        })
    }

    /// Reads a fraction anywhere in the name, or a whole number at its end.
    fn bare_level(&self) -> Option<PropertyName> {
        let is_level = |&index: &usize| {
            let is_last = index + 1 == self.ranges.len();
            self.is_number(index) && self.stands_alone(index, index) && (is_last || self.get(index).starts_with("0."))
        };
        let index = (0..self.ranges.len()).find(is_level)?;
        Some(self.split(index, index, Spelling::Level { word: String::new(), digits: self.get(index).into() }))
    }
}

fn property_of(word: &str) -> Option<Property> {
    let moments = [
        (MEAN, Property::Mean),
        (SPREAD, Property::Spread),
        (VARIANCE, Property::Variance),
        (MEDIAN, Property::Quantile(0.5)),
    ];
    let moment = || moments.into_iter().find(|(words, _)| words.lists(word)).map(|(_, property)| property);
    Parameter::parse(word).map(Property::Parameter).or_else(moment)
}

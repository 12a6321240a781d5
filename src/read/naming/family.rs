//! Finds the family of a distribution in a cell or in a column's name.

use super::name::pieces;
use super::vocabulary::{FAMILY_MODIFIER, OTHER_FAMILY};
use crate::data::fold;
use crate::distribution::Family;

/// What a file may give as the family of a forecast.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NamedFamily {
    Fitted(Family),
    Gamma,
    /// The rows are draws and no parameters.
    Samples,
}

impl NamedFamily {
    /// Parses a family's whole name. What follows a colon is a variant of its fit, as in tn:local.
    pub fn parse(text: &str) -> Option<Self> {
        let name = fold(text.split(':').next()?).replace(|letter: char| !letter.is_alphanumeric(), "");
        Some(Self::Fitted(match name.as_str() {
            "normal" | "norm" | "gauss" | "gaussian" | "censorednormal" | "cnorm" => Family::Normal,
            "logistic" | "logis" | "censoredlogistic" | "clogis" => Family::Logistic,
            "tn" | "tnorm" | "truncnorm" | "truncnormal" | "truncatednormal" | "truncatedgaussian" => Family::Tn,
            "ln" | "lnorm" | "lognorm" | "lognormal" => Family::Ln,
            "csg" | "csg0" | "csgd" | "shiftedgamma" | "censoredshiftedgamma" => Family::Csg,
            "gev" | "gev0" | "censoredgev" => Family::Gev,
            "gamma" => return Some(Self::Gamma),
            "ensemble" | "sample" | "samples" => return Some(Self::Samples),
            _ => return None,
        }))
    }
}

/// The words of a name that tell a family, whether or not it can be read: tn in emos_tn, or skew normal.
pub(crate) fn family_in_name(name: &str) -> Option<String> {
    let words: Vec<String> = pieces(name).map(|piece| fold(&name[piece])).collect();
    let is_family = |word: &String| {
        OTHER_FAMILY.contains(word) || NamedFamily::parse(word).is_some_and(|family| family != NamedFamily::Samples)
    };
    let last = words.iter().rposition(is_family)?;
    let modifiers = words[..last].iter().rev().take_while(|word| FAMILY_MODIFIER.contains(word)).count();
    Some(words[last - modifiers..=last].join(" "))
}

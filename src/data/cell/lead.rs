//! Lead times.

use crate::data::LeadUnit;
use crate::data::text::fold;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::data) enum Lead {
    /// A number whose unit the column must supply.
    Bare(f64),
    Hours(f64),
}

impl Lead {
    /// Reads such as 48, +48h, T+48, f048, D+2, 2 days, 48:00, P2DT6H and 2 days 06:00:00.
    pub fn parse(cell: &str) -> Option<Self> {
        let text = fold(cell).replace(',', ".");
        let (prefix, mut rest) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
        let number = rest.parse().ok().filter(|number: &f64| number.is_finite());
        match (prefix.trim_matches(['+', ' ', '_']), number) {
            ("", Some(number)) => return Some(Self::Bare(number)),
            ("t" | "f" | "fh" | "h", Some(hours)) => return Some(Self::Hours(hours)),
            ("d" | "j" | "day" | "tag", Some(days)) => return Some(Self::Hours(24.0 * days)),
            ("" | "t" | "p" | "pt", None) => {}
            _ => return None,
        }
        let mut hours = 0.0;
        while !rest.is_empty() {
            let (digits, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && c != '.')?);
            let number: f64 = digits.parse().ok()?;
            if let Some(minutes) = after.strip_prefix(':') {
                return Some(Self::Hours(hours + number + minutes.split(':').next()?.parse::<f64>().ok()? / 60.0));
            }
            let (word, after) = after.split_at(after.find(|c: char| c.is_ascii_digit()).unwrap_or(after.len()));
            let word = word.trim_matches([' ', '.']);
            hours += LeadUnit::parse(if word == "dt" { "d" } else { word })?.to_hours(number);
            rest = after;
        }
        Some(Self::Hours(hours))
    }

    pub fn hours(self, unit: LeadUnit) -> f64 {
        match self {
            Self::Bare(number) => unit.to_hours(number),
            Self::Hours(hours) => hours,
        }
    }
}

impl LeadUnit {
    pub(in crate::data) fn parse(word: &str) -> Option<Self> {
        match word {
            "s" | "sec" | "secs" | "second" | "seconds" | "sekunden" => Some(Self::Seconds),
            "m" | "min" | "mins" | "minute" | "minutes" | "minuten" => Some(Self::Minutes),
            "h" | "hr" | "hrs" | "hour" | "hours" | "std" | "stunden" | "heures" | "horas" | "ore" => Some(Self::Hours),
            "d" | "day" | "days" | "tag" | "tage" | "jour" | "jours" | "dia" | "dias" | "giorni" => Some(Self::Days),
            _ => None,
        }
    }

    pub(in crate::data) fn name(self) -> &'static str {
        match self {
            Self::Seconds => "seconds",
            Self::Minutes => "minutes",
            Self::Hours => "hours",
            Self::Days => "days",
        }
    }

    fn to_hours(self, number: f64) -> f64 {
        match self {
            Self::Seconds => number / 3600.0,
            Self::Minutes => number / 60.0,
            Self::Hours => number,
            Self::Days => number * 24.0,
        }
    }
}

//! Parses lead times and their units.

use super::date::Stamp;
use crate::data::fold;
use crate::read::options::LeadUnit;
use crate::read::remark::{Answer, Remark};

/// If no bare lead time exceeds this, the column could well be in days.
const MOST_DAYS: f64 = 16.0;
/// Two times may miss their lead time by less than this, which allows for a change to summer time.
const TOLERANCE_HOURS: f64 = 1.5;
/// A bare date may stand for any hour of its day.
const BARE_DATE_TOLERANCE_HOURS: f64 = 23.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Lead {
    /// A number whose unit the column must supply.
    Bare(f64),
    Hours(f64),
}

impl Lead {
    /// Reads a cell such as 48, +48h, T+48, f048, D+2, 2 days, 48:00, P2DT6H or 2 days 06:00:00.
    pub fn parse(cell: &str) -> Option<Self> {
        let text = fold(cell).replace(',', ".");
        let (prefix, mut rest) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
        let number = rest.parse().ok().filter(|number: &f64| number.is_finite());
        match (prefix.trim_matches(['+', ' ', '_']), number) {
            ("", Some(number)) => return Some(Self::Bare(number)),
            ("t" | "f" | "fh" | "h", Some(hours)) => return Some(Self::Hours(hours)),
            ("d" | "j" | "day" | "tag", Some(days)) => return Some(Self::Hours(24.0 * days)),
            ("w" | "wk" | "week", Some(weeks)) => return Some(Self::Hours(168.0 * weeks)),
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

    /// Whether this lead time leads from the issue time to the valid time. A bare date leaves the hour open.
    pub fn spans(self, unit: LeadUnit, issue: Stamp, valid: Stamp) -> bool {
        let tolerance = if issue.has_time && valid.has_time { TOLERANCE_HOURS } else { BARE_DATE_TOLERANCE_HOURS };
        (self.hours(unit) - f64::from(valid.minutes_since(issue)) / 60.0).abs() < tolerance
    }

    pub fn could_be_days(&self) -> bool {
        matches!(self, Self::Bare(number) if *number <= MOST_DAYS)
    }

    pub fn hours(self, unit: LeadUnit) -> f64 {
        match self {
            Self::Bare(number) => unit.to_hours(number),
            Self::Hours(hours) => hours,
        }
    }
}

pub(crate) fn hours_in_doubt(file: &str) -> Remark {
    Remark::at(file, "lead times are taken as hours.")
        .offer("If they are days, set --lead-unit days.", [Answer::new("They are days", "lead_unit", "days")])
}

/// Whether a lead time's heading or cell speaks of months, which have no fixed length.
pub(crate) fn names_months(text: &str) -> bool {
    let text = fold(text);
    let is_month = |word: &str| word.contains("month") || ["mon", "monat", "monate", "mois", "meses"].contains(&word);
    let is_iso =
        text.strip_prefix('p').and_then(|rest| rest.strip_suffix('m')).is_some_and(|n| n.parse::<u8>().is_ok());
    is_iso || text.split(|c: char| !c.is_alphabetic()).any(is_month)
}

impl LeadUnit {
    /// All units, the likeliest first.
    pub(crate) const ALL: [Self; 6] =
        [Self::Hours, Self::Days, Self::Weeks, Self::Minutes, Self::Seconds, Self::Hhmmss];

    pub(crate) fn parse(word: &str) -> Option<Self> {
        match word {
            "s" | "sec" | "secs" | "second" | "seconds" | "sekunden" => Some(Self::Seconds),
            "m" | "min" | "mins" | "minute" | "minutes" | "minuten" => Some(Self::Minutes),
            "h" | "hr" | "hrs" | "hour" | "hours" | "std" | "stunden" | "heures" | "horas" | "ore" => Some(Self::Hours),
            "d" | "day" | "days" | "tag" | "tage" | "jour" | "jours" | "dia" | "dias" | "giorni" => Some(Self::Days),
            "w" | "wk" | "week" | "weeks" | "woche" | "wochen" | "semaine" | "semaines" => Some(Self::Weeks),
            "hhmmss" => Some(Self::Hhmmss),
            _ => None,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Seconds => "seconds",
            Self::Minutes => "minutes",
            Self::Hours => "hours",
            Self::Days => "days",
            Self::Weeks => "weeks",
            Self::Hhmmss => "hhmmss",
        }
    }

    pub(crate) fn to_hours(self, number: f64) -> f64 {
        match self {
            Self::Seconds => number / 3600.0,
            Self::Minutes => number / 60.0,
            Self::Hours => number,
            Self::Days => number * 24.0,
            Self::Weeks => number * 168.0,
            Self::Hhmmss => (number / 1e4).floor() + (number % 1e4 / 100.0).floor() / 60.0 + number % 100.0 / 3600.0,
        }
    }
}

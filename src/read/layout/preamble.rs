//! Parses the lines above a table's header for legends, the unit, the station and its time zone.

use crate::data::{Position, Unit, plain_name};
use crate::read::cell::{looks_numeric, zone_of_cell};
use crate::read::format::{InputTable, Record};
use crate::read::naming::vocabulary::{HEIGHT, LATITUDE, LONGITUDE, PERHAPS_STATION, STATION, UNIT, Words};
use crate::read::naming::{Name, unit_in_text};
use crate::read::options::Delimiter;

/// Only this many lines count as the title, since later ones tend to be legends of many variables.
const TITLE_LINES: usize = 20;
/// A line of this many bytes is data or prose, and no statement about the table.
const LONGEST_LINE: usize = 400;
/// Only this many cells of a row are read as facts, since a wider row is data and not metadata.
const MOST_FACTS_PER_ROW: usize = 20;
/// A longer text is a sentence about the station and not its name.
const LONGEST_STATION_NAME: usize = 60;

/// A statement such as "Station Height: 9 M".
struct Fact {
    key: Name,
    value: String,
}

/// A place that the preamble describes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Site {
    pub id: Option<String>,
    pub name: Option<String>,
    pub position: Position,
    /// Local time minus UTC, in minutes.
    pub utc_offset: Option<i32>,
}

pub(crate) struct Preamble {
    pub title: String,
    /// The places that the preamble describes. There is one, unless it lists several.
    sites: Vec<Site>,
    facts: Vec<Fact>,
    /// The lines that describe a column without a colon, each with the heading that it would have.
    listed_legends: Vec<(String, String)>,
}

impl Preamble {
    pub(super) fn new(table: &InputTable) -> Self {
        let lines = table.preamble_text().lines().filter(|line| line.len() < LONGEST_LINE);
        let mut facts: Vec<Fact> = lines.clone().flat_map(facts_in_line).collect();
        let mut sites = Vec::new();
        // In a file that is split at spaces, any two sentences would pass for a block of metadata.
        let records = if table.delimiter() == Delimiter::Spaces { &[] } else { table.preamble() };
        for block in records.chunk_by(|a, b| a.width() == b.width() && a.line + 1 == b.line) {
            let rows = facts_in_block(block);
            if rows.len() > 1 && rows.iter().all(|row| Site::new(row).position.coordinates.is_some()) {
                sites.extend(rows.iter().map(|row| Site::new(row)));
            }
            facts.extend(rows.into_iter().take(1).flatten());
        }
        if sites.iter().all(|site| site.id.is_none()) {
            sites = vec![Site::new(&facts)];
        }
        let listed_legends = lines.clone().filter_map(listed_legend).collect();
        Self { title: lines.take(TITLE_LINES).collect::<Vec<_>>().join(" "), sites, facts, listed_legends }
    }

    /// What a line such as "wdsp: - Mean Wind Speed (knot)" says of a column.
    pub fn legend(&self, heading: &str) -> Option<&str> {
        let is_of_column = |fact: &&Fact| fact.key.text.split_whitespace().next_back() == Some(heading);
        let legend = self.facts.iter().find(is_of_column).map(|fact| &*fact.value);
        let listed = || self.listed_legends.iter().find(|(own, _)| own == heading).map(|(_, legend)| &**legend);
        legend.or_else(listed).filter(|legend| legend.contains(char::is_alphabetic))
    }

    /// The unit that the preamble states for all values.
    pub fn unit(&self) -> Option<&'static Unit> {
        let stated = self.facts.iter().filter(|fact| fact.key.has(UNIT));
        stated.filter_map(|fact| Unit::parse(&fact.value)).next().or_else(|| unit_in_text(self.variable()?))
    }

    /// The name of the one variable in the table.
    pub fn variable(&self) -> Option<&str> {
        self.facts.iter().find(|fact| fact.key.words == ["variable"]).map(|fact| &*fact.value)
    }

    /// The place with this id, or the only one.
    pub fn site(&self, id: &str) -> Option<&Site> {
        match self.sites.as_slice() {
            [only] => Some(only),
            all => all.iter().find(|site| site.id.as_deref() == Some(id)),
        }
    }
}

impl Fact {
    fn new(key: &str, value: &str) -> Option<Self> {
        let is_padding = |c: char| c.is_whitespace() || "#\",;|".contains(c);
        let value = value.trim_matches(is_padding);
        let value = plain_name(value.strip_prefix("- ").unwrap_or(value));
        (!value.is_empty()).then(|| Self { key: Name::new(key.trim_matches(is_padding)), value })
    }

    fn number(&self) -> Option<f64> {
        let digits = self.value.split([' ', '°', 'm']).next()?.trim_end_matches(',').replace(',', ".");
        let is_opposite = self.value.ends_with(['S', 'W']);
        digits.parse::<f64>().ok().filter(|number| number.is_finite()).map(|n| if is_opposite { -n } else { n })
    }
}

/// The facts in one line. For example, "Latitude: 54.2, Longitude: -10" holds two.
fn facts_in_line(line: &str) -> Vec<Fact> {
    let split = |text: &str| {
        let (key, value) = text.split_once([':', '=']).or_else(|| text.split_once(" - "))?;
        Fact::new(key, value)
    };
    let several: Option<Vec<Fact>> = line.split([',', ';']).map(split).collect();
    several.unwrap_or_else(|| split(line).into_iter().collect())
}

/// Splits a line such as "# Q   Discharge (m3/s)" into a heading and its legend. The USGS lists several codes before
/// the legend, and joins them with underscores to make the heading.
fn listed_legend(line: &str) -> Option<(String, String)> {
    let line = line.trim_start_matches(['#', ' ', '\t']);
    let words: Vec<&str> = line.split_whitespace().collect();
    let codes = words.iter().take_while(|word| word.bytes().all(|byte| byte.is_ascii_digit())).count();
    let after_first = line.strip_prefix(words.first()?)?;
    let is_aligned = after_first.starts_with("  ") || after_first.starts_with('\t');
    let (heading, legend) = words.split_at(codes.max(1));
    (codes > 1 || is_aligned).then(|| (heading.join("_"), plain_name(&legend.join(" "))))
}

/// The facts in a block of equally wide rows. Rows of a key and a value give one list. In a wider block, the first row
/// holds the keys, and each further row gives a list.
fn facts_in_block(block: &[Record]) -> Vec<Vec<Fact>> {
    let names = &block[0];
    if names.width() == 2 {
        return vec![block.iter().filter_map(|row| Fact::new(row.cell(0), row.cell(1))).collect()];
    }
    let facts = |row: &Record| {
        names.cells().zip(row.cells()).take(MOST_FACTS_PER_ROW).filter_map(|(k, v)| Fact::new(k, v)).collect()
    };
    block[1..].iter().filter(|_| !names.cells().any(looks_numeric)).map(facts).collect()
}

impl Site {
    fn new(facts: &[Fact]) -> Self {
        let number = |words: Words| facts.iter().filter(|fact| fact.key.has(words)).find_map(Fact::number);
        let names_station = |fact: &&Fact| {
            let is_plain = fact.key.words.iter().all(|word| STATION.contains(word) || PERHAPS_STATION.contains(word));
            let is_about_place = [HEIGHT, LATITUDE, LONGITUDE].into_iter().any(|words| fact.key.has(words));
            fact.key.has(STATION) && is_plain && !is_about_place && fact.value.chars().count() <= LONGEST_STATION_NAME
        };
        let station = |is_id: bool| {
            let found = facts.iter().filter(names_station).find(|fact| looks_numeric(&fact.value) == is_id);
            found.map(|fact| fact.value.clone())
        };
        let coordinates = number(LATITUDE).zip(number(LONGITUDE)).map(|(north, east)| [north, east]);
        Self {
            id: station(true),
            name: station(false),
            position: Position::new(coordinates, number(HEIGHT)),
            utc_offset: facts.iter().find_map(utc_offset),
        }
    }
}

fn utc_offset(fact: &Fact) -> Option<i32> {
    match fact.key.words.concat().as_str() {
        "utcoffsetseconds" => fact.number().filter(|seconds| seconds.abs() < 86_400.0).map(|s| s as i32 / 60),
        "timezone" | "zeitzone" | "tz" => zone_of_cell(&fact.value),
        _ => None,
    }
}

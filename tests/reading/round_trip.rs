//! Random tables, written in random dialects, read back unchanged.

use crate::*;
use jiff::SignedDuration;
use jiff::civil::{Date, date};
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;

/// In the order of the clean table.
const STATIONS: [&str; 8] = ["007", "1234", "A;B|C", "Cork, Airport", "Mace Head", "NA", "O'Hare", "Zürich"];
const DATE_FORMATS: [&str; 11] = [
    "%F",
    "%FT12:00:00Z",
    "%F 06:00",
    "%Y%m%d",
    "%Y%m%d18",
    "%d.%m.%Y",
    "%-m/%-d/%Y",
    "%d %b %Y",
    "%B %-d, %Y",
    "serial",
    "unix",
];
const HEADINGS: [[&str; 3]; 4] = [
    ["date", "station", "obs"],
    ["VALID_TIME", "SITE", "OBSERVED"],
    ["Datum", "Ort", "Messwert"],
    ["fecha", "estación", "observación"],
];

#[derive(Clone, Debug)]
struct Case {
    date: Date,
    station: &'static str,
    observation: Option<f64>,
    members: Vec<Option<f64>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Wide,
    Long,
    SeparateObservations,
    TwoParts,
}

#[derive(Clone, Debug)]
struct Dialect {
    delimiter: &'static str,
    line_end: &'static str,
    date_format: &'static str,
    headings: [&'static str; 3],
    marker: &'static str,
    encoding: &'static str,
    shape: Shape,
    decimal_comma: bool,
    quote_all: bool,
    title: bool,
    index: bool,
    reversed: bool,
    packed: bool,
}

fn cases() -> impl Strategy<Value = Vec<Case>> {
    (0..15_000i32, 14..20i32, subsequence(&STATIONS, 1..4), 2..7usize).prop_flat_map(
        |(start, days, stations, members)| {
            let value = || prop::option::weighted(0.9, (-40_000..60_000).prop_map(|value| f64::from(value) / 1000.0));
            let values = prop::collection::vec(
                (value(), prop::collection::vec(value(), members)),
                days as usize * stations.len(),
            );
            values.prop_map(move |values| {
                let keys = (0..days).flat_map(|day| {
                    stations.iter().map(move |&station| {
                        (date(1990, 1, 1) + SignedDuration::from_hours(24 * i64::from(start + day)), station)
                    })
                });
                let case = |((date, station), (observation, mut members)): (_, (_, Vec<Option<f64>>))| {
                    members[0].get_or_insert(1.5);
                    Case { date, station, observation, members }
                };
                keys.zip(values).map(case).collect()
            })
        },
    )
}

prop_compose! {
    fn dialect()(
        delimiter in select(&[",", ";", "\t", "|", "  "]),
        line_end in select(&["\n", "\r\n", "\r"]),
        date_format in select(&DATE_FORMATS),
        headings in select(&HEADINGS),
        marker in select(&["", "NA", "NaN", "-9999", "9.999e20"]),
        encoding in select(&["utf-8", "marked", "utf-16le", "utf-16be", "windows-1252"]),
        shape in select(&[Shape::Wide, Shape::Long, Shape::SeparateObservations, Shape::TwoParts]),
        [decimal_comma, quote_all, title, index, reversed, packed] in any::<[bool; 6]>(),
    ) -> Dialect {
        Dialect { delimiter, line_end, date_format, headings, marker, encoding, shape, decimal_comma, quote_all, title, index, reversed, packed }
    }
}

impl Dialect {
    fn date(&self, day: Date) -> String {
        match self.date_format {
            "serial" => (day.duration_since(date(1899, 12, 30)).as_hours() / 24).to_string(),
            "unix" => day.duration_since(date(1970, 1, 1)).as_secs().to_string(),
            format => day.strftime(format).to_string(),
        }
    }

    fn number(&self, value: Option<f64>) -> String {
        value.map_or(self.marker.into(), |value| {
            value.to_string().replace('.', if self.decimal_comma { "," } else { "." })
        })
    }

    fn file(&self, header: Vec<String>, mut rows: Vec<Vec<String>>) -> Vec<u8> {
        if self.reversed {
            rows.reverse();
        }
        let mut text = if self.title { "Ensemble export, version 2\n\n# checked\n".to_owned() } else { String::new() };
        for (number, mut cells) in [header].into_iter().chain(rows).enumerate() {
            if self.index {
                cells.insert(0, if number == 0 { String::new() } else { number.to_string() });
            }
            let needs_quotes =
                |cell: &str| cell.contains(&self.delimiter[..1]) || cell.is_empty() && self.delimiter == "  ";
            let quote = |cell: String| if self.quote_all || needs_quotes(&cell) { format!("\"{cell}\"") } else { cell };
            text += &(cells.into_iter().map(quote).collect::<Vec<_>>().join(self.delimiter) + "\n");
        }
        let text = text.replace('\n', self.line_end);
        let bytes = match self.encoding {
            "marked" => format!("\u{feff}{text}").into_bytes(),
            "utf-16le" => utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
            "utf-16be" => utf16(&text, u16::to_be_bytes),
            "windows-1252" => encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
            _ => text.into_bytes(),
        };
        if self.packed { gzip(&bytes) } else { bytes }
    }

    fn files(&self, cases: &[Case], names: &[String]) -> Vec<Vec<u8>> {
        let headings = self.headings.map(String::from);
        let keys = |case: &Case| vec![self.date(case.date), case.station.into(), self.number(case.observation)];
        let wide = |cases: &[Case], kept: usize| {
            let row = |case: &Case| {
                keys(case).into_iter().take(kept).chain(case.members.iter().map(|&m| self.number(m))).collect()
            };
            self.file([&headings[..kept], names].concat(), cases.iter().map(row).collect())
        };
        match self.shape {
            Shape::Wide => vec![wide(cases, 3)],
            Shape::TwoParts => vec![wide(&cases[1..], 3), wide(&cases[..cases.len() - 1], 3)],
            Shape::SeparateObservations => {
                vec![self.file(headings.to_vec(), cases.iter().map(keys).collect()), wide(cases, 2)]
            }
            Shape::Long => {
                let rows = cases.iter().flat_map(|case| {
                    names
                        .iter()
                        .zip(&case.members)
                        .map(|(name, &value)| [keys(case), vec![name.clone(), self.number(value)]].concat())
                });
                vec![self.file([&headings[..], &["member".into(), "value".into()]].concat(), rows.collect())]
            }
        }
    }
}

fn clean(cases: &[Case], names: &[String]) -> String {
    let row = |case: &Case| {
        let station = if case.station.contains(',') { format!("\"{}\"", case.station) } else { case.station.into() };
        let values =
            [&case.observation].into_iter().chain(&case.members).map(|v| v.map_or(String::new(), |v| v.to_string()));
        format!("{},{station},{}\n", case.date, values.collect::<Vec<_>>().join(","))
    };
    format!("date,station,obs,{}\n{}", names.join(","), cases.iter().map(row).collect::<String>())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 128, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_dialect_reads_back_unchanged(cases in cases(), dialect in dialect()) {
        let names: Vec<String> = (0..cases[0].members.len()).map(|m| if m == 0 { "ctrl".into() } else { format!("p{m:02}") }).collect();
        let expected = clean(&cases, &names);
        prop_assert_eq!(&csv(&read(&dialect.files(&cases, &names), json!({"variable": "temperature"}))), &expected);
        prop_assert_eq!(&csv(&read(&[&expected], json!({"variable": "temperature"}))), &expected);
    }
}

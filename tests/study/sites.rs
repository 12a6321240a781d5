//! Sites without observations, against a simulated landscape and on real stations.

use crate::shared_files;
use crate::support::*;
use poolcast::{InputFile, Method, Model};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};
use std::collections::HashMap;
use std::io::Read;

const STATIONS: usize = 60;
const DAYS: i64 = 30;
const WINDOW: usize = 15;

struct Report {
    day: i64,
    station: usize,
    /// The latitude, the longitude and the height.
    position: [f64; 3],
    truth: f64,
    members: [f64; 3],
}

/// Temperatures whose forecasts are off by a wave across the land, by the height, and by something of each station's own.
fn landscape() -> Vec<Report> {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(5);
    let mut stations = Vec::new();
    for _ in 0..STATIONS {
        let [north, east, height]: [f64; 3] = random.random();
        let bias = 2.0 * (5.0 * east).sin() - 3.0 * (height - 0.5) + 0.6 * normal(random);
        stations.push(([47.0 + north, 8.0 + 2.0 * east, (600.0 * height).round()], bias));
    }
    let mut reports = Vec::new();
    for day in 0..DAYS {
        let weather = 10.0 + 4.0 * normal(random);
        for (station, &(position, bias)) in stations.iter().enumerate() {
            let forecast = weather + normal(random);
            let members = [-0.5, 0.0, 0.5].map(|offset| forecast + offset + 0.1 * normal(random));
            reports.push(Report { day, station, position, truth: forecast + bias + normal(random), members });
        }
    }
    reports
}

fn table(reports: &[Report], has_positions: bool, is_known: impl Fn(&Report) -> bool) -> String {
    let mut text = format!("date,station,{}obs,m1,m2,m3\n", if has_positions { "lat,lon,altitude," } else { "" });
    for report in reports {
        let ([north, east, height], [a, b, c]) = (report.position, report.members);
        let position = if has_positions { format!("{north},{east},{height},") } else { String::new() };
        let observation = if is_known(report) { report.truth.to_string() } else { String::new() };
        text += &format!("{},s{:02},{position}{observation},{a},{b},{c}\n", date(report.day), report.station);
    }
    text
}

fn auto() -> Value {
    quick("temperature", &["auto"], WINDOW)
}

fn is_hidden(report: &Report) -> bool {
    report.station.is_multiple_of(3)
}

fn quantiles(row: &Row) -> [f64; 5] {
    ["q05", "q25", "q50", "q75", "q95"].map(|column| row.number(column))
}

/// The mean quantile loss and the coverage of the 90% interval, over the rows of unobserved sites.
fn verify(rows: &[Row], truth: impl Fn(&Row) -> f64) -> (f64, f64) {
    let marked: Vec<&Row> = rows.iter().filter(|row| row.text("unobserved_site") == "1").collect();
    let (mut loss, mut covered) = (0.0, 0.0);
    for row in &marked {
        let (y, quantiles) = (truth(row), quantiles(row));
        for (level, quantile) in [0.05, 0.25, 0.5, 0.75, 0.95].into_iter().zip(quantiles) {
            loss += (level - f64::from(y < quantile)) * (y - quantile) / 5.0;
        }
        covered += f64::from((quantiles[0]..=quantiles[4]).contains(&y));
    }
    (loss / marked.len() as f64, covered / marked.len() as f64)
}

fn report_of<'a>(reports: &'a [Report], row: &Row) -> &'a Report {
    let station: usize = row.text("station")[1..].parse().unwrap();
    reports.iter().find(|report| report.station == station && date(report.day) == row.text("date")).unwrap()
}

#[test]
fn unobserved_sites_are_marked_widened_and_corrected_from_their_neighbours() {
    let reports = landscape();
    let [(placed, placed_coverage), (unplaced, unplaced_coverage)] = [true, false].map(|has_positions| {
        let results = try_study(&table(&reports, has_positions, |own| !is_hidden(own)), &auto(), 2).unwrap();
        assert!(results.printed.contains("At 20 of the stations"), "{}", results.printed);
        let rows = results.of("forecasts", "auto");
        assert!(rows.iter().all(|row| (row.text("unobserved_site") == "1") == is_hidden(report_of(&reports, row))));
        verify(&rows, |row| report_of(&reports, row).truth)
    });
    assert!(placed < 0.8 * unplaced, "{placed} against {unplaced}");
    for coverage in [placed_coverage, unplaced_coverage] {
        assert!((0.83..0.98).contains(&coverage), "{placed_coverage} and {unplaced_coverage}");
    }
}

#[test]
fn a_station_earns_its_own_correction_once_its_reports_are_known() {
    const FIRST_REPORT: i64 = 19;
    let mut reports = landscape();
    reports.iter_mut().filter(|own| own.station == 0).for_each(|own| own.truth = own.members[1] + 4.0);
    let [never, late] = [DAYS, FIRST_REPORT].map(|first| {
        let table = table(&reports, true, |own| own.station > 0 || own.day >= first);
        try_study(&table, &auto(), 2).unwrap()
    });
    assert_eq!(issued(&never, FIRST_REPORT + 1), issued(&late, FIRST_REPORT + 1));
    let own: Vec<Row> = late.of("forecasts", "auto").into_iter().filter(|row| row.text("station") == "s00").collect();
    for row in &own {
        assert_eq!(row.text("unobserved_site") == "1", report_of(&reports, row).day < FIRST_REPORT + 2);
    }
    let error = |row: &Row| (row.number("q50") - report_of(&reports, row).truth).abs();
    let width = |row: &Row| row.number("q95") - row.number("q05");
    let (first, last) = (&own[0], &own[own.len() - 1]);
    assert!(error(last) < 0.5 * error(first) && width(last) < width(first));
}

#[test]
fn a_kept_model_forecasts_new_stations_as_the_study_does() {
    let mut reports = landscape();
    let study = try_study(&table(&reports, true, |own| !is_hidden(own)), &auto(), 2).unwrap();
    let run = reports.split_off(reports.len() - STATIONS);
    reports.retain(|own| !is_hidden(own) && own.day < DAYS - 2);
    let read = |table: String| {
        poolcast::read(&[InputFile::new("table.csv", table.into())], settings(&auto()).read_options()).unwrap()
    };
    let model = Model::fit(&read(table(&reports, true, |_| true)), Method::Auto, &settings(&auto())).unwrap();
    let forecasts =
        Model::from_bytes(&model.to_bytes().unwrap()).unwrap().predict(&read(table(&run, true, |_| false))).unwrap();
    let rows = study.of("forecasts", "auto");
    assert_eq!(forecasts.cases.len(), STATIONS);
    for ((forecast, row), report) in forecasts.cases.iter().zip(&rows[rows.len() - STATIONS..]).zip(&run) {
        assert_eq!(forecast.is_unobserved_site, is_hidden(report));
        // The study has seen the hidden stations' spreads, so its forest has other trees.
        for (level, column) in [(0.05, "q05"), (0.95, "q95")] {
            assert!((forecast.distribution.quantile(level).unwrap() - row.number(column)).abs() < 0.4);
        }
    }
}

#[test]
fn hiding_stations_in_turn_scores_what_studies_without_them_forecast() {
    let mut reports = landscape();
    reports.retain(|own| own.station < 9);
    let json = with(quick("temperature", &["normal", "auto"], WINDOW), json!({"coverage": 0.9}));
    let checked =
        try_study(&table(&reports, true, |_| true), &with(json.clone(), json!({"hide_stations": 3})), 2).unwrap();
    let folds =
        [0, 1, 2].map(|fold| try_study(&table(&reports, true, |own| own.station % 3 != fold), &json, 2).unwrap());
    for method in ["normal", "auto"] {
        let rows: Vec<Row> = folds.iter().flat_map(|results| results.of("forecasts", method)).collect();
        let (loss, coverage) = verify(&rows, |row| report_of(&reports, row).truth);
        let scores = &checked.of("scores", method)[0];
        assert!((scores.number("unobserved_coverage") - coverage).abs() < 1e-9, "{method}");
        // For a normal distribution, the CRPS is about 2.3 times the mean loss at these five levels.
        assert!((2.1..2.5).contains(&(scores.number("unobserved_crps") / loss)), "{method}");
        assert!(scores.number("unobserved_crps") > scores.number("crps"), "{method}");
    }
    assert_eq!(checked.of("scores", "raw")[0].text("unobserved_crps"), "");
    assert!(checked.printed.contains("never saw the station"));
}

#[test]
fn real_stations_that_are_hidden_gain_from_their_positions_and_keep_their_coverage() {
    let Some(packed) = shared_files::read("data/temperature-uwme-positions.csv.gz") else { return };
    let mut text = String::new();
    flate2::read::GzDecoder::new(&packed[..]).read_to_string(&mut text).unwrap();
    let mut truths = HashMap::new();
    let mut tables = [String::new(), String::new()];
    for (number, line) in text.lines().enumerate() {
        let mut cells: Vec<&str> = line.split(',').collect();
        if number > 0 && cells[1].bytes().map(usize::from).sum::<usize>().is_multiple_of(5) {
            truths.insert((cells[0], cells[1]), std::mem::take(&mut cells[5]).parse::<f64>().unwrap());
        }
        tables[0] += &(cells.join(",") + "\n");
        cells.drain(2..5);
        tables[1] += &(cells.join(",") + "\n");
    }
    let [(placed, coverage), (unplaced, _)] = tables.map(|table| {
        let mut rows = try_study(&table, &quick("temperature", &["auto"], 25), 2).unwrap().of("forecasts", "auto");
        rows.retain(|row| row.text("obs").is_empty());
        verify(&rows, |row| truths[&(row.text("date"), row.text("station"))])
    });
    assert!(placed < 0.93 * unplaced && (0.87..0.93).contains(&coverage), "{placed}, {unplaced}, {coverage}");
}

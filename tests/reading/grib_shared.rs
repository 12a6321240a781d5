//! Real GRIB files, beside the keys and the values that ecCodes gives for each of their fields.

use crate::*;
use poolcast::Day;
use std::collections::HashMap;

/// Values are kept in single precision.
const TOLERANCE: f64 = 2e-7;

type Field = HashMap<String, String>;

fn fields_of(file: &str) -> Option<Vec<Field>> {
    let listing = shared_files::read("inputs/grib/nearest.csv")?;
    let all = ::csv::Reader::from_reader(&listing[..]).into_deserialize::<Field>().map(Result::unwrap);
    Some(all.filter(|field| field["file"].starts_with(file)).collect())
}

fn input(field: &Field) -> InputFile {
    InputFile::new(&field["file"], shared_files::read(&format!("inputs/grib/{}", field["file"])).unwrap())
}

/// The rows of the clean table of one variable at all lead times, each by its headings.
fn rows(fields: &[&Field], variable: &str) -> Vec<Field> {
    let station = format!("name,latitude,longitude\nHere,{},{}\n", fields[0]["ask_lat"], fields[0]["ask_lon"]);
    let mut files = Vec::from_iter(fields.iter().map(|field| input(field)));
    files.push(InputFile::new("station.csv", station.into()));
    let options = serde_json::from_value(json!({"variable_name": variable, "leads": "all"})).unwrap();
    let mut table = Vec::new();
    poolcast::read_leads(&files, &options).unwrap().write_csv(&mut table).unwrap();
    ::csv::Reader::from_reader(&table[..]).into_deserialize().map(Result::unwrap).collect()
}

/// The row of a field's lead time, which must be for the field's valid time too.
fn row_of<'a>(rows: &'a [Field], field: &Field) -> &'a Field {
    let lead = field["stepRange"].rsplit('-').next().unwrap();
    let row = rows.iter().find(|row| row["lead_hours"] == lead).unwrap();
    let number = |text: &str| text.parse::<i32>().unwrap();
    let (date, hours) = (number(&field["dataDate"]), number(&field["dataTime"]) / 100 + number(lead));
    let day =
        Day::new(date / 10_000, date as u32 / 100 % 100, date as u32 % 100).unwrap().plus_days(hours / 24).unwrap();
    match row.get("time") {
        Some(time) => assert_eq!(*time, format!("{day}T{:02}:00:00Z", hours % 24)),
        None => assert_eq!(row["date"], day.to_string()),
    }
    row
}

#[track_caller]
fn assert_close(found: f64, field: &Field, scale: f64) {
    let expected: f64 = field["value"].parse().unwrap();
    assert!((found - expected).abs() <= TOLERANCE * scale.abs(), "{found} for {field:?}");
}

/// Checks all fields of a file. `names` pairs ecCodes' names with ours.
fn check(file: &str, names: &[(&str, &str)], member: Option<&str>) {
    let Some(fields) = fields_of(file) else { return };
    let mut checked = 0;
    for (short_name, variable) in names {
        let rows = rows(&[&fields[0]], variable);
        for field in fields.iter().filter(|field| field["shortName"] == *short_name) {
            let found = row_of(&rows, field)[member.unwrap_or(field["number"].trim_end_matches(".0"))].parse().unwrap();
            assert_close(found, field, found);
            checked += 1;
        }
    }
    assert_eq!(checked, fields.len());
}

const OF_MARS: [(&str, &str); 4] = [("msl", "msl"), ("2t", "t2m"), ("10si", "si10"), ("100si", "si100")];

#[test]
fn edition_1_gives_the_values_of_eccodes() {
    check("wgust_ens", &[("10fg6", "fg10")], None);
    check("mars-enfo-mean", &OF_MARS, Some("mean"));
}

#[test]
fn compressed_fields_give_the_values_of_eccodes() {
    check("CMC_geps", &[("2t", "t2m")], None);
    check("aifs-ens", &[("t", "t_500hPa")], None);
    check("gdas-complex", &[("VRATE", "param0_2_224_level220_0")], Some("det"));
}

#[test]
fn a_rotated_grid_gives_the_values_of_eccodes() {
    let names =
        [("2t", "t2m"), ("msl", "msl"), ("cape", "cape"), ("10u", "u10"), ("10v", "v10"), ("tp", "tp"), ("lsp", "lsp")];
    check("tiggelam", &names, None);
}

#[test]
fn the_spread_of_eccodes_is_that_of_the_quantiles() {
    /// The normal distribution's quantile at 99%.
    const HIGHEST_SCORE: f64 = 2.326_347_874_040_841;
    let (Some(means), Some(spreads)) = (fields_of("mars-enfo-mean"), fields_of("mars-enfo-spread")) else { return };
    // The quantiles of wind are those of a gamma distribution, so only the other variables show their spread.
    for (short_name, variable) in &OF_MARS[..2] {
        let rows = rows(&[&means[0], &spreads[0]], variable);
        for field in spreads.iter().filter(|field| field["shortName"] == *short_name) {
            let [low, high] = ["q01", "q99"].map(|level| row_of(&rows, field)[level].parse::<f64>().unwrap());
            let spread = (high - low) / (2.0 * HIGHEST_SCORE);
            assert_close(spread, field, spread);
        }
    }
}

#[test]
fn an_unstructured_grid_is_refused_by_name() {
    let Some(fields) = fields_of("test_icon") else { return };
    let error = poolcast::read(&[input(&fields[0])], &Default::default()).unwrap_err();
    assert_says(&error.to_string(), &["test_icon.grib", "an unstructured grid"]);
}

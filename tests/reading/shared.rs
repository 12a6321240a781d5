//! Real files, which lie beside the repository since they are other people's data.

use crate::*;
use poolcast::Variable;

/// Reads the files, or says that the test is skipped and returns `None`.
fn load(paths: &[&str]) -> Option<Vec<Vec<u8>>> {
    paths.iter().map(|path| shared_files::read(path)).collect()
}

/// The raw ensemble's mean CRPS, from its definition.
#[track_caller]
fn assert_crps(dataset: &Dataset, expected: f64) {
    assert_crps_within(dataset, expected, 6e-7);
}

#[track_caller]
fn assert_crps_within(dataset: &Dataset, expected: f64, tolerance: f64) {
    let score = |line: &str| {
        let mut cells = line.split(',').skip(2);
        let observation: f64 = cells.next()?.parse().ok()?;
        let members: Vec<f64> = cells.filter_map(|cell| cell.parse().ok()).map(|member: f64| member.max(0.0)).collect();
        let distance =
            |from: f64| members.iter().map(|member| (member - from).abs()).sum::<f64>() / members.len() as f64;
        Some(
            distance(observation)
                - members.iter().map(|&member| distance(member)).sum::<f64>() / (2 * members.len()) as f64,
        )
    };
    let scores: Vec<f64> = csv(dataset).lines().filter_map(score).collect();
    let mean = scores.iter().sum::<f64>() / scores.len() as f64;
    assert!((mean - expected).abs() < tolerance, "{mean} is not {expected}");
}

#[test]
fn clean_tables_need_no_options_under_any_name() {
    for (name, variable, groups, crps) in [
        ("wind-ireland", Variable::Wind, "21 members in 2 groups", 1.466959),
        ("wind-virginia", Variable::Wind, "21 members in 2 groups", 0.874137),
        ("precip-ireland", Variable::Precipitation, "21 members in 2 groups", 1.796387),
        ("precip-east-africa", Variable::Precipitation, "52 members in 3 groups", 2.414326),
        ("precip-uwme", Variable::Precipitation, "9 members in 9 groups", 3.240233),
        ("temperature-uwme", Variable::Temperature, "8 members in 8 groups", 2.169621),
    ] {
        let Some(files) = load(&[&format!("data/{name}.csv")]) else { return };
        let dataset = read(&files, json!({}));
        assert_eq!(dataset.variable(), variable, "{name}");
        assert_notes(&dataset, &[groups]);
        assert_crps(&dataset, crps);
    }
}

#[test]
fn rearranged_tables_give_the_clean_one() {
    for paths in [
        &["inputs/wind-long.csv"][..],
        &["inputs/wind-four-leads.csv"],
        &["inputs/wind-forecasts-only.csv", "inputs/wind-observations-only.csv"],
        &["inputs/wind-german-spreadsheet.csv"],
    ] {
        let Some(files) = load(paths) else { return };
        let Some(clean) = load(&["data/wind-ireland.csv"]) else { return };
        assert!(csv(&read(&files, json!({"lead_hours": 48}))).as_bytes() == clean[0], "{paths:?}");
    }
}

#[test]
fn two_months_of_ecmwf() {
    let Some(files) = load(&["inputs/ecmwf-2010-09.txt", "inputs/ecmwf-2010-10.txt"]) else { return };
    let dataset = read(&files, json!({"lead_hours": 24}));
    assert_notes(
        &dataset,
        &["1,367 cases at 44 stations", "52 members in 3 groups", " 12 rows (exact", " 132 rows (conflicting"],
    );
    assert_crps(&dataset, 2.062599);
}

#[test]
fn three_variables_from_r() {
    let Some(files) = load(&["inputs/r-export-three-variables.csv"]) else { return };
    for (variable, crps) in [("temperature", 0.935566), ("precipitation", 0.320491), ("wind", 1.482274)] {
        let dataset = read(&files, json!({ "variable": variable }));
        assert_notes(&dataset, &["66 cases", "8 members in 8 groups", "48 hours", "Filled in: 4 cases"]);
        assert_crps(&dataset, crps);
    }
}

#[test]
fn verif() {
    let Some(files) = load(&["inputs/wind-verif.txt"]) else { return };
    let dataset = read(&files, json!({"lead_hours": 48}));
    assert_notes(&dataset, &["820 cases", "dates, 2019-05-02 to", "21 members"]);
    assert_crps(&dataset, 1.466959);
}

#[test]
fn icon_runs_for_berlin() {
    let Some(files) = load(&["inputs/runs/icon-berlin.zip", "inputs/runs/berlin-wind.csv"]) else { return };
    let dataset = read(&files, json!({"lead_hours": 36}));
    Clean::of(&dataset).has_cases(77).starts_on("2021-11-10").has_members(40).says("wind in km/h");
    assert_crps(&dataset, 3.179497);
}

#[test]
fn gefs_runs_against_met_eireann() {
    let Some(files) = load(&["inputs/runs/gefs.zip", "inputs/runs/dly2375.csv", "data/wind-ireland.csv"]) else {
        return;
    };
    let options = json!({"variable": "wind", "daily": "max", "role": ["hm=observation"], "lead_hours": 48});
    let (table, clean) = (Clean::of(&read(&files[..2], options)), Clean::of(&read(&files[2..], json!({}))));
    let is_covered =
        |row: &&clean::Row| row.station == "Belmullet" && ("2019-05-02"..="2019-06-15").contains(&&*row.date);
    table.has_cases(45).has_members(21);
    for (row, expected) in table.rows.iter().zip(clean.rows.iter().filter(is_covered)) {
        let values = [row.observation].into_iter().chain(row.members.iter().copied());
        assert_eq!(row.date, expected.date);
        assert!(clean::starts_near(values, &[&[expected.observation], &expected.members[..]].concat()), "{}", row.date);
    }
}

#[test]
fn tmax_in_netcdf_and_parquet() {
    for (paths, unit) in [
        (&["inputs/netcdf/essd-forecasts.nc", "inputs/netcdf/essd-observations.nc"][..], "temperature in K"),
        (&["inputs/netcdf/cf-packed.nc"], "°C are converted to K"),
        (&["inputs/netcdf/verif.nc"], "temperature in °C"),
        (&["inputs/parquet/long.parquet"], "Variable: temperature"),
        (&["inputs/parquet/wide-zstd.parquet"], "The variable is guessed"),
    ] {
        let Some(files) = load(paths) else { return };
        let dataset = read(&files, json!({"lead_hours": 48}));
        Clean::of(&dataset).has_cases(820).starts_on("2019-05-01").has_members(21).says(unit);
        // The result is stated to five decimals.
        assert_crps_within(&dataset, 1.91957, 5e-6);
    }
}

#[test]
fn improver() {
    let names = [("history", 12), ("truth", 0)].into_iter().flat_map(|(folder, lead)| {
        let name = move |day| format!("202012{day}T1500Z-PT00{lead:02}H00M-temperature_at_screen_level.nc");
        ["09", "10", "11"].map(|day| format!("inputs/netcdf/improver/{folder}/{}", name(day)))
    });
    let names: Vec<String> = names.collect();
    let Some(files) = load(&names.iter().map(String::as_str).collect::<Vec<_>>()) else { return };
    let dataset = read(&files, json!({}));
    assert_notes(
        &dataset,
        &["363 cases at 121 stations", "3 members", "Lead time: 12 hours", "given for 121 stations"],
    );
    assert_crps(&dataset, 0.390501);
}

//! Real forecasts, and the R package ensembleMOS on them. These tables are not ours to ship, so they may be absent.

use crate::shared_files;
use crate::support::*;
use serde_json::json;
use std::collections::HashMap;
use std::io::Read;

fn shared(path: &str) -> Option<String> {
    shared_files::read(path).map(|bytes| String::from_utf8(bytes).unwrap())
}

fn check(set: &str, lead_hours: u32, window: u32, distributions: &[&str]) {
    let (Some(table), Some(peer)) = (shared(&format!("data/{set}.csv")), shared("reference/ensemblemos.csv")) else {
        return;
    };
    let study = |more| try_study(&table, &with(json!({"lead_hours": lead_hours, "window": window}), more), 2).unwrap();
    let alone = study(json!({"methods": distributions}));
    for distribution in distributions {
        assert_matches_peer(
            &alone,
            distribution,
            rows(&peer)
                .into_iter()
                .filter(|row| row.text("data") == set && row.text("method") == *distribution)
                .collect(),
        );
    }
    let all = study(json!({}));
    let papers = all.rows("scores").into_iter().filter(|row| row.text("method") != "auto");
    let best = papers.map(|row| row.number("crps")).fold(f64::INFINITY, f64::min);
    assert!(all.crps("auto") < 1.005 * best, "{}", all.printed);
    let pooled = if distributions.len() > 1 { all } else { study(json!({"methods": ["lp", "bmc"], "window": 15})) };
    let allowed = if set == "precip-east-africa" { 1.01 } else { 1.03 };
    assert!(pooled.crps("bmc") < allowed * pooled.crps("lp"), "{}", pooled.printed);
}

fn assert_matches_peer(results: &Results, distribution: &str, peer: Vec<Row>) {
    let (training, mut scores) =
        (results.parameter(distribution, "training_score"), HashMap::<String, Vec<f64>>::new());
    for row in results.of("forecasts", distribution).iter().filter(|row| !row.text("crps").is_empty()) {
        scores.entry(row.text("date").into()).or_default().push(row.number("crps"));
    }
    let (fitted, diverged): (Vec<_>, Vec<_>) = peer.iter().partition(|row| !row.text("training_crps").is_empty());
    let worse = fitted.iter().filter(|row| training[row.text("date")] > 1.0005 * row.number("training_crps")).count();
    assert!(
        !fitted.is_empty() && worse * 100 <= fitted.len(),
        "{distribution}: worse on {worse} of {} dates",
        fitted.len()
    );
    if fitted.len() >= 100 {
        let ours: f64 = fitted.iter().flat_map(|row| &scores[row.text("date")]).sum();
        let theirs: f64 = fitted.iter().map(|row| row.number("crps") * row.number("cases")).sum();
        assert!(ours < 1.005 * theirs, "{distribution}: {ours} against {theirs}");
    }
    if !diverged.is_empty() {
        let ours: Vec<f64> = diverged.iter().flat_map(|row| scores[row.text("date")].clone()).collect();
        assert!(
            ours.iter().sum::<f64>() / (ours.len() as f64) < 2.0 * results.crps(distribution),
            "{distribution} where the peer diverges"
        );
    }
}

/// With a dozen wet days in a window the GEV runs to its heaviest tail, which a beta transform can then make wild.
#[test]
fn no_method_goes_wild_at_a_single_dry_station() {
    let Some(table) = shared("data/precip-east-africa.csv") else { return };
    for station in ["63793", "63723", "63772", "63661"] {
        let own = table.lines().filter(|line| line.starts_with("date") || line.contains(&format!(",{station},")));
        let settings = json!({"variable": "precipitation", "lead_hours": 24, "methods": methods_for("precipitation")});
        let results = try_study(&own.collect::<Vec<_>>().join("\n"), &settings, 2).unwrap();
        assert!(
            methods_for("precipitation").iter().all(|method| results.crps(method) < 1.5 * results.crps("lp")),
            "{}",
            results.printed
        );
    }
}

fn germany() -> Option<String> {
    let mut table = String::new();
    let packed = shared_files::read("data/temperature-germany.csv.gz")?;
    flate2::read::GzDecoder::new(&packed[..]).read_to_string(&mut table).unwrap();
    Some(table)
}

#[test]
fn the_robust_test_finds_auto_better_than_normal_in_germany() {
    let Some(table) = germany() else { return };
    let results = try_study(&table, &json!({"lead_hours": 24}), 2).unwrap();
    let pair = results
        .rows("comparisons")
        .into_iter()
        .find(|row| row.text("first") == "auto" && row.text("second") == "normal");
    assert!(pair.is_some_and(|pair| pair.number("difference_high") < 0.0), "{}", results.printed);
    assert!(!results.printed.contains("doubtful"), "{}", results.printed);
}

#[test]
fn one_value_of_250_degrees_leaves_the_next_100_days_in_germany_as_good() {
    let Some(table) = germany() else { return };
    let lines: Vec<&str> = table.lines().take(3000).collect();
    let date_of = |line: usize| &lines[line][..10];
    for spoilt in [1002, 1801, 2700] {
        let settings =
            json!({"lead_hours": 24, "methods": ["auto"], "from": date_of(spoilt + 2), "to": date_of(spoilt + 200)});
        let mut cells: Vec<&str> = lines[spoilt].split(',').collect();
        cells[2] = "250";
        let tables = [lines.join("\n"), lines.join("\n").replace(lines[spoilt], &cells.join(","))];
        let [clean, wild] = tables.map(|table| try_study(&table, &settings, 2).unwrap());
        assert!(wild.printed.contains("1 doubtful observation is kept: 250"), "{}", wild.printed);
        assert!(wild.crps("auto") < 1.005 * clean.crps("auto"), "{} against {}", wild.crps("auto"), clean.crps("auto"));
    }
}

#[test]
fn wind_in_ireland() {
    check("wind-ireland", 48, 60, &["tn", "ln"]);
}

#[test]
fn wind_in_virginia() {
    check("wind-virginia", 42, 100, &["tn", "ln"]);
}

#[test]
fn precipitation_in_ireland() {
    check("precip-ireland", 48, 70, &["csg", "gev"]);
}

#[test]
fn precipitation_in_east_africa() {
    check("precip-east-africa", 24, 55, &["csg", "gev"]);
}

#[test]
fn precipitation_of_uwme() {
    check("precip-uwme", 48, 20, &["csg", "gev"]);
}

#[test]
fn temperature_of_uwme() {
    check("temperature-uwme", 48, 25, &["normal"]);
}

/// On these dates the weight once stuck at 1, where CSG's CDF is next to zero and the beta's is infinitely steep.
#[test]
fn the_beta_pool_leaves_a_bound_on_which_the_score_still_falls() {
    let Some(table) = shared("data/precip-ireland.csv") else { return };
    let settings =
        json!({"lead_hours": 48, "window": 70, "methods": ["blp"], "from": "2020-07-18", "to": "2020-07-23"});
    let results = try_study(&table, &settings, 2).unwrap();
    // The first release finds 0.80 to 0.83, and a training score lower by 0.15% than that at 1.
    let weights = results.parameter("blp", "weight");
    assert!(weights.len() == 6 && weights.values().all(|weight| (0.78..0.85).contains(weight)), "{weights:?}");
}

/// A wet day leaves the window, so the shift's bound moves past the last minimum, and the other coefficients must follow.
#[test]
fn csg_searches_on_where_its_bound_has_moved() {
    let Some(table) = shared("data/precip-ireland.csv") else { return };
    let settings = json!({"lead_hours": 48, "window": 70, "methods": ["csg"], "to": "2019-10-21"});
    let score = try_study(&table, &settings, 2).unwrap().parameter("csg", "training_score")["2019-10-20"];
    // The first release finds 2.3945, further along a nearly flat valley. The minimum without a shift has 2.4012.
    assert!((score / 2.3945 - 1.0).abs() < 1e-3, "{score}");
}

//! A forecast hub's teams, and five centres' ensembles. These tables are not ours to ship, so they may be absent.

use crate::shared_files;
use crate::support::*;
use serde_json::{Value, json};
use std::io::Read;

fn unpacked(name: &str) -> Option<String> {
    let (packed, mut text) = (shared_files::read(&format!("data/{name}.csv.gz"))?, String::new());
    flate2::read::GzDecoder::new(&packed[..]).read_to_string(&mut text).unwrap();
    Some(text)
}

fn of_influenza(table: &str, lead_hours: u32, more: Value) -> Results {
    try_study(table, &with(json!({"variable": "other", "bounds": "0,", "lead_hours": lead_hours}), more), 2).unwrap()
}

#[test]
fn the_hubs_own_quantile_scores_are_reproduced() {
    let Some(table) = unpacked("influenza-quantiles") else { return };
    for (lead_hours, cases, score) in [(168, 3539.0, 0.674781), (504, 3537.0, 1.344510)] {
        let results = of_influenza(&table, lead_hours, json!({"methods": ["given"]}));
        let row = &results.of("scores", "given:FluSight-ensemble")[0];
        assert!(
            row.number("cases") == cases && (row.number("quantile_score") - score).abs() < 5e-7,
            "{}",
            results.printed
        );
    }
}

#[test]
fn a_linear_pool_of_eight_teams_beats_the_hubs_ensemble() {
    let Some(table) = unpacked("influenza-quantiles") else { return };
    let all = of_influenza(&table, 168, json!({"methods": ["given"]})).rows("scores");
    let is_team = |id: &&str| {
        id.starts_with("given:") && !["-ensemble", "-lop_norm"].iter().any(|own| *id == format!("given:FluSight{own}"))
    };
    let teams = Vec::from_iter(all.iter().map(|row| row.text("method")).filter(is_team));
    assert_eq!(teams.len(), 8);
    for (lead_hours, least_gain) in [(168, 0.02), (504, 0.05)] {
        let pooled = json!({"methods": ["given", "lp"], "components": teams, "window": 26, "early_pools": true});
        let results = of_influenza(&table, lead_hours, pooled);
        let [pool, hub] =
            ["lp", "given:FluSight-ensemble"].map(|id| results.of("scores", id)[0].number("quantile_score"));
        assert!(pool < (1.0 - least_gain) * hub, "{}", results.printed);
    }
}

#[test]
fn pooling_five_centres_beats_the_best_of_them() {
    let Some(table) = unpacked("temperature-toulouse-models") else { return };
    let results = try_study(&table, &json!({"components": ["by-model"]}), 2).unwrap();
    let models = Vec::from_iter(results.rows("scores").into_iter().filter(|row| !row.text("mean_weight").is_empty()));
    let best = models.iter().map(|row| row.number("crps")).fold(f64::INFINITY, f64::min);
    assert!(models.len() == 5 && results.crps("lp") < 0.96 * best, "{}", results.printed);
}

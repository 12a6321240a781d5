//! Parquet files with the types, encodings and compressions that their writers use.

use crate::binary::{assert_expected, case, first_rows, refusal, try_case, try_open};
use crate::*;

#[test]
fn every_encoding_and_layout_gives_the_same_table() {
    for name in ["long", "indexed", "delta", "spark"] {
        assert_notes(&assert_expected(&[&format!("{name}.parquet")], json!({})), &["Parquet, "]);
    }
    assert_eq!(csv(&try_open(&["plain.parquet"], json!({})).unwrap()), first_rows(6));
}

#[test]
fn the_folders_of_a_partitioned_table_are_its_columns() {
    assert_notes(&assert_expected(&["parts"], json!({})), &["480 rows", "lead: lead_hours", "station: station"]);
}

#[test]
fn roles_are_corrected_as_in_text() {
    let dataset = try_open(&["indexed.parquet"], json!({"role": ["obs=ignore", "3=observation"]})).unwrap();
    assert!(csv(&dataset).starts_with("date,station,obs,0,1,2\n2021-03-03,Alta,279.37,281.62,"));
}

#[test]
fn what_is_not_read_is_named() {
    assert_notes(&try_open(&["spark.parquet"], json!({})).unwrap(), &[r#"are not read ("tags.list.element")"#]);
    assert_says(&refusal(&["brotli.parquet"], json!({})), &["brotli.parquet", "Brotli", "to_parquet"]);
    assert_says(&refusal(&["oversized.parquet"], json!({})), &["more than 4,000,000 rows"]);
}

#[test]
fn rarer_types_and_hadoop_s_lz4_are_read() {
    for name in ["half.parquet", "list.parquet", "period.parquet", "lz4.parquet"] {
        let table = csv(&try_case("parquet-types", &[name], json!({})).unwrap());
        assert_eq!(table.lines().nth(1), Some("2024-01-02,station,6.9,6.5,6.1,5.2"), "{name}");
    }
    let wide = csv(&try_case("parquet-wide-decimal", &["t.parquet"], json!({})).unwrap());
    assert_eq!(wide.lines().nth(1), Some("2024-01-02,station,9.2,9,9.4,7.9"));
}

#[test]
fn lists_may_be_short_or_missing() {
    let table = case("declared", &["ragged.parquet"]);
    table.has_members(3).has_cases(3).starts_with_members(&[1.25, 2.0, 3.0]).says("are read as 3 columns");
    assert_eq!((table.rows[1].members[2], table.rows[2].members[1], &*table.rows[2].date), (6.0, 8.0, "2024-01-05"));
}

#[test]
fn lists_beside_a_list_of_times_are_no_members() {
    assert!(try_case("declared", &["series.parquet"], json!({})).is_err());
}

#[test]
fn long_ids_keep_their_digits_and_markers_are_missing() {
    let table = csv(&try_case("declared", &["long-ids.parquet"], json!({})).unwrap());
    assert_says(&table, &["2024-01-02,9007199254740993,1.5,", "2024-01-03,9007199254740992,,"]);
}

#[test]
fn a_local_midnight_keeps_its_date() {
    case("declared", &["offset.parquet"]).starts_on("2024-01-02");
    let unknown = try_case("declared", &["unknown-zone.parquet"], json!({})).unwrap();
    assert_says(&unknown.warnings().concat(), &[r#"its zone "Nowhere/Town" is not known"#]);
}

#[test]
fn a_zone_is_known_by_its_name() {
    case("parquet-zone", &["fc.parquet", "obs.csv"]).starts_on("2024-01-02").observes(&[5.8, 8.9, 8.0]);
}

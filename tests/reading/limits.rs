//! Refusals past the limits.

use crate::*;

fn wide(members: usize) -> String {
    format!(
        "date,obs{}\n2021-03-12,1{}\n",
        (0..members).map(|m| format!(",m{m}")).collect::<String>(),
        ",2".repeat(members)
    )
}

#[test]
fn members_and_columns() {
    assert_notes(&read(&[wide(1000)], json!({})), &["1,000 members"]);
    assert_refused(&[wide(1001)], json!({}), &["1,000 members", "limit"]);
    assert_refused(&[wide(5001)], json!({}), &["5,000 columns", "limit"]);
    assert_refused(&[format!("date,obs,{}\n", "m".repeat(1_000_001))], json!({}), &["in one row", "limit"]);
}

#[test]
fn size_counts_after_unpacking() {
    assert_refused(&[gzip(&vec![b'\n'; 1_000_000]).repeat(257)], json!({}), &["a.csv", "256 MB"]);
}

#[test]
fn a_small_file_cannot_ask_for_a_huge_table() {
    let rows: String = (0..130_000).map(|row| format!("2021-03-12,s{row},1,m{},2\n", row % 1000)).collect();
    assert_refused(&[format!("date,station,obs,member,value\n{rows}")], json!({}), &["128,000,000 values"]);
}

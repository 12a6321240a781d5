//! The options `role`, `group`, `missing`, `delimiter` and `header_row`.

use crate::*;

const FILE: [&str; 1] = ["date,obs,c,p1,p2,p3,\"a=b,*\",mean\n2021-03-12,1,2,3,4,5,6,7\n"];

fn members(roles: &[&str]) -> String {
    let table = csv(&read(&FILE, json!({ "role": roles })));
    table.lines().next().unwrap().trim_start_matches("date,station,obs,").to_owned()
}

#[test]
fn selectors_address_one_column_or_many() {
    assert_eq!(members(&["a=b,*=ignore"]), "c,p1,p2,p3");
    assert_eq!(members(&["#7=ignore", "P*=ignore"]), "c");
    assert_eq!(members(&["#7=ignore", "p1..p2=ignore", "mean=member"]), "c,p3,mean");
    assert_eq!(members(&["#4..#7=ignore", "p2=member"]), "c,p2");
    assert_eq!(members(&["a.csv:c,p1,#7=ignore"]), "p2,p3");
}

#[test]
fn a_given_role_displaces_the_guess() {
    let table = csv(&read(&FILE, json!({"role": ["mean=observation", "#4..#7=ignore"]})));
    assert_eq!(table, "date,station,obs,c\n2021-03-12,station,7,2\n");
}

#[test]
fn members_named_in_cells_can_be_ignored() {
    let file = ["date,obs,member,value\n2021-03-12,1,a,2\n2021-03-12,1,b,3\n"];
    assert_eq!(csv(&read(&file, json!({"role": ["a=ignore"]}))), "date,station,obs,b\n2021-03-12,station,1,3\n");
}

#[test]
fn members_can_be_regrouped() {
    let groups =
        |entries: &[&str], expected: &str| assert_notes(&read(&FILE, json!({ "group": entries })), &[expected]);
    groups(&["*=all"], "1 group: all (5 members");
    groups(&["p*="], "5 groups: c, p1, p2, p3,");
    groups(&["c=p"], "2 groups: p (4 members, c … p3)");
    groups(&["p3=c"], "3 groups: c (c, p3), p (p1, p2)");
}

#[test]
fn a_correction_that_fits_nothing_is_refused() {
    assert_refused(&FILE, json!({"role": ["height=ignore"]}), &["--role", "height"]);
    assert_refused(&FILE, json!({"role": ["c=boss"]}), &["boss", "observation"]);
    assert_refused(&FILE, json!({"role": ["c"]}), &["needs an ="]);
    assert_refused(&FILE, json!({"group": ["z*=z"]}), &["--group", "z*"]);
    assert_refused(&FILE, json!({"encoding": "morse"}), &["--encoding"]);
}

#[test]
fn further_markers_and_another_header() {
    let dataset = read(&["date,obs,m1,m2,m3\n2021-03-12,1,2,-7.0,broken\n"], json!({"missing": ["-7", "Broken"]}));
    assert!(csv(&dataset).ends_with(",1,2,,\n"));
    let file = [format!("date,site,obs,x1\n2020-01-01,A,1,2\n\n{CLEAN}")];
    assert_eq!(csv(&read(&file, json!({"header_row": 4, "delimiter": "comma"}))), CLEAN);
}

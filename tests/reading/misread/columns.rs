//! Columns that are known by a legend or in spite of a unit, and the roles that messages propose for columns.

use super::*;

#[test]
fn the_legend_tells_the_discharge_and_its_unit() {
    plain("gauge-legend", "fc.csv one.txt").has_cases(14).observes_its_first_member();
    plain("gauge-legend", "fc.csv two.txt").has_cases(14).observes_its_first_member();
    let day = |day: i32| time(24 * day).date();
    let forecasts = lines("date,flow_1 (m3/s),flow_2 (m3/s)", 0..5, |row| format!("{},{row}.5,7.5", day(row)));
    let header = "# W    Water level (cm)\n# Q    Discharge in litres per second\ndate,W,Q";
    let gauge = lines(header, 0..5, |row| format!("{},{row}1,{}", day(row), 1000 * row + 500));
    Clean::of(&read(&[forecasts, gauge], json!({}))).observes_its_first_member();
}

#[test]
fn the_dry_bulb_is_the_temperature() {
    plain("spare-dates", "fc.csv bulbs.csv").observes_its_first_member();
    let forecasts = "date,t2m_1,t2m_2,t2m_3\n2021-03-12,1.5,2,3\n2021-03-13,4.5,5,6\n";
    let station = "date,wet_bulb_temp,dry_bulb_temp\n2021-03-12,0.5,1.5\n2021-03-13,3.5,4.5\n";
    Clean::of(&read(&[forecasts, station], json!({}))).observes(&[1.5, 4.5]);
}

#[test]
fn a_unit_in_the_members_names_does_not_split_their_group() {
    for name in ["ensemble_0#_m^3/s", "flow_# (acre-ft)", "m#_W/m2", "e#.kaf"] {
        let names: Vec<String> = ["1", "2", "3"].iter().map(|number| name.replace('#', number)).collect();
        let file = format!("date,obs,{}\n2021-03-12,1.5,1.25,2.5,3.5\n2021-03-13,4.5,4.25,5.5,6.5\n", names.join(","));
        assert_notes(&read(&[file], json!({})), &["3 members in 1 group"]);
    }
}

#[test]
fn the_proposed_issue_date_leaves_the_station_alone() {
    let notes = plain("role-advice", "fc.csv station.csv").notes;
    for role in [proposed_role(&notes, "=issue-date"), "time=issue-date".into()] {
        case("role-advice", "fc.csv station.csv", json!({"role": [role]})).has_cases(6).observes_its_first_member();
    }
}

#[test]
fn a_proposed_role_selects_no_file_of_the_other_side() {
    let day = |day: i32| time(24 * day).date();
    let forecasts =
        lines("date,member,value", 0..12, |row| format!("{},{},{}.5", day(row / 3), row % 3, row / 3 + row % 3));
    let station =
        |first: i32| lines("date,value,val", first..first + 2, |row| format!("{},{row}.5,{row}.75", day(row)));
    let files = [("fc.csv", forecasts), ("early.csv", station(0)), ("late.csv", station(2))];
    let question = try_read_named(&files, json!({})).unwrap_err().to_string();
    let role = proposed_role(&question, "=observation");
    assert_eq!(role, "early.csv,late.csv:value=observation");
    Clean::of(&try_read_named(&files, json!({"role": [role]})).unwrap()).has_members(3).observes_its_first_member();
}

#[test]
fn advice_names_a_member_by_its_whole_heading() {
    let row = |day: i32| {
        let (wind, temperature) = (truth(day), truth(day + 3));
        let members = |centre: f64| format!("{centre},{},{},{centre}", centre + 0.5, centre - f64::from(day % 3) - 0.2);
        format!("{},{},{}", time(24 * day).date(), members(wind), members(temperature))
    };
    let file = [lines("date,wind.obs,wind.gfs,wind.icon,wind.gem,temp.obs,temp.gfs,temp.icon,temp.gem", 0..40, row)];
    let warnings = read(&file, json!({"variable": "wind"})).warnings().concat();
    assert_says(&warnings, &["\"gem\" equals the observations"]);
    let corrected = read(&file, json!({"variable": "wind", "role": [proposed_role(&warnings, "=ignore")]}));
    assert_eq!(Clean::of(&corrected).member_names, ["gfs", "icon"]);
}

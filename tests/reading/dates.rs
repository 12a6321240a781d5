//! Dates, times, zones and lead times.

use crate::*;

fn dated(first: &str, second: &str) -> String {
    CLEAN.replace(',', ";").replace("2021-03-12", first).replace("2021-03-13", second)
}

#[test]
fn spellings_of_dates() {
    let patterns = "2021-03-DD|2021/3/DD|2021.03.DD|202103DD|202103DD.0|202103DD06|202103DD0630|202103DD063000|202103DDT0600Z\
        |202103DD_06|2021-03-DD 06|2021-03-DDT06Z|2021-03-DD 06:00:00|2021-03-DDT06:00:00.000000000|2021-03-DD 06:00 UTC\
        |2021-03-DDT06:00:00+01:00|2021-03-DD 06:00:00+00|2021-03-DDT00:00+0200|2021-03-DDT06:00+01:00[Europe/Oslo]\
        |DD.03.2021|DD.3.2021 06:00|DD/03/2021|03/DD/2021|3/DD/2021 6:00:00 PM|DD-03-2021|DD032021|DD Mar 2021|DD-MAR-21\
        |DDMAR2021|March DD, 2021|Fri, DD Mar 2021 06:00:00 GMT|Fri Mar DD 06:00:00 2021|DDth March 2021|DD. März 2021\
        |DD mars 2021|DD de marzo de 2021|DD mrt 2021|DD марта 2021|2021年3月DD日|2021-Mar-DD";
    for pattern in patterns.split('|') {
        assert_eq!(table(dated(&pattern.replace("DD", "12"), &pattern.replace("DD", "13"))), CLEAN, "{pattern}");
    }
    for (first, second) in
        [("44267", "44268"), ("44267,5", "44268,5"), ("1615507200", "1615593600"), ("1615507200000", "1615593600000")]
    {
        assert_eq!(table(dated(first, second)), CLEAN, "{first}");
    }
}

#[test]
fn zones_are_converted_to_utc() {
    assert_eq!(table(dated("2021-03-11T19:00-05:00", "2021-03-13T05:30+05:30")), CLEAN);
    assert_eq!(table(dated("2021-03-11 24:00", "2021-03-13 12:00 AM")), CLEAN);
}

#[test]
fn one_local_hour_stays_one_hour_across_summer_time() {
    assert_eq!(table(dated("2021-03-12T09:00-05:00", "2021-03-13T09:00-04:00")), CLEAN);
}

#[test]
fn an_ambiguous_order_is_never_guessed() {
    let file = [dated("01/02/2021", "02/02/2021")];
    assert_refused(&file, json!({}), &["row 2", "--date-order day-first", "--date-order month-first"]);
    assert!(csv(&read(&file, json!({"date_order": "day-first"}))).contains("2021-02-01,Oslo,1.5"));
    assert!(csv(&read(&file, json!({"date_order": "month-first"}))).contains("2021-01-02,Oslo,1.5"));
    assert_refused(
        &[dated("12/03/2021", "13/03/2021")],
        json!({"date_order": "month-first"}),
        &["row 3", "month-first"],
    );
    assert_refused(&[dated("13/03/2021", "03/14/2021")], json!({}), &["row 3", "03/14/2021"]);
}

#[test]
fn the_last_row_of_a_long_file_settles_the_order() {
    let rows: String = (0..5000).map(|station| format!("01/02/2021,s{station},1,2\n")).collect();
    assert!(table(format!("date,station,obs,m1\n{rows}02/13/2021,s0,1,2\n")).contains("\n2021-01-02,s0,"));
}

#[test]
fn two_digit_years_are_told_from_days_by_the_span() {
    let file = |row: fn(u32) -> String| format!("date,obs,m1\n{}", (1..=20).map(row).collect::<String>());
    let expected = table(file(|day| format!("2021-03-{day},1,2\n")));
    assert_eq!(table(file(|day| format!("{day:02}.03.21,1,2\n"))), expected);
    assert_eq!(table(file(|day| format!("2103{day:02},1,2\n"))), expected);
}

#[test]
fn a_bad_date_is_named_with_its_row() {
    assert_refused(
        &[dated("2021-02-28", "2021-02-30").replace('\n', "\r\n\r\n")],
        json!({}),
        &["a.csv row 5", "2021-02-30"],
    );
    assert_refused(&[dated("2021022800", "2021023000")], json!({}), &["row 3", "2021023000"]);
    assert_refused(&[dated("18698", "18699")], json!({}), &["row 2", "not a date"]);
}

#[test]
fn times_spread_over_columns() {
    for (header, first, second) in [
        ("year,month,day", "2021,3,12", "2021,3,13"),
        ("Tag,Monat,Jahr,Stunde", "12,3,2021,6", "13,3,2021,6"),
        ("date,time", "2021-03-12,06:00", "2021-03-13,06:00"),
        ("init_time,lead", "2021-03-10 12:00,36", "2021-03-11 12:00,36"),
        ("run_date,run_hour,fhr", "20210310,18,f030", "20210311,18,f030"),
        ("dataDate,dataTime,step", "20210310,1200,36", "20210311,1200,36"),
        ("issued,lead_days", "2021-03-10,2", "2021-03-11,2"),
        ("time,step,valid_time", "2021-03-10,2 days,2021-03-12", "2021-03-11,2 days,2021-03-13"),
        ("forecast_date,date", "2021-03-10,2021-03-12", "2021-03-11,2021-03-13"),
        ("forecast_reference_time,time", "2021-03-10,2021-03-12", "2021-03-11,2021-03-13"),
        ("start_date,end_date", "2021-03-11,2021-03-12", "2021-03-12,2021-03-13"),
    ] {
        let file = CLEAN.replace("date", header).replace("2021-03-12,O", &format!("{first},\0O"));
        let file = file.replace("2021-03-13,O", &format!("{second},O")).replace('\0', "");
        assert_eq!(table(file), CLEAN, "{header}");
    }
}

#[test]
fn spellings_of_lead_times() {
    for (heading, lead) in [
        ("lead", "48"),
        ("Lead time (h)", "48.0"),
        ("step", "+48h"),
        ("step", "2 days 00:00:00"),
        ("horizon", "P1DT24H"),
        ("échéance", "T+48"),
        ("Vorhersagezeit", "48:00"),
        ("lead [min]", "2880"),
        ("forecast_day", "D+2"),
        ("forecastHour", "48"),
    ] {
        let dataset = read(&[format!("valid,{heading},obs,m1\n2021-03-12,{lead},1,2\n")], json!({}));
        assert_notes(&dataset, &["Lead time: 48 hours", "1 member "]);
    }
    let small = ["valid,lead,obs,m1\n2021-03-12,2,1,2\n"];
    assert_notes(&read(&small, json!({})), &["Lead time: 2 hours", "--lead-unit days"]);
    assert_notes(&read(&small, json!({"lead_unit": "days"})), &["Lead time: 48 hours"]);
    assert_notes(
        &read(&["init,valid,lead,obs,m1\n2021-03-10,2021-03-12,2,1,2\n"], json!({})),
        &["Lead time: 48 hours"],
    );
}

#[test]
fn an_issue_date_needs_a_lead_time() {
    let file = [CLEAN.replace("date", "issue_date").replace("-12", "-10").replace("-13", "-11")];
    assert_refused(&file, json!({}), &["--lead-hours"]);
    assert_eq!(csv(&read(&file, json!({"lead_hours": 48}))), CLEAN);
    assert_notes(&read(&[CLEAN], json!({})), &["Lead time: not stated"]);
}

#[test]
fn observations_show_whether_a_date_is_the_issue_date() {
    for (shift, first_case) in [(0, "2021-03-01,station,1,"), (1, "2021-03-03,station,3,")] {
        let row = |day: u32, days: u32| format!("2021-03-{day:02},{},{},2.5\n", 24 * days, day + shift * days);
        let rows: String = (1..=9).map(|day| row(day, 1) + &row(day, 2)).collect();
        let table = csv(&read(&[format!("date,lead,obs,m1\n{rows}")], json!({"lead_hours": 48})));
        assert!(table.lines().nth(1).unwrap().starts_with(first_case), "{table}");
    }
}

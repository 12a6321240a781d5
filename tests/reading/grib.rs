//! GRIB files beside observations or a list of stations.

use crate::grib_messages::*;
use crate::*;

const OBSERVED: &str = "date,station,latitude,longitude,t2m (K)\n\
    2021-03-13,Frankfurt,50.05,8.6,280\n2021-03-14,Frankfurt,50.05,8.6,281\n";
const TABLE: &str = "date,station,obs,0,1\n2021-03-13,Frankfurt,280,282,283\n2021-03-14,Frankfurt,281,284,285\n";

/// Two runs with two members, whose values at Frankfurt are those of `TABLE`.
fn messages() -> [Vec<u8>; 4] {
    let message = |(day, member, value): (u8, u8, f32)| {
        Message::new(day, 24, Kind::Member(member), value - f32::from(AT_FRANKFURT)).bytes()
    };
    [(12, 0, 282.0), (12, 1, 283.0), (13, 0, 284.0), (13, 1, 285.0)].map(message)
}

fn beside(tables: &[(&str, &str)]) -> Result<Dataset, Error> {
    let tables = tables.iter().map(|&(name, text)| (name, text.as_bytes().to_vec()));
    try_read_named(&[("runs.grib2", messages().concat())].into_iter().chain(tables).collect::<Vec<_>>(), json!({}))
}

fn at_frankfurt(messages: &[Message], options: Value) -> Dataset {
    read(&[messages.iter().flat_map(Message::bytes).collect(), Vec::from(FRANKFURT)], options)
}

fn remarks(dataset: &Dataset) -> String {
    [dataset.notes(), dataset.warnings()].concat().join("\n")
}

#[test]
fn the_table_does_not_depend_on_how_the_messages_are_filed() {
    let [a, b, c, d] = messages();
    let padded = [&a[..], &[0; 30], &b, &[0; 7], &c, &d, &[0; 3]].concat();
    for mut files in [
        vec![padded],
        vec![[&a[..], &b].concat(), [&c[..], &d].concat()],
        vec![[&d[..], &b].concat(), [&c[..], &a].concat()],
        vec![a.clone(), b.clone(), gzip(&c), d.clone(), a.clone()],
        vec![zip(&[("a", &a), ("b", &b), ("c", &c), ("d", &d)])],
    ] {
        files.push(OBSERVED.into());
        assert_eq!(csv(&read(&files, json!({}))), TABLE);
    }
}

#[test]
fn positions_may_come_from_a_list() {
    let observed = "date,station,t2m (K)\n2021-03-13,Frankfurt,280\n2021-03-14,Frankfurt,281\n";
    let list = "id,name,lat,lon\n10637,Frankfurt,50.05,8.6\n10513,Bonn,50.9,7.2\n";
    let dataset = beside(&[("obs.csv", observed), ("list.csv", list)]).unwrap();
    assert_eq!(csv(&dataset), TABLE);
    assert_notes(&dataset, &["list.csv: it gives the positions of 1 station. Left out 1 more"]);
    let by_id = beside(&[("obs.csv", &observed.replace("Frankfurt", "10637")), ("list.csv", list)]);
    assert_eq!(csv(&by_id.unwrap()), TABLE.replace("Frankfurt", "10637"));
    let own_file = "date,t2m (K)\n2021-03-13,280\n2021-03-14,281\n";
    assert_eq!(csv(&beside(&[("daily_frankfurt.csv", own_file), ("list.csv", list)]).unwrap()), TABLE);
}

#[test]
fn positions_may_stand_above_a_table() {
    let observed =
        "Station: Frankfurt\nLatitude: 50.05\nLongitude: 8.6\n\ndate,t2m (K)\n2021-03-13,280\n2021-03-14,281\n";
    assert_eq!(csv(&beside(&[("obs.csv", observed)]).unwrap()), TABLE);
    let named = OBSERVED.replace("station", "name");
    assert_eq!(csv(&beside(&[("obs.csv", &named)]).unwrap()), TABLE);
}

#[test]
fn a_list_alone_gives_a_table_without_observations() {
    let table = csv(&beside(&[("list.csv", FRANKFURT)]).unwrap());
    assert_eq!(table, TABLE.replace(",280,", ",,").replace(",281,", ",,"));
}

#[test]
fn stations_that_get_no_forecast_or_a_distant_one_are_named() {
    let list = "name,latitude,longitude\nFrankfurt,50.05,8.6\nBonn,50.9,7.1\nOslo,59.9,10.7\nNowhere,,\n";
    let dataset = beside(&[("list.csv", list)]).unwrap();
    let phrases = ["outside the grid: Oslo (59.9 N, 10.7 E)", "from any point: Bonn 119 km.", "in degrees: Nowhere."];
    assert_notes(&dataset, &phrases);
    assert!(!csv(&dataset).contains("Oslo"));
    let refusal = |tables: &[(&str, &str)]| beside(tables).unwrap_err().to_string();
    assert_says(
        &refusal(&[("list.csv", "name,lat,lon\nFrankfurt,8.6,50.05\n")]),
        &["no station lies within", "swapped"],
    );
    assert_says(&refusal(&[("list.csv", "name,lat,lon\nA,50,8\nA,52,8\n")]), &["\"A\" is listed at two positions"]);
    let undated = "station,lat,lon,t2m\nA,50,8,1.5\nA,50,8,2.5\nA,50,8,0.5\n";
    assert_says(&refusal(&[("obs.csv", undated)]), &["obs.csv: no column of dates"]);
    assert_says(&refusal(&[]), &["runs.grib2", "name,latitude,longitude"]);
}

#[test]
fn grib_in_a_folder_of_tables_is_skipped() {
    let folder = zip(&[("table.csv", CLEAN.as_bytes()), ("raw.grib2", &messages().concat())]);
    let dataset = read(&[folder], json!({}));
    assert_eq!(csv(&dataset), CLEAN);
    assert_says(&remarks(&dataset), &["raw.grib2"]);
}

#[test]
fn edition_1_gives_ecmwfs_control_and_totals() {
    const TWO_METRE_TEMPERATURE: u8 = 167;
    const TOTAL_PRECIPITATION: u8 = 228;
    let file = |parameter, decimals| [0, 7].map(|member| edition_1(parameter, 24, member, decimals)).concat();
    let temperature = read(&[file(TWO_METRE_TEMPERATURE, 0), FRANKFURT.into()], json!({}));
    assert_eq!(csv(&temperature), "date,station,obs,0,7\n2021-03-13,Frankfurt,,261,261\n");
    let precipitation = read(&[file(TOTAL_PRECIPITATION, 5), FRANKFURT.into()], json!({}));
    // The total of the run's first 24 hours is that of the run's own day.
    assert_eq!(csv(&precipitation), "date,station,obs,0,7\n2021-03-12,Frankfurt,,2.61,2.61\n");
    assert_notes(&precipitation, &["\"tp\" is the total over 0 to 24 h."]);
}

#[test]
fn a_variable_is_picked_by_name_and_level() {
    let field = |parameter, reference| Message { parameter, ..Message::new(12, 24, Kind::Deterministic, reference) };
    let (eastward, northward, aloft) = ((2, 2, 103, 10), (2, 3, 103, 10), (0, 0, 100, 85_000));
    let (on_ground, at_sea_level) = ((3, 0, 1, 0), (3, 0, 101, 0));
    let others = [field(northward, -1.0), field(aloft, 260.0), field(on_ground, 900.0), field(at_sea_level, 1000.0)];
    let files = [field(eastward, -2.0).with_fields(&others), FRANKFURT.into()];
    assert_refused(&files, json!({}), &["u10+v10", "t_850hPa", "--variable-name"]);
    for (name, value) in [("u10+v10", 5), ("t_850hPa", 265), ("sp", 905), ("msl", 1005)] {
        let table = csv(&read(&files, json!({"variable_name": name})));
        assert_eq!(table, format!("date,station,obs,det\n2021-03-13,Frankfurt,,{value}\n"));
    }
}

#[test]
fn periods_are_told_with_their_true_lengths() {
    let over = |statistic, parameter, (lead, hours): (u32, u32)| Message {
        parameter,
        period: Some((statistic, hours)),
        ..Message::new(12, lead, Kind::Member(1), lead as f32)
    };
    let buckets = [(3, 3), (6, 6), (9, 3), (12, 6)];
    let totals = buckets.map(|period| over(ACCUMULATION, PRECIPITATION, period));
    let dataset = at_frankfurt(&totals, json!({"lead_hours": 9}));
    assert_notes(&dataset, &["\"tp\" is the total over 0 to 3 h, 0 to 6 h, 6 to 9 h, 6 to 12 h."]);

    let since_start = [(9, 9), (12, 12)].map(|period| over(ACCUMULATION, PRECIPITATION, period));
    let both = at_frankfurt(&[&totals[..], &since_start].concat(), json!({"lead_hours": 9}));
    assert_notes(&both, &["2 fields with a second period", "0 to 9 h, 0 to 12 h."]);

    let maxima = at_frankfurt(&buckets.map(|period| over(MAXIMUM, TEMPERATURE, period)), json!({"lead_hours": 9}));
    assert_says(&maxima.warnings().join("\n"), &["\"mx2t\" is the highest value", "differ in length"]);
}

#[test]
fn a_mean_and_a_spread_are_read_only_in_place_of_members() {
    let [mean, spread, member] = [(Kind::Mean, 275.0), (Kind::Spread, -3.0), (Kind::Member(3), 270.0)]
        .map(|(kind, value)| Message::new(12, 24, kind, value));
    assert_refused(&[spread.bytes(), FRANKFURT.into()], json!({}), &["Add the file with the mean"]);
    assert_notes(&at_frankfurt(std::slice::from_ref(&mean), json!({})), &["add the file with the spread"]);
    let summarised = at_frankfurt(&[mean.clone(), spread.clone()], json!({}));
    // The lowest of the quantiles is at 1%, which is 2.326 standard deviations below the mean.
    assert_says(&csv(&summarised), &["obs,q01,", "Frankfurt,,275.347"]);
    let with_member = at_frankfurt(&[mean, spread, member], json!({}));
    assert_eq!(csv(&with_member), "date,station,obs,3\n2021-03-13,Frankfurt,,275\n");
    assert_notes(&with_member, &["left out 2 fields with a mean or a spread"]);
}

#[test]
fn two_fields_for_one_case_must_agree() {
    let [one, other] = [270.0, 272.0].map(|value| Message::new(12, 24, Kind::Member(1), value).bytes());
    assert_refused(&[one, other, FRANKFURT.into()], json!({}), &["b.csv: message 1 and message 1 of a.csv", "\"t2m\""]);
}

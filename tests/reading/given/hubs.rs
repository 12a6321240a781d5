//! Simulated forecast hubs, in the layouts that the hubverse and the COVID-19 Forecast Hub publish.

use super::*;

const WEEKS: i32 = 12;
const LOCATIONS: [&str; 2] = ["01", "US"];
type Files = Vec<(String, String)>;

fn saturday(week: i32) -> String {
    date(3 + 7 * week)
}

/// The admissions of a week. They are 999 in the first, which elsewhere would mark a missing value.
fn admissions(week: i32, location: &str) -> f64 {
    (if location == "US" { 1.5 } else { 1.0 }) * (999.0 - 2.0 * (40.0 * (truth(week.abs()) - 10.0).abs()).round())
}

/// A model's quantiles at 0.1 and 0.9 lie 10 either side of a value that errs by 5 more with each week of horizon.
fn forecast(week: i32, horizon: i32, location: &str, model: i32) -> [f64; 2] {
    [-10.0, 10.0].map(|offset| admissions(week + horizon, location) + offset + f64::from(model + 5 * (horizon + 4)))
}

fn each(row: impl Fn(&str) -> String) -> String {
    LOCATIONS.map(row).concat()
}

fn submission(week: i32, model: i32) -> String {
    let of_horizon = |horizon: i32| {
        each(|location| {
            let task = format!("{},{horizon},{},{location}", saturday(week), saturday(week + horizon));
            let [low, high] = forecast(week, horizon, location, model);
            format!(
                "{task},wk inc flu hosp,quantile,0.1,{low}\n{task},wk inc flu hosp,quantile,0.9,{high}\n\
                 {task},wk inc flu hosp,mean,NA,{low}\n{task},wk flu hosp rate change,pmf,stable,1\n"
            )
        })
    };
    let header = "reference_date,horizon,target_end_date,location,target,output_type,output_type_id,value\n";
    header.to_owned() + &String::from_iter((-1..=1).map(of_horizon))
}

fn model_output() -> Files {
    let file = |(name, model): (&str, i32), week| {
        (format!("hub/model-output/{name}/{}-{name}.csv", saturday(week)), submission(week, model))
    };
    [("UM-a", 0), ("UM-b_2", 1)].into_iter().flat_map(|model| (0..WEEKS).map(move |week| file(model, week))).collect()
}

fn target_data(header: &str, rows: impl Fn(&str, &str, f64) -> String) -> String {
    let of_week = |week: i32| each(|location| rows(&saturday(week), location, admissions(week, location)));
    format!("{header}\n{}", String::from_iter((-1..=WEEKS + 2).map(of_week)))
}

fn all_target_data() -> Files {
    let versions = target_data("as_of,target,target_end_date,location,observation", |date, location, value| {
        format!(
            "2023-09-01,wk inc flu hosp,{date},{location},{value}\n2023-08-01,wk inc flu hosp,{date},{location},1\n"
        )
    });
    let header = "target,location,horizon,target_end_date,output_type,output_type_id,oracle_value";
    let oracle = target_data(header, |date, location, value| {
        let row = |horizon: i32| format!("wk inc flu hosp,{location},{horizon},{date},quantile,NA,{value}\n");
        format!("{}{}wk inc flu hosp,{location},0,{date},cdf,5,0\n", row(0), row(1))
    });
    let plain = target_data("date,location,location_name,value,weekly_rate", |date, location, value| {
        format!("{date},{location},Name of {location},{value},{}\n", value / 50.0)
    });
    let files = [("time-series", versions), ("oracle-output", oracle), ("target-hospital-admissions", plain)];
    files.map(|(name, text)| (format!("hub/target-data/{name}.csv"), text)).into()
}

#[track_caller]
fn assert_reads_horizon(dataset: &Dataset, horizon: i32) {
    let clean = Clean::of(dataset);
    let expected = [forecast(0, horizon, "01", 0), forecast(0, horizon, "01", 1)].concat();
    assert_eq!(clean.member_names, ["given:UM-a:q0.1", "given:UM-a:q0.9", "given:UM-b_2:q0.1", "given:UM-b_2:q0.9"]);
    clean.has_cases(24).starts_on(&saturday(horizon)).starts_with_members(&expected);
    clean.observes(&LOCATIONS.map(|location| admissions(horizon, location)));
    assert_eq!([&clean.rows[0].station, &clean.rows[1].station], LOCATIONS);
    assert_no_warning(dataset);
}

#[test]
fn lead_times_count_from_the_last_week_that_was_observed() {
    for target in all_target_data() {
        let files = [model_output(), vec![target]].concat();
        for (horizon, lead_hours) in [(-1, 0), (0, 168), (1, 336)] {
            assert_reads_horizon(&try_read_named(&files, json!({"lead_hours": lead_hours})).unwrap(), horizon);
        }
    }
}

#[test]
fn a_whole_hub_is_read_from_its_folder_or_its_zip() {
    let others = [
        ("hub/hub-config/tasks.json", "{\"rounds\": []}"),
        ("hub/model-metadata/UM-a.yml", "team_name: UM\n"),
        ("hub/model-output/README.md", "# Forecasts\n"),
        ("hub/auxiliary-data/old-targets.csv", "date,location,value\n2023-03-04,01,5\n"),
    ];
    let files =
        [model_output(), all_target_data(), others.map(|(name, text)| (name.into(), text.into())).into()].concat();
    let in_folder = |(name, text): &(String, String)| InputFile::new(name.clone(), text.clone().into()).of_folder();
    let options = json!({"lead_hours": 168});
    let folder =
        poolcast::read(&Vec::from_iter(files.iter().map(in_folder)), &serde_json::from_value(options.clone()).unwrap());
    for dataset in [folder.unwrap(), read(&[zip(&files)], options)] {
        assert_reads_horizon(&dataset, 0);
        assert_notes(&dataset, &["Skipped: 6 files", "(pmf)", "48 rows (single values", "whole weeks"]);
    }
}

/// One table of two models with a row for each output type and id that `outputs` gives. It has no target dates.
fn with_model_ids(target: &str, outputs: impl Fn(i32, u32) -> Vec<String>) -> String {
    let rows = |day: i32, model: u32| {
        let task = format!("m{model},{},1,{target},01", date(day - 1));
        outputs(day, model).into_iter().map(move |output| format!("{task},{output}\n"))
    };
    let all = (0..DAYS).flat_map(|day| rows(day, 0).chain(rows(day, 1)));
    format!("model_id,origin_date,horizon,target,location,output_type,output_type_id,value\n{}", String::from_iter(all))
}

#[test]
fn chances_and_samples_are_distributions_too() {
    let outputs = |day: i32, model: u32| match model {
        0 => [10.0, 15.0].map(|at: f64| format!("cdf,{at},{:.3}", 1.0 / (1.0 + (centre(day, 0) - at).exp()))).into(),
        _ => members(day).iter().zip(10 * day..).map(|(value, id)| format!("sample,s{id},{value}")).collect(),
    };
    let targets = unobserved("location,observation", |day| format!("01,{}", truth(day)));
    let files = [with_model_ids("inc hosp", outputs), targets];
    assert_refused(&files, json!({}), &["weeks or days", "--lead-unit"]);
    let dataset = read(&files, json!({"lead_unit": "days"}));
    let headings = "m0:below_10,m0:below_15,m1:q0.125,m1:q0.375,m1:q0.625,m1:q0.875";
    assert_starts(&dataset, headings, &[0.5, 0.993, 8.0, 9.0, 10.0, 11.0]);
    Clean::of(&dataset).starts_on(&date(0)).observes(&[10.0]).says("Lead time: 48 hours");
}

#[test]
fn a_model_with_means_alone_is_named_in_a_warning() {
    let outputs = |day: i32, model: u32| match model {
        0 => vec![
            format!("quantile,0.1,{:.2}", centre(day, 0) - 1.0),
            format!("quantile,0.9,{:.2}", centre(day, 0) + 1.0),
        ],
        _ => vec![format!("mean,NA,{}", centre(day, 1))],
    };
    let targets = unobserved("location,observation", |day| format!("01,{}", truth(day)));
    assert_warns(&read(&[with_model_ids("day inc hosp", outputs), targets], json!({})), &["\"m1\" is not read"]);
}

#[test]
fn the_covid_hub_has_its_horizon_in_the_target() {
    let file = |name: &str, model: i32, week: i32| {
        // One team forecasts on Sundays, and the other on Mondays.
        let issued = date(4 + model + 7 * week);
        let of_target = |(horizon, target): (i32, &str)| {
            each(|location| {
                let task = format!("{issued},{horizon} wk ahead {target},{},{location}", saturday(week + horizon));
                let [low, high] =
                    forecast(week, horizon, location, model).map(|own| if target == "inc death" { own } else { 1.0 });
                format!("{task},point,NA,{low}\n{task},quantile,0.1,{low}\n{task},quantile,0.9,{high}\n")
            })
        };
        let rows = [(1, "inc death"), (2, "inc death"), (1, "cum death")].map(of_target).concat();
        (
            format!("{issued}-{name}.csv"),
            format!("forecast_date,target,target_end_date,location,type,quantile,value\n{rows}"),
        )
    };
    let mut files: Files = (0..WEEKS).flat_map(|week| [file("UM-a", 0, week), file("UM-b_2", 1, week)]).collect();
    files.extend(all_target_data().pop());
    let question = try_read_named(&files, json!({"lead_hours": 336})).unwrap_err().to_string();
    assert_says(&question, &["several variables", "\"inc death\", \"cum death\""]);
    assert_reads_horizon(&try_read_named(&files, json!({"lead_hours": 336, "variable_name": "inc death"})).unwrap(), 2);
}

#[test]
fn model_output_is_read_from_parquet() {
    let output = std::fs::read("tests/reading/binary/hub.parquet").unwrap();
    let targets = "date,location,observation\n2024-01-06,01,18\n2024-01-13,01,23\n";
    let dataset = read(&[&output[..], targets.as_bytes()], json!({"lead_hours": 336}));
    assert_starts(&dataset, "a-x:q0.25,a-x:q0.75,b-y:q0.25,b-y:q0.75", &[11.0, 31.0, 12.0, 32.0]);
    Clean::of(&dataset).starts_on("2024-01-13").observes(&[23.0]);
}

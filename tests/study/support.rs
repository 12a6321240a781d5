use poolcast::{Dataset, DatasetBuilder, ErrorKind, InputFile, Settings, Study};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;
use std::collections::{BTreeMap, HashMap};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// One variable of each kind of bounds. The others take the same paths, and `variables.rs` tries them.
const KINDS: [&str; 4] = ["wind", "precipitation", "temperature", "humidity"];

pub static ALL: LazyLock<Vec<(&str, Vec<&str>)>> =
    LazyLock::new(|| KINDS.map(|variable| (variable, methods_for(variable).to_vec())).into());

/// Each variable with the methods that suit it, as the settings' schema lists them. `raw` always runs, and is left out.
pub static EVERY: LazyLock<Vec<(&str, Vec<&str>)>> = LazyLock::new(|| {
    let schema: &Value = Box::leak(Box::new(serde_json::from_str(&Settings::json_schema()).unwrap()));
    let methods = schema["properties"]["methods"]["items"]["oneOf"].as_array().unwrap();
    let suiting = |variable: &Value| {
        let own = methods[1..].iter().filter(|method| method["suits"].as_array().unwrap().contains(variable));
        own.map(|method| method["const"].as_str().unwrap()).collect()
    };
    let variables = methods[0]["suits"].as_array().unwrap();
    variables.iter().map(|variable| (variable.as_str().unwrap(), suiting(variable))).collect()
});

pub fn methods_for(variable: &str) -> &'static [&'static str] {
    &EVERY.iter().find(|(own, _)| *own == variable).unwrap().1
}

#[derive(Clone)]
pub struct Case {
    pub day: i64,
    pub station: String,
    pub observation: Option<f64>,
    pub members: Vec<f64>,
}

pub fn date(day: i64) -> String {
    (jiff::civil::date(2021, 1, 1) + jiff::Span::new().days(day)).to_string()
}

/// Biased, underdispersed forecasts. Odd stations are more exposed than even ones.
pub fn weather(variable: &str, days: i64, stations: usize) -> Vec<Case> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(11);
    let mut normal = || random.sample::<f64, _>(StandardNormal);
    let amount = |state: f64| match variable {
        "wind" => (2.0 + 0.7 * state).max(0.0).powi(2),
        "precipitation" => 4.0 * state.max(0.0).powf(1.5),
        "humidity" | "cloud" => (70.0 + 30.0 * state).clamp(0.0, 100.0),
        "radiation" => 200.0 * (state + 0.7).max(0.0),
        "flow" => (2.0 + 0.8 * state).exp(),
        _ => 275.0 + 4.0 * state,
    };
    let keys = (0..days).flat_map(|day| (0..stations).map(move |station| (day, station)));
    keys.map(|(day, station)| {
        let (state, spread) = (normal(), 0.3 * (0.3 * normal()).exp());
        let observation =
            Some((10.0 * amount(state + 0.8 * (station % 2) as f64 + 1.5 * spread * normal())).round() / 10.0);
        let members = (0..4).map(|_| amount(state + 0.2 + spread * normal())).collect();
        Case { day, station: format!("s{station:02}"), observation, members }
    })
    .collect()
}

pub fn csv(cases: &[Case]) -> String {
    let names = ["ctrl", "p1", "p2", "p3"][..cases[0].members.len()].join(",");
    cases.iter().fold(format!("date,station,obs,{names}\n"), |text, case| {
        let members: Vec<_> = case.members.iter().map(f64::to_string).collect();
        let observation = case.observation.map(|y| y.to_string()).unwrap_or_default();
        text + &format!("{},{},{observation},{}\n", date(case.day), case.station, members.join(","))
    })
}

pub fn new_folder() -> PathBuf {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let name = format!("study-{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

pub struct Row(HashMap<String, String>);

impl Row {
    pub fn text(&self, column: &str) -> &str {
        &self.0[column]
    }

    pub fn number(&self, column: &str) -> f64 {
        self.0[column].parse().unwrap_or_else(|_| panic!("no {column} in {:?}", self.0))
    }
}

pub fn rows(text: &str) -> Vec<Row> {
    csv::Reader::from_reader(text.as_bytes()).deserialize().map(|row| Row(row.unwrap())).collect()
}

pub struct Results {
    pub files: BTreeMap<String, String>,
    pub printed: String,
}

impl Results {
    /// Reads and removes a folder of result files.
    pub fn take(folder: &Path, printed: String) -> Self {
        let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        let files: BTreeMap<_, _> = paths
            .map(|path| {
                (path.file_name().unwrap().to_string_lossy().into_owned(), std::fs::read_to_string(&path).unwrap())
            })
            .collect();
        std::fs::remove_dir_all(folder).unwrap();
        assert!(
            files.values().chain([&printed]).all(|text| !text.contains("NaN") && !text.contains("inf")),
            "{printed}"
        );
        Self { files, printed }
    }

    pub fn rows(&self, file: &str) -> Vec<Row> {
        rows(&self.files[&format!("{file}.csv")])
    }

    pub fn of(&self, file: &str, method: &str) -> Vec<Row> {
        self.rows(file).into_iter().filter(|row| row.text("method") == method).collect()
    }

    pub fn crps(&self, method: &str) -> f64 {
        self.of("scores", method)[0].number("crps")
    }

    /// By date, for regional fits.
    pub fn parameter(&self, method: &str, name: &str) -> BTreeMap<String, f64> {
        let own = self.of("parameters", method).into_iter().filter(|row| row.text("name") == name);
        own.map(|row| (row.text("date").to_owned(), row.number("value"))).collect()
    }
}

pub fn try_study(table: &str, settings: &Value, threads: usize) -> Result<Results, poolcast::Error> {
    let settings = Settings::from_json(&settings.to_string())?;
    let leads = poolcast::read_leads(&[InputFile::new("table.csv", table.into())], settings.read_options())?;
    let (study, folder) = (Study::run_leads(leads, &settings, NonZeroUsize::new(threads), |_| ())?, new_folder());
    study.write_files(&folder).unwrap();
    Ok(Results::take(&folder, format!("{}\n{study}", study.notes().join("\n"))))
}

pub fn study(cases: &[Case], settings: &Value) -> Results {
    try_study(&csv(cases), settings, 2).unwrap()
}

/// Settings with a short BMC chain, for tests in which its length plays no part.
pub fn quick(variable: &str, methods: &[&str], window: usize) -> Value {
    serde_json::json!({
        "variable": variable, "methods": methods, "window": window, "lead_hours": 48,
        "bmc_burn_in": 20, "bmc_thinning": 1, "bmc_draws": 8,
    })
}

pub fn with(mut settings: Value, more: Value) -> Value {
    settings.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    settings
}

/// All that is forecast and fitted up to a day.
pub fn issued(results: &Results, last_day: i64) -> Vec<String> {
    let columns = |file: &str, columns: &[&str]| {
        let early = results.rows(file).into_iter().filter(|row| *row.text("date") <= *date(last_day));
        early.map(|row| columns.iter().map(|column| row.text(column)).collect::<Vec<_>>().join(",")).collect::<Vec<_>>()
    };
    let forecasts = columns(
        "forecasts",
        &["date", "station", "method", "p1", "p2", "p3", "q05", "q50", "q95", "exceedance", "fallback"],
    );
    [forecasts, columns("parameters", &["date", "method", "name", "value", "set"])].concat()
}

pub fn normal(random: &mut Xoshiro256PlusPlus) -> f64 {
    random.sample(StandardNormal)
}

/// The cases as arrays, with the groups that the reader finds in `csv`.
pub fn arrays(variable: &str, lead_hours: f64, cases: &[Case]) -> DatasetBuilder {
    Dataset::builder(serde_json::from_value(variable.into()).unwrap(), lead_hours)
        .dates(cases.iter().map(|case| date(case.day).parse().unwrap()))
        .stations(cases.iter().map(|case| &case.station))
        .members(cases.iter().map(|case| &case.members))
        .member_names(["ctrl", "p1", "p2", "p3"])
        .groups(["ctrl", "p", "p", "p"])
        .observations(cases.iter().map(|case| case.observation.unwrap_or(f64::NAN)))
}

pub fn settings(json: &Value) -> Settings {
    Settings::from_json(&json.to_string()).unwrap()
}

#[track_caller]
pub fn assert_refused<T: std::fmt::Debug>(result: Result<T, poolcast::Error>, kind: ErrorKind, words: &str) {
    let error = result.unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
}

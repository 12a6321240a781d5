//! A program against all that the second release added to the first. It must compile and pass unedited in every later
//! one.

use poolcast::{Daily, Dataset, Error, InputFile, Leads, ReadOptions, Score, Settings, Study, Variable};
use serde::{Serialize, de::DeserializeOwned};
use std::fmt::Debug;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

/// Sixty daily runs with steps of twelve hours.
fn runs() -> String {
    let mut text = "time,lead_hours,station,obs,a,b\n".to_owned();
    for run in 0..60 {
        for lead in [12, 24, 36, 48] {
            let step = 2 * run + lead / 12;
            let time = jiff::civil::date(2021, 1, 1).at(0, 0, 0, 0) + jiff::Span::new().hours(12 * step);
            let wind = 2 + step * 7 % 11;
            text += &format!("{time},{lead},north,{wind},{},{}\n", wind + 2 + run % 2, wind + 3 + run % 3);
        }
    }
    text
}

fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("second-interface").join(name);
    let _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

fn stored<T: Clone + Debug + Send + Sync + Serialize + DeserializeOwned>(value: &T) -> T {
    postcard::from_bytes(&postcard::to_allocvec(&value.clone()).unwrap()).unwrap()
}

fn csv(leads: &Leads) -> String {
    let mut bytes = Vec::new();
    leads.write_csv(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn choices_keep_their_words() {
    let variables = [Variable::Humidity, Variable::Cloud, Variable::Radiation, Variable::Flow, Variable::Other];
    assert_eq!(serde_json::to_string(&variables).unwrap(), r#"["humidity","cloud","radiation","flow","other"]"#);
    let daily = stored(&[Daily::Max, Daily::Min, Daily::Mean, Daily::Sum]);
    assert_eq!(serde_json::to_string(&daily).unwrap(), r#"["max","min","mean","sum"]"#);
}

#[test]
fn files_come_from_disk_or_a_stream() {
    let path = folder("files").join("wind.csv");
    std::fs::write(&path, runs()).unwrap();
    let read = |files: &[InputFile]| csv(&poolcast::read_leads(files, &ReadOptions::default()).unwrap());
    let of_stream = read(&[InputFile::from_stream("wind.csv", runs().as_bytes()).unwrap()]);
    let stray = InputFile::new("notes.txt", b"These are the runs of the winter.".to_vec()).of_folder();
    assert_eq!(read(&[InputFile::open(&path).unwrap().of_folder(), stray]), of_stream);
    assert!(of_stream.starts_with("time,lead_hours,station,obs,a,b\n") && of_stream.lines().count() == 241);
}

#[test]
fn every_further_option_of_reading_is_obeyed() {
    let read = |change: fn(&mut ReadOptions)| -> Result<String, Error> {
        let mut options = ReadOptions::default();
        change(&mut options);
        Ok(csv(&poolcast::read_leads(&[InputFile::new("wind.csv", runs().into())], &options)?))
    };
    let plain = read(|_| ());
    let changes: [fn(&mut ReadOptions); 7] = [
        |options| options.leads = Some("24,48".to_owned()),
        |options| options.bounds = Some("0,5".to_owned()),
        |options| options.daily = Some(Daily::Max),
        |options| options.accumulated = true,
        |options| (options.forecast_unit, options.observation_unit) = (Some("kn".to_owned()), Some("m/s".to_owned())),
        |options| (options.forecast_unit, options.observation_unit) = (Some("m/s".to_owned()), Some("kn".to_owned())),
        |options| options.observation_shift = Some(12.0f64),
    ];
    assert!(plain.is_ok());
    for (index, change) in changes.into_iter().enumerate() {
        assert_ne!(read(change), plain, "{index}");
    }
}

#[test]
fn a_study_runs_every_lead_time_and_keeps_a_cache() {
    fn shareable<T: Debug + Send + Sync>(value: T) -> T {
        value
    }
    let settings = Settings::from_json(r#"{"methods": ["tn"], "window": 20, "scenarios": "tn"}"#).unwrap();
    let files = [InputFile::new("wind.csv", runs().into())];
    let leads: Leads = stored(&poolcast::read_leads(&files, settings.read_options()).unwrap());
    let notes: &[String] = leads.notes();
    assert!(!notes.is_empty());

    let study = shareable(Study::run_leads(leads.clone(), &settings, NonZeroUsize::new(2), |_: f64| ()).unwrap());
    let series = |score: &Score| -> (f64, Option<u8>) { (score.lead_hours, score.valid_hour) };
    let of_raw: Vec<_> = study.scores().iter().filter(|score| score.method == "raw").map(series).collect();
    assert_eq!(of_raw, [(12.0, Some(12)), (24.0, Some(0)), (36.0, Some(12)), (48.0, Some(0))]);

    let (cache, out) = (folder("cache"), folder("out"));
    for _ in 0..2 {
        let cached = Study::run_cached(leads.clone(), &settings, None, Some(cache.as_path()), |_| ()).unwrap();
        assert_eq!(cached.scores(), study.scores());
    }
    study.write_files(&out).unwrap();
    let header = |name: &str| std::fs::read_to_string(out.join(name)).unwrap().lines().next().unwrap().to_owned();
    assert!(header("scores.csv").contains(",unconverged,climatology_skill,lead_hours,valid_hour"));
    assert!(
        header("comparisons.csv").contains(",p_value_cases,difference,difference_low,difference_high,p_value_robust")
    );
    assert_eq!(header("scenarios.csv"), "time,lead_hours,station,obs,a,b");

    let mut options = ReadOptions::default();
    options.lead_hours = Some(24.0);
    let dataset: Dataset = stored(&poolcast::read(&files, &options).unwrap());
    let one = Study::run_leads(Leads::from(dataset), &settings, None, |_| ()).unwrap();
    assert_eq!(one.scores()[..], study.scores()[2..4]);
}

//! The model file: what a release has written still opens, and what a stranger has changed does no harm.

use crate::support::*;
use ciborium::Value;
use flate2::{Compression, read::GzDecoder, write::GzEncoder};
use poolcast::{Dataset, ErrorKind, InputFile, Model};
use serde_json::json;
use std::collections::BTreeMap;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

const FIRST_LINE: &[u8] = b"Poolcast model, format 1\n";

fn packed(contents: &Value) -> Vec<u8> {
    let mut packer = GzEncoder::new(FIRST_LINE.to_vec(), Compression::none());
    ciborium::into_writer(contents, &mut packer).unwrap();
    packer.finish().unwrap()
}

/// Finds the first place of each kind of value, where the entries of a list are of one kind.
fn find_places(value: &Value, kind: String, place: Vec<usize>, found: &mut BTreeMap<String, Vec<usize>>) {
    let parts: Vec<(String, &Value)> = match value {
        Value::Array(entries) if entries.len() <= 4 => {
            entries.iter().enumerate().map(|(index, entry)| (index.to_string(), entry)).collect()
        }
        Value::Array(entries) => entries.iter().map(|entry| (String::new(), entry)).collect(),
        Value::Map(fields) => fields.iter().map(|(key, entry)| (key.as_text().unwrap_or("").into(), entry)).collect(),
        _ => Vec::new(),
    };
    for (index, (name, part)) in parts.into_iter().enumerate() {
        find_places(part, format!("{kind}/{name}"), [&place[..], &[index]].concat(), found);
    }
    found.entry(kind).or_insert(place);
}

fn at<'a>(value: &'a mut Value, place: &[usize]) -> &'a mut Value {
    match (place, value) {
        ([index, rest @ ..], Value::Array(entries)) => at(&mut entries[*index], rest),
        ([index, rest @ ..], Value::Map(fields)) => at(&mut fields[*index].1, rest),
        (_, value) => value,
    }
}

fn absurd_forms(value: &Value) -> Vec<Value> {
    match value {
        Value::Float(_) => [f64::NAN, f64::INFINITY, -1e300, 1e300, -1.0, 0.0].map(Value::from).into(),
        Value::Integer(_) => [0, 7, 255, 65535, i32::MIN.into(), i32::MAX.into(), i64::MAX].map(Value::from).into(),
        Value::Array(entries) => {
            let lengths = [0, entries.len().saturating_sub(1), entries.len() + 1];
            lengths.map(|length| Value::Array(entries.iter().cycle().take(length).cloned().collect())).into()
        }
        Value::Bytes(bytes) => vec![Value::Bytes(Vec::new()), Value::Bytes(vec![255; bytes.len()])],
        Value::Bool(flag) => vec![Value::Bool(!flag)],
        _ => vec![Value::Null],
    }
}

fn is_refused_or_sound(bytes: &[u8], new: &Dataset) -> bool {
    let Ok(forecasts) = Model::from_bytes(bytes).and_then(|model| model.predict(new)) else { return true };
    forecasts.cases.iter().all(|own| {
        let quantiles = [0.05, 0.5, 0.95].map(|level| own.distribution.quantile(level).unwrap());
        quantiles.iter().all(|quantile| quantile.is_finite())
            && (0.0..=1.0).contains(&own.distribution.cdf(5.0).unwrap())
    })
}

#[test]
fn a_model_with_any_one_absurd_part_is_refused_or_still_gives_distributions() {
    let of_wind =
        ["climatology", "tn", "mixture", "switching", "bma", "lp-pi", "slp", "blp", "bm", "bmc", "qa", "auto"];
    let mut faults = Vec::new();
    for (variable, id) in
        of_wind.map(|id| ("wind", id)).into_iter().chain([("precipitation", "bma"), ("precipitation", "auto")])
    {
        let mut cases = weather(variable, 53, 3);
        let mut new = cases.split_off(150);
        new[7].station = "unseen".into();
        let [past, new] = [cases, new].map(|cases| {
            arrays(variable, 24.0, &cases)
                .predictor("x", cases.iter().map(|case| case.members[0] - case.members[1]))
                .build()
                .unwrap()
        });
        let settings = settings(&with(quick(variable, &[id], 20), json!({"lead_hours": 24})));
        let bytes =
            Model::fit(&past, serde_json::from_value(id.into()).unwrap(), &settings).unwrap().to_bytes().unwrap();
        let mut contents: Value = ciborium::from_reader(GzDecoder::new(&bytes[FIRST_LINE.len()..])).unwrap();
        assert!(Model::from_bytes(&packed(&contents)).unwrap().predict(&new).is_ok());
        let mut places = BTreeMap::new();
        find_places(&contents, id.into(), Vec::new(), &mut places);
        for (kind, place) in places.into_iter().filter(|(kind, _)| id == "auto" || !kind.contains("/layout/")) {
            let original = at(&mut contents, &place).clone();
            for (index, form) in absurd_forms(&original).into_iter().enumerate() {
                *at(&mut contents, &place) = form;
                let is_harmless = catch_unwind(AssertUnwindSafe(|| is_refused_or_sound(&packed(&contents), &new)));
                faults.extend((!is_harmless.unwrap_or(false)).then(|| format!("{variable} {kind}, form {index}")));
            }
            *at(&mut contents, &place) = original;
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn other_files_are_refused_by_their_cause() {
    let refused = |bytes: &[u8], words| assert_refused(Model::from_bytes(bytes), ErrorKind::InvalidModel, words);
    refused(b"date,obs\n", "no model");
    refused(b"Poolcast model, format 2\n", "format 2");
    refused(b"Poolcast model, format 1\r\n", "copied as text");
    refused(&packed(&Value::Map(Vec::new())), "missing field `method`");
    let mut packer = GzEncoder::new(FIRST_LINE.to_vec(), Compression::fast());
    (0..257).for_each(|_| packer.write_all(&vec![0; 1 << 20]).unwrap());
    refused(&packer.finish().unwrap(), "more than 256 MB");
}

#[test]
fn the_models_of_format_1_give_the_forecasts_that_they_gave() {
    let read = |name: &str| std::fs::read(format!("tests/stored/model-v1/{name}")).unwrap();
    let expected = rows(&String::from_utf8(read("forecasts.csv")).unwrap());
    let mut names = Vec::from_iter(expected.iter().map(|row| row.text("model")));
    names.dedup();
    assert!(names.len() > 10);
    for name in names {
        let own = Vec::from_iter(expected.iter().filter(|row| row.text("model") == name));
        let (model, run) = (Model::from_bytes(&read(name)).unwrap(), own[0].text("run"));
        let leads = model.read(&[InputFile::new(run, read(run))], &Default::default()).unwrap();
        let forecasts = model.predict_leads(&leads).unwrap();
        assert_eq!(forecasts.cases.len(), own.len(), "{name}");
        for (forecast, row) in forecasts.cases.iter().zip(own) {
            for level in [0.05, 0.5, 0.95] {
                let (found, stored) =
                    (forecast.distribution.quantile(level).unwrap(), row.number(&format!("q{level}")));
                assert!((found - stored).abs() < 1e-6 * (1.0 + stored.abs()), "{name}: {found} against {stored}");
            }
        }
    }
}

//! The model file: a line that names the format and its version, and then the model as gzipped CBOR.
//!
//! Files come from strangers. A checksum finds damage, and what passes it is still checked part by part and tried out.

use super::arrangement::trial_case;
use super::kept::{KeptModel, KeptSeries};
use crate::methods::Method;
use crate::{Error, ErrorKind, Settings};
use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use std::io::{self, Read, Write};

/// Every model file starts with this, and then its version and a line break.
pub(crate) const SIGNATURE: &str = "Poolcast model, format ";
const VERSION: u32 = 1;
/// The most bytes of a model, packed or unpacked.
const MOST_BYTES: u64 = 256 << 20;
const MOST_SERIES: usize = 10_000;
const MOST_COLUMNS: usize = 10_000;
/// A forecast of the usual weather is absurd if it lies this many times the training's range from it.
const ABSURD_DISTANCE: f64 = 1e6;

fn refusal(cause: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidModel, cause)
}

fn too_large() -> Error {
    refusal(format!("The model takes more than {} MB, which is the limit.", MOST_BYTES >> 20))
}

pub(crate) fn to_bytes(model: &KeptModel) -> Result<Vec<u8>, Error> {
    let mut cbor = Vec::new();
    ciborium::into_writer(model, &mut cbor).map_err(|_| Error::internal())?;
    if cbor.len() as u64 > MOST_BYTES {
        return Err(too_large());
    }
    let mut packer = GzEncoder::new(format!("{SIGNATURE}{VERSION}\n").into_bytes(), Compression::default());
    packer.write_all(&cbor).and_then(|()| packer.finish()).map_err(|_| Error::internal())
}

/// Reads all that a model could take, and one byte more.
pub(crate) fn read_bytes(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(MOST_BYTES + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(crate) fn from_bytes(bytes: &[u8]) -> Result<KeptModel, Error> {
    let packed = after_first_line(bytes)?;
    if packed.len() as u64 > MOST_BYTES {
        return Err(too_large());
    }
    let cbor = read_bytes(GzDecoder::new(packed)).map_err(|_| refusal("The model is damaged or cut short."))?;
    if cbor.len() as u64 > MOST_BYTES {
        return Err(too_large());
    }
    let model: KeptModel = ciborium::from_reader(&cbor[..]).map_err(|cause| match cause {
        ciborium::de::Error::Semantic(_, cause) => refusal(format!("The model is not valid: {}.", in_one_line(&cause))),
        _ => refusal("The model is not valid: it is no CBOR."),
    })?;
    match fault(&model) {
        Some(fault) => Err(refusal(format!("The model is not valid: {fault}."))),
        None => Ok(model),
    }
}

/// The parser's message may quote the file.
fn in_one_line(text: &str) -> String {
    text.chars().filter(|letter| !letter.is_control()).take(200).collect()
}

fn after_first_line(bytes: &[u8]) -> Result<&[u8], Error> {
    let rest = bytes.strip_prefix(SIGNATURE.as_bytes()).ok_or_else(|| refusal("This is no model of Poolcast's."))?;
    let (digits, rest) = rest.split_at(rest.iter().take_while(|byte| byte.is_ascii_digit()).count());
    match (String::from_utf8_lossy(digits).parse::<u32>(), rest) {
        (Ok(VERSION), [b'\n', packed @ ..]) => Ok(packed),
        (Ok(later), _) if later > VERSION => {
            Err(refusal(format!("The model has format {later}, but this Poolcast reads format {VERSION}. Update it.")))
        }
        _ => Err(refusal("The model is damaged in its first line. Was it copied as text?")),
    }
}

fn fault(model: &KeptModel) -> Option<String> {
    let texts = || [&model.method].into_iter().chain(&model.notes);
    if Method::of_id(&model.method).is_none() || texts().any(|text| text.contains(char::is_control)) {
        return Some("its method is unknown, or its notes are no plain text".into());
    }
    if let Err(cause) = Settings::from_json(&model.reading) {
        return Some(in_one_line(cause.to_string().trim_end_matches('.')));
    }
    if !(1..=MOST_SERIES).contains(&model.series.len()) {
        return Some(format!("it has {} series, and not 1 to {MOST_SERIES}", model.series.len()));
    }
    let of_series = |(index, series)| Some(format!("series {} has absurd {}", index + 1, absurd_part(series)?));
    model.series.iter().enumerate().find_map(of_series)
}

fn absurd_part(series: &KeptSeries) -> Option<&'static str> {
    let layout = &series.layout;
    if layout.members.len() + layout.given.len() + layout.predictors.len() + layout.neighbours.len() > MOST_COLUMNS {
        return Some("numbers of members or predictors");
    }
    layout.fault().or_else(|| (!passes_trial(series)).then_some("coefficients"))
}

/// Forecasts members from the middle of the training's range.
fn passes_trial(series: &KeptSeries) -> bool {
    let [low, high] = series.layout.mean_range;
    let furthest = ABSURD_DISTANCE * (high - low).max(high.abs()).max(1.0);
    let Some(issued) = series.forecaster.predict(&trial_case(series), &series.sites) else { return false };
    let quartiles = issued.iter().flatten().flat_map(|own| own.prediction.with(|own| own.quantiles([0.25, 0.75])));
    quartiles.into_iter().all(|quartile| (quartile - low).abs() <= furthest)
}

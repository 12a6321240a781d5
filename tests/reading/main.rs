//! The reader from outside: files in, the clean table and its notes out.

mod binary;
mod bytes;
mod clean;
#[cfg(feature = "cli")]
mod command;
mod corrections;
mod damaged;
mod dates;
mod dialects;
mod faults;
mod given;
mod grib;
mod grib_damaged;
mod grib_formats;
mod grib_messages;
mod grib_shared;
mod large_netcdf;
mod layouts;
mod limits;
mod many_files;
mod members;
mod misread;
mod netcdf;
mod one_truth;
mod own_results;
mod parquet;
mod periods;
mod quantities;
mod roles;
mod round_trip;
mod shared;
#[path = "../common/shared_files.rs"]
mod shared_files;
mod spoilt;
mod station_files;
mod stations;
mod summaries;
mod timing;
mod units;
mod weather;
mod workbooks;

use clean::Clean;
use poolcast::{Dataset, Error, InputFile};
use serde_json::{Value, json};

/// The clean table that the files of most tests must give.
const CLEAN: &str = "date,station,obs,m1,m2\n2021-03-12,Oslo,1.5,2.25,3\n2021-03-13,Oslo,4,5.5,6.75\n";

fn try_read_named<N: ToString, B: AsRef<[u8]>>(files: &[(N, B)], options: Value) -> Result<Dataset, Error> {
    let file = |(name, bytes): &(N, B)| InputFile::new(name.to_string(), bytes.as_ref().to_vec());
    poolcast::read(&files.iter().map(file).collect::<Vec<_>>(), &serde_json::from_value(options).unwrap())
}

/// Reads the files under the names a.csv, b.csv and so on.
fn try_read<B: AsRef<[u8]>>(files: &[B], options: Value) -> Result<Dataset, Error> {
    try_read_named(&('a'..).map(|letter| format!("{letter}.csv")).zip(files).collect::<Vec<_>>(), options)
}

fn csv(dataset: &Dataset) -> String {
    let mut bytes = Vec::new();
    dataset.write_csv(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[track_caller]
fn read<B: AsRef<[u8]>>(files: &[B], options: Value) -> Dataset {
    match try_read(files, options) {
        Ok(dataset) => dataset,
        Err(error) => panic!("{error}\n{:.600}", String::from_utf8_lossy(files[0].as_ref())),
    }
}

#[track_caller]
fn table(file: impl AsRef<[u8]>) -> String {
    csv(&read(&[file], json!({})))
}

#[track_caller]
fn assert_notes(dataset: &Dataset, phrases: &[&str]) {
    assert_says(&dataset.notes().join("\n"), phrases);
}

#[track_caller]
fn assert_refused<B: AsRef<[u8]>>(files: &[B], options: Value, phrases: &[&str]) {
    match try_read(files, options) {
        Ok(dataset) => panic!("expected a refusal with {phrases:?}, got\n{:.600}", csv(&dataset)),
        Err(error) => assert_says(&error.to_string(), phrases),
    }
}

#[track_caller]
fn assert_says(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "{phrase:?} is not in:\n{text}");
    }
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}

fn zip<N: ToString, B: AsRef<[u8]>>(entries: &[(N, B)]) -> Vec<u8> {
    let mut archive = ::zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        let quick = ::zip::write::SimpleFileOptions::default().compression_level(Some(1));
        archive.start_file(name.to_string(), quick).unwrap();
        std::io::Write::write_all(&mut archive, bytes.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

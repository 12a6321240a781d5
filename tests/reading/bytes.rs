//! Encodings, delimiters, numbers, and what surrounds the table.

use crate::*;
use encoding_rs::{WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

#[test]
fn unicode_with_or_without_a_mark() {
    let text = CLEAN.replace("Oslo", "Tromsø");
    for text_with_mark in [text.clone(), format!("\u{feff}{text}")] {
        assert_eq!(table(&text_with_mark), text);
        assert_eq!(table(utf16(&text_with_mark, u16::to_le_bytes)), text);
        assert_eq!(table(utf16(&text_with_mark, u16::to_be_bytes)), text);
    }
}

#[test]
fn code_pages_are_guessed_aloud_and_can_be_set() {
    let stations =
        [(WINDOWS_1252, "Düsseldorf"), (WINDOWS_1252, "Tromsø"), (WINDOWS_1250, "Łódź"), (WINDOWS_1251, "Москва")];
    for (encoding, station) in stations {
        let text = CLEAN.replace("Oslo", station);
        let dataset = read(&[encoding.encode(&text).0], json!({}));
        assert_eq!(csv(&dataset), text);
        assert_notes(&dataset, &["--encoding"]);
    }
    let bytes = WINDOWS_1252.encode(&CLEAN.replace("Oslo", "è")).0.into_owned();
    assert_eq!(csv(&read(&[bytes], json!({"encoding": "windows-1250"}))), CLEAN.replace("Oslo", "č"));
}

#[test]
fn delimiters_and_line_ends() {
    for delimiter in [";", "\t", "|", " ", "   ", ", ", " | ", " \t"] {
        for line_end in ["\n", "\r\n", "\r", "\r\r\n"] {
            assert_eq!(
                table(CLEAN.replace(',', delimiter).replace('\n', line_end)),
                CLEAN,
                "{delimiter:?} {line_end:?}"
            );
        }
    }
}

#[test]
fn gzip_in_one_or_several_parts() {
    assert_eq!(table(gzip(CLEAN.as_bytes())), CLEAN);
    assert_eq!(table([gzip(&CLEAN.as_bytes()[..30]), gzip(&CLEAN.as_bytes()[30..])].concat()), CLEAN);
    assert_refused(&[&gzip(CLEAN.as_bytes())[..40]], json!({}), &["a.csv", "cut short"]);
}

#[test]
fn whatever_surrounds_the_table() {
    let (header, rows) = CLEAN.split_once('\n').unwrap();
    for file in [
        format!("Wind forecasts, west coast\n\n{CLEAN}"),
        format!("sep=,\n{CLEAN}"),
        format!("Station,Oslo\nExported,2024-01-05\nHeight,94\n,,,,\n{CLEAN},,,,\n"),
        format!("# date, station, obs and members\n{CLEAN}# 2021-03-14,Oslo,1,2,3\n"),
        format!("# {CLEAN}"),
        format!("# sizes,\"3 inches\n{CLEAN}"),
        format!("# {}", CLEAN.replace(',', " ")),
        format!("{header}\n-,-,m/s,m/s,m/s\n{rows}"),
        format!("{header}\n-----,-----,-----,-----,-----\n{rows}"),
        format!("{CLEAN}Total,,5.5,7.75,9.75\n\nSource: a weather service, 2021\n"),
        format!("{CLEAN}\u{feff}{CLEAN}"),
        CLEAN.replace('\n', ",\n"),
        format!("{header}\n{}", rows.replace('\n', ",\n")),
        "| date | station | obs | m1 | m2 |\n|---|---|---|---|---|\n| 2021-03-12 | Oslo | 1.5 | 2.25 | 3 |\n\
         | 2021-03-13 | Oslo | 4 | 5.5 | 6.75 |\n"
            .into(),
    ] {
        assert_eq!(table(&file), CLEAN, "{file}");
    }
}

#[test]
fn index_columns_of_pandas_and_r() {
    for start in [",", "\"\",", "Unnamed: 0,", "X,", "...1,", "index,", ""] {
        let file =
            format!("{start}date,station,obs,m1,m2\n1,2021-03-12,Oslo,1.5,2.25,3\n2,2021-03-13,Oslo,4,5.5,6.75\n");
        assert_eq!(table(file), CLEAN, "{start}");
    }
    assert_eq!(table(CLEAN.replacen("date", "", 1)), CLEAN);
}

#[test]
fn spaces_inside_names_and_between_date_and_time() {
    let file = "date station obs m1 m2\n2021-03-12 12:00 Oslo 1.5 2.25 3\n2021-03-13 12:00 Oslo 4 5.5 6.75\n";
    assert_eq!(table(file), CLEAN);
    for station in ["Mace Head", "\"Mace Head\""] {
        assert_eq!(table(CLEAN.replace(',', "  ").replace("Oslo", station)), CLEAN.replace("Oslo", "Mace Head"));
    }
}

#[test]
fn spellings_of_numbers() {
    for (cells, expected) in [
        ("1,5;2,25;3", "1.5,2.25,3"),
        ("272,039;273,125;271,500", "272.039,273.125,271.5"),
        ("1.013,5;1 012,25;998,5", "1013.5,1012.25,998.5"),
        ("1,013.5;1012.25;999.9", "1013.5,1012.25,999.9"),
        ("−1.5;+2.5e-1;.5", "-1.5,0.25,0.5"),
        ("1,5E+01;2.5;0,1D+01", "15,2.5,1"),
        ("1.5 °C;2 °C;3°C", "1.5,2,3"),
        ("T;0.5;-0.0", "0,0.5,0"),
        ("１．５;－２;3", "1.5,-2,3"),
    ] {
        let dataset = read(&[format!("date;obs;m1;m2\n2021-03-12;{cells}\n")], json!({"variable": "temperature"}));
        assert_eq!(csv(&dataset), format!("date,station,obs,m1,m2\n2021-03-12,station,{expected}\n"));
    }
    let mixed = ["date;obs;m1;m2\n2021-03-12;1.5;2.5;1,234\n"];
    assert_refused(&mixed, json!({}), &["row 2", "1,234", "--decimal-mark"]);
    assert!(csv(&read(&mixed, json!({"decimal_mark": "point"}))).ends_with(",1234\n"));
}

#[test]
fn other_formats_are_named() {
    for (bytes, format) in [
        (&b"CDF\x01\0\0"[..], "NetCDF"),
        (b"\xd0\xcf\x11\xe0\xa1", ".xls"),
        (b"{\"latitude\":52.5}", "JSON"),
        (b" \n", "empty"),
        (b"2021-03-12,Oslo,1,2\n", "no row of column names"),
        (b"date,station,obs,m1\n", "no rows"),
    ] {
        assert_refused(&[bytes], json!({}), &["a.csv", format]);
    }
}

#[test]
fn formats_of_forecasts_are_refused_with_a_line_that_converts_them() {
    for (name, bytes, format, line) in [
        ("a", b"SQLite format 3\0\x10".to_vec(), "SQLite", "sqlite3 -header -csv"),
        ("a", gzip(b"X\n\0\0\0\x03"), "R data", "readRDS"),
        ("a", gzip(b"RDX3\nX\n\0\0\0\x03"), "R data", "load("),
        ("a.RData", b"\xfd7zXZ\0".to_vec(), "R data", "load("),
        ("a.zarr/t2m/0.0", b"\x02\x01".to_vec(), "a.zarr: this is a Zarr", "open_zarr"),
        ("a", zip(&[("b/.zgroup", "{}"), ("b/t2m/0", "\0")]), "Zarr", "open_zarr"),
        ("store/zarr.json", b"{}".to_vec(), "Zarr", "open_zarr"),
    ] {
        assert_says(&try_read_named(&[(name, bytes)], json!({})).unwrap_err().to_string(), &[format, line]);
    }
}

#[test]
fn names_stay_text_in_a_spreadsheet_and_read_back() {
    let file = "date,station,obs,=m,@b\n2021-03-12,=1+1,1,2,3\n2021-03-12,007,1,2,3\n2021-03-12,NA,1,2,3\n";
    let written = "date,station,obs,'=m,'@b\n2021-03-12,007,1,2,3\n2021-03-12,'=1+1,1,2,3\n2021-03-12,NA,1,2,3\n";
    assert_eq!(table(file), written);
    assert_eq!(table(written), written);
}

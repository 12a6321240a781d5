//! The reader must neither panic nor hang, and must keep the clean table's promises for whatever it accepts.
//!
//! An input's first two bytes pick the options and the packing, and form feeds separate its files. GRIB may hold
//! any byte, so it is not split, and gets a list of stations instead.

#![no_main]

use poolcast::{Daily, DateOrder, DecimalMark, Delimiter, InputFile, ReadOptions, Variable};
use std::io::{Cursor, Write};

/// The first two lie within the grids of the seeds, and the others at the ends of the globe.
const STATIONS: &str = "name,latitude,longitude\nA,50.1,8.6\nB,48,12\nNorth,90,0\nSouth,-90,360\nEast,0,-180\n";

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let &[choice, more, ref contents @ ..] = input else { return };
    let mut files: Vec<(String, Vec<u8>)> = contents.split(|&byte| byte == b'\x0c').zip('a'..='d').map(file).collect();
    if contents.starts_with(b"GRIB") {
        files = vec![("a".into(), contents.to_vec()), ("b".into(), STATIONS.into())];
    }
    if more & 64 != 0 {
        files = vec![("all.zip".into(), zip(files))];
    }
    let files: Vec<InputFile> = files.into_iter().map(|(name, bytes)| InputFile::new(name, bytes)).collect();
    let Ok(dataset) = poolcast::read(&files, &options(choice, more)) else { return };
    let mut table = Vec::new();
    dataset.write_csv(&mut table).unwrap();
    assert!(dataset.cases() > 0);
    let table = String::from_utf8(table).unwrap();
    assert_eq!(table.lines().count(), dataset.cases() + 1);
    assert!(!table.lines().skip(1).any(|row| row.ends_with(",inf") || row.ends_with(",NaN")));
    assert!(!dataset.notes().iter().any(|note| note.contains(char::is_control)));
});

/// A first line that starts with `>` is the file's name.
fn file((bytes, letter): (&[u8], char)) -> (String, Vec<u8>) {
    let end_of_name = bytes.iter().position(|&byte| byte == b'\n').filter(|_| bytes.starts_with(b">"));
    let (name, bytes) = match end_of_name {
        Some(end) => (format!("{}{letter}", String::from_utf8_lossy(&bytes[1..end])), &bytes[end + 1..]),
        None => (letter.into(), bytes),
    };
    (name, if bytes.starts_with(b"<sheetData") { workbook(bytes) } else { bytes.to_vec() })
}

fn options(choice: u8, more: u8) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.lead_hours = (choice & 1 != 0).then_some(24.0);
    options.valid_hour = (choice & 2 != 0).then_some(12);
    options.variable = (choice & 4 != 0).then_some(Variable::Wind);
    options.date_order = (choice & 8 != 0).then_some(DateOrder::DayFirst);
    options.daily = [None, None, Some(Daily::Max), Some(Daily::Sum)][usize::from(more & 3)];
    options.accumulated = more & 12 == 12;
    options.observation_shift = (more & 16 != 0).then_some(-24.0);
    options.forecast_unit = (more & 160 == 160).then(|| "mm/s".into());
    match choice >> 4 {
        8 => options.role = vec!["#2=member-name".into(), "#3=value".into()],
        9 => options.role = vec!["#1=issue-date".into(), "#2=hour".into(), "#3=lead".into()],
        10 => options.role = vec!["*=member".into(), "#1=date".into(), "#2=observation".into()],
        11 => options.role = vec!["#1=year".into(), "#2=variable-name".into()],
        12 => options.group = vec!["m*=all".into(), "#1=".into()],
        13 => options.header_row = Some(2),
        14 => options.delimiter = Some(Delimiter::Spaces),
        15 => options.decimal_mark = Some(DecimalMark::Comma),
        _ => {}
    }
    options
}

/// Wraps the XML of a sheet, since a mutated archive would not get past its checksums.
fn workbook(sheet: &[u8]) -> Vec<u8> {
    let relation = |kind: &str, target: &str| {
        let kind = format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(r#"<Relationships><Relationship Id="r" Type="{kind}" Target="{target}"/></Relationships>"#).into_bytes()
    };
    let parts = [
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml")),
        ("xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/a.xml")),
        ("xl/workbook.xml", br#"<workbook><sheets><sheet name="a" r:id="r"/></sheets></workbook>"#.to_vec()),
        (
            "xl/styles.xml",
            br#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>"#.to_vec(),
        ),
        ("xl/worksheets/a.xml", [b"<worksheet>", sheet, b"</worksheet>"].concat()),
    ];
    zip(parts)
}

fn zip(parts: impl IntoIterator<Item = (impl ToString, Vec<u8>)>) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, contents) in parts {
        archive.start_file(name.to_string(), stored).unwrap();
        archive.write_all(&contents).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

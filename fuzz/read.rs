//! The reader must neither panic nor hang, and must keep the clean table's promises for whatever it accepts.
//!
//! An input's first byte picks the options, and form feeds separate its files.

#![no_main]

use poolcast::{DateOrder, DecimalMark, Delimiter, InputFile, ReadOptions, Variable};
use std::io::{Cursor, Write};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, contents)) = input.split_first() else { return };
    let file = |(bytes, letter): (&[u8], char)| {
        InputFile::new(letter, if bytes.starts_with(b"<row") { workbook(bytes) } else { bytes.to_vec() })
    };
    let files: Vec<InputFile> = contents.split(|&byte| byte == b'\x0c').zip('a'..='d').map(file).collect();
    let Ok(dataset) = poolcast::read(&files, &options(choice)) else { return };
    let mut table = Vec::new();
    dataset.write_csv(&mut table).unwrap();
    assert!(dataset.cases() > 0);
    assert_eq!(String::from_utf8(table).unwrap().lines().count(), dataset.cases() + 1);
});

fn options(choice: u8) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.lead_hours = (choice & 1 != 0).then_some(24.0);
    options.valid_hour = (choice & 2 != 0).then_some(12);
    options.variable = (choice & 4 != 0).then_some(Variable::Wind);
    options.date_order = (choice & 8 != 0).then_some(DateOrder::DayFirst);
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

/// Wraps rows of XML, since a mutated archive would not get past its checksums.
fn workbook(rows: &[u8]) -> Vec<u8> {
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
        ("xl/worksheets/a.xml", [b"<worksheet><sheetData>", rows, b"</sheetData></worksheet>"].concat()),
    ];
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, contents) in parts {
        archive.start_file(name, stored).unwrap();
        archive.write_all(&contents).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

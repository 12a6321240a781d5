//! Rewrites the CSV of NOAA's Integrated Surface Database, which packs a value in tenths and its flags into one cell,
//! as a plain table.

const KEYS: [&str; 6] = ["STATION", "DATE", "LATITUDE", "LONGITUDE", "ELEVATION", "NAME"];
/// Each packed column, the place of its value in the cell, and a plain heading.
const VALUES: [(&str, usize, &str); 2] = [("WND", 3, "wind_speed (0.1 m/s)"), ("TMP", 0, "temperature (0.1 °C)")];
/// The flags of values that failed the archive's checks.
const ERRONEOUS: [&str; 2] = ["3", "7"];

pub(super) fn as_table(text: &str) -> Option<String> {
    text.lines().next().filter(|header| header.contains("REPORT_TYPE") && header.contains("WND"))?;
    let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(text.as_bytes());
    let header = reader.headers().ok()?.clone();
    let place = |name: &str| header.iter().position(|own| own == name);
    let keys: Vec<(&str, usize)> = KEYS.iter().filter_map(|&name| Some((name, place(name)?))).collect();
    let packed = VALUES.iter().map(|(name, ..)| place(name)).collect::<Option<Vec<usize>>>()?;
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(keys.iter().map(|key| key.0).chain(VALUES.map(|value| value.2))).ok()?;
    for record in reader.records() {
        let record = record.ok()?;
        let cell = |column: usize| record.get(column).unwrap_or_default();
        let values = packed.iter().zip(VALUES).map(|(&column, (_, place, _))| unpack(cell(column), place));
        writer.write_record(keys.iter().map(|key| cell(key.1)).chain(values)).ok()?;
    }
    String::from_utf8(writer.into_inner().ok()?).ok()
}

fn unpack(cell: &str, place: usize) -> &str {
    let mut parts = cell.split(',').skip(place);
    match (parts.next(), parts.next()) {
        (Some(value), Some(flag)) if !value.ends_with("9999") && !ERRONEOUS.contains(&flag) => value,
        _ => "",
    }
}

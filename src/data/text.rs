//! Users' text in exported tables, in comparisons and in messages.

use std::borrow::Cow;

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
pub(crate) fn spreadsheet_text(text: &str) -> Cow<'_, str> {
    if is_formula(text) { Cow::Owned(format!("'{text}")) } else { Cow::Borrowed(text) }
}

fn is_formula(text: &str) -> bool {
    text.starts_with(['=', '+', '-', '@', '\t', '\r']) && !text.parse().is_ok_and(f64::is_finite)
}

/// A cell as a station's or column's name: on one line, and without the apostrophe of [`spreadsheet_text`].
pub(super) fn plain_name(cell: &str) -> String {
    let cell = cell
        .replace("\r\n", " ")
        .replace(|c: char| c.is_control() || matches!(c, '\u{a0}' | '\u{202f}' | '\u{feff}'), " ");
    let cell = cell.trim();
    cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell).to_owned()
}

/// Lower case without accents, so that one spelling in a vocabulary serves for all.
pub(super) fn fold(text: &str) -> String {
    const ACCENTED: &str = "àáâãäåąăçćčďèéêëęěğìíîïıłñńňòóôõöøőřśšşșßťțùúûüůűýźżžё";
    const PLAIN: &str = "aaaaaaaacccdeeeeeegiiiiilnnnooooooorsssssttuuuuuuyzzzе";
    let plain = |c: char| match c {
        _ if c.is_ascii() => c,
        _ => ACCENTED.chars().zip(PLAIN.chars()).find(|pair| pair.0 == c).map_or(c, |pair| pair.1),
    };
    text.chars().flat_map(char::to_lowercase).filter(|c| !('\u{300}'..='\u{36f}').contains(c)).map(plain).collect()
}

/// Text from a file, made short and safe to print in a terminal.
pub(super) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let start: String = text.chars().take(LONGEST).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("\"{start}{}\"", if text.chars().nth(LONGEST).is_some() { "…" } else { "" })
}

/// As in 1,367.
pub(super) fn grouped(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// As in "1 row" and "2 rows".
pub(super) fn counted(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// Joins with commas, and leaves out the middle of a long list.
pub(super) fn listed<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.as_slice() {
        [start @ .., last] if start.len() > 24 => format!("{}, … {last}", start[..20].join(", ")),
        all => all.join(", "),
    }
}

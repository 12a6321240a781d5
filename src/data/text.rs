//! Prepares text from users' files for export and for comparison.

use std::borrow::Cow;

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
pub(crate) fn spreadsheet_text(text: &str) -> Cow<'_, str> {
    if is_formula(text) { Cow::Owned(format!("'{text}")) } else { Cow::Borrowed(text) }
}

fn is_formula(text: &str) -> bool {
    text.starts_with(['=', '+', '-', '@', '\t', '\r']) && !text.parse().is_ok_and(f64::is_finite)
}

/// Turns a cell into a station's or a column's name: on one line, and without the apostrophe of [`spreadsheet_text`].
pub(crate) fn plain_name(cell: &str) -> String {
    let cell = cell
        .replace("\r\n", " ")
        .replace(|c: char| c.is_control() || matches!(c, '\u{a0}' | '\u{202f}' | '\u{feff}'), " ");
    let cell = cell.trim();
    cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell).to_owned()
}

/// Lowers the case and drops accents, so that a vocabulary needs only one spelling of each word.
pub(crate) fn fold(text: &str) -> String {
    const ACCENTED: &str = "àáâãäåąăçćčďèéêëęěğìíîïıłñńňòóôõöøőřśšşșßťțùúûüůűýźżžё";
    const PLAIN: &str = "aaaaaaaacccdeeeeeegiiiiilnnnooooooorsssssttuuuuuuyzzzе";
    let plain = |c: char| match c {
        _ if c.is_ascii() => c,
        _ => ACCENTED.chars().zip(PLAIN.chars()).find(|pair| pair.0 == c).map_or(c, |pair| pair.1),
    };
    text.chars().flat_map(char::to_lowercase).filter(|c| !('\u{300}'..='\u{36f}').contains(c)).map(plain).collect()
}

/// The word that stands for a choice in settings.
pub(crate) fn word(choice: &impl serde::Serialize) -> String {
    serde_json::to_value(choice).ok().and_then(|value| value.as_str().map(str::to_owned)).unwrap_or_default()
}

/// The choice that a word stands for.
pub(crate) fn from_word<T: serde::de::DeserializeOwned>(word: &str) -> Option<T> {
    serde_json::from_value(word.into()).ok()
}

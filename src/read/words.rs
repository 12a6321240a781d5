//! Helpers that format names, counts and lists in the reader's messages.

/// A list with more items than this before its last is shortened, to keep a message readable.
const LONGEST_FULL_LIST: usize = 24;
/// A shortened list keeps this many items before its last, so that it always leaves out several.
const SHORTENED_LIST: usize = 20;
/// An abridged list names this many items, or all if only one or two more are left.
const ABRIDGED_LIST: usize = 6;

/// Replaces control characters, which could steer a terminal, by spaces.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// Quotes text from a file, made short and safe to print in a terminal.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let start: String = text.chars().take(LONGEST).collect();
    format!("\"{}{}\"", printable(&start), if text.chars().nth(LONGEST).is_some() { "…" } else { "" })
}

/// Writes a number with commas between its thousands, as in 1,367.
pub(crate) fn grouped(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// Writes a count with its noun, as in "1 row" and "2 rows".
pub(crate) fn counted(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// Joins items with commas, and leaves out the middle of a long list.
pub(crate) fn listed<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.as_slice() {
        [start @ .., last] if start.len() > LONGEST_FULL_LIST => {
            format!("{}, … {last}", start[..SHORTENED_LIST].join(", "))
        }
        all => all.join(", "),
    }
}

/// Names the first few items and counts the others. It suits a list that informs, and [`listed`] one to choose from.
pub(crate) fn abridged<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_at_checked(ABRIDGED_LIST) {
        Some((named, others @ [_, _, _, ..])) => format!("{} and {} more", named.join(", "), grouped(others.len())),
        _ => items.join(", "),
    }
}

/// Lists up to three files by name. For more, it gives their number and the first and last name.
pub(crate) fn files<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names: Vec<&str> = names.into_iter().collect();
    names.dedup();
    match names.as_slice() {
        [first, _, _, .., last] => {
            let folder = first.rfind(['/', '\\']).map_or("", |end| &first[..=end]);
            format!("{} ({first} … {})", counted(names.len(), "file"), last.strip_prefix(folder).unwrap_or(last))
        }
        few => few.join(", "),
    }
}

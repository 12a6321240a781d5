//! Writes the entries of the option `role` that messages propose, so that each changes only the columns that are meant.

use super::role::ColumnRole;
use super::roles::Layout;
use super::selector::{means_file, select};
use crate::data::distinct;

/// A selector lists at most this many files or patterns, so that it can still be typed.
const MOST_PATTERNS: usize = 20;

impl Layout<'_> {
    /// The entry of the option `role` that would give this role to a column of these files.
    pub fn rule(&self, column: usize, role: ColumnRole) -> String {
        self.rule_for(&self.address(column), role)
    }

    pub fn rule_for(&self, selector: &str, role: ColumnRole) -> String {
        format!("{}:{selector}={}", self.file_selector(), role.name())
    }

    /// The flag that gives this role to a column, as it is typed in a shell.
    pub fn flag(&self, column: usize, role: ColumnRole) -> String {
        self.flag_for(&self.address(column), role)
    }

    pub fn flag_for(&self, selector: &str, role: ColumnRole) -> String {
        role_flag(&format!("{}={}", self.unambiguous(selector), role.name()))
    }

    /// The selector, after that of the files if it could otherwise select a column of other files too.
    pub fn unambiguous(&self, selector: &str) -> String {
        let is_ambiguous =
            self.other_batches().any(|other| !select(selector, other.first().table.headings()).is_empty());
        if is_ambiguous { format!("{}:{selector}", self.file_selector()) } else { selector.to_owned() }
    }

    /// A column's heading, or its position where that does not single it out.
    pub fn address(&self, column: usize) -> String {
        let heading = self.columns[column].heading;
        let namesakes = self.columns.iter().filter(|other| other.heading == heading).count();
        if namesakes == 1 && !heading.is_empty() { heading.to_owned() } else { position(column) }
    }

    /// A selector for several columns, which must be in the table's order. Many neighbours are written as a range.
    pub fn addresses(&self, columns: &[usize]) -> String {
        // A heading that holds the list's own punctuation is replaced by its position.
        let in_list = |&column: &usize| match self.address(column) {
            address if address.contains(',') || address.contains("..") => position(column),
            address => address,
        };
        let of_neighbours = |neighbours: &[usize]| match neighbours {
            [first, _, _, .., last] => format!("{}..{}", in_list(first), in_list(last)),
            few => few.iter().map(in_list).collect::<Vec<_>>().join(","),
        };
        columns.chunk_by(|left, right| left + 1 == *right).map(of_neighbours).collect::<Vec<_>>().join(",")
    }

    /// A selector for these files that leaves out the files with other columns, if a short one can.
    pub fn file_selector(&self) -> &str {
        self.file_selector.get_or_init(|| self.narrowest_file_selector())
    }

    fn narrowest_file_selector(&self) -> String {
        let common = &self.batch.pattern;
        let selects_others = |selector: &str| {
            let mut others = self.other_batches().flat_map(|other| &other.parts);
            others.any(|part| means_file(selector, &part.table.name))
        };
        if self.batch.parts.len() == 1 || !selects_others(common) {
            return common.clone();
        }
        let names = || self.batch.parts.iter().map(|part| part.table.name.clone());
        let lists = [distinct(names().map(|name| with_any_digits(&name))), distinct(names())];
        let short_lists = lists.into_iter().filter(|list| list.len() <= MOST_PATTERNS);
        let mut selectors = short_lists.map(|list| Vec::from_iter(list).join(","));
        selectors.find(|selector| !selects_others(selector)).unwrap_or_else(|| common.clone())
    }
}

/// The flag with an entry of the option `role`, as it is typed in a shell.
pub(crate) fn role_flag(entry: &str) -> String {
    format!("--role '{}'", entry.replace('\'', r"'\''"))
}

fn position(column: usize) -> String {
    format!("#{}", column + 1)
}

/// The name with a `*` in place of each run of digits.
fn with_any_digits(name: &str) -> String {
    let mut characters: Vec<char> = name.chars().map(|c| if c.is_ascii_digit() { '*' } else { c }).collect();
    characters.dedup_by(|next, previous| *next == '*' && *previous == '*');
    characters.into_iter().collect()
}

//! Parses the entries of the options `role` and `group`, and finds the columns or members that each selects.

use super::role::{ColumnRole, ROLES};
use crate::read::naming::Name;
use crate::read::options::ReadOptions;
use crate::read::remark::{ReadResult, Refusal};
use crate::read::words::{listed, quoted};
use std::cell::Cell;

/// The entries of the option `role`, each with its role and whether it has matched a column yet.
pub(crate) struct RoleRules(Vec<(String, ColumnRole, Cell<bool>)>);

impl RoleRules {
    /// Remembered entries come first, so that the user's own override them, and need not match any column.
    pub fn of(options: &ReadOptions) -> ReadResult<Self> {
        let mut rules =
            Self::parse(&Vec::from_iter(options.remembered_roles.iter().flat_map(|entry| for_any_file(entry))))?;
        rules.0.iter().for_each(|(.., is_used)| is_used.set(true));
        rules.0.extend(Self::parse(&options.role)?.0);
        Ok(rules)
    }

    fn parse(entries: &[String]) -> ReadResult<Self> {
        let rule = |entry: &String| {
            let (selector, role) = split_entry("--role", entry, "lat=ignore")?;
            let role = role.to_lowercase().replace('_', "-");
            let role = if role == "obs" { "observation" } else { &role };
            let known = ROLES.iter().find(|(name, _)| *name == role).ok_or_else(|| {
                Refusal::new(format!("--role: {} is not one of {}.", quoted(role), listed(ROLES.map(|(name, _)| name))))
            })?;
            Ok((selector.to_owned(), known.1, Cell::new(false)))
        };
        entries.iter().map(rule).collect::<Result<_, _>>().map(Self)
    }

    /// The role that the rules give to each of a table's columns.
    pub fn apply(&self, table: &str, headings: &[String]) -> Vec<Option<ColumnRole>> {
        self.apply_some(table, headings, |_, _| true)
    }

    /// Applies the rules to members or variables that are named in cells. These have no position and cannot be a key.
    pub fn apply_to_cells(&self, table: &str, names: &[String]) -> Vec<Option<ColumnRole>> {
        use ColumnRole::{Ignore, Member, Observation};
        self.apply_some(table, names, |selector, role| {
            !selector.contains('#') && matches!(role, Member | Observation | Ignore)
        })
    }

    /// Applies the rules to the dimensions or variables of a NetCDF file, which cannot be selected by position.
    pub fn apply_to_arrays(&self, file: &str, names: &[String]) -> Vec<Option<ColumnRole>> {
        self.apply_some(file, names, |selector, _| !selector.contains('#'))
    }

    fn apply_some(
        &self,
        table: &str,
        names: &[String],
        applies: fn(&str, ColumnRole) -> bool,
    ) -> Vec<Option<ColumnRole>> {
        let mut roles = vec![None; names.len()];
        for (selector, role, is_used) in self.0.iter().filter(|rule| applies(&rule.0, rule.1)) {
            let in_table = selector.match_indices(':').find(|(at, _)| means_file(&selector[..*at], table));
            for index in select(in_table.map_or(selector, |(at, _)| &selector[at + 1..]), names) {
                roles[index] = Some(*role);
                is_used.set(true);
            }
        }
        roles
    }

    pub fn check_all_used(&self) -> ReadResult {
        match self.0.iter().find(|(_, _, is_used)| !is_used.get()) {
            Some((selector, ..)) => Err(Refusal::new(format!("--role: no column matches {}.", quoted(selector)))),
            None => Ok(()),
        }
    }
}

/// An entry, and if it names files and then columns by their names, the same for any file.
fn for_any_file(entry: &str) -> impl Iterator<Item = String> {
    let of_columns = entry.split_once(':').map(|(_, rest)| rest).filter(|rest| !rest.contains('#'));
    of_columns.into_iter().chain([entry]).map(String::from)
}

/// Whether a name, a pattern or a list of them selects the file at `path`, with or without its folders.
pub(super) fn means_file(selector: &str, path: &str) -> bool {
    let starts = [0].into_iter().chain(path.match_indices(['/', '\\']).map(|(at, _)| at + 1));
    let patterns = || [selector].into_iter().chain(selector.split(','));
    let is_selected = |name: &str| patterns().any(|pattern| name == pattern || matches_pattern(pattern, name));
    starts.map(|start| &path[start..]).any(is_selected)
}

/// Splits an entry into its selector and its value at the last `=`, since a column's name may hold one.
pub(crate) fn split_entry<'a>(flag: &str, entry: &'a str, example: &str) -> ReadResult<(&'a str, &'a str)> {
    let parts = entry.rsplit_once('=').map(|(selector, value)| (selector.trim(), value.trim()));
    parts.ok_or_else(|| Refusal::new(format!("{flag}: {} needs an =, as in {flag} '{example}'.", quoted(entry))))
}

/// The indices of the names that a selector means. An exact name wins over any reading as a pattern.
pub(crate) fn select(selector: &str, names: &[String]) -> Vec<usize> {
    let single = |part: &str| select_single(part.trim(), names);
    let range = |part: &str| match part.split_once("..").map(|(first, last)| (single(first), single(last))) {
        Some((first, last)) if first.len() == 1 && last.len() == 1 => (first[0]..=last[0]).collect(),
        _ => single(part),
    };
    let whole = single(selector);
    if whole.is_empty() { selector.split(',').flat_map(range).collect() } else { whole }
}

fn select_single(selector: &str, names: &[String]) -> Vec<usize> {
    let matching = |test: &dyn Fn(&String) -> bool| (0..names.len()).filter(|&i| test(&names[i])).collect::<Vec<_>>();
    let exact = matching(&|name| name == selector);
    if !exact.is_empty() {
        return exact;
    }
    if let Some(position) = selector.strip_prefix('#').and_then(|digits| digits.parse::<usize>().ok()) {
        return position.checked_sub(1).filter(|&index| index < names.len()).into_iter().collect();
    }
    let pattern = selector.to_lowercase();
    matching(&|name| [name, &Name::new(name).text].iter().any(|text| matches_pattern(&pattern, &text.to_lowercase())))
}

/// Whether the text matches a pattern in which `*` stands for any run of characters.
fn matches_pattern(pattern: &str, text: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else { return pattern == text };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    let inside = text.strip_prefix(start).and_then(|text| text.strip_suffix(end));
    inside.and_then(|inside| middle.split('*').try_fold(inside, |text, part| Some(text.split_once(part)?.1))).is_some()
}

//! Names models after the paths of their files.

use crate::data::distinct;
use crate::read::layout::ColumnRole::Station;
use crate::read::layout::{Layout, Part};
use crate::read::naming::{distinguishing_parts, numbers, pieces, without, without_dates};
use std::collections::{BTreeSet, HashMap};

/// A file's path without its dates and its station.
struct Path<'a> {
    table: &'a str,
    folders: Vec<String>,
    stem: String,
}

/// The name of each file of these layouts, with the model that it names: by its own name, unless that has no letters
/// or recurs in another folder, and else by its folder.
pub(super) fn models<'a>(layouts: &[&Layout<'a>]) -> Vec<(&'a str, String)> {
    let paths = paths(layouts);
    let stems = Vec::from_iter(distinct(paths.iter().map(|path| path.stem.clone()).filter(|stem| !stem.is_empty())));
    let short_stems = if stems.len() > 1 { distinguishing_parts(&stems) } else { stems.clone() };
    let all_folders = distinct(paths.iter().map(|path| &path.folders).filter(|folders| !folders.is_empty()));
    let recurring = recurring_stems(&paths);
    let name = |path: &Path| {
        let recurs = recurring.contains(&path.stem);
        let is_telling = |folder: &&String| !all_folders.iter().all(|own| own.contains(folder));
        let by_folder = Vec::from_iter(path.folders.iter().filter(is_telling).map(String::as_str)).join("_");
        match stems.binary_search(&path.stem) {
            Ok(index) if !recurs || by_folder.is_empty() => short_stems[index].clone(),
            _ if by_folder.is_empty() => path.folders.last().cloned().unwrap_or_default(),
            _ => by_folder,
        }
    };
    paths.iter().map(|path| (path.table, name(path))).collect()
}

/// The station of each file that has no column for it, if several files of the same names stand in each folder.
pub(super) fn stations<'a>(layouts: &[&Layout<'a>]) -> HashMap<&'a str, String> {
    let paths = paths(layouts);
    let are_stations = !layouts.iter().any(|layout| layout.has(Station)) && recurring_stems(&paths).len() > 1;
    paths.into_iter().filter(|_| are_stations).map(|path| (path.table, path.stem)).collect()
}

fn paths<'a>(layouts: &[&Layout<'a>]) -> Vec<Path<'a>> {
    layouts.iter().flat_map(|layout| layout.batch.parts.iter().map(|part| Path::new(layout, part))).collect()
}

/// The files' own names that stand in several folders.
fn recurring_stems(paths: &[Path]) -> BTreeSet<String> {
    let places = Vec::from_iter(distinct(paths.iter().map(|path| (&path.stem, &path.folders))));
    distinct(places.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| pair[0].0.clone()))
}

impl<'a> Path<'a> {
    fn new(layout: &Layout, part: &Part<'a>) -> Self {
        let station = layout.first_with(Station).zip(part.table.sample.first()).map(|(column, row)| row.cell(column));
        let undated = without_years(&without_dates(&part.table.name));
        let mut names: Vec<&str> = undated.split(['/', '\\']).collect();
        let file = names.pop().unwrap_or_default();
        let tidied = |name: &str| {
            let of_station =
                pieces(name).find(|piece| station.is_some_and(|own| own.eq_ignore_ascii_case(&name[piece.clone()])));
            let name = without(name, of_station.unwrap_or(0..0));
            if name.contains(char::is_alphabetic) { name } else { String::new() }
        };
        Self {
            table: &part.table.name,
            folders: names.into_iter().map(tidied).filter(|name| !name.is_empty()).collect(),
            stem: tidied(stem(file)),
        }
    }
}

/// A file's name without its endings. A workbook's sheet, which follows in brackets, takes its place.
fn stem(name: &str) -> &str {
    if let Some((_, sheet)) = name.strip_suffix(']').and_then(|name| name.rsplit_once('[')) {
        return sheet;
    }
    let name = name.strip_suffix(".gz").unwrap_or(name);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

fn without_years(path: &str) -> String {
    let is_year = |digits: &str| digits.len() == 4 && (digits.starts_with("19") || digits.starts_with("20"));
    let years: Vec<_> = numbers(path).into_iter().filter(|digits| is_year(&path[digits.clone()])).collect();
    path.char_indices().filter(|(at, _)| !years.iter().any(|year| year.contains(at))).map(|(_, c)| c).collect()
}

//! Builds the columns that say where a row from NetCDF is: the station's names and its position.

use super::labels;
use super::purpose::Purpose;
use super::structure::FileStructure;
use crate::math::CompactSort;
use crate::read::format::Content;
use crate::read::format::arrays::{Array, Block, Kind};
use crate::read::remark::ReadResult;
use std::borrow::Cow;

/// The number of station names that are kept, which allows for a name, an id and one more.
const MOST_NAMES: usize = 3;

/// Where the file does not say what it holds, reports whose positions differ by more degrees than this are from several
/// places. Less may be one station that was moved.
const DEGREES_OF_ONE_PLACE: f64 = 0.1;

enum Cells {
    Stored(Block<String>),
    /// The latitude and the longitude, written together as the name of a point.
    Point([Block<String>; 2]),
    /// The indices along these dimensions, counting from 0.
    Index(Vec<usize>),
}

pub(super) struct KeyColumn {
    pub heading: String,
    pub content: Content,
    cells: Cells,
}

impl KeyColumn {
    pub fn stored(structure: &FileStructure, key: &Array, heading: &str, content: Content) -> ReadResult<Self> {
        let cells = labels::of(structure.file, key)?;
        Ok(Self { heading: heading.into(), content, cells: Cells::Stored(cells) })
    }

    pub fn text(&self, place: &[usize]) -> Cow<'_, str> {
        match &self.cells {
            Cells::Stored(cells) => cells.at(place).into(),
            Cells::Point([north, east]) => format!("{} {}", north.at(place), east.at(place)).into(),
            Cells::Index(dimensions) => {
                let indices: Vec<String> = dimensions.iter().map(|&dimension| place[dimension].to_string()).collect();
                indices.join(" ").into()
            }
        }
    }

    fn labels(&self) -> &[String] {
        if let Cells::Stored(cells) = &self.cells { cells.values() } else { &[] }
    }

    /// Whether the labels are just 0, 1, 2 and so on, which cannot identify a station in another file.
    fn only_counts(&self) -> bool {
        self.labels().len() > 1 && self.labels().iter().zip(0..).all(|(label, index)| label.parse() == Ok(index))
    }
}

pub(super) struct Places {
    pub columns: Vec<KeyColumn>,
    pub is_grid: bool,
}

impl Places {
    pub fn of(structure: &FileStructure, array: &Array) -> ReadResult<Self> {
        let is_of_place = |&dimension: &usize| structure.axes[dimension].is_some_and(Purpose::is_place);
        let dimensions: Vec<usize> = structure.reached(array).into_iter().filter(is_of_place).collect();
        let [north, east, height] = [Purpose::Latitude, Purpose::Longitude, Purpose::Height]
            .map(|purpose| of_station(structure, purpose, array));
        let mut columns = names(structure, array, &dimensions)?;
        let is_named = columns.first().is_some_and(|name| !name.only_counts() || name.content == Content::Station);
        let stand_in = match north.zip(east) {
            _ if is_named => None,
            Some((north, east)) if dimensions.is_empty() && are_scattered(structure, [north, east])? => {
                Some(Cells::Point([labels::of(structure.file, north)?, labels::of(structure.file, east)?]))
            }
            _ if dimensions.is_empty() => None,
            Some((north, east)) if covers(&[north, east], &dimensions) => {
                Some(Cells::Point([labels::of(structure.file, north)?, labels::of(structure.file, east)?]))
            }
            _ => columns.is_empty().then(|| Cells::Index(dimensions.clone())),
        };
        columns
            .splice(..0, stand_in.map(|cells| KeyColumn { heading: "point".into(), content: Content::Station, cells }));
        columns.iter_mut().take(1).for_each(|name| name.content = Content::Station);
        for (key, heading) in [(north, "latitude"), (east, "longitude"), (height, "height")] {
            columns.extend(key.map(|key| KeyColumn::stored(structure, key, heading, Content::Position)).transpose()?);
        }
        let spans_area = |(north, east): (&Array, &Array)| {
            let has_own_axes =
                [north, east].iter().all(|key| key.dimensions.len() == 1) && north.dimensions != east.dimensions;
            dimensions.len() > 1 || has_own_axes && !dimensions.is_empty()
        };
        Ok(Self { columns, is_grid: north.zip(east).is_some_and(spans_area) })
    }
}

/// The array that gives a coordinate of the station itself. The EUMETNET benchmark also gives the position of the
/// model's nearest point, which comes last.
fn of_station<'a>(structure: &FileStructure<'a>, purpose: Purpose, array: &Array) -> Option<&'a Array> {
    let is_level = |key: &&Array| key.dimensions.iter().any(|&own| structure.axes[own] == Some(Purpose::Level));
    structure.keys(purpose, array).into_iter().filter(|key| !is_level(key)).min_by_key(|key| key.name.contains("model"))
}

/// Whether reports that each have a position are from several places, as those of CF's feature type "point" are. Other
/// feature types follow one station or one vessel, even if it moves.
fn are_scattered(structure: &FileStructure, position: [&Array; 2]) -> ReadResult<bool> {
    let tolerance = match structure.file.attributes.text("featureType") {
        Some(feature) if feature.eq_ignore_ascii_case("point") => 0.0,
        Some(_) => return Ok(false),
        None => DEGREES_OF_ONE_PLACE,
    };
    for key in position.into_iter().filter(|key| key.kind != Kind::Text) {
        let degrees = structure.file.all_numbers(key)?;
        let extreme = |pick: fn(f64, f64) -> f64| degrees.values().iter().copied().fold(f64::NAN, pick);
        if extreme(f64::max) - extreme(f64::min) > tolerance {
            return Ok(true);
        }
    }
    Ok(false)
}

fn covers(keys: &[&Array], dimensions: &[usize]) -> bool {
    dimensions.iter().all(|dimension| keys.iter().any(|key| key.dimensions.contains(dimension)))
}

/// The columns that name the station, the best first: the user's choice, then the one that tells most stations apart,
/// then a name before a number.
fn names(structure: &FileStructure, array: &Array, dimensions: &[usize]) -> ReadResult<Vec<KeyColumn>> {
    let mut names = Vec::new();
    for key in structure
        .keys(Purpose::Station, array)
        .into_iter()
        .filter(|key| covers(&[key], dimensions))
        .take(2 * MOST_NAMES)
    {
        let content = if structure.is_given(key) { Content::Station } else { Content::OtherName };
        let name = KeyColumn::stored(structure, key, &key.name, content)?;
        let told_apart = labels::count_distinct(name.labels());
        let is_complete = told_apart as u64 >= structure.file.size(dimensions);
        let rank = (structure.is_given(key), is_complete, !name.only_counts(), told_apart, key.kind == Kind::Text);
        names.push((std::cmp::Reverse(rank), name));
    }
    names.compact_sort_by_key(|(rank, _)| *rank);
    Ok(names.into_iter().take(MOST_NAMES).map(|(_, name)| name).collect())
}

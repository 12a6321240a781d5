//! Splits the value arrays of a NetCDF file into fields, one for each level, and decides what each field is used for.

use super::labels;
use super::purpose::Purpose;
use super::structure::FileStructure;
use crate::data::{Unit, Variable};
use crate::read::format::arrays::{Array, Kind};
use crate::read::layout::ColumnRole;
use crate::read::limits;
use crate::read::naming::vocabulary::{CONTROL, FORECAST, MODEL, OBSERVATION, PERHAPS_OBSERVATION};
use crate::read::naming::{Meaning, Name, labelled_variable, pieces};
use crate::read::remark::ReadResult;

#[derive(Clone, PartialEq)]
pub(super) enum Usage {
    Ensemble,
    /// The file holds just one member, which has this name.
    LoneMember(String),
    Quantiles,
    /// The field is an ensemble whose mean is a predictor.
    Averaged,
    Observed,
    Other,
}

#[derive(Clone)]
pub(super) struct Field<'a> {
    pub array: &'a Array,
    /// The array's name, followed by its level.
    pub name: String,
    /// The name by which the field's variable is known and picked.
    pub label: String,
    pub units: Option<&'a str>,
    pub usage: Usage,
    pub given: Option<ColumnRole>,
    /// The dimensions of levels, each with the one index along it that this field has.
    pub level: Vec<(usize, usize)>,
    pub row_dimensions: Vec<usize>,
    /// The dimensions along which the members or the quantiles run.
    pub member_dimensions: Vec<usize>,
    /// The dimension along which the parts of one series lie, with its length.
    pub version_dimension: Option<(usize, usize)>,
}

impl Field<'_> {
    pub fn is_ensemble(&self) -> bool {
        matches!(self.usage, Usage::Ensemble | Usage::LoneMember(_))
    }

    pub fn versions(&self) -> usize {
        self.version_dimension.map_or(1, |(_, length)| length)
    }

    pub fn unit(&self) -> Option<&'static Unit> {
        self.units.and_then(Unit::parse)
    }

    pub fn legend(&self) -> Option<&str> {
        self.array.standard_name().filter(|&name| name != "unknown").or(self.array.attributes.text("long_name"))
    }

    pub fn meaning(&self) -> Meaning {
        match (Meaning::of(&self.label, None), self.unit().filter(|unit| unit.tells_variable())) {
            (Meaning::Unknown, Some(unit)) => Meaning::Variable(unit.variable),
            (meaning, _) => meaning,
        }
    }

    pub fn is_of(&self, variable: Variable) -> bool {
        self.meaning().variable() == Some(variable)
    }
}

pub(super) fn all<'a>(structure: &FileStructure<'a>) -> ReadResult<Vec<Field<'a>>> {
    let mut fields = Vec::new();
    for (index, array) in structure.arrays(|purpose| purpose == Purpose::Values) {
        let whole = whole_array(structure, array, structure.given[index])?;
        let levels = along(structure, array, |purpose| purpose == Purpose::Level);
        if structure.file.size(&levels).saturating_add(fields.len() as u64) > limits::COLUMNS as u64 {
            return Err(limits::exceeded(&structure.file.name, limits::COLUMNS, "variables and levels"));
        }
        fields.extend(levels.into_iter().try_fold(vec![whole], |fields, level| split(structure, &fields, level))?);
    }
    Ok(fields)
}

fn along(structure: &FileStructure, array: &Array, test: impl Fn(Purpose) -> bool) -> Vec<usize> {
    structure.spanned(array).into_iter().filter(|&dimension| structure.axes[dimension].is_some_and(&test)).collect()
}

fn whole_array<'a>(
    structure: &FileStructure<'a>,
    array: &'a Array,
    given: Option<ColumnRole>,
) -> ReadResult<Field<'a>> {
    let member_dimensions = along(structure, array, |purpose| matches!(purpose, Purpose::Member | Purpose::Quantile));
    let row_dimensions = along(structure, array, Purpose::makes_rows);
    if array.kind == Kind::Text || !along(structure, array, |purpose| purpose == Purpose::Values).is_empty() {
        return Err(structure.fault(array, "is text, or one of its dimensions has been given the role of a value."));
    }
    let usage = match (member_dimensions.first(), given) {
        (Some(_), Some(ColumnRole::Observation)) => {
            return Err(structure
                .fault(array, "has members, so it cannot be the observation. 'FILE:NAME' means one file's only."));
        }
        (Some(_), Some(ColumnRole::Predictor)) => Usage::Averaged,
        (Some(&first), _) if structure.axes[first] == Some(Purpose::Quantile) => Usage::Quantiles,
        (Some(_), _) => Usage::Ensemble,
        (None, Some(ColumnRole::Observation)) => Usage::Observed,
        (None, None) if is_called_observation(array) => Usage::Observed,
        (None, None) => lone_member(structure, array)?.map_or(Usage::Other, Usage::LoneMember),
        (None, Some(_)) => Usage::Other,
    };
    let versions = along(structure, array, |purpose| purpose == Purpose::Version);
    if versions.len() > 1 || structure.file.size(&versions) > limits::MEMBERS as u64 {
        return Err(limits::exceeded(&structure.file.name, limits::MEMBERS, "versions"));
    }
    let version_dimension = versions.first().map(|&dimension| (dimension, structure.length(dimension)));
    // Verif states the unit once for the whole file.
    let units = array.units().or(structure.file.attributes.text("units"));
    let (name, label) = (array.name.clone(), label(structure, array));
    Ok(Field {
        array,
        name,
        label,
        units,
        usage,
        given,
        level: Vec::new(),
        row_dimensions,
        member_dimensions,
        version_dimension,
    })
}

fn is_called_observation(array: &Array) -> bool {
    let name = Name::new(&array.name);
    let is_described = array.attributes.text("long_name").is_some_and(|text| Name::new(text).is_of_observation());
    (name.is_of_observation() || name.is(PERHAPS_OBSERVATION) || is_described) && !name.is_of_statistic()
}

/// The array's own name, unless that does not say which variable it is and an attribute does.
fn label(structure: &FileStructure, array: &Array) -> String {
    let descriptions = ["standard_name", "long_name"];
    let own = descriptions.map(|name| array.attributes.text(name));
    // Verif describes its variable once for the whole file.
    let of_file = descriptions.map(|name| structure.file.attributes.text(name));
    let is_shared = |text: &&str| {
        let mut others = structure.arrays(|purpose| purpose == Purpose::Values).map(|(_, other)| other);
        others.any(|other| {
            other.name != array.name && other.dimensions == array.dimensions && is_described_as(other, text)
        })
    };
    let mut informative = own.into_iter().chain(of_file).flatten().filter(|text| labelled_variable(text).is_some());
    let is_silent = Meaning::of(&array.name, None) == Meaning::Unknown
        || labelled_variable(&array.name).is_none() && own[0].is_some();
    informative.next().filter(|text| is_silent && !is_shared(text)).unwrap_or(&array.name).to_owned()
}

fn is_described_as(array: &Array, text: &str) -> bool {
    [array.standard_name(), array.attributes.text("long_name")].contains(&Some(text))
}

/// The member's name, if the file holds one run of one model. The name is the member's number, or a word in the file's
/// name.
fn lone_member(structure: &FileStructure, array: &Array) -> ReadResult<Option<String>> {
    let file_name = structure.file.name.rsplit(['/', '\\']).next().unwrap_or_default();
    let has_ensemble =
        (0..structure.axes.len()).any(|own| structure.axes[own] == Some(Purpose::Member) && structure.length(own) > 1);
    let is_analysis = array.attributes.text("GRIB_dataType") == Some("an") || Name::new(file_name).has(OBSERVATION);
    let is_forecast = array.attributes.text("GRIB_dataType") == Some("fc") && structure.file.format == "GRIB";
    if !is_forecast && (has_ensemble || is_analysis || !looks_ahead(structure, array)?) {
        return Ok(None);
    }
    if let Some(key) = structure.keys(Purpose::Member, array).into_iter().find(|key| structure.spanned(key).is_empty())
    {
        return Ok(labels::of(structure.file, key)?.values().first().filter(|name| !name.is_empty()).cloned());
    }
    let is_alone = structure.arrays(|purpose| purpose == Purpose::Values).count() == 1;
    let words = || pieces(file_name).map(|piece| &file_name[piece]).filter(|_| is_alone);
    // In a file's name, "cf" is more likely to mean the conventions than the control forecast.
    let called = |vocabulary| words().find(|word| Name::new(word).is(vocabulary) && !word.eq_ignore_ascii_case("cf"));
    Ok([CONTROL, MODEL, FORECAST].into_iter().find_map(called).map(String::from))
}

fn looks_ahead(structure: &FileStructure, array: &Array) -> ReadResult<bool> {
    match structure.keys(Purpose::Lead, array).first() {
        Some(lead) => Ok(labels::of(structure.file, lead)?.values().iter().any(|lead| lead != "0")),
        None => Ok(false),
    }
}

/// Splits each field into one for each index along a dimension of levels or variables.
fn split<'a>(structure: &FileStructure<'a>, fields: &[Field<'a>], dimension: usize) -> ReadResult<Vec<Field<'a>>> {
    let key = structure.coordinate(dimension).map(|array| &structure.file.arrays[array]);
    let levels = labels::along(structure.file, dimension, key)?;
    let at_level = |field: &Field<'a>, (index, level): (usize, &String)| {
        let names_variable = Meaning::of(level, None) != Meaning::Unknown;
        let name = format!("{}_{level}", field.name);
        Field {
            label: if names_variable { level.clone() } else { format!("{}_{level}", field.label) },
            level: [&field.level[..], &[(dimension, index)]].concat(),
            name,
            ..field.clone()
        }
    };
    Ok(fields.iter().flat_map(|field| levels.iter().enumerate().map(|level| at_level(field, level))).collect())
}

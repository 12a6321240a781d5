//! The structure of one NetCDF file: the purpose of each array and dimension, and which arrays are keys of which.

use super::purpose::{Purpose, holds_quality_codes};
use super::ragged::{self, Link};
use crate::read::format::arrays::{Array, ArrayFile};
use crate::read::layout::{ColumnRole, RoleRules};
use crate::read::remark::{ReadResult, Refusal, Remark};
use crate::read::words::quoted;
use std::collections::HashSet;

pub(super) struct FileStructure<'a> {
    pub file: &'a ArrayFile,
    /// The purpose of each array.
    pub purposes: Vec<Purpose>,
    /// The role that the user set for each array.
    pub given: Vec<Option<ColumnRole>>,
    /// The purpose of each dimension, or `None` while it is unknown.
    pub axes: Vec<Option<Purpose>>,
    link: Option<Link>,
    pub remarks: Vec<Remark>,
}

/// The names that any array, or the file itself, lists in this attribute.
fn named_in<'a>(file: &'a ArrayFile, attribute: &str) -> HashSet<&'a str> {
    let all = file.arrays.iter().map(|array| &array.attributes).chain([&file.attributes]);
    all.filter_map(|attributes| attributes.text(attribute)).flat_map(str::split_whitespace).collect()
}

impl<'a> FileStructure<'a> {
    /// Decides the purpose of every array, but only of those dimensions that the user named or a ragged mapping
    /// explains. `axes.rs` decides the others.
    pub fn new(file: &'a ArrayFile, rules: &RoleRules) -> ReadResult<Self> {
        let arrays: Vec<String> = file.arrays.iter().map(|array| array.name.clone()).collect();
        let dimensions: Vec<String> = file.dimensions.iter().map(|dimension| dimension.name.clone()).collect();
        let given = rules.apply_to_arrays(&file.name, &arrays);
        let as_given = |name: &str, role: ColumnRole, is_coordinate: bool| {
            let text = format!("in NetCDF, {} cannot have the role {}.", quoted(name), role.name());
            Purpose::given(role, is_coordinate).ok_or_else(|| Refusal::at(&file.name, text))
        };
        let [coordinates, bounds, flags] = ["coordinates", "bounds", "ancillary_variables"].map(|a| named_in(file, a));
        let mut purposes = Vec::new();
        for (array, role) in file.arrays.iter().zip(&given) {
            let name = array.own_name();
            let is_coordinate =
                coordinates.contains(name) || dimensions.contains(&array.name) && array.dimensions.len() == 1;
            purposes.push(match role {
                Some(role) => as_given(name, *role, is_coordinate)?,
                None if bounds.contains(name) || name.ends_with("_bnds") || name.ends_with("_bounds") => {
                    Purpose::Unused("the bounds of a coordinate")
                }
                None if flags.contains(name) => Purpose::Unused("about another variable"),
                None => match Purpose::of(array, is_coordinate) {
                    Purpose::Values if holds_quality_codes(array, &file.arrays) => Purpose::Unused("quality codes"),
                    purpose => purpose,
                },
            });
        }
        let mut axes = Vec::new();
        for (name, role) in dimensions.iter().zip(rules.apply_to_arrays(&file.name, &dimensions)) {
            let purpose = role.map(|role| as_given(name, role, true)).transpose()?;
            // A dimension cannot be left out, so an ignored one is treated as levels, which keeps its indices apart.
            axes.push(
                purpose.map(|purpose| if matches!(purpose, Purpose::Unused(_)) { Purpose::Level } else { purpose }),
            );
        }
        let link = ragged::link(file)?;
        if let Some(link) = &link {
            purposes[link.array] = Purpose::Unused("ties reports to stations");
            axes[link.stations].get_or_insert(Purpose::Station);
        }
        Ok(Self { file, purposes, given, axes, link, remarks: Vec::new() })
    }

    /// The arrays whose purpose passes the test, each with its index.
    pub fn arrays(&self, test: impl Fn(Purpose) -> bool) -> impl Iterator<Item = (usize, &'a Array)> {
        self.file.arrays.iter().enumerate().filter(move |(index, _)| test(self.purposes[*index]))
    }

    pub fn length(&self, dimension: usize) -> usize {
        self.file.dimensions[dimension].length
    }

    /// The array's dimensions, except those of length 1.
    pub fn spanned(&self, array: &Array) -> Vec<usize> {
        array.dimensions.iter().copied().filter(|&dimension| self.length(dimension) != 1).collect()
    }

    /// The mapping to the array's stations, if the array is ragged.
    pub fn link(&self, array: &Array) -> Option<&Link> {
        self.link
            .as_ref()
            .filter(|link| array.dimensions.contains(&link.reports) && !array.dimensions.contains(&link.stations))
    }

    /// The dimensions that the array spans, plus the dimension of stations if the array is ragged.
    pub fn reached(&self, array: &Array) -> Vec<usize> {
        self.spanned(array).into_iter().chain(self.link(array).map(|link| link.stations)).collect()
    }

    /// The index of the array that bears a dimension's name and labels it.
    pub fn coordinate(&self, dimension: usize) -> Option<usize> {
        let name = &self.file.dimensions[dimension].name;
        self.file.arrays.iter().position(|array| array.name == *name && array.dimensions == [dimension])
    }

    /// The arrays with this purpose that have a value for each value of `of`. Arrays whose role the user set come
    /// first.
    pub fn keys(&self, purpose: Purpose, of: &Array) -> Vec<&'a Array> {
        let reached = self.reached(of);
        let applies = |key: &Array| {
            of.group().starts_with(key.group()) && self.spanned(key).iter().all(|own| reached.contains(own))
        };
        let (given, guessed): (Vec<_>, Vec<_>) = self
            .arrays(|own| own == purpose)
            .filter(|(_, key)| applies(key))
            .partition(|key| self.given[key.0].is_some());
        given.into_iter().chain(guessed).map(|(_, key)| key).collect()
    }

    pub fn is_given(&self, array: &Array) -> bool {
        self.file.arrays.iter().zip(&self.given).any(|(own, role)| own.name == array.name && role.is_some())
    }

    /// A refusal or remark about one array. `cause` completes a sentence that starts with the array's name.
    pub fn fault(&self, array: &Array, cause: &str) -> Refusal {
        Refusal::at(&self.file.name, format!("{} {cause}", quoted(&array.name)))
    }

    /// Whether the file is in Verif's format. There `time` is the issue time and lead times are hours, though no
    /// attribute says so.
    pub fn is_verif(&self) -> bool {
        let has = |name: &str| self.file.dimensions.iter().any(|dimension| dimension.name == name);
        has("time") && has("leadtime") && has("location")
    }
}

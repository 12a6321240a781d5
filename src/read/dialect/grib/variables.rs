//! Sorts the fields of all GRIB files into variables, and accounts for those that are left out.

use super::periods;
use crate::data::{Timing, distinct};
use crate::math::CompactSort;
use crate::read::format::grib::{Field, GribFile, Grid, Member, Product};
use crate::read::limits;
use crate::read::naming::northward_partner;
use crate::read::remark::{ReadResult, Refusal, Remark};
use crate::read::words::{abridged, counted, quoted};
use std::collections::BTreeMap;
use std::rc::Rc;

/// The stations' points are searched in each grid, so the number of grids bounds that work.
const MOST_GRIDS: usize = 100;

/// The place of a field among a variable's: its run in minutes since 1970, its lead time in minutes, and its member.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slot {
    pub run: i32,
    pub lead: u32,
    pub member: Member,
}

/// Where a field is among all files.
#[derive(Clone, Copy)]
pub(super) struct FieldIndex {
    pub file: usize,
    field: usize,
}

pub(super) struct Variable {
    pub name: String,
    /// The product of the variable's first field.
    pub product: Product,
    /// The fields of each slot. There are several if the files repeat one.
    pub slots: BTreeMap<Slot, Vec<FieldIndex>>,
}

impl FieldIndex {
    pub fn of(self, files: &[GribFile]) -> &Field {
        &files[self.file].fields[self.field]
    }
}

/// The variables of the files, sorted by name. `name` stands for all the files in messages.
pub(super) fn all(files: &[GribFile], name: &str, remarks: &mut Vec<Remark>) -> ReadResult<Vec<Variable>> {
    let products = || files.iter().flat_map(|file| &file.fields).map(|field| field.product);
    let has_members = products().any(|product| matches!(product.member, Member::Number(_)));
    let is_spare = |product: &Product| has_members && matches!(product.member, Member::Mean | Member::Spread);
    let mut by_name: BTreeMap<String, Variable> = BTreeMap::new();
    for (file_index, file) in files.iter().enumerate() {
        for (field, Field { product, .. }) in file.fields.iter().enumerate() {
            if !is_spare(product) {
                let variable = by_name.entry(product.name()).or_insert_with(|| Variable::new(*product));
                variable.add(product, FieldIndex { file: file_index, field }, &file.name)?;
            }
        }
        if by_name.len() > limits::COLUMNS {
            return Err(limits::exceeded(&file.name, limits::COLUMNS, "variables and levels"));
        }
    }
    let mut left_out = kinds_left_out(files);
    if by_name.is_empty() {
        return Err(Refusal::at(name, format!("none of the GRIB fields can be read: {}.", abridged(left_out))));
    }
    let spares = products().filter(is_spare).count();
    if spares > 0 {
        left_out.push(format!("{} with a mean or a spread, since the members are given", counted(spares, "field")));
    }
    let mut variables: Vec<Variable> = by_name.into_values().collect();
    let overlapping: usize = variables.iter_mut().map(|variable| variable.keep_one_period(files)).sum();
    if overlapping > 0 {
        left_out.push(format!("{} with a second period that ends at the same time", counted(overlapping, "field")));
    }
    if !left_out.is_empty() {
        remarks.push(Remark::at(name, format!("left out {}.", abridged(left_out))));
    }
    remarks.extend(check_summaries(&variables, name)?);
    Ok(variables)
}

fn kinds_left_out(files: &[GribFile]) -> Vec<String> {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for (feature, count) in files.iter().flat_map(|file| &file.left_out) {
        *counts.entry(feature).or_default() += count;
    }
    counts.into_iter().map(|(feature, count)| format!("{} with {feature}", counted(count, "field"))).collect()
}

/// Refuses a spread without a mean, which is no forecast, and remarks on a mean without a spread.
fn check_summaries(variables: &[Variable], name: &str) -> ReadResult<Option<Remark>> {
    let has = |member: Member| variables.iter().flat_map(|own| own.slots.keys()).any(|slot| slot.member == member);
    let lone_spread = "there is the ensemble's spread, but not its mean. Add the file with the mean.";
    let lone_mean = "the ensemble's mean is read as a member. For a raw distribution, add the file with the spread.";
    match (has(Member::Mean), has(Member::Spread)) {
        (false, true) => Err(Refusal::at(name, lone_spread)),
        (true, false) => Ok(Some(Remark::at(name, lone_mean))),
        _ => Ok(None),
    }
}

/// The distinct grids of the variables. A field whose grid cannot be read is refused when its values are wanted, or
/// here if no other grid is left.
pub(super) fn grids(files: &[GribFile], variables: &[Variable], name: &str) -> ReadResult<Vec<Rc<Grid>>> {
    let mut grids: Vec<Rc<Grid>> = Vec::new();
    let mut first_refusal = None;
    for index in variables.iter().flat_map(Variable::fields) {
        match files[index.file].grid(index.of(files)) {
            Ok(grid) if grids.iter().any(|known| Rc::ptr_eq(known, grid)) => {}
            Ok(_) if grids.len() == MOST_GRIDS => return Err(limits::exceeded(name, MOST_GRIDS, "different grids")),
            Ok(grid) => grids.push(grid.clone()),
            Err(refusal) => first_refusal = first_refusal.or(Some(refusal)),
        }
    }
    first_refusal.filter(|_| grids.is_empty()).map_or(Ok(grids), Err)
}

/// The values that the option `variable_name` can take. The two components of the wind count as one variable.
pub(super) fn choices(variables: &[Variable]) -> Vec<String> {
    let mut names: Vec<String> = variables.iter().map(|variable| variable.name.clone()).collect();
    for eastward in variables {
        let Some(partner) = northward_partner(&eastward.name) else { continue };
        if let Some(northward) = variables.iter().find(|variable| variable.name.eq_ignore_ascii_case(&partner)) {
            names.retain(|name| *name != eastward.name && *name != northward.name);
            names.push(format!("{}+{}", eastward.name, northward.name));
        }
    }
    names.compact_sort();
    names
}

impl Variable {
    fn new(product: Product) -> Self {
        Self { name: product.name(), product, slots: BTreeMap::new() }
    }

    fn add(&mut self, product: &Product, index: FieldIndex, file: &str) -> ReadResult {
        if let Some((earlier, own)) = self.product.unit().zip(product.unit()).filter(|(earlier, own)| earlier != own) {
            let text = format!(
                "{} is in {own} here, and in {earlier} in earlier messages. Convert each set of files on its own.",
                quoted(&self.name)
            );
            return Err(Refusal::at(file, text));
        }
        let slot = Slot { run: product.run, lead: product.step.end, member: product.member };
        self.slots.entry(slot).or_default().push(index);
        Ok(())
    }

    fn fields(&self) -> impl Iterator<Item = FieldIndex> {
        self.slots.values().flatten().copied()
    }

    /// GFS gives totals both since the start and in buckets. This keeps the former if every slot has one, and else the
    /// shortest period of each slot. Returns the number of fields that are dropped.
    fn keep_one_period(&mut self, files: &[GribFile]) -> usize {
        let start = |index: &FieldIndex| index.of(files).product.step.start;
        let before = self.fields().count();
        let all_reach_back = self.slots.values().all(|fields| fields.iter().any(|index| start(index) == 0));
        for fields in self.slots.values_mut() {
            let kept = if all_reach_back { Some(0) } else { fields.iter().map(start).max() };
            fields.retain(|index| Some(start(index)) == kept);
        }
        before - self.fields().count()
    }

    /// The number of grid points of all the variable's fields.
    pub fn grid_points(&self, files: &[GribFile]) -> u64 {
        let grids = self.fields().filter_map(|index| files[index.file].grid(index.of(files)).ok());
        grids.map(|grid| grid.points() as u64).sum()
    }

    /// What the variable's values mean in time, and a remark that says so unless they are instants.
    pub fn timing(&self, files: &[GribFile], name: &str) -> (Option<Timing>, Option<Remark>) {
        let steps = self.fields().map(|index| index.of(files).product.step);
        let periods = distinct(steps.map(|step| periods::Period { end: step.end, start: step.start }));
        let statistic = self.product.step.statistic;
        let timing = periods::timing(statistic, &periods);
        (timing, periods::remark(&self.name, statistic, &periods, timing, name))
    }
}

//! Interprets names: what the headings of columns, their legends and the names of files suggest about the data.

mod family;
mod file_name;
mod name;
mod property;
mod quantity;
mod since_start;
mod stated_unit;
pub(crate) mod vocabulary;

pub(crate) use family::{NamedFamily, family_in_name};
pub(crate) use file_name::{
    StationIndex, distinguishing_parts, member_in_name, run_in_name, without_dates, without_run,
};
pub(crate) use name::{Name, loosely, numbers, pieces, split_level, split_number};
pub(crate) use property::{LevelScale, Parameter, Property, PropertyName, Spelling};
pub(crate) use quantity::{
    Meaning, PeriodStatistic, find_label, is_other_quantity, is_usual_form, labelled_variable, mentioned_variable,
    northward_partner, without,
};
pub(crate) use since_start::{says_since_start, statistic_since_start};
pub(crate) use stated_unit::{unit_by_convention, unit_in_name, unit_in_text};

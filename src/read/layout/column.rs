//! One column of a batch of tables, with its role and all else that has been found out about it.

use super::given::GivenColumn;
use super::profile::Profile;
use super::role::{ColumnRole, Summary};
use crate::data::Unit;
use crate::read::naming::Name;

pub(crate) struct LayoutColumn<'a> {
    pub heading: &'a str,
    pub name: Name,
    pub profile: &'a Profile<'a>,
    /// What the lines above the table say about the column.
    pub legend: Option<&'a str>,
    /// The number of columns, this one included, whose names differ from its name only in their number.
    pub set_size: usize,
    /// The role, or `None` while it has not been guessed. A column of a station's file that keeps `None` may be the
    /// observation.
    pub role: Option<ColumnRole>,
    pub summary: Option<Summary>,
    /// What the column says of a distribution, if it has the role `Given`.
    pub given: Option<GivenColumn>,
    pub is_set_by_user: bool,
    /// Why the column is ignored, or how it is read, in a few words.
    pub remark: Option<String>,
    /// The column's variable, as the file names it.
    pub label: Option<String>,
    /// The member's name. `bare_member` is this name without the variable's label.
    pub member: String,
    pub bare_member: String,
    pub unit: Option<&'static Unit>,
    /// The column's own lead time, in tables whose lead times stand side by side.
    pub lead_minutes: Option<u32>,
    /// Numbers that mean a missing value in this column, though they could be values in another.
    pub markers: Vec<f64>,
    /// The number that stands for an amount too small to measure.
    pub trace: Option<f64>,
}

impl LayoutColumn<'_> {
    pub fn is(&self, role: ColumnRole) -> bool {
        self.role == Some(role)
    }

    pub fn is_guessed(&self, role: ColumnRole) -> bool {
        self.is(role) && !self.is_set_by_user
    }

    /// Whether the column is one of a numbered set such as run1, run2, run3, and so is no key whatever its name.
    pub fn is_numbered(&self) -> bool {
        self.set_size >= 3
    }

    pub fn could_be_member(&self) -> bool {
        self.profile.is_numeric() || self.is_numbered() && self.profile.numbers().next().is_some()
    }

    pub fn ignore(&mut self, reason: &str) {
        self.role = Some(ColumnRole::Ignore);
        self.remark = Some(reason.into());
    }
}

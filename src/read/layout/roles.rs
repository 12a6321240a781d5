//! A layout is a batch of tables together with the roles of its columns. This file holds the queries and assignments
//! with which roles are guessed.

use super::batch::Batch;
use super::column::LayoutColumn;
use super::given::GivenLayout;
use super::role::ColumnRole::{
    self, Date, Given, Ignore, IssueDate, Lead, Member, Observation, Predictor, Value, Year,
};
use super::summary_rows::SummaryRows;
use crate::read::naming::vocabulary::ISSUE;
use crate::read::naming::{Name, split_number};
use crate::read::options::LeadUnit;
use crate::read::words::{listed, quoted};
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

/// The keys that stand in the names of a batch's files instead of in its columns.
#[derive(Clone, Copy, Default)]
pub(crate) struct FileKey {
    pub is_run: bool,
    pub is_station: bool,
}

/// What one file holds, in a batch with a file for each member.
#[derive(Clone)]
pub(crate) struct FileMember {
    pub name: String,
    /// `Member`, `Observation` or `Ignore`. It is `None` if the file's name does not tell.
    pub role: Option<ColumnRole>,
    /// The path without its dates and the member's name. It tells stations apart.
    pub rest_of_path: String,
    /// Whether nothing but a number in the file's name suggests a member.
    pub is_in_doubt: bool,
}

/// What each file holds, by the name of its table.
pub(crate) type FileMembers<'a> = HashMap<&'a str, FileMember>;

pub(crate) struct Layout<'a> {
    pub batch: &'a Batch<'a>,
    pub columns: Vec<LayoutColumn<'a>>,
    /// The program whose format the files have, if it was recognised.
    pub producer: Option<&'static str>,
    /// Whether that program's only date beside a lead time is the valid date or the issue date.
    pub lone_date: Option<ColumnRole>,
    pub lead_unit: Option<LeadUnit>,
    /// Whether each valid time is a midnight that stands for the whole day before it.
    pub has_ends_of_days: bool,
    pub file_key: FileKey,
    /// The map is empty unless each file holds one member.
    pub file_members: FileMembers<'a>,
    /// The summaries that the column of members' names lists, if it names those and no members.
    pub summary_rows: Option<SummaryRows>,
    pub given: GivenLayout<'a>,
    /// Whether the producer marks no missing value by a number such as 999, and hides no unit in a name.
    pub has_plain_numbers: bool,
    /// The column that states each row's unit.
    pub unit_column: Option<usize>,
    /// The column that states each row's time zone.
    pub zone_column: Option<usize>,
    /// All batches that are read together, this one included.
    batches: &'a [Batch<'a>],
    pub(super) file_selector: OnceCell<String>,
}

impl<'a> Layout<'a> {
    /// Makes a layout with no roles but those that the user set.
    pub fn new(batch: &'a Batch<'a>, batches: &'a [Batch<'a>]) -> Self {
        let headings = batch.first().table.headings();
        let names: Vec<Name> = headings.iter().map(|heading| Name::new(heading)).collect();
        let stem = |name: &Name| split_number(&name.text).map(|(stem, _)| stem.to_lowercase());
        let mut set_size: HashMap<String, usize> = HashMap::new();
        for stem in names.iter().filter_map(stem) {
            *set_size.entry(stem).or_default() += 1;
        }
        // One legend may describe all numbered columns, under their name without its number.
        let legend = |heading: &str| {
            let preamble = &batch.first().preamble;
            let of_set = || split_number(heading).filter(|(stem, _)| set_size.get(&stem.to_lowercase()) > Some(&1));
            preamble.legend(heading).or_else(|| preamble.legend(of_set()?.0.trim_end_matches(['_', '.', '-', ' '])))
        };
        let column = |(index, name): (usize, Name)| LayoutColumn {
            heading: &headings[index],
            profile: &batch.profiles[index],
            legend: legend(&headings[index]),
            set_size: stem(&name).map_or(1, |stem| set_size[&stem]),
            role: batch.given_roles[index].map(|role| if role.summary().is_some() { Member } else { role }),
            summary: batch.given_roles[index].and_then(ColumnRole::summary),
            given: None,
            is_set_by_user: batch.given_roles[index].is_some(),
            remark: None,
            label: None,
            member: name.text.clone(),
            bare_member: name.text.clone(),
            unit: name.unit.or(batch.profiles[index].unit),
            lead_minutes: None,
            markers: Vec::new(),
            trace: None,
            name,
        };
        Self {
            batch,
            columns: names.into_iter().enumerate().map(column).collect(),
            producer: None,
            lone_date: None,
            lead_unit: None,
            has_ends_of_days: false,
            file_key: FileKey::default(),
            file_members: FileMembers::new(),
            summary_rows: None,
            given: GivenLayout::default(),
            has_plain_numbers: false,
            unit_column: None,
            zone_column: None,
            batches,
            file_selector: OnceCell::new(),
        }
    }

    /// A layout of the same files in which nothing has been guessed yet.
    pub fn afresh(&self) -> Self {
        Self::new(self.batch, self.batches)
    }

    pub fn other_batches(&self) -> impl Iterator<Item = &'a Batch<'a>> {
        self.batches.iter().filter(|other| !std::ptr::eq(*other, self.batch))
    }

    pub fn name(&self) -> &'a str {
        &self.batch.name
    }

    /// The quoted headings of all columns, for a message.
    pub fn headings(&self) -> String {
        listed(self.columns.iter().map(|column| quoted(column.heading)))
    }

    /// The indices of the columns that pass the test.
    pub fn find(&self, test: impl Fn(&LayoutColumn<'a>) -> bool) -> Vec<usize> {
        (0..self.columns.len()).filter(|&index| test(&self.columns[index])).collect()
    }

    /// The indices of the columns that have no role yet and pass the test.
    pub fn unassigned(&self, test: impl Fn(&LayoutColumn<'a>) -> bool) -> Vec<usize> {
        self.find(|column| column.role.is_none() && test(column))
    }

    pub fn with_role(&self, role: ColumnRole) -> Vec<usize> {
        self.find(|column| column.is(role))
    }

    pub fn first_with(&self, role: ColumnRole) -> Option<usize> {
        self.columns.iter().position(|column| column.is(role))
    }

    pub fn has(&self, role: ColumnRole) -> bool {
        self.first_with(role).is_some()
    }

    pub fn has_heading(&self, headings: &[&str]) -> bool {
        self.columns.iter().any(|column| headings.iter().any(|known| column.heading.eq_ignore_ascii_case(known)))
    }

    pub fn has_forecasts(&self) -> bool {
        self.has_members() || self.has(Given)
    }

    pub fn has_members(&self) -> bool {
        self.has(Member) || self.has(Value)
    }

    /// Whether summaries are read in the place of members.
    pub fn has_summaries(&self) -> bool {
        self.summary_rows.is_some() || self.columns.iter().any(|column| column.summary.is_some())
    }

    /// Whether a row holds a single member, which a column or the file's name tells.
    pub fn has_one_member_per_row(&self) -> bool {
        self.has(ColumnRole::MemberName) || !self.file_members.is_empty()
    }

    pub fn has_leads(&self) -> bool {
        self.has(Lead) || self.has(IssueDate) || self.columns.iter().any(|column| column.lead_minutes.is_some())
    }

    /// Gives the role to the first unassigned column that passes the test, unless some column has that role already.
    pub fn assign_first(&mut self, role: ColumnRole, test: impl Fn(&LayoutColumn<'a>) -> bool) {
        if let Some(&index) = self.unassigned(test).first().filter(|_| !self.has(role)) {
            self.columns[index].role = Some(role);
        }
    }

    /// Acts as `assign_first`, but picks the column by the exact headings of a known format, ignoring case.
    pub fn assign_heading(&mut self, role: ColumnRole, headings: &[&str]) {
        for known in headings {
            self.assign_first(role, |column| column.heading.eq_ignore_ascii_case(known));
        }
    }

    pub fn assign_all(&mut self, role: ColumnRole, test: impl Fn(&LayoutColumn<'a>) -> bool) {
        self.unassigned(test).into_iter().for_each(|index| self.columns[index].role = Some(role));
    }

    pub fn ignore_unassigned(&mut self, reason: &str, test: impl Fn(&LayoutColumn<'a>) -> bool) {
        self.unassigned(test).into_iter().for_each(|index| self.columns[index].ignore(reason));
    }

    /// The columns that say when, where and for what a row is.
    pub fn keys(&self) -> Vec<usize> {
        self.find(|column| {
            !matches!(column.role, None | Some(Observation | Member | Value | Given | Predictor | Ignore))
        })
    }

    /// How many sampled rows differ in their file, their keys so far, or the `extra` columns.
    pub fn distinct_rows(&self, extra: &[usize]) -> usize {
        let columns = [&self.keys(), extra].concat();
        let rows = self.batch.sample.iter().enumerate();
        rows.map(|(row, (part, _))| (part, self.sampled(row, &columns))).collect::<HashSet<_>>().len()
    }

    /// The cells of one sampled row in the given columns.
    pub fn sampled(&self, row: usize, columns: &[usize]) -> Vec<&'a str> {
        columns.iter().map(|&column| self.columns[column].profile.cells[row]).collect()
    }

    /// Whether an hour's column goes with the valid date or with the issue date.
    pub fn date_of_hour(&self, hour: usize) -> ColumnRole {
        let has_valid = self.has(Date) || self.has(Year);
        if self.has(IssueDate) && (!has_valid || self.columns[hour].name.has(ISSUE)) { IssueDate } else { Date }
    }
}

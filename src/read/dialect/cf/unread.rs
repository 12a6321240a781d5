//! Decides which lead times of large NetCDF files are read, and remembers the lead times and variables that were left
//! unread.

use super::field_table::FieldTable;
use super::windows::Leads;
use super::{narrowing, rows};
use crate::data::{Variable, distinct};
use crate::read::format::arrays::{ArrayFile, Window};
use crate::read::limits;
use crate::read::options::ReadOptions;
use crate::read::remark::{Answer, Refusal, Remark};
use crate::read::words::quoted;
use std::collections::BTreeSet;

/// If the files hold at most this many values there, the lead times next to the wanted one are read with it.
const NEIGHBOURING_VALUES: u64 = 8_000_000;

#[derive(Default)]
pub(crate) struct Unread {
    /// The lead times that the user has picked, in minutes.
    wanted: BTreeSet<u32>,
    /// Whether all lead times are wanted if none is picked.
    takes_all: bool,
    /// Whether the other lead times are read in passes of their own.
    is_one_of_several_passes: bool,
    /// The number of values at the wanted lead times, in the files that hold too many to read at once.
    surplus: u64,
    /// All lead times of the forecasts, in minutes.
    pub leads: BTreeSet<u32>,
    pub variable_names: Vec<String>,
    /// The first file whose forecasts are all left unread.
    pub(super) withheld: Option<String>,
    /// Whether the forecasts of any file are read.
    pub(super) has_forecasts: bool,
    lacks_neighbours: bool,
    may_hold_totals: bool,
}

impl Unread {
    pub fn new(wanted: BTreeSet<u32>, takes_all: bool, is_one_of_several_passes: bool) -> Self {
        Self { wanted, takes_all, is_one_of_several_passes, ..Self::default() }
    }

    pub(super) fn add_variables(&mut self, names: &[String]) {
        for name in names {
            if !self.variable_names.contains(name) {
                self.variable_names.push(name.clone());
            }
        }
    }

    /// The windows of a large file to read. There are none if the file lacks the wanted lead times, or if the user must
    /// pick one first.
    pub(super) fn windows(
        &mut self,
        file: &ArrayFile,
        table: &FieldTable,
        files: u64,
        options: &ReadOptions,
    ) -> Vec<Window> {
        let Some(leads) = Leads::of(table, file.whole_window()) else { return vec![file.whole_window()] };
        if !table.may_hold_forecasts {
            return leads.of_observations(&self.wanted, options);
        }
        self.leads.extend(leads.all());
        let whole = vec![file.whole_window()];
        // One of the files is likely to hold the observations, so it is not counted.
        let fits = |windows: &[Window]| {
            rows::values(table, windows).saturating_mul(files.max(2) - 1) <= limits::ARRAY_VALUES as u64
        };
        if self.wanted.is_empty() && (self.leads.len() < 2 || (self.takes_all && fits(&whole))) {
            return whole;
        }
        let mut windows =
            leads.windows(&distinct(self.wanted.iter().flat_map(|&lead| leads.needed_for(lead, options))));
        let asked = if self.wanted.is_empty() { &whole } else { &windows };
        if self.takes_all && self.wanted.len() != 1 && options.daily.is_none() && !fits(asked) {
            self.surplus = self.surplus.saturating_add(rows::values(table, asked));
            windows.clear();
        }
        if windows.is_empty() {
            self.withheld.get_or_insert(file.name.clone());
            return windows;
        }
        let wider = leads.with_neighbours(
            &self.wanted,
            options,
            if self.is_one_of_several_passes { 0 } else { NEIGHBOURING_VALUES / files },
        );
        self.lacks_neighbours |= wider.is_none();
        self.may_hold_totals |= table.values[0].field.is_of(Variable::Precipitation);
        wider.filter(|wider| !wider.is_empty()).unwrap_or(windows)
    }

    /// The file about which the user must be asked, because its forecasts are left unread and no others stand in for
    /// them.
    pub fn unanswered(&self) -> Option<&str> {
        let must_pick_lead = self.wanted.is_empty() && self.leads.len() > 1;
        self.withheld.as_deref().filter(|_| must_pick_lead || self.surplus > 0 || !self.has_forecasts)
    }

    /// The lead times to read in one pass each, if the files need that and the limit allows it.
    pub fn leads_for_passes(&self) -> Option<Vec<u32>> {
        let leads = if self.wanted.is_empty() { &self.leads } else { &self.wanted };
        let is_possible = (1..=limits::VALUES_IN_PASSES).contains(&self.surplus) && leads.is_subset(&self.leads);
        is_possible.then(|| leads.iter().copied().collect())
    }

    pub fn is_too_much(&self) -> bool {
        self.surplus > limits::VALUES_IN_PASSES
    }

    pub fn ask_for_variable(&self, file: &str, options: &ReadOptions) -> Refusal {
        let wanted = quoted(options.variable_name.as_deref().unwrap_or_default());
        narrowing::ask(file, &format!("there is no variable {wanted}."), &self.variable_names)
    }

    /// A remark on what is lost because the other lead times are left unread.
    pub fn remark(&self, options: &ReadOptions) -> Option<Remark> {
        let is_plain = !options.draws_on_other_leads();
        let unseen =
            (!self.is_one_of_several_passes).then_some("other lead times are not read, and cannot serve as predictors");
        let text = format!("The files are large, so {}.", unseen.unwrap_or("lead times are read one by one"));
        let remark = match self.may_hold_totals && is_plain {
            true => Remark::new(format!("{text} It cannot be seen whether the amounts are totals of their run."))
                .offer("If they are, set --accumulated.", [Answer::new("Take their differences", "accumulated", true)]),
            false => Remark::new(text),
        };
        (self.lacks_neighbours && !self.leads.is_subset(&self.wanted) && self.leads.len() > 1).then_some(remark)
    }
}

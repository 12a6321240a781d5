//! Finds the index windows of a table from NetCDF that hold given lead times.

use super::field_table::FieldTable;
use super::rows;
use crate::data::{MINUTES_PER_DAY, Timing, Unit, distinct};
use crate::read::format::arrays::Window;
use crate::read::limits;
use crate::read::options::ReadOptions;
use std::collections::BTreeSet;

const DAY: u32 = MINUTES_PER_DAY as u32;
/// The keys of a row take about as much memory as this many values.
const ROW_COST: usize = 10;

/// The lead times of a table, in minutes.
pub(super) struct Leads<'a> {
    table: &'a FieldTable<'a>,
    whole: Window,
    /// The dimension along which the lead time changes, or `None` if the whole table has one lead time.
    dimension: Option<usize>,
    /// The lead time at each index along that dimension.
    minutes: Vec<Option<u32>>,
}

impl<'a> Leads<'a> {
    /// Returns `None` unless the lead time is constant, or changes along exactly one of the row dimensions.
    pub fn of(table: &'a FieldTable<'a>, whole: Window) -> Option<Self> {
        let (dimension, length) = match table.timeline.lead_dimensions[..] {
            _ if !table.timeline.has_leads() => return None,
            [] => (None, 1),
            [dimension] if table.row_dimensions.contains(&dimension) => (Some(dimension), whole[dimension].end),
            _ => return None,
        };
        let mut place = vec![0; whole.len()];
        let minutes_at = |index: usize| {
            dimension.iter().for_each(|&dimension| place[dimension] = index);
            let minutes = (table.timeline.lead(&place) / 60.0).round();
            (0.0..=60.0 * limits::LEAD_HOURS).contains(&minutes).then_some(minutes as u32)
        };
        let minutes = (0..length).map(minutes_at).collect();
        Some(Self { table, whole, dimension, minutes })
    }

    pub fn all(&self) -> impl Iterator<Item = u32> {
        self.minutes.iter().flatten().copied()
    }

    /// One window for each stretch of the dimension that holds lead times of the set.
    pub fn windows(&self, leads: &BTreeSet<u32>) -> Vec<Window> {
        let is_in = |&index: &usize| self.minutes[index].is_some_and(|lead| leads.contains(&lead));
        let indices: Vec<usize> = (0..self.minutes.len()).filter(is_in).collect();
        let window = |stretch: &[usize]| {
            let mut window = self.whole.clone();
            self.dimension.iter().for_each(|&dimension| window[dimension] = stretch[0]..stretch[0] + stretch.len());
            window
        };
        indices.chunk_by(|a, b| a + 1 == *b).map(window).collect()
    }

    fn before(&self, minutes: u32) -> Option<u32> {
        self.all().filter(|&lead| lead < minutes).max()
    }

    fn after(&self, minutes: u32) -> Option<u32> {
        self.all().filter(|&lead| lead > minutes).min()
    }

    /// The windows to read of observations that are stored by run. Only the wanted lead times are read, unless daily
    /// values or a shift need other times too.
    pub fn of_observations(&self, wanted: &BTreeSet<u32>, options: &ReadOptions) -> Vec<Window> {
        let is_plain = options.daily.is_none() && options.observation_shift.is_none();
        let has_wanted = !wanted.is_empty() && wanted.is_subset(&distinct(self.all()));
        match is_plain && has_wanted && self.table.timeline.has_lead_axis {
            true => self.windows(wanted),
            false => vec![self.whole.clone()],
        }
    }

    /// The lead times that go into the forecasts at the wanted one. A difference or a rate needs the step before it
    /// too.
    pub fn needed_for(&self, wanted: u32, options: &ReadOptions) -> Vec<u32> {
        if !self.draws_on_steps(options) {
            return vec![wanted];
        }
        // Without a dimension of lead times, the steps before may be in other files.
        if self.dimension.is_none() || options.draws_on_distant_leads() {
            return self.all().collect();
        }
        let start = wanted.saturating_sub(if options.daily.is_some() { DAY } else { 0 });
        // The next lead time shows how long the first step is, and that a run outlasts the day.
        let needs_next = self.before(wanted).is_none() || self.all().all(|lead| lead != wanted);
        let range = self.before(start).unwrap_or(start)..=self.after(wanted).filter(|_| needs_next).unwrap_or(wanted);
        self.all().filter(|lead| range.contains(lead)).collect()
    }

    fn draws_on_steps(&self, options: &ReadOptions) -> bool {
        let first = &self.table.values[0];
        let overlaps = matches!(first.timing, Some(Timing::SinceStart(_) | Timing::Bucket(..)));
        options.draws_on_other_leads() || overlaps || first.field.unit().is_some_and(Unit::is_rate)
    }

    /// The windows of the wanted lead times and their neighbours, which serve as predictors and reveal accumulated
    /// totals. Returns `None` if together they exceed `budget` values.
    pub fn with_neighbours(&self, wanted: &BTreeSet<u32>, options: &ReadOptions, budget: u64) -> Option<Vec<Window>> {
        let around =
            |&lead: &u32| [Some(lead), self.before(lead), self.after(lead), lead.checked_sub(DAY), Some(lead + DAY)];
        let windows = self.windows(&distinct(wanted.iter().flat_map(around).flatten()));
        let cost = rows::count(self.table, &windows).saturating_mul(self.table.width().max(ROW_COST) as u64);
        (cost <= budget && self.dimension.is_some() && !self.draws_on_steps(options)).then_some(windows)
    }
}

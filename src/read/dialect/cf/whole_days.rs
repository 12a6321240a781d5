//! Dates the values that hold from one midnight to the next by that day, and not by the midnight that ends it.

use crate::data::{Day, MINUTES_PER_DAY, Timing};
use crate::read::cell::DateFormat;
use crate::read::format::typed::{Cell, TypedColumn};
use crate::read::format::{Content, Declared, Document};
use crate::read::layout::{ColumnRole, Layout};
use crate::read::options::ReadOptions;
use std::collections::HashSet;
use std::rc::Rc;

/// The documents whose rows are whole days.
pub(crate) struct WholeDays {
    /// The index of each such document, with the dates of its rows.
    dates: Vec<(usize, TypedColumn)>,
    headings: HashSet<Vec<String>>,
}

impl WholeDays {
    /// Files with the same columns are treated alike, since of files that each hold one time of a moving 24-hour window,
    /// some end at midnight by chance.
    pub(super) fn find(documents: &[Document]) -> Option<Self> {
        let (mut dates, mut headings, mut timed) = (Vec::new(), HashSet::new(), HashSet::new());
        for (index, document) in documents.iter().enumerate() {
            match dates_of(document) {
                Some(own) => dates.push((index, own)),
                None => _ = timed.insert(headings_of(document)),
            }
        }
        dates.retain(|&(index, _)| !timed.contains(headings_of(&documents[index])));
        headings.extend(dates.iter().map(|&(index, _)| headings_of(&documents[index]).to_vec()));
        (!dates.is_empty()).then_some(Self { dates, headings })
    }

    /// Whether another table gives true times of day. Its values end at their times, and so meet the ends of the days.
    pub fn stand_beside_times(&self, layouts: &[Layout]) -> bool {
        let is_other = |layout: &&Layout| !self.headings.contains(layout.batch.first().table.headings());
        layouts.iter().filter(is_other).any(has_times_of_day)
    }

    /// Replaces the times by dates. Beside times of day, that is done only for observations that meet daily values.
    pub fn write_as_dates(self, documents: &mut [Document], are_beside_times: bool, options: &ReadOptions) {
        for (index, dates) in self.dates {
            let document = &mut documents[index];
            let has_members = document.schema.iter().flat_map(|schema| &schema.declared).any(is_member);
            if !are_beside_times || options.daily.is_some() && !has_members {
                Rc::make_mut(&mut document.columns)[0] = dates;
            }
        }
    }
}

fn headings_of<'a>(document: &'a Document) -> &'a [String] {
    document.schema.as_ref().map_or(&[], |schema| &schema.headings)
}

fn is_member(column: &Declared) -> bool {
    matches!(column.content, Content::Member { .. })
}

/// A bare date is often written as a midnight, so midnights count as times only with a zone or within a run.
fn has_times_of_day(layout: &Layout) -> bool {
    let Some(date) = layout.first_with(ColumnRole::Date).or(layout.first_with(ColumnRole::IssueDate)) else {
        return false;
    };
    let is_of_runs = layout.has(ColumnRole::Lead) || layout.has(ColumnRole::IssueDate);
    // The times of labelled arrays all get a zone, which therefore says nothing.
    let zone_tells = layout.batch.first().table.declared().is_empty();
    let mut stamps = layout.columns[date].profile.stamps().into_iter().flatten().filter(|stamp| stamp.has_time);
    layout.has(ColumnRole::Hour)
        || stamps
            .any(|stamp| is_of_runs || stamp.minutes % MINUTES_PER_DAY != 0 || zone_tells && stamp.offset == Some(0))
}

/// The date of each row, if the first column holds valid times and each of them ends a whole day.
fn dates_of(document: &Document) -> Option<TypedColumn> {
    let declared = &document.schema.as_ref()?.declared;
    let has_members = declared.iter().any(is_member);
    let mut deciding = declared.iter().filter(|column| !has_members || is_member(column));
    let lasts_a_day = |timing| matches!(timing, Timing::Period(_, Some(minutes)) if minutes == MINUTES_PER_DAY as u32);
    if declared.first()?.content != Content::ValidTime || !deciding.any(|own| own.timing.is_some_and(lasts_a_day)) {
        return None;
    }
    let mut dates = TypedColumn::default();
    for cell in document.columns[0].cells() {
        let Cell::Text(time) = cell else {
            dates.push(Cell::Missing);
            continue;
        };
        let end = DateFormat::Evident.parse(time).filter(|end| end.minutes % MINUTES_PER_DAY == 0)?;
        dates.push(Cell::Text(&Day(end.day().0 - 1).to_string()));
    }
    Some(dates)
}

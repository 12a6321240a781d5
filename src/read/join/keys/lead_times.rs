//! Reads the column of lead times, and decides their unit.

use super::key::Key;
use crate::read::cell::{Lead, Stamp, hours_in_doubt, names_months};
use crate::read::format::InputTable;
use crate::read::join::wanted::minutes_of;
use crate::read::limits;
use crate::read::options::LeadUnit;
use crate::read::remark::{Answer, ReadResult, Refusal, Remark};
use crate::read::words::quoted;

/// Dates up to this many days apart may fall in two months by chance, so their lead time need not count months.
const LONGEST_SPAN_IN_DAYS: i32 = 13;

#[derive(Default)]
pub(super) struct LeadTimes {
    /// The lead time of each distinct text, in minutes.
    pub minutes: Vec<u32>,
    pub unit: Option<LeadUnit>,
    pub doubt: Option<Remark>,
}

/// Parses the lead times. `spans` holds each row's issue and valid time, if the table has both.
pub(super) fn read(
    key: &Key,
    spans: &[(Stamp, Stamp)],
    stated: Option<LeadUnit>,
    table: &InputTable,
) -> ReadResult<LeadTimes> {
    let (Some(&column), texts) = (key.columns.first(), key.texts()) else { return Ok(LeadTimes::default()) };
    if names_months(&table.headings()[column]) && stated.is_none() || texts.iter().any(|text| names_months(text)) {
        return Err(in_months(table));
    }
    let fault = |id: usize| {
        let answers = LeadUnit::ALL.map(|unit| Answer::new(unit.name(), "lead_unit", unit.name()));
        let text = format!("{} is not a lead time of up to a year.", quoted(texts[id]));
        table.fault(key.lines[id], text).offer("--lead-unit sets the unit.", answers)
    };
    let leads = (0..texts.len()).map(|id| Lead::parse(texts[id]).ok_or_else(|| fault(id)));
    let leads = leads.collect::<ReadResult<Vec<Lead>>>()?;
    let rows = || key.rows.iter().map(|&id| leads[id as usize]).zip(spans);
    let fits = |unit: &LeadUnit| !spans.is_empty() && rows().all(|(lead, span)| lead.spans(*unit, span.0, span.1));
    let known = stated.or_else(|| LeadUnit::ALL.into_iter().find(fits)).or_else(|| is_hhmmss(&leads));
    if known.is_none() && !spans.is_empty() && rows().all(|(lead, &(issue, valid))| counts_months(lead, issue, valid)) {
        return Err(in_months(table));
    }
    let minutes = |(id, lead): (usize, &Lead)| match lead.hours(known.unwrap_or(LeadUnit::Hours)) {
        hours @ 0.0..=limits::LEAD_HOURS => Ok(minutes_of(hours)),
        _ => Err(fault(id)),
    };
    let is_in_doubt = known.is_none() && !leads.is_empty() && leads.iter().all(Lead::could_be_days);
    let doubt = is_in_doubt.then(|| hours_in_doubt(&table.name));
    Ok(LeadTimes { minutes: leads.iter().enumerate().map(minutes).collect::<ReadResult<_>>()?, unit: known, doubt })
}

fn in_months(table: &InputTable) -> Refusal {
    Refusal::at(&table.name, "its lead times are in months, which have no fixed length. Give them in days or hours.")
}

fn counts_months(lead: Lead, issue: Stamp, valid: Stamp) -> bool {
    let month = |stamp: Stamp| 12 * i32::from(stamp.day().date().year()) + i32::from(stamp.day().date().month());
    let months = f64::from(month(valid) - month(issue));
    // Some producers count the month of issue as the first.
    matches!(lead, Lead::Bare(number) if number == months || number == months + 1.0)
        && (months == 0.0 && issue.day() == valid.day() || valid.day().0 - issue.day().0 > LONGEST_SPAN_IN_DAYS)
}

/// Recognises lead times such as 240000, which are too large for hours, and are whole hours as HHMMSS but not as
/// seconds.
fn is_hhmmss(leads: &[Lead]) -> Option<LeadUnit> {
    let numbers: Vec<f64> = leads.iter().map(|lead| lead.hours(LeadUnit::Hours)).collect();
    let are_multiples_of = |step: f64| numbers.iter().all(|number| number % step == 0.0);
    (are_multiples_of(10_000.0) && !are_multiples_of(3600.0)).then_some(LeadUnit::Hhmmss)
}

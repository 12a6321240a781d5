//! Notices forecasts that are totals since the start of their run, although the user did not say so.

use crate::data::{Archive, Variable};
use crate::read::remark::{Answer, Remark};
use std::collections::HashMap;

/// At most this many runs at a station are followed, to bound the memory that the check takes.
const EXAMINED_CASES: usize = 200_000;
/// The number of rises that suggests totals. Amounts of single steps rise this often in a row by chance once in a
/// million times.
const RISES_TO_JUDGE: usize = 20;
/// A value must grow by this factor to count as a rise, since packing blurs totals a little.
const RISE_FACTOR: f64 = 1.02;
/// A value must shrink by this factor to count as a fall, since packing blurs totals a little.
const FALL_FACTOR: f64 = 0.98;
/// Totals may fall once in this many rises, so that a few faulty values do not hide them.
const RISES_PER_FALL: usize = 50;
/// Observations that rise more than this many times for each fall show that the weather itself rose.
const OBSERVED_RISES_PER_FALL: usize = 5;

#[derive(Default)]
struct Changes {
    rises: usize,
    falls: usize,
}

impl Changes {
    fn add(&mut self, before: f64, after: f64) {
        self.rises += usize::from(after > RISE_FACTOR * before && after > 0.0);
        self.falls += usize::from(after < FALL_FACTOR * before && before > 0.0);
    }

    fn only_rise(&self, enough: usize) -> bool {
        self.rises >= enough && RISES_PER_FALL * self.falls <= self.rises
    }
}

pub(super) fn notice(archive: &Archive) -> Option<Remark> {
    if archive.cases.first()?.lead_minutes == archive.cases.last()?.lead_minutes {
        return None;
    }
    let (mut of_members, mut of_observations) = (Changes::default(), Changes::default());
    let mut latest = HashMap::new();
    // Cases are sorted by lead time, so the cases of each run come in order.
    for (index, case) in archive.cases.iter().enumerate() {
        let run = (case.issue_minutes()?, case.station);
        if latest.len() >= EXAMINED_CASES && !latest.contains_key(&run) {
            continue;
        }
        if let Some(before) = latest.insert(run, index) {
            // One member represents each run, since all members rise together in a wet spell.
            let member = index % archive.member_names.len();
            of_members.add(archive.members(before)[member], archive.members(index)[member]);
            of_observations.add(archive.observations[before], archive.observations[index]);
        }
    }
    let are_totals = match archive.variable {
        Variable::Precipitation => {
            of_members.only_rise(RISES_TO_JUDGE / 2) && !of_observations.only_rise(RISES_TO_JUDGE / 2)
        }
        // Totals can pass for wind. Temperatures rise from morning to noon, but then so do the observed ones.
        _ => {
            of_members.only_rise(RISES_TO_JUDGE)
                && OBSERVED_RISES_PER_FALL * of_observations.falls >= of_observations.rises
        }
    };
    are_totals.then(|| {
        Remark::new(
            "The members never fall from one lead time to the next, as if accumulated since the start of the run.",
        )
        .offer("--accumulated takes their differences.", [Answer::new("Take their differences", "accumulated", true)])
    })
}

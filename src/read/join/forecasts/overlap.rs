//! Tells from the members whether their values overlap in time, as totals in buckets and running means do.

use super::ensemble::Ensemble;
use crate::data::{PACKING_SHARE, Statistic, Timing, Variable};
use crate::read::remark::{Answer, Remark};

/// At most this many runs are followed, which is ample and bounds the time.
const EXAMINED_RUNS: usize = 5000;
/// Amounts of single steps rise this often without a fall by chance once in a thousand times.
const RISES_TO_JUDGE: usize = 10;
/// Totals may fall once in this many rises, so that a few faulty values do not hide them.
const RISES_PER_FALL: usize = 50;
/// The hours after which models let their totals start anew, the longest first.
const BUCKET_HOURS: [u32; 4] = [24, 12, 6, 3];
/// A running mean of radiation or rain shows itself only where steps this short, in minutes, reach through a night.
const LONGEST_STEP: u32 = 6 * 60;
const SHORTEST_RUN: u32 = 24 * 60;

/// How often something rose and fell from one step of a run to the next.
#[derive(Clone, Copy, Default)]
struct Changes {
    rises: usize,
    falls: usize,
}

impl Changes {
    fn add(&mut self, before: f64, after: f64) {
        self.rises += usize::from(after > (1.0 + PACKING_SHARE) * before && after > 0.0);
        self.falls += usize::from(after < (1.0 - PACKING_SHARE) * before && before > 0.0);
    }

    fn never_fall(self) -> bool {
        RISES_PER_FALL * self.falls <= self.rises
    }

    fn only_rise(self) -> bool {
        self.rises >= RISES_TO_JUDGE && self.never_fall()
    }
}

/// A sample of the steps within the runs. Each is a member's value at two successive lead times.
pub(crate) struct Steps(Vec<[(u32, f64); 2]>);

impl Steps {
    pub fn of(ensemble: &Ensemble) -> Self {
        if ensemble.leads().len() < 2 {
            return Self(Vec::new());
        }
        let runs = ensemble.runs();
        let mut steps = Vec::new();
        for (number, run) in runs.iter().step_by(runs.len() / EXAMINED_RUNS + 1).enumerate() {
            // One member represents each run, since all members rise together in a wet spell.
            let member = number % ensemble.width();
            let at = |case: usize| Some((ensemble.cases[case].lead_minutes?, ensemble.members(case)[member]));
            steps.extend(run.windows(2).filter_map(|pair| Some([at(pair[0])?, at(pair[1])?])));
        }
        Self(steps)
    }

    /// The changes of what has gathered, wherever two values would belong to one stretch under this timing.
    fn changes(&self, timing: Timing) -> Changes {
        let mut changes = Changes::default();
        for &[(earlier_lead, earlier), (lead, value)] in &self.0 {
            if earlier_lead > timing.start(lead) {
                changes.add(timing.gathered(earlier_lead, earlier), timing.gathered(lead, value));
            }
        }
        changes
    }

    /// Whether the values can be totals under this timing, which never fall.
    pub fn allow(&self, timing: Timing) -> bool {
        timing.statistic() != Some(Statistic::Total) || self.changes(timing).never_fall()
    }

    /// The hours of the buckets, if the values fall only where one ends.
    pub fn bucket_hours(&self) -> Option<u32> {
        let fits = |&hours: &u32| self.changes(Timing::Bucket(Statistic::Total, 60 * hours)).only_rise();
        BUCKET_HOURS.into_iter().find(fits).filter(|_| !self.allow(Timing::SinceStart(Statistic::Total)))
    }

    fn are_running_means(&self) -> bool {
        let are_short = self.0.iter().all(|[(earlier, _), (lead, _)]| lead - earlier <= LONGEST_STEP);
        let first = self.0.iter().map(|[(earlier, _), _]| *earlier).min().unwrap_or(0);
        let last = self.0.iter().map(|[_, (lead, _)]| *lead).max().unwrap_or(0);
        are_short
            && last - first >= SHORTEST_RUN
            && !self.allow(Timing::SinceStart(Statistic::Total))
            && self.changes(Timing::SinceStart(Statistic::Mean)).only_rise()
    }

    /// Warns if values that were taken as single steps seem to overlap. Other variables follow the sun too closely for
    /// these signs to mean anything.
    pub fn doubt(&self, variable: Variable) -> Option<Remark> {
        if matches!(variable, Variable::Precipitation | Variable::Radiation) && self.are_running_means() {
            let text = "The members look like running means since the start of the run, and not like single steps.";
            let answer = Answer::new("Take the mean of each step", "running_mean", true);
            return Some(Remark::new(text).offer("--running-mean takes the mean of each step.", [answer]).warning());
        }
        let hours = self.bucket_hours().filter(|_| variable == Variable::Precipitation)?;
        let text = format!("The members fall only every {hours} hours, like totals in buckets that then start anew.");
        let answer = Answer::new("Take the amount of each step", "bucket_hours", hours);
        Some(
            Remark::new(text)
                .offer(format!("--bucket-hours {hours} takes the amount of each step."), [answer])
                .warning(),
        )
    }
}

//! What a value means in time. Forecasts and observations can be compared only once both mean the same.

use super::unit::rounded;

/// A total that falls by less than this share was only blurred by packing, and nothing was added in that step.
pub(crate) const PACKING_SHARE: f64 = 0.02;

/// The stretch of time that a value stands for. Every stretch ends at the value's own time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Timing {
    Instant,
    /// The value covers a period of so many minutes, or else the step since the value before it.
    Period(Statistic, Option<u32>),
    /// The value covers all the time since its run began.
    SinceStart(Statistic),
    /// The value covers the time since the last multiple of so many minutes of lead time, where it began anew.
    Bucket(Statistic, u32),
}

/// How the weather within a stretch of time becomes one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Statistic {
    Total,
    Mean,
    Highest,
    Lowest,
}

impl Timing {
    /// Whether successive values of a run overlap, so that they must become steps before they are compared.
    pub fn overlaps(self) -> bool {
        matches!(self, Self::SinceStart(_) | Self::Bucket(..))
    }

    /// The lead time, in minutes, at which the stretch of a value that overlaps others began.
    pub fn start(self, lead: u32) -> u32 {
        match self {
            Self::Bucket(_, minutes) => lead.saturating_sub(1) / minutes * minutes,
            Self::Instant | Self::Period(..) | Self::SinceStart(_) => 0,
        }
    }

    /// What has gathered between the start of its stretch and the lead time of a value that overlaps others.
    pub fn gathered(self, lead: u32, value: f64) -> f64 {
        if self.statistic() == Some(Statistic::Mean) { value * f64::from(lead - self.start(lead)) } else { value }
    }

    /// The total or the mean of the step between two values of one run, each with its lead time. It is NaN if the
    /// stretch of the later value began within the step.
    pub fn of_step(self, (earlier_lead, earlier): (u32, f64), (lead, value): (u32, f64)) -> f64 {
        let start = self.start(lead);
        if earlier_lead <= start {
            return if earlier_lead == start { value } else { f64::NAN };
        }
        let before = self.gathered(earlier_lead, earlier);
        let gain = self.gathered(lead, value) - before;
        let gain = if gain < 0.0 && -gain < PACKING_SHARE * before { 0.0 } else { gain };
        rounded(if self.statistic() == Some(Statistic::Mean) { gain / f64::from(lead - earlier_lead) } else { gain })
    }

    pub fn statistic(self) -> Option<Statistic> {
        match self {
            Self::Instant => None,
            Self::Period(statistic, _) | Self::SinceStart(statistic) | Self::Bucket(statistic, _) => Some(statistic),
        }
    }
}

#[test]
fn overlapping_values_give_back_their_steps() {
    let steps = [2.0, 0.0, 3.0, 1.0];
    let forms = [
        (Timing::SinceStart(Statistic::Total), [2.0, 2.0, 5.0, 6.0]),
        (Timing::SinceStart(Statistic::Mean), [2.0, 1.0, 5.0 / 3.0, 1.5]),
        (Timing::Bucket(Statistic::Total, 360), [2.0, 2.0, 3.0, 4.0]),
        (Timing::Bucket(Statistic::Mean, 360), [2.0, 1.0, 3.0, 2.0]),
    ];
    for (timing, values) in forms {
        let at = |step: usize| (180 * step as u32, if step == 0 { f64::NAN } else { values[step - 1] });
        assert_eq!([0, 1, 2, 3].map(|step| timing.of_step(at(step), at(step + 1))), steps, "{timing:?}");
    }
    assert!(Timing::Bucket(Statistic::Total, 360).of_step((180, 1.0), (540, 1.0)).is_nan());
}

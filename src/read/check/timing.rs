//! Notices observations that fit the forecasts better at another time, or not at all.

use crate::read::join::MeanSample;
use crate::read::options::ReadOptions;
use crate::read::remark::{Answer, Remark};
use crate::read::similarity::Correlation;
use crate::read::words::counted;

/// With fewer pairs than this, some shift fits better by chance.
const PAIRS_TO_JUDGE: usize = 15;
/// The largest shift in hours that is tried. No time zone is further from UTC.
const MOST_HOURS: i32 = 14;
/// Shifts of up to this many days are tried, which covers a short forecast that is dated by its run.
const MOST_DAYS: i32 = 3;
/// The least gain of a shift, which means that the unexplained variance must fall by a third.
const LEAST_GAIN: f64 = 0.4;
/// Pairs times gain is a likelihood-ratio statistic, which must be this high since dozens of shifts are tried.
const LEAST_DEVIANCE: f64 = 14.0;
/// A correlation below this is suspect unless the pairs are enough to show that it is real.
const WEAK_CORRELATION: f64 = 0.3;
/// A correlation within this many standard errors of zero may be chance.
const CHANCE_STANDARD_ERRORS: f64 = 3.0;
/// A correlation below this is too weak for a forecast, however many pairs show it.
const NEGLIGIBLE_CORRELATION: f64 = 0.1;

struct Shift {
    hours: i32,
    as_read: Correlation,
    shifted: Correlation,
}

impl Shift {
    /// The logarithm of the factor by which the unexplained variance falls.
    fn gain(&self) -> f64 {
        libm::log(self.as_read.unexplained() / self.shifted.unexplained())
    }

    /// Whether the shift improves the fit by much, and by more than the best of all shifts would by chance.
    fn is_clearly_better(&self) -> bool {
        self.shifted.pairs >= PAIRS_TO_JUDGE
            && self.gain() > LEAST_GAIN
            && self.shifted.pairs as f64 * self.gain() > LEAST_DEVIANCE
    }
}

pub(super) fn compare(mean_sample: &MeanSample, options: &ReadOptions) -> Option<Remark> {
    let within_a_day = (-MOST_HOURS..=MOST_HOURS).filter(|_| mean_sample.has_hours());
    let shifts = within_a_day.chain((-MOST_DAYS..=MOST_DAYS).map(|days| 24 * days)).filter(|&hours| hours != 0);
    let shift = |hours: i32| {
        let [as_read, shifted] = mean_sample.pairs_with_later(hours);
        // Ranking is slow, so a shift is dropped here if it could not gain enough even over no correlation at all.
        let shifted = Some(shifted.correlation()).filter(|own| -libm::log(own.unexplained()) > LEAST_GAIN)?;
        Some(Shift { hours, as_read: as_read.correlation(), shifted })
    };
    match shifts.filter_map(shift).filter(Shift::is_clearly_better).max_by(|a, b| a.gain().total_cmp(&b.gain())) {
        Some(best) => Some(offer(&best, options)),
        None => unrelated(mean_sample.pairs().correlation()),
    }
}

fn offer(shift: &Shift, options: &ReadOptions) -> Remark {
    let size = shift.hours.unsigned_abs() as usize;
    let (span, cause) = match size % 24 {
        0 => (counted(size / 24, "day"), "A date may be that of the run, or of the end of a period."),
        _ => (counted(size, "hour"), "One of the files may be in local time."),
    };
    let text = format!(
        "The forecasts fit the observations {span} {} clearly better than those of their own time (correlation {:.2} \
         against {:.2}). {cause}",
        if shift.hours > 0 { "later" } else { "earlier" },
        shift.shifted.value,
        shift.as_read.value
    );
    let total = options.observation_shift.unwrap_or(0.0) - f64::from(shift.hours);
    let answer = Answer::new(format!("Move the observations by {:+} h", -shift.hours), "observation_shift", total);
    Remark::new(text).offer(format!("--observation-shift {total} moves the observations."), [answer])
}

fn unrelated(correlation: Correlation) -> Option<Remark> {
    let text = format!(
        "The observations hardly follow the forecasts (correlation {:.2}). Check their column, their station and their \
         dates.",
        correlation.value
    );
    let is_weak = correlation.value < WEAK_CORRELATION
        && correlation.standard_errors_above(0.0) < CHANCE_STANDARD_ERRORS
        || correlation.value < NEGLIGIBLE_CORRELATION;
    (correlation.pairs >= 2 * PAIRS_TO_JUDGE && is_weak).then(|| Remark::new(text))
}

//! Turns rates, and values that overlap in time, into the total or the mean of each step.

use super::daily::usual_gap;
use super::ensemble::Ensemble;
use crate::data::{Case, MINUTES_PER_DAY, Statistic, Timing, Unit, Variable, rounded};
use crate::read::remark::{ReadResult, Refusal, Remark};
use std::collections::BTreeMap;

/// Replaces each member's value by that of the step since the lead time before. Where that one is missing, so is the
/// step.
pub(super) fn to_steps(ensemble: &mut Ensemble, timing: Timing) -> ReadResult {
    let leads: Vec<u32> = ensemble.leads().into_iter().collect();
    let [first, second, ..] = leads[..] else {
        return Err(Refusal::new(format!(
            "{} needs several lead times of each run, and the files have one or none.",
            flag_of(timing)
        )));
    };
    // The first value is a step's only if its stretch began one step earlier.
    let first_is_a_step = first - timing.start(first) <= second - first;
    for run in ensemble.runs() {
        for (place, &case) in run.iter().enumerate().rev() {
            let lead = ensemble.cases[case].lead_minutes.unwrap_or(first);
            let Some(&lead_before) = leads[..leads.partition_point(|&other| other < lead)].last() else {
                if !first_is_a_step {
                    ensemble.members_mut(case).fill(f64::NAN);
                }
                continue;
            };
            let before =
                run[..place].last().filter(|&&before| ensemble.cases[before].lead_minutes == Some(lead_before));
            let earlier = before.map_or(vec![f64::NAN; ensemble.width()], |&before| ensemble.members(before).to_vec());
            for (value, earlier) in ensemble.members_mut(case).iter_mut().zip(earlier) {
                *value = timing.of_step((lead_before, earlier), (lead, *value));
            }
        }
    }
    Ok(())
}

pub(super) fn flag_of(timing: Timing) -> &'static str {
    match timing {
        Timing::Bucket(..) => "--bucket-hours",
        Timing::SinceStart(Statistic::Mean) => "--running-mean",
        _ => "--accumulated",
    }
}

/// Says what was done with members that overlap, where the user did not ask for just that.
pub(super) fn announce(timing: Timing) -> Remark {
    let (kind, result) =
        if timing.statistic() == Some(Statistic::Mean) { ("means", "mean") } else { ("totals", "amount") };
    let stretch = match timing {
        Timing::Bucket(_, minutes) => format!("in buckets that start anew every {} hours", f64::from(minutes) / 60.0),
        _ => "since the start of their run".into(),
    };
    Remark::new(format!("The members are {kind} {stretch}, and become the {result} of each step."))
}

/// Replaces each member's amount by its sum over the steps of the last `minutes`. A sum that lacks a step is missing.
pub(crate) fn add_up(ensemble: &mut Ensemble, minutes: i32) {
    let steps = steps(ensemble);
    for run in ensemble.runs() {
        for end in (0..run.len()).rev() {
            let mut sums = vec![0.0; ensemble.width()];
            let mut covered = 0;
            for &case in run[..=end].iter().rev() {
                let own = ensemble.cases[case];
                if covered >= minutes || own.minutes() != ensemble.cases[run[end]].minutes() - covered {
                    break;
                }
                sums.iter_mut().zip(ensemble.members(case)).for_each(|(sum, amount)| *sum += amount);
                covered += own.lead_minutes.map_or(MINUTES_PER_DAY, |lead| steps[&lead]);
            }
            for (member, sum) in ensemble.members_mut(run[end]).iter_mut().zip(sums) {
                *member = if covered == minutes { rounded(sum) } else { f64::NAN };
            }
        }
    }
}

pub(crate) fn amount(rate: f64, unit: &Unit, minutes: i32) -> f64 {
    rounded(unit.convert(rate * f64::from(minutes) / 60.0, Unit::standard(Variable::Precipitation)))
}

/// For each lead time, the minutes since the one before.
pub(crate) fn steps(ensemble: &Ensemble) -> BTreeMap<u32, i32> {
    let leads: Vec<u32> = ensemble.leads().into_iter().collect();
    let mut steps: BTreeMap<u32, i32> = leads.windows(2).map(|pair| (pair[1], (pair[1] - pair[0]) as i32)).collect();
    if let Some(&first) = leads.first() {
        let next = steps.values().next().copied().unwrap_or(MINUTES_PER_DAY);
        steps.insert(first, next.min(first as i32));
    }
    steps
}

/// The minutes that the forecasts' values cover.
pub(crate) struct Periods {
    of_leads: BTreeMap<u32, i32>,
    /// The period of every case whose lead time has none of its own.
    usual: i32,
}

impl Periods {
    /// Takes each value to cover the step since the one before.
    pub fn of_steps(ensemble: &Ensemble) -> Self {
        let of_leads = steps(ensemble);
        let between_times = || usual_gap(ensemble.cases.iter().map(|case| case.minutes())).min(MINUTES_PER_DAY);
        Self { usual: of_leads.values().next_back().copied().unwrap_or_else(between_times), of_leads }
    }

    pub fn all(minutes: i32) -> Self {
        Self { of_leads: BTreeMap::new(), usual: minutes }
    }

    pub fn of(&self, case: Case) -> i32 {
        case.lead_minutes.and_then(|lead| self.of_leads.get(&lead)).copied().unwrap_or(self.usual)
    }

    pub fn usual(&self) -> i32 {
        self.usual
    }
}

/// Turns rates into amounts, taking each rate as the mean of its period. If the observations beside them are rates
/// too, nothing changes.
pub(super) fn integrate(ensemble: &mut Ensemble, periods: &Periods) -> Option<Remark> {
    let unit = ensemble.unit.filter(|unit| unit.is_rate())?;
    if ensemble.has_observations() && ensemble.observation_unit.map_or(unit.label == "mm/h", Unit::is_rate) {
        return None;
    }
    for case in 0..ensemble.cases.len() {
        let step = periods.of(ensemble.cases[case]);
        ensemble.members_mut(case).iter_mut().for_each(|rate| *rate = amount(*rate, unit, step));
    }
    ensemble.unit = Some(Unit::standard(Variable::Precipitation));
    let hours = f64::from(periods.usual()) / 60.0;
    let text = format!("The forecasts are rates in {}, and become mm in each step of up to {hours} hours.", unit.label);
    Some(Remark::new(text))
}

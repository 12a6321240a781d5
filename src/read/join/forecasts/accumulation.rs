//! Turns rates, and totals since the start of a run, into the amounts of each step.

use super::daily::usual_gap;
use super::ensemble::Ensemble;
use crate::data::{MINUTES_PER_DAY, Unit, Variable, rounded};
use crate::read::remark::{ReadResult, Refusal, Remark};
use std::collections::BTreeMap;

/// A total that falls by less than this share was only blurred by packing, and nothing fell in that step.
const PACKING_SHARE: f64 = 0.02;

/// Subtracts from each member its value at the lead time before. Where that is missing, so is the amount.
pub(crate) fn difference(ensemble: &mut Ensemble) -> ReadResult {
    let leads: Vec<u32> = ensemble.leads().into_iter().collect();
    let [first, second, ..] = leads[..] else {
        return Err(Refusal::new(
            "--accumulated needs several lead times of each run, and the files have one or none.",
        ));
    };
    // The first total is a step's amount only if the run began one step earlier.
    let first_is_a_step = first <= second - first;
    for run in ensemble.runs() {
        for (place, &case) in run.iter().enumerate().rev() {
            let lead = ensemble.cases[case].lead_minutes;
            if lead == Some(first) && first_is_a_step {
                continue;
            }
            let lead_before = leads[..leads.partition_point(|&other| Some(other) < lead)].last().copied();
            let before = run[..place].last().filter(|&&before| ensemble.cases[before].lead_minutes == lead_before);
            let earlier = before.map_or(vec![f64::NAN; ensemble.width()], |&before| ensemble.members(before).to_vec());
            for (total, earlier) in ensemble.members_mut(case).iter_mut().zip(earlier) {
                let amount = rounded(*total - earlier);
                *total = if amount < 0.0 && -amount < PACKING_SHARE * earlier { 0.0 } else { amount };
            }
        }
    }
    Ok(())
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

/// Turns rates into amounts, taking each rate as the mean since the step before. If the observations beside them are
/// rates too, nothing changes.
pub(crate) fn integrate(ensemble: &mut Ensemble) -> Option<Remark> {
    let unit = ensemble.unit.filter(|unit| unit.is_rate())?;
    if ensemble.has_observations() && ensemble.observation_unit.map_or(unit.label == "mm/h", Unit::is_rate) {
        return None;
    }
    let steps = steps(ensemble);
    let between_times = usual_gap(ensemble.cases.iter().map(|case| case.minutes())).min(MINUTES_PER_DAY);
    for case in 0..ensemble.cases.len() {
        let step = ensemble.cases[case].lead_minutes.map_or(between_times, |lead| steps[&lead]);
        ensemble.members_mut(case).iter_mut().for_each(|rate| *rate = amount(*rate, unit, step));
    }
    ensemble.unit = Some(Unit::standard(Variable::Precipitation));
    let hours = f64::from(steps.values().next_back().copied().unwrap_or(between_times)) / 60.0;
    let text = format!("The forecasts are rates in {}, and become mm in each step of up to {hours} hours.", unit.label);
    Some(Remark::new(text))
}

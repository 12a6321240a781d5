//! Questions about a stretch of a forecast run, which only scenarios can answer.

use super::meteogram::{Meteogram, Step};
use crate::Variable;
use crate::math::sample::mean;
use serde::{Deserialize, Serialize};
use std::ops::Range;

const USUAL_HOURS: f64 = 72.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum PeriodValue {
    Total,
    Mean,
    Highest,
    Lowest,
}

/// What the user has chosen of a question. The period runs between two lead times, in hours.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct PeriodChoices {
    pub value: Option<PeriodValue>,
    pub is_above: Option<bool>,
    pub amount: Option<f64>,
    pub from: Option<f64>,
    pub to: Option<f64>,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub(crate) struct PeriodQuestion {
    pub value: PeriodValue,
    pub is_above: bool,
    pub amount: f64,
    pub from: f64,
    pub to: f64,
}

/// The period's value in each member that has all its steps, and as observed.
pub(crate) struct PeriodAnswer {
    pub question: PeriodQuestion,
    pub steps: Range<usize>,
    pub members: Vec<f64>,
    pub scenarios: Vec<f64>,
    pub observed: Option<f64>,
}

impl PeriodValue {
    /// Summarises the values of a period, and gives NaN if any is missing.
    fn of(self, values: impl Iterator<Item = f64> + Clone) -> f64 {
        match self {
            _ if values.clone().any(f64::is_nan) => f64::NAN,
            Self::Total => values.sum(),
            Self::Mean => mean(values),
            Self::Highest => values.fold(f64::MIN, f64::max),
            Self::Lowest => values.fold(f64::MAX, f64::min),
        }
    }
}

impl PeriodQuestion {
    pub fn holds_for(&self, value: f64) -> bool {
        if self.is_above { value > self.amount } else { value < self.amount }
    }

    pub fn count(&self, values: &[f64]) -> usize {
        values.iter().filter(|&&value| self.holds_for(value)).count()
    }
}

/// Answers the question. By default that is the total of rain, or else the highest value, over the first three days.
pub(crate) fn answer(meteogram: &Meteogram, choices: PeriodChoices, variable: Variable) -> PeriodAnswer {
    let all = &meteogram.steps;
    let first = all.partition_point(|step| step.lead_hours < choices.from.unwrap_or(0.0)).min(all.len() - 1);
    let is_within = |step: &Step| {
        choices.to.map_or(step.lead_hours < all[first].lead_hours + USUAL_HOURS, |to| step.lead_hours <= to)
    };
    let steps = first..all.partition_point(is_within).max(first + 1);
    let value = choices.value.unwrap_or(if variable == Variable::Precipitation {
        PeriodValue::Total
    } else {
        PeriodValue::Highest
    });
    let question = PeriodQuestion {
        value,
        is_above: choices.is_above.unwrap_or(value != PeriodValue::Lowest),
        amount: choices.amount.unwrap_or(meteogram.threshold),
        from: all[first].lead_hours,
        to: all[steps.end - 1].lead_hours,
    };
    let period = &all[steps.clone()];
    let of_each = |members: fn(&Step) -> &[f64]| {
        let of_member = |member: usize| value.of(period.iter().map(move |step| members(step)[member]));
        (0..period[0].members.len()).map(of_member).filter(|value| !value.is_nan()).collect()
    };
    PeriodAnswer {
        question,
        steps,
        members: of_each(|step| &step.members),
        scenarios: of_each(|step| &step.scenarios),
        observed: Some(value.of(period.iter().map(|step| step.observation))).filter(|value| !value.is_nan()),
    }
}

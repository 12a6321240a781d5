//! Tests of whether one forecast scores better than another.

use crate::Error;
use crate::data::{Day, check_lead_hours, lag_in_days};
use crate::distribution::LARGEST_VALUE;
use crate::math::CompactSort;
use crate::math::sample::mean;
use crate::verify::diebold_mariano::{difference, test_by_dates};
use crate::verify::uncertainty::Period;

/// How two forecasts' scores differ. Lower scores are better, so negative numbers favour the first.
///
/// A test or an interval is `None` where the dates are too few for it, or the difference is the same in every case.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "web", derive(serde::Serialize, tsify::Tsify), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub struct Comparison {
    /// The number of cases that have both scores.
    pub cases: usize,
    /// The first mean score less the second.
    pub difference: f64,
    /// The 95% confidence interval of the difference. It excludes zero exactly when the robust test is significant.
    pub interval: Option<[f64; 2]>,
    /// The test to trust. It allows for stations that share their weather, and for errors that persist.
    pub robust: Option<Test>,
    /// The classic test, on the mean difference of each date. It overstates significance where errors persist beyond
    /// the lead time.
    pub by_dates: Option<Test>,
}

/// The outcome of a Diebold-Mariano test.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "web", derive(serde::Serialize, tsify::Tsify), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub struct Test {
    /// The mean difference in units of its standard error.
    pub statistic: f64,
    /// The two-sided p-value for equal expected scores.
    pub p_value: f64,
}

/// The CRPS of two of a study's methods, compared: a row of `comparisons.csv`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "web", derive(serde::Serialize, tsify::Tsify), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub struct ComparisonRow {
    /// The id of the first method.
    pub first: String,
    /// The id of the second method.
    pub second: String,
    /// The lead time of their series.
    pub lead_hours: f64,
    /// The hour of the day (UTC) of their series; `None` where the values are for whole days.
    pub valid_hour: Option<u8>,
    /// The difference and its tests.
    pub comparison: Comparison,
    /// The paper's test, which counts every case and overstates significance where stations share their weather.
    pub by_cases: Option<Test>,
}

/// Tests whether two forecasts, issued `lead_hours` ahead, score equally well.
///
/// The three slices have one entry for each case, in any order. Cases of several stations may share a date. A case
/// counts only if neither of its scores is NaN.
///
/// # Errors
/// If the slices differ in length, a score is infinite, or no case has both scores.
pub fn diebold_mariano(first: &[f64], second: &[f64], dates: &[Day], lead_hours: f64) -> Result<Comparison, Error> {
    check_lead_hours(lead_hours)?;
    if first.len() != dates.len() || second.len() != dates.len() {
        let (dates, first, second) = (dates.len(), first.len(), second.len());
        return Err(Error::input(format!("There are {dates} dates, but {first} first and {second} second scores.")));
    }
    let mut cases = Vec::with_capacity(dates.len());
    for (case, ((&first, &second), date)) in first.iter().zip(second).zip(dates).enumerate() {
        if let Some(score) = [first, second].into_iter().find(|score| score.abs() >= LARGEST_VALUE) {
            return Err(Error::input(format!("Case {case} has the score {score:e}, so there is no mean to test.")));
        }
        if !first.is_nan() && !second.is_nan() {
            cases.push((date.0, difference(first, second)));
        }
    }
    if cases.is_empty() {
        return Err(Error::too_few("No case has both scores."));
    }
    cases.compact_sort_by_key(|(day, _)| *day);
    let (days, differences): (Vec<i32>, Vec<f64>) = cases.into_iter().unzip();

    let lag = lag_in_days(lead_hours);
    let period = Period::new(&days, lag);
    let estimate = period.estimate(&differences);
    let by_dates = test_by_dates(&differences, &period, lag);
    Ok(Comparison {
        cases: differences.len(),
        difference: mean(differences.iter().copied()),
        interval: estimate.map(|estimate| estimate.interval()),
        robust: estimate.map(|estimate| Test { statistic: estimate.statistic(), p_value: estimate.p_value() }),
        by_dates: by_dates.map(|test| Test { statistic: test.statistic, p_value: test.p_value() }),
    })
}

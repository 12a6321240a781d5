//! Makes members from a mean and a spread, or from quantiles. The members are evenly spaced quantiles of the
//! distribution that those describe.

use super::ensemble::{Ensemble, GivenInUnit, Summaries};
use crate::data::{Given, STAND_INS, Variable, rounded};
use crate::distribution::Form;
use crate::math::CompactSort;
use crate::math::gamma::quantile_above;
use crate::math::normal;
use crate::math::sample::{covariance, mean, sorted};
use crate::read::layout::Summary;
use crate::read::limits;
use crate::read::options::ReadOptions;
use crate::read::remark::{ReadResult, Refusal};

/// A gamma distribution whose spread is below this share of its mean is practically normal.
const LEAST_SKEWED_SPREAD: f64 = 0.01;

pub(super) fn levels() -> [f64; STAND_INS] {
    std::array::from_fn(|member| (member as f64 + 0.5) / STAND_INS as f64)
}

pub(super) fn stand_in_names() -> impl Iterator<Item = String> {
    (0..STAND_INS).map(|member| format!("q{:02}", 2 * member + 1))
}

/// Replaces the summaries by members, which go after any real members that were given beside the summaries. The
/// summaries themselves become the ensemble's one given forecast, which has no name yet.
pub(super) fn expand(ensemble: &mut Ensemble, summaries: &[(Summary, usize)], files: &str) -> ReadResult {
    if summaries.is_empty() {
        return Ok(());
    }
    let is_given = |member: &usize| summaries.iter().all(|(_, own)| own != member);
    let given: Vec<usize> = (0..ensemble.width()).filter(is_given).collect();
    limits::check_cases(files, ensemble.cases.len() as u64, given.len() + STAND_INS)?;
    let scores = levels().map(normal::quantile);
    let quantiles: Vec<_> = by_level(summaries).into_iter().map(|(level, at)| (normal::quantile(level), at)).collect();
    ensemble.given = vec![GivenInUnit { given: as_given(ensemble, summaries), unit: None }];
    let mut forecasts = Vec::new();
    for row in ensemble.forecasts.chunks(ensemble.width()) {
        let line = if quantiles.is_empty() { through_moments(summaries, row) } else { through(&quantiles, row) };
        forecasts.extend(given.iter().map(|&member| row[member]));
        forecasts.extend(scores.map(|score| rounded(along(&line, score))));
    }
    let names = given.iter().map(|&member| ensemble.member_names[member].clone());
    ensemble.member_names = names.chain(stand_in_names()).collect();
    ensemble.forecasts = forecasts;
    ensemble.summarised_by =
        Some(if quantiles.is_empty() { Summaries::MeanAndSpread } else { Summaries::Quantiles(quantiles.len()) });
    Ok(())
}

fn as_given(ensemble: &Ensemble, summaries: &[(Summary, usize)]) -> Given {
    let (levels, columns): (Vec<f64>, Vec<usize>) = by_level(summaries).into_iter().unzip();
    let form = if levels.is_empty() { Form::MeanAndSpread } else { Form::Quantiles(levels) };
    let of_row = |row: &[f64]| {
        let mut values: Vec<f64> = match form {
            Form::MeanAndSpread => moments(summaries, row).into(),
            _ => columns.iter().map(|&column| row[column]).collect(),
        };
        form.mend(&mut values);
        values
    };
    Given { name: String::new(), values: ensemble.forecasts.chunks(ensemble.width()).flat_map(of_row).collect(), form }
}

/// The level of each quantile with its column, in rising order.
fn by_level(summaries: &[(Summary, usize)]) -> Vec<(f64, usize)> {
    let level = |&(summary, column): &(Summary, usize)| match summary {
        Summary::Quantile(level) => Some((level, column)),
        _ => None,
    };
    let mut quantiles: Vec<_> = summaries.iter().filter_map(level).collect();
    quantiles.compact_sort_by(|a, b| a.0.total_cmp(&b.0));
    quantiles.dedup_by_key(|quantile| quantile.0);
    quantiles
}

/// The points (normal score, value) of the quantiles that are present. Sorting the values mends quantiles that cross.
fn through(quantiles: &[(f64, usize)], row: &[f64]) -> Vec<[f64; 2]> {
    let present = quantiles.iter().filter(|&&(_, column)| !row[column].is_nan());
    let values = sorted(present.clone().map(|&(_, column)| row[column]));
    present.zip(values).map(|(&(score, _), value)| [score, value]).collect()
}

/// Two points (normal score, value) from the mean and the spread. Against normal scores, a normal distribution is a
/// straight line.
fn through_moments(summaries: &[(Summary, usize)], row: &[f64]) -> Vec<[f64; 2]> {
    let [mean, spread] = moments(summaries, row);
    if spread >= 0.0 { vec![[0.0, mean], [1.0, mean + spread]] } else { Vec::new() }
}

/// A row's mean and spread.
fn moments(summaries: &[(Summary, usize)], row: &[f64]) -> [f64; 2] {
    let first = |is_mean: bool| {
        let own = summaries.iter().filter(|(summary, _)| (*summary == Summary::Mean) == is_mean);
        let value = |&(summary, column): &(Summary, usize)| match summary {
            Summary::Variance => row[column].sqrt(),
            _ => row[column],
        };
        own.map(value).find(|value| !value.is_nan()).unwrap_or(f64::NAN)
    };
    [first(true), first(false)]
}

/// Interpolates linearly between the points, and extrapolates beyond them. Returns NaN with fewer than two points.
fn along(points: &[[f64; 2]], score: f64) -> f64 {
    if points.len() < 2 {
        return f64::NAN;
    }
    let after = points.partition_point(|point| point[0] < score).clamp(1, points.len() - 1);
    let ([left, low], [right, high]) = (points[after - 1], points[after]);
    low + (high - low) * (score - left) / (right - left)
}

/// Refuses steps that need real members. Summaries do not say how a member continues from one time or component to
/// another.
pub(super) fn check_single_times(ensemble: &Ensemble, has_components: bool, options: &ReadOptions) -> ReadResult {
    let need = match ensemble.summarised_by {
        Some(_) if has_components => "A speed from u and v",
        Some(_) if options.accumulated => "--accumulated",
        _ => return Ok(()),
    };
    Err(Refusal::new(format!("{need} needs the members, and the files give only summaries of them.")))
}

/// Gives members from a mean and a spread a skewed shape if the variable, which is known by now, calls for it. Returns
/// a sentence on what the raw ensemble then is.
pub(crate) fn finish(ensemble: &mut Ensemble, variable: Variable) -> Option<String> {
    let source = match ensemble.summarised_by? {
        Summaries::Quantiles(count) => {
            format!("only quantiles. Raw is a curve through the {count} of them, with normal tails")
        }
        Summaries::MeanAndSpread if variable.is_skewed() => {
            let first = ensemble.width() - STAND_INS;
            (0..ensemble.cases.len()).for_each(|case| skew(&mut ensemble.members_mut(case)[first..]));
            "only a mean and a spread. Raw is the gamma distribution with these".into()
        }
        Summaries::MeanAndSpread => "only a mean and a spread. Raw is the normal distribution with these".into(),
    };
    Some(format!("The files give {source}, and {STAND_INS} of its quantiles (q01 to q99) stand in for the members."))
}

/// Replaces a normal distribution's quantiles by those of the gamma distribution with the same mean and variance.
fn skew(members: &mut [f64]) {
    let scores = levels().map(normal::quantile);
    let (mean, spread) = (mean(members.iter().copied()), covariance(members, &scores) / covariance(&scores, &scores));
    if mean > 0.0 && spread > LEAST_SKEWED_SPREAD * mean {
        let (shape, scale) = (mean * mean / (spread * spread), spread * spread / mean);
        for (member, level) in members.iter_mut().zip(levels()) {
            *member = rounded(scale * quantile_above(1e-9, shape, level).unwrap_or(0.0));
        }
    } else if mean <= 0.0 {
        members.fill(0.0);
    }
}

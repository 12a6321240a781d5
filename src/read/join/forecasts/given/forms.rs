//! Decides which form a model's values make, and puts them into its rows.

use super::leave_out;
use super::model::ModelValues;
use crate::data::rounded;
use crate::distribution::{Family, Form};
use crate::math::CompactSort;
use crate::math::sample::quantile;
use crate::read::naming::Parameter::{
    self, DegreesOfFreedom, Location, MeanLog, Mu, Numbered, Rate, Scale, SdLog, Shape, Shift, Sigma, Skewness,
};
use crate::read::naming::{NamedFamily, Property};
use crate::read::remark::{ReadResult, Refusal};
use crate::read::words::{listed, quoted};

/// Samples become at most this many quantiles.
const MOST_SAMPLE_LEVELS: usize = 100;
/// Chances may overshoot 1 up to here, and percentages go far beyond.
const LARGEST_FRACTION: f64 = 1.5;
/// One chance in this many may lie beyond that, so that a stray number does not turn fractions into percentages.
const CHANCES_PER_STRAY: usize = 10;
/// The scale of a logistic distribution whose standard deviation is 1, which is √3 / π.
const LOGISTIC_SCALE_PER_SD: f64 = 0.551_328_895_421_792_1;
const KNOWN_FAMILIES: &str = "normal, logistic, tn (truncated normal), ln (log-normal), gamma, csg and gev";

/// A form, with a column of all cases for each of its values.
pub(super) type Columns = (Form, Vec<Vec<f64>>);

/// The most exact form that the model's values make, or `None` if they make none.
pub(super) fn choose(model: &mut ModelValues) -> ReadResult<Option<Columns>> {
    model.samples.compact_sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let values = Values(model);
    let family = values.family();
    let exact = family.as_ref().ok().copied().flatten().and_then(|family| values.of_family(family));
    let found = exact.or_else(|| values.quantiles()).or_else(|| values.chances()).or_else(|| values.of_samples());
    if found.is_some() {
        return Ok(found);
    }
    let has_parameter =
        |(own, _): &(Property, _)| matches!(own, Property::Parameter(own) if ![Mu, Sigma].contains(own));
    let cause = match family {
        Err(cause) => cause,
        Ok(Some(NamedFamily::Samples)) => return Ok(None),
        Ok(Some(family)) => format!("lacks the parameters of its family, which are named {}", parameter_names(family)),
        Ok(None) if model.columns.iter().any(has_parameter) => format!(
            "has parameters, but names no family. Name one of {KNOWN_FAMILIES} in a column \"family\", or in the \
             headings, as in tn_location"
        ),
        Ok(None) => return Ok(values.moments().map(|columns| (Form::MeanAndSpread, columns.into()))),
    };
    Err(leave_out::offer(Refusal::new(format!("The forecast {} {cause}.", quoted(&model.name))), &model.name))
}

fn parameter_names(family: NamedFamily) -> &'static str {
    match family {
        NamedFamily::Fitted(Family::Normal | Family::CensoredNormal) => "mean and sd, or mu and sigma",
        NamedFamily::Fitted(Family::Tn | Family::Logistic) => "location and scale, or mu and sigma",
        NamedFamily::Fitted(Family::Ln) => "meanlog and sdlog, or mu and sigma",
        NamedFamily::Fitted(Family::Csg) => "shape, scale and shift",
        NamedFamily::Fitted(Family::Gev) => "location, scale and shape",
        NamedFamily::Gamma | NamedFamily::Samples => "shape and scale, shape and rate, or mean and sd",
    }
}

struct Values<'a>(&'a ModelValues);

impl Values<'_> {
    /// The family that the files name or the parameters imply. The error says why it cannot be read.
    fn family(&self) -> Result<Option<NamedFamily>, String> {
        let names = &self.0.families;
        let known = |name: &String| {
            let unknown = || format!("is of the family {}, and only {KNOWN_FAMILIES} can be read", quoted(name));
            NamedFamily::parse(name).ok_or_else(unknown)
        };
        let mut families = names.iter().map(known).collect::<Result<Vec<_>, _>>()?;
        families.dedup();
        match families[..] {
            _ if self.any(&[DegreesOfFreedom, Skewness]).is_some() => {
                Err(format!("has a parameter, such as df or skew, that none of {KNOWN_FAMILIES} has"))
            }
            [] => Ok(self.any(&[MeanLog]).map(|_| NamedFamily::Fitted(Family::Ln))),
            [family] => Ok(Some(family)),
            _ => Err(format!("has several families ({}), and needs a name for each", listed(names))),
        }
    }

    /// The first of these parameters that the model has.
    fn any(&self, parameters: &[Parameter]) -> Option<Vec<f64>> {
        parameters.iter().find_map(|&parameter| self.0.column(Property::Parameter(parameter))).map(Vec::from)
    }

    fn spread(&self) -> Option<Vec<f64>> {
        // A negative variance gives a negative spread, so that its row is counted as no distribution.
        let root = |variance: f64| variance.abs().sqrt().copysign(variance);
        let of_variance = || self.0.column(Property::Variance).map(|variances| mapped(variances, root));
        self.0.column(Property::Spread).map(Vec::from).or_else(of_variance)
    }

    fn mean(&self) -> Option<Vec<f64>> {
        self.0.column(Property::Mean).map(Vec::from)
    }

    fn moments(&self) -> Option<[Vec<f64>; 2]> {
        Some([self.mean().or_else(|| self.any(&[Mu]))?, self.spread().or_else(|| self.any(&[Sigma]))?])
    }

    fn of_family(&self, named: NamedFamily) -> Option<Columns> {
        let [first, second, third] = [1, 2, 3].map(Numbered);
        let (location, scale) = (|| self.any(&[Location, Mu, first]), || self.any(&[Scale, Sigma, second]));
        let gamma_scale = || self.any(&[Scale, second]).or_else(|| Some(mapped(&self.any(&[Rate])?, f64::recip)));
        let family = match named {
            NamedFamily::Fitted(family) => family,
            NamedFamily::Gamma => {
                let stated = self.any(&[Shape, first]).zip(gamma_scale());
                let (shapes, scales) = stated.or_else(|| self.gamma_of_moments())?;
                let shifts = self.any(&[Shift]).unwrap_or_else(|| mapped(&shapes, |shape| shape * 0.0));
                return Some((Form::Family(Family::Csg), vec![shapes, scales, shifts]));
            }
            NamedFamily::Samples => return None,
        };
        let columns = match family {
            Family::Normal | Family::CensoredNormal => {
                vec![location().or_else(|| self.mean())?, scale().or_else(|| self.spread())?]
            }
            Family::Logistic => {
                let of_spread = || Some(mapped(&self.spread()?, |sd| sd * LOGISTIC_SCALE_PER_SD));
                vec![location().or_else(|| self.mean())?, scale().or_else(of_spread)?]
            }
            Family::Tn => vec![location()?, scale()?],
            Family::Ln => vec![self.any(&[MeanLog, Mu, first])?, self.any(&[SdLog, Sigma, second])?],
            Family::Csg => vec![self.any(&[Shape, first])?, gamma_scale()?, self.any(&[Shift, third])?],
            Family::Gev => vec![location()?, scale()?, self.any(&[Shape, third])?],
        };
        Some((Form::Family(family), columns))
    }

    /// The shapes and scales of gamma distributions with the model's means and spreads.
    fn gamma_of_moments(&self) -> Option<(Vec<f64>, Vec<f64>)> {
        let parameters = |(mean, sd): (f64, f64)| (mean * mean / (sd * sd), sd * sd.abs() / mean);
        Some(self.mean()?.into_iter().zip(self.spread()?).map(parameters).unzip())
    }

    fn quantiles(&self) -> Option<Columns> {
        let quantile = |(property, values): &(Property, Vec<f64>)| match property {
            Property::Quantile(level) => Some((*level, values.clone())),
            _ => None,
        };
        let (levels, columns) = by_rising_key(self.0.columns.iter().filter_map(quantile).collect())?;
        Some((Form::Quantiles(levels), columns))
    }

    fn chances(&self) -> Option<Columns> {
        let stated = || self.0.columns.iter().filter(|(property, _)| property.is_chance());
        let beyond = |limit: f64| stated().flat_map(|(_, chances)| chances).filter(|&&chance| chance > limit).count();
        let whole = if CHANCES_PER_STRAY * beyond(LARGEST_FRACTION) > beyond(0.0) { 100.0 } else { 1.0 };
        let below = |(property, chances): &(Property, Vec<f64>)| match property {
            Property::Below(threshold) => Some((*threshold, mapped(chances, |chance| rounded(chance / whole)))),
            Property::Above(threshold) => Some((*threshold, mapped(chances, |chance| rounded(1.0 - chance / whole)))),
            _ => None,
        };
        let (thresholds, columns) = by_rising_key(stated().filter_map(below).collect())?;
        Some((Form::Chances(thresholds), columns))
    }

    /// Takes each case's sorted samples as its quantiles at evenly spaced levels.
    fn of_samples(&self) -> Option<Columns> {
        let of_cases = || self.0.samples.chunk_by(|a, b| a.0 == b.0);
        let count = of_cases().map(<[_]>::len).max().filter(|&most| most >= 2)?.min(MOST_SAMPLE_LEVELS);
        let levels: Vec<f64> = (0..count).map(|index| rounded((index as f64 + 0.5) / count as f64)).collect();
        let mut columns = vec![vec![f64::NAN; self.0.origins.len()]; count];
        for samples in of_cases().filter(|samples| samples.len() >= 2) {
            let sorted: Vec<f64> = samples.iter().map(|(_, value)| *value).collect();
            let size = sorted.len() as f64;
            for (column, level) in columns.iter_mut().zip(&levels) {
                // Each sample stands in the middle of its share of the probability.
                let rank = level * size + 0.5;
                column[samples[0].0 as usize] = rounded(quantile(&sorted, rank / (size + 1.0)));
            }
        }
        Some((Form::Quantiles(levels), columns))
    }
}

fn mapped(values: &[f64], map: impl Fn(f64) -> f64) -> Vec<f64> {
    values.iter().map(|&value| map(value)).collect()
}

/// Sorts columns by their level or threshold. Returns `None` unless there are two different ones.
fn by_rising_key(mut columns: Vec<(f64, Vec<f64>)>) -> Option<(Vec<f64>, Vec<Vec<f64>>)> {
    columns.compact_sort_by(|a, b| a.0.total_cmp(&b.0));
    columns.dedup_by_key(|(key, _)| *key);
    (columns.len() >= 2).then(|| columns.into_iter().unzip())
}

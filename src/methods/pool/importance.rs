//! What the linear pool loses without each of its components. The pool of the others is fitted and scored as a study
//! would, but from the terms alone, so that nothing is integrated again.

use super::linear::{score, width};
use super::nodes::pairs;
use super::out_of_sample::Pooling;
use crate::distribution::Gaps;
use crate::methods::training::{BlockTerms, TrainingData, fit_block};
use std::sync::Arc;

/// For each case that the block forecasts, how much its CRPS rises without each component. That is NaN where there is no
/// observation, or no other component.
pub(crate) fn losses_without_each(mut data: TrainingData) -> Vec<Box<[f32]>> {
    let whole = scores(&data);
    let (terms, observations) = (data.terms.clone(), data.observations.clone());
    let components = data.sources.len();
    let gaps: Vec<Gaps> = (0..observations.len()).map(|row| data.terms_of(row).1).collect();
    let mut losses = vec![vec![0.0; components].into_boxed_slice(); whole.len()];
    for left_out in 0..components {
        let source = data.sources.remove(left_out);
        data.terms = terms.iter().map(|block| Arc::new(without(block, components, left_out))).collect();
        let has_others = |gaps: &Gaps| (0..components).any(|other| other != left_out && !gaps.has(other));
        data.observations =
            observations.iter().zip(&gaps).map(|(&y, gaps)| if has_others(gaps) { y } else { f64::NAN }).collect();
        for ((losses, whole), rest) in losses.iter_mut().zip(&whole).zip(scores(&data)) {
            losses[left_out] = (rest - whole) as f32;
        }
        data.sources.insert(left_out, source);
    }
    losses
}

/// The CRPS of the linear pool in each case that the block forecasts.
fn scores(data: &TrainingData) -> Vec<f64> {
    let fits = fit_block(&Pooling::Linear, data);
    let of_row = |row: usize| {
        if data.observations[row].is_nan() {
            return f64::NAN;
        }
        let (terms, gaps) = data.terms_of(row);
        let terms: Vec<f64> = terms.iter().map(|&term| term.into()).collect();
        score(&terms, &gaps.share(&fits.fit(data.first_case + row).blend.weights()))
    };
    (data.targets[0].rows.start..data.observations.len()).map(of_row).collect()
}

fn without(block: &BlockTerms, components: usize, left_out: usize) -> BlockTerms {
    let own = (0..components).map(|component| component != left_out);
    let is_kept: Vec<bool> = own.chain(pairs(components).map(|(i, j)| i != left_out && j != left_out)).collect();
    let kept = block.values.iter().zip(is_kept.iter().cycle()).filter(|(_, is_kept)| **is_kept);
    let others = |gaps: &Gaps| Gaps::of((0..components).filter(|&own| own != left_out).map(|own| gaps.has(own)));
    BlockTerms {
        first_case: block.first_case,
        width: width(components - 1),
        values: kept.map(|(&term, _)| term).collect(),
        gaps: block.gaps.iter().map(others).collect(),
    }
}

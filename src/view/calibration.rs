//! Rank and PIT histograms.

use super::types::Histogram;
use crate::math::sample::mean;
use crate::study::Run;
use crate::verify::Detail;

impl Histogram {
    pub fn chance_band(bins: usize, cases: f64) -> [f64; 2] {
        let chance = 1.96 * ((bins - 1) as f64 / cases).sqrt();
        [(1.0 - chance).max(0.0), 1.0 + chance]
    }
}

pub(crate) fn histograms(run: &Run, bins: usize) -> Vec<Histogram> {
    let methods = run.finished().into_iter().filter(|_| run.scored_cases().next().is_some());
    methods.map(|method| histogram(run, method, bins.clamp(2, 100))).collect()
}

fn histogram(run: &Run, method: usize, pit_bins: usize) -> Histogram {
    let all_members = run.dataset.member_names.len();
    let bins = if run.plan.entries[method].stage.is_none() { all_members + 1 } else { pit_bins };
    let (cases, mut incomplete) = (run.verified(method).count() as f64, 0);
    let mut heights = vec![0.0; bins];
    let mut add = |position: f64, share: f64| {
        heights[((position * bins as f64) as usize).min(bins - 1)] += share * bins as f64 / cases
    };
    for case in run.verified(method) {
        match &case.detail {
            Detail::Raw { position, members, .. } => {
                incomplete += usize::from(*members as usize != all_members);
                add(*position, 1.0);
            }
            Detail::Fitted { draw_pits, .. } if draw_pits.is_empty() => add(case.pit, 1.0),
            Detail::Fitted { draw_pits, .. } => {
                draw_pits.iter().for_each(|&pit| add(pit.into(), 1.0 / draw_pits.len() as f64))
            }
        }
    }
    Histogram {
        id: run.id(method),
        heights,
        chance_band: Histogram::chance_band(bins, cases),
        tied_share: mean(run.verified(method).map(|case| f64::from(case.is_tied))),
        note: (incomplete > 0)
            .then(|| format!("{incomplete} cases lack members, so their ranks are rescaled to {all_members} members.")),
    }
}

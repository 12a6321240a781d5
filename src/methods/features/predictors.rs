//! What the links take from the members, worked out once per case.

use super::effect::Adaptive;
use crate::data::{Dataset, Shared};
use crate::math::sample::{mean, mean_difference, quantile};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// One column per quantity, and one row per case.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Predictors {
    pub groups: Vec<GroupSum>,
    pub mean: Shared,
    pub median: Shared,
    pub variance: Shared,
    pub mean_difference: Shared,
    /// The share of members that are exactly zero.
    pub dry_share: Shared,
    pub adaptive: Vec<Adaptive>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct GroupSum {
    pub name: String,
    pub size: f64,
    /// The size times the mean of those present; where none is, the mean of the other members stands in.
    pub sums: Shared,
}

impl Predictors {
    /// Summarises the members with the given indices.
    pub fn new(dataset: &Dataset, members: &[usize]) -> Self {
        let chosen =
            |group: &[usize]| group.iter().copied().filter(|member| members.contains(member)).collect::<Vec<_>>();
        let groups = dataset.groups.iter().map(|group| (&group.name, chosen(&group.members)));
        let groups: Vec<_> = groups.filter(|(_, members)| !members.is_empty()).collect();
        let column = || Vec::with_capacity(dataset.cases());
        let (mut sums, mut summaries) = (Vec::from_iter(groups.iter().map(|_| column())), [(); 5].map(|()| column()));
        let (mut row, mut present) = (Vec::new(), Vec::new());
        for case in 0..dataset.cases() {
            row.clear();
            row.extend(dataset.members(case));
            present.clear();
            present.extend(members.iter().map(|&member| row[member]).filter(|f| !f.is_nan()));
            if present.is_empty() {
                present.extend(row.iter().filter(|f| !f.is_nan()));
            }
            present.sort_unstable_by(f64::total_cmp);
            let (median, count) = (quantile(&present, 0.5), present.len() as f64);
            // Measured from the median, equal members have exactly their value as mean, and no variance.
            let centre = median + mean(present.iter().map(|f| f - median));
            let variance = present.iter().map(|f| (f - centre) * (f - centre)).sum::<f64>() / (count - 1.0).max(1.0);
            let dry_share = mean(present.iter().map(|&f| f64::from(f == 0.0)));
            let own = [centre, median, variance, mean_difference(&present), dry_share];
            summaries.iter_mut().zip(own).for_each(|(column, value)| column.push(value));
            for (column, (_, members)) in sums.iter_mut().zip(&groups) {
                let mut own = members.iter().map(|&member| row[member]).filter(|f| !f.is_nan()).peekable();
                column.push(members.len() as f64 * if own.peek().is_some() { mean(own) } else { centre });
            }
        }
        let group = |((name, members), sums): ((&String, Vec<usize>), Vec<f64>)| GroupSum {
            name: name.clone(),
            size: members.len() as f64,
            sums: sums.into(),
        };
        let [mean, median, variance, mean_difference, dry_share] = summaries.map(Shared::from);
        let groups = groups.into_iter().zip(sums).map(group).collect();
        Self { groups, mean, median, variance, mean_difference, dry_share, adaptive: Vec::new() }
    }

    pub fn select(&self, rows: &[usize]) -> Self {
        self.map(&|column| rows.iter().map(|&row| column[row]).collect())
    }

    pub fn slice(&self, rows: Range<usize>) -> Self {
        if self.mean.is_empty() { Self::default() } else { self.map(&|column| column.slice(rows.clone())) }
    }

    fn map(&self, pick: &dyn Fn(&Shared) -> Shared) -> Self {
        let group = |group: &GroupSum| GroupSum { name: group.name.clone(), size: group.size, sums: pick(&group.sums) };
        let adaptive = |column: &Adaptive| Adaptive { effect: column.effect, values: pick(&column.values) };
        Self {
            groups: self.groups.iter().map(group).collect(),
            mean: pick(&self.mean),
            median: pick(&self.median),
            variance: pick(&self.variance),
            mean_difference: pick(&self.mean_difference),
            dry_share: pick(&self.dry_share),
            adaptive: self.adaptive.iter().map(adaptive).collect(),
        }
    }
}

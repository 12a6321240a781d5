//! Bayesian model averaging: a mixture with one kernel around each corrected member. Groups share their correction and
//! their weight. The weights and the kernels' spread maximise the likelihood.

mod correction;
mod kernel;

use crate::distribution::StoredDistribution;
use crate::distribution::tabulated::log_odds;
use crate::math::newton::{Expansion, Parameter, Problem};
use crate::math::random::Stream;
use crate::math::sample::{covariance, mean, smallest_positive};
use crate::math::{Jet1, Jet2, Real, ln};
use crate::methods::covariates::{Cases, Kind, Model, Summary};
use crate::methods::emos::Status;
use crate::methods::pool::equal_weights;
use correction::Correction;
use kernel::Kernel;

/// At a weight of exactly 0, one case that only that group allows would make the gradient overflow.
const LEAST_WEIGHT: f64 = 1e-5;
/// The least centre of a gamma kernel and the least standard deviation of any, as shares of the observations'.
const FLOOR: f64 = 0.03;
/// A wild observation has at least this density, in standard deviations of the observations.
const LEAST_DENSITY: f64 = 1e-30;

pub(crate) struct Bma<'a> {
    cases: Cases<'a>,
    kernel: Kernel,
    groups: Vec<Group<'a>>,
    /// The standard deviation of the transformed observations.
    size: f64,
    /// The groups' weights, and then c0 and c1. Empty before the first fit.
    point: Vec<f64>,
}

struct Group<'a> {
    name: &'a str,
    /// Per member, its column as it is and transformed.
    members: Vec<(&'a [f64], Vec<f64>)>,
    correction: Correction,
}

/// One member in one case.
struct Bump {
    member: f64,
    centre: f64,
    dry_chance: f64,
}

impl<'a> Bma<'a> {
    pub fn new(cases: Cases<'a>) -> Self {
        let (kernel, mut groups) = (Kernel::of(cases.variable), Vec::new());
        for column in &cases.covariates.0 {
            let Kind::Member(group) = column.kind else { continue };
            if group == groups.len() {
                groups.push(Group { name: &column.name, members: Vec::new(), correction: Correction::default() });
            }
            groups[group].members.push((&column.values, column.values.iter().map(|&f| kernel.transform(f)).collect()));
        }
        Self { cases, kernel, groups, size: 0.0, point: Vec::new() }
    }

    fn bumps(&self, group: &Group, row: usize) -> impl Iterator<Item = Bump> {
        let least_centre = if self.kernel == Kernel::Normal { f64::MIN } else { FLOOR * self.size };
        let [intercept, slope] = group.correction.line;
        group.members.iter().map(move |(members, transformed)| Bump {
            member: if self.kernel == Kernel::Normal { 0.0 } else { members[row] },
            centre: (intercept + slope * transformed[row]).max(least_centre),
            dry_chance: if self.kernel == Kernel::Rain { group.correction.dry_chance(transformed[row]) } else { 0.0 },
        })
    }

    /// The mean over a group's members, with its derivatives in c0 and c1.
    fn likelihood(&self, group: &Group, row: usize, y: f64, [c0, c1]: [f64; 2]) -> Jet2 {
        let of_bump = |Bump { member, centre, dry_chance }| {
            if self.kernel == Kernel::Rain && y == 0.0 {
                return Jet2::from(dry_chance);
            }
            let density = self.kernel.ln_density(centre, Jet1::variable(c0 + c1 * member, 0), y).exp();
            let spread = Jet2::variable(c0, 0) + Jet2::variable(c1, 1) * member;
            spread.lift([density.value, density.gradient[0], density.hessian[0]]) * (1.0 - dry_chance)
        };
        self.bumps(group, row).map(of_bump).fold(Jet2::from(0.0), |sum, own| sum + own)
            * (1.0 / group.members.len() as f64)
    }

    /// Adds one case's log score.
    fn add_score(&self, point: &[f64], row: usize, y: f64, total: &mut Expansion) {
        let count = self.groups.len();
        let parts: Vec<Jet2> =
            self.groups.iter().map(|group| self.likelihood(group, row, y, [point[count], point[count + 1]])).collect();
        let floor = Jet2::from(LEAST_DENSITY / self.size);
        let mixed = parts.iter().zip(point).fold(floor, |sum, (&part, &weight)| sum + part * weight);
        let slopes: Vec<f64> =
            parts.iter().map(|part| part.value).chain(mixed.gradient).map(|slope| slope / mixed.value).collect();
        total.value -= ln(mixed.value);
        for (i, slope) in slopes.iter().enumerate() {
            total.gradient[i] -= slope;
            (0..=i).for_each(|j| total.add_curvature(i, j, slope * slopes[j]));
        }
        for ((i, j), curvature) in Jet2::PAIRS.into_iter().zip(mixed.hessian) {
            total.add_curvature(count + i, count + j, -curvature / mixed.value);
        }
        for (group, part) in parts.iter().enumerate() {
            (0..2).for_each(|i| total.add_curvature(count + i, group, -part.gradient[i] / mixed.value));
        }
    }

    fn problem(&self, rows: &[usize]) -> Problem {
        let spread = |share: f64| self.kernel.spread_for(share * self.size);
        let usual_member =
            mean(rows.iter().map(|&row| self.groups[0].members[0].0[row])).max(self.kernel.untransform(self.size));
        let most_slope = if self.kernel == Kernel::Normal { 0.0 } else { spread(3.0) / usual_member };
        let mut parameters = vec![Parameter { lower: LEAST_WEIGHT, ..Parameter::WEIGHT }; self.groups.len()];
        parameters.push(Parameter::new(spread(FLOOR), spread(5.0), spread(0.3)));
        parameters.push(Parameter::new(0.0, most_slope, spread(0.3) / usual_member));
        Problem { parameters, simplices: vec![0..self.groups.len(); 1], tolerance: 1e-6 * rows.len() as f64 }
    }

    /// On the transformed scale, points that span all the bumps, closely enough to follow each.
    fn grid(&self, bumps: &[(f64, f64, Bump)]) -> impl Iterator<Item = f64> + use<> {
        let sd = |spread: f64| self.kernel.variance(spread).sqrt();
        let reach = if self.kernel == Kernel::Normal { 4.5 } else { 6.0 };
        let high = bumps.iter().map(|(_, spread, bump)| bump.centre + reach * sd(*spread)).fold(f64::MIN, f64::max);
        let low = bumps.iter().map(|(_, spread, bump)| bump.centre - 4.5 * sd(*spread)).fold(f64::MAX, f64::min);
        let low = if self.kernel == Kernel::Normal { low } else { low.max(0.01 * self.size) };
        let steps =
            ((high - low) / (0.7 * mean(bumps.iter().map(|(_, spread, _)| sd(*spread))))).ceil().clamp(12.0, 60.0);
        // A gamma distribution's CDF bends most near zero.
        let bend = if self.kernel == Kernel::Gamma { 0.5 } else { 0.0 };
        (0..=steps as usize)
            .map(move |step| step as f64 / steps)
            .map(move |t| low + (high - low) * t * (1.0 - bend + bend * t))
    }
}

impl Model for Bma<'_> {
    fn names(&self) -> Vec<String> {
        let of_rain: &[&str] = if self.kernel == Kernel::Rain { &["dry0", "dry1", "dry2"] } else { &[] };
        let of_group = |group: &Group| {
            ["weight", "a0", "a"].iter().chain(of_rain).map(|name| format!("{name}_{}", group.name)).collect::<Vec<_>>()
        };
        ["c0", "c1"].map(String::from).into_iter().chain(self.groups.iter().flat_map(of_group)).collect()
    }

    fn fit(&mut self, rows: &[usize], _: &mut Stream) -> Summary {
        let mut observed: Vec<f64> =
            rows.iter().map(|&row| self.kernel.transform(self.cases.observations[row])).collect();
        self.size = covariance(&observed, &observed).sqrt();
        for group in &mut self.groups {
            let pairs = group
                .members
                .iter()
                .flat_map(|(_, members)| rows.iter().map(|&row| members[row]).zip(observed.iter().copied()));
            group.correction.fit(self.kernel, &pairs.collect::<Vec<_>>(), self.size);
        }
        if self.kernel == Kernel::Gamma {
            // A calm has no density, so it stands for half the lightest wind.
            let calm = 0.5 * smallest_positive(&observed);
            observed.iter_mut().for_each(|y| *y = y.max(calm));
        }
        if self.point.is_empty() {
            self.point =
                [equal_weights(self.groups.len()), vec![self.kernel.spread_for(0.6 * self.size), 0.0]].concat();
        }
        let best = self.problem(rows).minimise(&self.point, &mut |point: &[f64], total: &mut Expansion| {
            rows.iter().zip(&observed).for_each(|(&row, &y)| self.add_score(point, row, y, total));
        });
        self.point = best.point;
        let (weights, spreads) = self.point.split_at(self.groups.len());
        let of_group = |(group, &weight): (&Group, &f64)| {
            let Correction { line, dry_odds } = group.correction;
            [weight].into_iter().chain(line).chain(dry_odds.into_iter().filter(|_| self.kernel == Kernel::Rain))
        };
        Summary {
            values: spreads.iter().copied().chain(self.groups.iter().zip(weights).flat_map(of_group)).collect(),
            training_score: Some(best.value / rows.len() as f64).filter(|score| score.is_finite()),
            status: Status::of_search(best.converged),
        }
    }

    fn distributions(&self, rows: &[usize]) -> Vec<StoredDistribution> {
        rows.iter().map(|&row| self.distribution(row)).collect()
    }
}

impl Bma<'_> {
    fn distribution(&self, row: usize) -> StoredDistribution {
        let (weights, c) = self.point.split_at(self.groups.len());
        let mut bumps = Vec::new();
        for (group, weight) in self.groups.iter().zip(weights) {
            let weight = weight / group.members.len() as f64;
            bumps.extend(self.bumps(group, row).map(|bump| (weight, c[0] + c[1] * bump.member, bump)));
        }
        let dry_chance: f64 = bumps.iter().map(|(weight, _, bump)| weight * bump.dry_chance).sum();
        let wet: Vec<_> = bumps
            .iter()
            .map(|(weight, spread, bump)| (weight * (1.0 - bump.dry_chance), self.kernel.cdf(bump.centre, *spread)))
            .collect();
        let point = |y: f64| {
            [
                self.kernel.untransform(y),
                log_odds(dry_chance + wet.iter().map(|(weight, cdf)| weight * cdf(y)).sum::<f64>()),
            ]
        };
        let at_zero = (self.kernel == Kernel::Rain).then(|| [0.0, log_odds(dry_chance)]);
        let least_scale = self.kernel.untransform(FLOOR * self.size);
        StoredDistribution::table(at_zero.into_iter().chain(self.grid(&bumps).map(point)), least_scale)
    }
}

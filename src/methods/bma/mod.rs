//! Bayesian model averaging: a mixture with one kernel around each corrected member. Groups share their correction and
//! their weight. The weights and the kernels' spread maximise the likelihood.

mod correction;
mod kernel;

use crate::distribution::LARGEST_VALUE;
use crate::distribution::StoredDistribution;
use crate::distribution::tabulated::log_odds;
use crate::math::newton::{Expansion, Parameter, Problem};

use crate::math::sample::{covariance, mean, smallest_positive};
use crate::math::{Jet1, Jet2, Real, ln};
use crate::methods::covariate_fit::{CovariateFit, Report, Window};
use crate::methods::features::{Covariates, Kind};
use crate::methods::pool::equal_weights;
use crate::methods::training::{Cases, FittedModel, Status};
use correction::Correction;
use kernel::Kernel;
use serde::{Deserialize, Serialize};

/// At a weight of exactly 0, one case that only that group allows would make the gradient overflow.
const LEAST_WEIGHT: f64 = 1e-5;
/// The least centre of a gamma kernel and the least standard deviation of any, as shares of the observations'.
const FLOOR: f64 = 0.03;
/// A wild observation has at least this density, in standard deviations of the observations.
const LEAST_DENSITY: f64 = 1e-30;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Bma;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct BmaModel {
    kernel: Kernel,
    groups: Vec<Group>,
    /// The standard deviation of the transformed observations.
    size: f64,
    /// The groups' weights, and then c0 and c1.
    point: Vec<f64>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Group {
    /// The indices of its members among the covariates.
    columns: Vec<usize>,
    correction: Correction,
}

/// One member in one case, once it is corrected.
struct Member {
    /// The value that the kernel's spread grows with.
    forecast: f64,
    centre: f64,
    dry_chance: f64,
}

/// The groups of the members among the covariates, not yet corrected.
fn groups_of(covariates: &Covariates) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    for (column, covariate) in covariates.0.iter().enumerate() {
        let Kind::Member(group) = covariate.kind else { continue };
        if group == groups.len() {
            groups.push(Group { columns: Vec::new(), correction: Correction::default() });
        }
        groups[group].columns.push(column);
    }
    groups
}

impl CovariateFit for Bma {
    type Model = BmaModel;

    fn names(cases: &Cases) -> Vec<String> {
        let covariates = &cases.features.covariates;
        let of_rain: &[&str] = if Kernel::of(cases.variable) == Kernel::Rain { &["dry0", "dry1", "dry2"] } else { &[] };
        let mut names = vec!["c0".to_owned(), "c1".to_owned()];
        for group in groups_of(covariates) {
            let group_name = &covariates.0[group.columns[0]].name;
            names.extend(["weight", "a0", "a"].iter().chain(of_rain).map(|name| format!("{name}_{group_name}")));
        }
        names
    }

    fn fit(&self, &Window { data, rows, .. }: &Window, previous: Option<BmaModel>) -> (BmaModel, Report) {
        let covariates = &data.cases.features.covariates;
        let kernel = Kernel::of(data.cases.variable);
        let mut observed: Vec<f64> = rows.iter().map(|&row| kernel.transform(data.observations[row])).collect();
        let size = covariance(&observed, &observed).sqrt();
        let mut model = match previous {
            Some(previous) => BmaModel { size, ..previous },
            None => BmaModel::start(kernel, groups_of(covariates), size),
        };
        model.correct_groups(covariates, rows, &observed);
        if kernel == Kernel::Gamma {
            // A calm has no density, so it stands for half the lightest wind.
            let calm = 0.5 * smallest_positive(&observed);
            observed.iter_mut().for_each(|y| *y = y.max(calm));
        }

        let members: Vec<Vec<Member>> = rows.iter().map(|&row| model.members(covariates, row)).collect();
        let best =
            model.problem(covariates, rows).minimise(&model.point, &mut |point: &[f64], total: &mut Expansion| {
                members.iter().zip(&observed).for_each(|(members, &y)| model.add_score(point, members, y, total));
            });
        model.point = best.point;
        let training_score = Some(best.value / rows.len() as f64).filter(|score| score.is_finite());
        let report = Report { status: Status::of_search(best.converged), training_score, values: model.coefficients() };
        (model, report)
    }
}

impl FittedModel for BmaModel {
    fn suits(&self, cases: &Cases) -> bool {
        let own = groups_of(&cases.features.covariates);
        let has_groups = !own.is_empty()
            && own.iter().map(|group| &group.columns).eq(self.groups.iter().map(|group| &group.columns));
        let lines = self.groups.iter().flat_map(|group| &group.correction.line);
        let is_modest = self.point.iter().chain(lines).chain([&self.size]).all(|number| number.abs() < LARGEST_VALUE);
        let has_spread = self.point.len() == own.len() + 2
            && self.point[own.len()] > 0.0
            && self.point.iter().all(|&own| own >= 0.0);
        has_groups && is_modest && has_spread && self.size > 0.0 && self.kernel == Kernel::of(cases.variable)
    }

    fn predict(&self, cases: &Cases, rows: &[usize]) -> Vec<StoredDistribution> {
        rows.iter().map(|&row| self.distribution(self.members(&cases.features.covariates, row))).collect()
    }
}

impl BmaModel {
    /// The model that the first search starts from.
    fn start(kernel: Kernel, groups: Vec<Group>, size: f64) -> Self {
        let point = [equal_weights(groups.len()), vec![kernel.spread_for(0.6 * size), 0.0]].concat();
        Self { kernel, groups, size, point }
    }

    /// Fits each group's correction to the rows' transformed observations.
    fn correct_groups(&mut self, covariates: &Covariates, rows: &[usize], observed: &[f64]) {
        for group in &mut self.groups {
            let mut pairs = Vec::with_capacity(group.columns.len() * rows.len());
            for &column in &group.columns {
                let members = rows.iter().map(|&row| self.kernel.transform(covariates.0[column].values[row]));
                pairs.extend(members.zip(observed.iter().copied()));
            }
            group.correction.fit(self.kernel, &pairs, self.size);
        }
    }

    fn coefficients(&self) -> Vec<f64> {
        let (weights, spreads) = self.point.split_at(self.groups.len());
        let mut values = spreads.to_vec();
        for (group, &weight) in self.groups.iter().zip(weights) {
            values.push(weight);
            values.extend(group.correction.line);
            if self.kernel == Kernel::Rain {
                values.extend(group.correction.dry_odds);
            }
        }
        values
    }

    /// A row's corrected members, group after group.
    fn members(&self, covariates: &Covariates, row: usize) -> Vec<Member> {
        let least_centre = if self.kernel == Kernel::Normal { f64::MIN } else { FLOOR * self.size };
        let mut members = Vec::with_capacity(covariates.0.len());
        for Group { columns, correction } in &self.groups {
            let [intercept, slope] = correction.line;
            for &column in columns {
                let forecast = covariates.0[column].values[row];
                let transformed = self.kernel.transform(forecast);
                members.push(Member {
                    forecast: if self.kernel == Kernel::Normal { 0.0 } else { forecast },
                    centre: (intercept + slope * transformed).max(least_centre),
                    dry_chance: if self.kernel == Kernel::Rain { correction.dry_chance(transformed) } else { 0.0 },
                });
            }
        }
        members
    }

    /// The mean likelihood of a group's members, with its derivatives in c0 and c1.
    fn likelihood(&self, members: &[Member], y: f64, [c0, c1]: [f64; 2]) -> Jet2 {
        let of_member = |&Member { forecast, centre, dry_chance }| {
            if self.kernel == Kernel::Rain && y == 0.0 {
                return Jet2::from(dry_chance);
            }
            let density = self.kernel.ln_density(centre, Jet1::variable(c0 + c1 * forecast, 0), y).exp();
            let spread = Jet2::variable(c0, 0) + Jet2::variable(c1, 1) * forecast;
            spread.lift([density.value, density.gradient[0], density.hessian[0]]) * (1.0 - dry_chance)
        };
        members.iter().map(of_member).fold(Jet2::from(0.0), |sum, own| sum + own) * (1.0 / members.len() as f64)
    }

    /// Adds one case's log score.
    fn add_score(&self, point: &[f64], mut members: &[Member], y: f64, total: &mut Expansion) {
        let count = self.groups.len();
        let of_groups = self.groups.iter().filter_map(|group| members.split_off(..group.columns.len()));
        let parts: Vec<Jet2> = of_groups.map(|own| self.likelihood(own, y, [point[count], point[count + 1]])).collect();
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

    fn problem(&self, covariates: &Covariates, rows: &[usize]) -> Problem {
        let spread = |share: f64| self.kernel.spread_for(share * self.size);
        let first_member = &covariates.0[self.groups[0].columns[0]].values;
        let usual_member = mean(rows.iter().map(|&row| first_member[row])).max(self.kernel.untransform(self.size));
        let most_slope = if self.kernel == Kernel::Normal { 0.0 } else { spread(3.0) / usual_member };
        let mut parameters = vec![Parameter { lower: LEAST_WEIGHT, ..Parameter::WEIGHT }; self.groups.len()];
        parameters.push(Parameter::new(spread(FLOOR), spread(5.0), spread(0.3)));
        parameters.push(Parameter::new(0.0, most_slope, spread(0.3) / usual_member));
        Problem { parameters, simplices: vec![0..self.groups.len(); 1], tolerance: 1e-6 * rows.len() as f64 }
    }

    /// Tabulates the mixture of a case's kernels.
    fn distribution(&self, members: Vec<Member>) -> StoredDistribution {
        let (weights, c) = self.point.split_at(self.groups.len());
        let shares =
            self.groups.iter().zip(weights).flat_map(|(group, weight)| {
                std::iter::repeat_n(weight / group.columns.len() as f64, group.columns.len())
            });
        // Each member goes with its weight and its spread.
        let members: Vec<_> =
            shares.zip(members).map(|(weight, member)| (weight, c[0] + c[1] * member.forecast, member)).collect();
        let dry_chance: f64 = members.iter().map(|(weight, _, member)| weight * member.dry_chance).sum();
        let wet: Vec<_> = members
            .iter()
            .map(|(weight, spread, member)| {
                (weight * (1.0 - member.dry_chance), self.kernel.cdf(member.centre, *spread))
            })
            .collect();
        let point = |y: f64| {
            let cdf = dry_chance + wet.iter().map(|(weight, cdf)| weight * cdf(y)).sum::<f64>();
            [self.kernel.untransform(y), log_odds(cdf)]
        };
        let at_zero = (self.kernel == Kernel::Rain).then(|| [0.0, log_odds(dry_chance)]);
        let least_scale = self.kernel.untransform(FLOOR * self.size);
        StoredDistribution::table(at_zero.into_iter().chain(self.grid(&members).map(point)), least_scale)
    }

    /// Points on the transformed scale that span all the kernels, closely enough to follow each.
    fn grid(&self, members: &[(f64, f64, Member)]) -> impl Iterator<Item = f64> + use<> {
        let sd = |spread: f64| self.kernel.variance(spread).sqrt();
        let upper_sds = if self.kernel == Kernel::Normal { 4.5 } else { 6.0 };
        let high =
            members.iter().map(|(_, spread, member)| member.centre + upper_sds * sd(*spread)).fold(f64::MIN, f64::max);
        let low = members.iter().map(|(_, spread, member)| member.centre - 4.5 * sd(*spread)).fold(f64::MAX, f64::min);
        let low = if self.kernel == Kernel::Normal { low } else { low.max(0.01 * self.size) };
        let steps =
            ((high - low) / (0.7 * mean(members.iter().map(|(_, spread, _)| sd(*spread))))).ceil().clamp(12.0, 60.0);
        // A gamma distribution's CDF bends most near zero.
        let bend = if self.kernel == Kernel::Gamma { 0.5 } else { 0.0 };
        (0..=steps as usize)
            .map(move |step| step as f64 / steps)
            .map(move |t| low + (high - low) * t * (1.0 - bend + bend * t))
    }
}

//! Judges a table as a whole, by signs that hold whichever guess went wrong: how forecasts, observations, stations,
//! dates and lead times of real ensembles relate to one another.

use super::remedy::leave_out;
use crate::data::{Dataset, MemberOrigin};
use crate::math::sample::{covariance, mean, quantile, sorted};
use crate::read::join::MemberSelectors;
use crate::read::layout::{ColumnRole, role_flag};
use crate::read::remark::Remark;
use crate::read::similarity::{Pairs, mean_of_present};
use crate::read::words::quoted;
use std::collections::BTreeMap;

/// About this many cases of a series are examined, on whole dates.
const EXAMINED_CASES: usize = 20_000;
/// The members are compared one by one in about this many of those cases.
const COMPARED_CASES: usize = 2000;
/// With fewer observed cases than this, any of the signs can be chance.
const CASES_TO_JUDGE: usize = 20;
/// A raw ensemble may be biased, but seldom errs by this many times what a constant forecast does.
const LARGEST_ERROR: f64 = 3.0;
/// No forecast of the weather errs by less than this share of what a constant forecast does.
const LEAST_ERROR: f64 = 0.03;
/// Two series are copies if they agree in this share of their values that are not zero.
const COPIED_SHARE: f64 = 0.9;
/// A member is the odd one out if it lies this many times further from the others than they and the observation do.
const ODD_DISTANCE: f64 = 1.6;
/// The longest cycle of dates that is looked for. Runs are seldom longer than this many days.
const LONGEST_CYCLE: usize = 16;
/// A cycle must come round this often, and explain this share of the changes in spread, to count.
const FEWEST_CYCLES: usize = 4;
const CYCLE_SHARE: f64 = 0.35;
/// The F statistic of a cycle must reach this, since the best of many lengths is taken.
const CYCLE_F: f64 = 5.0;
/// Over this many hours of lead time the error of any forecast with skill grows clearly.
const HOURS_TO_GROW: f64 = 72.0;
/// A forecast that correlates less than this with the observations has little skill to lose.
const SKILFUL_CORRELATION: f64 = 0.6;

/// The observed cases of a series, each with its ensemble's mean.
struct Sample<'a> {
    dataset: &'a Dataset,
    cases: Vec<usize>,
    means: Vec<f64>,
}

/// The first sign of trouble in the series with the most to tell. The signs overlap, so one warning is enough.
pub(super) fn judge(all: &[Dataset], selectors: &MemberSelectors) -> Option<Remark> {
    let samples: Vec<Sample> = all.iter().filter_map(Sample::new).collect();
    // A series whose observations hardly vary, as radiation's at night, would mislead.
    let variation = |sample: &&Sample| sample.error_of_constant();
    let liveliest = samples.iter().max_by(|a, b| variation(a).total_cmp(&variation(b)))?;
    let sign = liveliest
        .copied_stations()
        .or_else(|| liveliest.too_good(selectors))
        .or_else(|| liveliest.swapped_sides(selectors))
        .or_else(|| liveliest.too_bad())
        .or_else(|| liveliest.cycling_spread())
        .or_else(|| error_does_not_grow(&samples));
    sign.map(Remark::warning)
}

impl<'a> Sample<'a> {
    fn new(dataset: &'a Dataset) -> Option<Self> {
        let observed = (0..dataset.cases()).filter(|&case| !dataset.observations[case].is_nan());
        let cases: Vec<usize> = observed.take(EXAMINED_CASES).collect();
        let means = cases.iter().map(|&case| mean_of_present(&Vec::from_iter(dataset.members(case)))).collect();
        (cases.len() >= CASES_TO_JUDGE).then_some(Self { dataset, cases, means })
    }

    fn observations(&self) -> impl Iterator<Item = f64> {
        self.cases.iter().map(|&case| self.dataset.observations[case])
    }

    fn error(&self) -> f64 {
        mean(self.observations().zip(&self.means).map(|(observed, forecast)| (observed - forecast).abs()))
    }

    /// The mean error of always forecasting the observations' mean.
    fn error_of_constant(&self) -> f64 {
        let centre = mean(self.observations());
        mean(self.observations().map(|observed| (observed - centre).abs()))
    }

    /// The observations and each member's values, in cases from all over the sample.
    fn observations_and_members(&self) -> (Vec<f64>, Vec<Vec<f64>>) {
        let mut observed = Vec::new();
        let mut members = vec![Vec::new(); self.dataset.member_names.len()];
        for &case in self.cases.iter().step_by(self.cases.len() / COMPARED_CASES + 1) {
            observed.push(self.dataset.observations[case]);
            members.iter_mut().zip(self.dataset.members(case)).for_each(|(own, value)| own.push(value));
        }
        (observed, members)
    }

    fn too_bad(&self) -> Option<Remark> {
        let (error, constant) = (self.error(), self.error_of_constant());
        (constant > 0.0 && error > LARGEST_ERROR * constant).then(|| {
            Remark::new(format!(
                "The raw ensemble errs by {error:.3}, which is {:.0} times as much as the observations' own mean would. \
                 Check that both sides are the same quantity at the same place. If their units differ, state them with \
                 --forecast-unit and --observation-unit.",
                error / constant
            ))
        })
    }

    fn too_good(&self, selectors: &MemberSelectors) -> Option<Remark> {
        let (observed, members) = self.observations_and_members();
        if let Some(member) = members.iter().position(|member| are_copies(&Pairs::new(member, &observed))) {
            let name = &self.dataset.member_names[member];
            let text =
                format!("The member {} equals the observations, so one of the two is not what it seems.", quoted(name));
            return Some(leave_out(Remark::new(text), "If it is a copy of them", name, selectors));
        }
        (self.error() < LEAST_ERROR * self.error_of_constant()).then(|| {
            Remark::new(
                "The raw ensemble has next to no error, so the observations are probably a forecast themselves, such as \
                 the ensemble's mean. Name the real ones with --role 'NAME=observation'.",
            )
        })
    }

    /// Members lie nearer to one another than to the truth. So if one lies furthest out, it may be the truth.
    fn swapped_sides(&self, selectors: &MemberSelectors) -> Option<Remark> {
        let (observed, members) = self.observations_and_members();
        let median_of_case = |row: usize| median(members.iter().map(|member| member[row]).chain([observed[row]]));
        let medians: Vec<f64> = (0..observed.len()).map(median_of_case).collect();
        let distances: Vec<f64> = members.iter().map(|member| scatter(&Pairs::new(member, &medians))).collect();
        let (odd, furthest) =
            distances.iter().enumerate().filter(|(_, own)| !own.is_nan()).max_by(|a, b| a.1.total_cmp(b.1))?;
        let others = distances.iter().enumerate().filter(|(member, _)| *member != odd).map(|(_, &own)| own);
        let next = others.fold(scatter(&Pairs::new(&observed, &medians)), f64::max);
        let are_real = self.dataset.member_origin != MemberOrigin::EqualPool;
        (are_real && members.len() >= 3 && *furthest > ODD_DISTANCE * next).then(|| {
            let name = &self.dataset.member_names[odd];
            let text = format!(
                "The observations behave like one of the members, and the member {} like an observation.",
                quoted(name)
            );
            let advice = match selectors.rule(name, ColumnRole::Observation) {
                Some(rule) => format!("set {}, and --role 'NAME=member' for the other column", role_flag(&rule)),
                None => "give their files names that say so".into(),
            };
            Remark::new(text).offer(format!("If the two are swapped, {advice}."), [])
        })
    }

    /// Stations may share a grid point, but no two measure the same, and members are never stations.
    fn copied_stations(&self) -> Option<Remark> {
        let is_same_day = |pair: &&[usize]| self.dataset.days[pair[0]] == self.dataset.days[pair[1]];
        let neighbours: Vec<&[usize]> = self.cases.windows(2).filter(is_same_day).collect();
        let pairs = |value: &dyn Fn(usize) -> f64| {
            Pairs::at_stations(neighbours.iter().map(|pair| (0, value(pair[0]), value(pair[1]))))
        };
        let advice = "They may be the members of one ensemble. If a column names them, set --role 'NAME=member-name'.";
        if are_copies(&pairs(&|case| self.dataset.observations[case])) {
            return Some(Remark::new(format!("All stations have the same observations. {advice}")));
        }
        let has_one_forecast = self.dataset.member_names.len() == 1 && self.dataset.station_names.len() > 2;
        (has_one_forecast && are_copies(&pairs(&|case| self.dataset.members_as_read(case)[0]))).then(|| {
            Remark::new(format!(
                "The only member is the same at all stations, as if it were the observation and the stations were \
                 forecasts. {advice}"
            ))
        })
    }

    /// Where dates take their forecasts from different lead times, the spread grows and falls back like a saw.
    fn cycling_spread(&self) -> Option<Remark> {
        // The spread of wind and rain grows with their size, which would hide the cycle. That of their roots hardly does.
        let steadied = |value: f64| if self.dataset.treated_as().is_skewed() { value.sqrt() } else { value };
        let mut of_days: BTreeMap<i32, Vec<f64>> = BTreeMap::new();
        // The spread of an equal pool also changes with the models that are in it.
        let is_whole = |case: &&usize| {
            self.dataset.member_origin != MemberOrigin::EqualPool
                || self.dataset.given.iter().all(|own| own.forecasts(**case))
        };
        for &case in self.cases.iter().filter(is_whole) {
            let members: Vec<f64> =
                self.dataset.members(case).filter(|member| !member.is_nan()).map(steadied).collect();
            let variance = covariance(&members, &members);
            if variance > 0.0 && members.iter().all(|&member| self.dataset.bounds.surround(member)) {
                of_days.entry(self.dataset.days[case].0).or_default().push(libm::log(variance));
            }
        }
        let spreads: Vec<(i32, f64)> = of_days.into_iter().map(|(day, own)| (day, mean(own))).collect();
        let days = (2..=LONGEST_CYCLE.min(spreads.len() / FEWEST_CYCLES)).find(|&days| has_cycle(&spreads, days))?;
        Some(Remark::new(format!(
            "The ensemble's spread repeats every {days} days, as if the dates had different lead times. Give each row its \
             run in a column, or each file its run's date in its name, and name such a column with --role 'NAME=issue-date'."
        )))
    }
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    quantile(&sorted(values.filter(|value| !value.is_nan())), 0.5)
}

/// The mean distance between two series, once their mean difference is taken off. It is NaN for too few pairs.
fn scatter(pairs: &Pairs) -> f64 {
    let gaps = || pairs.first.iter().zip(&pairs.second).map(|(first, second)| first - second);
    let bias = mean(gaps());
    if pairs.len() < CASES_TO_JUDGE { f64::NAN } else { mean(gaps().map(|gap| (gap - bias).abs())) }
}

/// Dry days and saturated air agree without being copied, so the series' usual value does not count.
fn are_copies(pairs: &Pairs) -> bool {
    let usual = [0.0, median(pairs.second.iter().copied().chain([0.0]))];
    let telling = pairs
        .first
        .iter()
        .zip(&pairs.second)
        .filter(|(first, second)| !usual.contains(first) || !usual.contains(second));
    let equal = telling.clone().filter(|(first, second)| first == second).count();
    2 * equal >= CASES_TO_JUDGE && equal as f64 >= COPIED_SHARE * telling.count() as f64
}

/// Whether the values, each with its day, differ by their place in a cycle of so many days far more than by chance.
fn has_cycle(values: &[(i32, f64)], days: usize) -> bool {
    let mut phases = vec![Vec::new(); days];
    for &(day, value) in values {
        phases[day.rem_euclid(days as i32) as usize].push(value);
    }
    phases.retain(|phase| !phase.is_empty());
    let squares = |values: &[f64]| covariance(values, values) * values.len() as f64;
    let total = squares(&phases.concat());
    let within: f64 = phases.iter().map(|phase| squares(phase)).sum();
    let statistic = (total - within) / (phases.len() - 1) as f64 / (within / (values.len() - phases.len()) as f64);
    // A spread that differs only by rounding has no cycle worth the name.
    total > 1e-3 * values.len() as f64 && total - within > CYCLE_SHARE * total && statistic > CYCLE_F
}

/// Compares the shortest and the longest lead time at each hour of the day.
fn error_does_not_grow(samples: &[Sample]) -> Option<Remark> {
    let mut of_hours: BTreeMap<Option<u8>, Vec<&Sample>> = BTreeMap::new();
    for sample in samples {
        of_hours.entry(sample.dataset.valid_hour()).or_default().push(sample);
    }
    let fit = |sample: &Sample| Pairs::new(&sample.means, &Vec::from_iter(sample.observations())).correlation().value;
    let mut compared = Vec::new();
    for same_hour in of_hours.values() {
        let (first, last) = (same_hour[0], same_hour[same_hour.len() - 1]);
        let hours = [first.dataset.lead_hours?, last.dataset.lead_hours?];
        if hours[1] - hours[0] >= HOURS_TO_GROW && fit(first).max(fit(last)) > SKILFUL_CORRELATION {
            compared.push((hours, fit(last) >= fit(first) && last.error() <= first.error()));
        }
    }
    let &([shortest, longest], _) = compared.first().filter(|_| compared.iter().all(|(_, is_flat)| *is_flat))?;
    Some(Remark::new(format!(
        "The forecasts are no worse {longest} hours ahead than {shortest} hours ahead, so the lead times are probably \
         something else. Check their column, and correct it with --role 'NAME=lead' or --role 'NAME=ignore'."
    )))
}

//! Verifies the forecast chances of one event against its outcomes: reliability by isotonic regression, discrimination
//! and economic value.

use crate::math::sample::mean;

/// The cases, grouped by their forecast chance.
pub(crate) struct Chances {
    /// The chance of each group, in rising order. There is at least one.
    pub distinct: Vec<f64>,
    counts: Vec<f64>,
    group_of_case: Vec<usize>,
}

/// A score is the miscalibration, less the discrimination, plus the uncertainty.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Split {
    /// What recalibrating the forecasts would gain.
    pub miscalibration: f64,
    /// What the recalibrated forecasts gain over the best constant one.
    pub discrimination: f64,
    /// The score of the best constant forecast, such as the base rate.
    pub uncertainty: f64,
}

/// Wherever a method takes `events`, that is the number of events in each group, from [`Chances::events`].
impl Chances {
    pub fn new(chances: &[f64]) -> Self {
        let mut distinct = crate::math::sample::sorted(chances.iter().copied());
        let counts = distinct.chunk_by(f64::eq).map(|group| group.len() as f64).collect();
        distinct.dedup();
        let group_of_case = chances.iter().map(|&chance| distinct.partition_point(|&other| other < chance)).collect();
        Self { distinct, counts, group_of_case }
    }

    /// Counts the events in each group, given each case's outcome.
    pub fn events(&self, outcomes: impl Iterator<Item = bool>) -> Vec<f64> {
        let mut events = vec![0.0; self.distinct.len()];
        self.group_of_case.iter().zip(outcomes).for_each(|(&group, outcome)| events[group] += f64::from(outcome));
        events
    }

    /// The frequency of events in each group, made to rise by pooling neighbours that are out of order.
    pub fn recalibrated(&self, events: &[f64]) -> Vec<f64> {
        // Each pool holds its numbers of events, cases and groups.
        let mut pools: Vec<(f64, f64, usize)> = Vec::new();
        for (&events, &cases) in events.iter().zip(&self.counts) {
            let mut pool = (events, cases, 1);
            while let Some(last) = pools.pop_if(|last| last.0 * pool.1 >= pool.0 * last.1) {
                pool = (pool.0 + last.0, pool.1 + last.1, pool.2 + last.2);
            }
            pools.push(pool);
        }
        pools.into_iter().flat_map(|(events, cases, groups)| std::iter::repeat_n(events / cases, groups)).collect()
    }

    /// The number of cases with a chance up to that of each group.
    pub fn cases_up_to(&self) -> Vec<f64> {
        running_sums(self.counts.iter().copied())
    }

    pub fn split(&self, events: &[f64]) -> Split {
        let base_rate = self.base_rate(events);
        let (recalibrated, uncertainty) =
            (self.brier(&self.recalibrated(events), events), base_rate * (1.0 - base_rate));
        Split {
            miscalibration: (self.brier(&self.distinct, events) - recalibrated).max(0.0),
            discrimination: (uncertainty - recalibrated).max(0.0),
            uncertainty,
        }
    }

    /// The ROC curve: the false alarm rate and the hit rate, as the chance that prompts a warning falls from above the
    /// highest group's to the lowest's. Returns `None` unless both outcomes occur.
    pub fn roc(&self, events: &[f64]) -> Option<Vec<[f64; 2]>> {
        let hits = running_sums(events.iter().rev().copied());
        let false_alarms = running_sums(self.counts.iter().zip(events).rev().map(|(cases, events)| cases - events));
        let (all_hits, all_false_alarms) = (*hits.last()?, *false_alarms.last()?);
        let points = false_alarms.iter().zip(&hits).map(|(alarms, hits)| [alarms / all_false_alarms, hits / all_hits]);
        (all_hits > 0.0 && all_false_alarms > 0.0).then(|| [[0.0; 2]].into_iter().chain(points).collect())
    }

    /// The economic value of protecting whenever the chance exceeds `cost`, the ratio of cost to loss. Knowing only the
    /// base rate is worth 0, and a perfect forecast 1. Both outcomes must occur.
    pub fn value(&self, events: &[f64], cost: f64) -> f64 {
        let (base_rate, first_protected) = (self.base_rate(events), self.distinct.partition_point(|&p| p <= cost));
        let losses: f64 = events[..first_protected].iter().sum();
        let protected: f64 = self.counts[first_protected..].iter().sum();
        let expense = (losses + cost * protected) / self.group_of_case.len() as f64;
        let without_forecast = cost.min(base_rate);
        (without_forecast - expense) / (without_forecast - cost * base_rate)
    }

    fn base_rate(&self, events: &[f64]) -> f64 {
        events.iter().sum::<f64>() / self.group_of_case.len() as f64
    }

    fn brier(&self, chances: &[f64], events: &[f64]) -> f64 {
        let of_group = |k: usize| events[k] * (1.0 - 2.0 * chances[k]) + self.counts[k] * chances[k] * chances[k];
        (0..events.len()).map(of_group).sum::<f64>() / self.group_of_case.len() as f64
    }
}

pub(crate) fn area_under(curve: &[[f64; 2]]) -> f64 {
    curve.windows(2).map(|step| (step[1][0] - step[0][0]) * mean([step[0][1], step[1][1]])).sum()
}

fn running_sums(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let add = |sum: &mut f64, value: f64| {
        *sum += value;
        Some(*sum)
    };
    values.scan(0.0, add).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::distribution::tests::assert_close;
    use crate::math::random::Stream;

    /// Simulates overconfident chances, in steps of 0.05, with their outcomes.
    fn overconfident() -> (Vec<f64>, Vec<bool>) {
        let mut stream = Stream::new(4, &[]);
        let mut case = |_| {
            let chance = stream.below(21) as f64 / 20.0;
            (chance, stream.uniform() < 0.2 + 0.5 * chance)
        };
        (0..150).map(&mut case).unzip()
    }

    #[test]
    fn the_recalibrated_chances_are_the_largest_of_the_least_means() {
        let (forecast, outcomes) = overconfident();
        let chances = Chances::new(&forecast);
        let frequency = |low: f64, high: f64| {
            let within = forecast.iter().zip(&outcomes).filter(|(chance, _)| (low..=high).contains(*chance));
            mean(within.map(|(_, &outcome)| f64::from(outcome)))
        };
        let found = chances.recalibrated(&chances.events(outcomes.iter().copied()));
        for (k, found) in found.into_iter().enumerate() {
            let least = |&low: &f64| chances.distinct[k..].iter().map(|&high| frequency(low, high)).fold(1.0, f64::min);
            assert_close(found, chances.distinct[..=k].iter().map(least).fold(0.0, f64::max), 1e-12, k);
        }
    }

    #[test]
    fn the_split_adds_up_and_the_area_is_the_share_of_pairs_in_order() {
        let (forecast, outcomes) = overconfident();
        let (chances, cases) = (Chances::new(&forecast), || forecast.iter().copied().zip(outcomes.iter().copied()));
        let events = chances.events(outcomes.iter().copied());
        let Split { miscalibration, discrimination, uncertainty } = chances.split(&events);
        let brier = mean(cases().map(|(chance, outcome)| (chance - f64::from(outcome)).powi(2)));
        assert_close(miscalibration - discrimination + uncertainty, brier, 1e-12, "Brier score");
        assert!(miscalibration > 0.02 && discrimination > 0.01);
        let of = |wanted: bool| cases().filter(move |case| case.1 == wanted).map(|case| case.0);
        let in_order = mean(of(true).flat_map(|a| of(false).map(move |b| f64::from(a > b) + 0.5 * f64::from(a == b))));
        assert_close(area_under(&chances.roc(&events).unwrap()), in_order, 1e-12, "area");
        assert!(chances.roc(&vec![0.0; events.len()]).is_none());
    }

    #[test]
    fn value_is_one_for_a_perfect_forecast_and_nothing_for_the_base_rate() {
        let value = |forecast: [f64; 4], cost| {
            let chances = Chances::new(&forecast);
            chances.value(&chances.events([true, false, false, false].into_iter()), cost)
        };
        for cost in [0.1, 0.6] {
            assert_close(value([1.0, 0.0, 0.0, 0.0], cost), 1.0, 1e-12, cost);
            assert!(value([0.25; 4], cost).abs() < 1e-12);
        }
        // Two protections at 0.1, against four without a forecast and one with a perfect forecast.
        assert_close(value([0.5, 0.5, 0.0, 0.0], 0.1), 2.0 / 3.0, 1e-12, "one false alarm");
    }
}

use super::diebold_mariano::{holm, test};
use super::*;
use crate::distribution::tests::{assert_close, crps_by_definition, distribution_from};
use crate::distribution::{Blend, Combiner};
use crate::distribution::{Ensemble, Prediction};
use crate::math::random::Stream;
use crate::math::sample::mean;

const SCORER: Scorer = Scorer { coverage: 0.8, calm: 0.0, bounds: crate::distribution::Bounds::NON_NEGATIVE };

fn days(days: impl IntoIterator<Item = i32>) -> Vec<(i32, u32)> {
    days.into_iter().map(|day| (day, 0)).collect()
}

fn even_randomisers() -> impl Iterator<Item = f64> {
    (0..400).map(|k| (f64::from(k) + 0.5) / 400.0)
}

#[test]
fn raw_scores_use_the_members_present() {
    let ensemble = Ensemble::new([1.0, 3.0, f64::NAN]);
    assert_eq!((ensemble.crps(2.0), ensemble.fair_crps(2.0)), (0.5, 0.0));
    assert_close(Ensemble::new([0.1; 3]).crps(2.1), 2.0, 1e-15, "equal members");
    assert_eq!(Ensemble::new([4.0]).crps(1.5), 2.5);
    let ensemble = Ensemble::new([0.0, 0.0, 1.2, 7.0, 2.5]);
    assert_close(
        ensemble.crps(1.9),
        crps_by_definition(|x| Prediction::Members(&ensemble).cdf(x), 1.9),
        1e-2,
        "definition",
    );
    assert_close(ensemble.crps_above(2.0, 1.9), 0.16 * 0.5 + 0.04 * 4.5, 1e-15, "above a threshold");
}

#[test]
fn tied_ranks_are_equally_likely() {
    let mut counts = [0; 6];
    for randomiser in even_randomisers() {
        let verified = SCORER
            .score(Prediction::Members(&Ensemble::new([0.0, 0.0, 0.0, 1.0, 2.0])), 0.0, randomiser, &[])
            .verified
            .unwrap()
            .placing;
        let Detail::Raw { rank, position, .. } = verified.detail else { unreachable!() };
        assert!(verified.is_tied && (position * 6.0) as u32 + 1 == rank);
        counts[rank as usize - 1] += 1;
    }
    assert_eq!(counts, [100, 100, 100, 100, 0, 0]);
}

#[test]
fn a_dry_pit_is_uniform_within_the_jump() {
    let blend = Blend::linear(vec![1.0]);
    let combiner = Combiner::new(&blend);
    let forecast = combiner.forecast(&[distribution_from(&["csg", "1", "1", "1"])]);
    for randomiser in even_randomisers() {
        assert_close(
            SCORER.score(Prediction::Blended(&forecast), 0.0, randomiser, &[]).verified.unwrap().placing.pit,
            0.632_120_559 * randomiser,
            1e-9,
            randomiser,
        );
    }
}

#[test]
fn a_negative_variance_gets_bartlett_weights() {
    let found = test(&[2.0, -1.0].repeat(4), &days(0..8), 2).unwrap();
    assert!(found.uses_bartlett);
    assert_close(found.statistic, 8.0 / 3.0, 1e-12, "t");
}

#[test]
fn identical_scores_give_no_test() {
    assert!(test(&[0.0; 9], &days(0..9), 2).is_none());
    assert!(test(&[0.1; 9], &days(0..9), 2).is_none());
    assert!(test(&[], &[], 1).is_none());
}

#[test]
fn autocovariances_pair_calendar_days_and_each_station_with_itself() {
    // Mean 2, γ0 = 14/4. The only pair one day apart is station 1's, so γ1 = (−1)(−2)/4.
    let found = test(&[5.0, 1.0, 0.0, 2.0], &[(0, 0), (0, 1), (1, 1), (3, 1)], 2).unwrap();
    assert_close(found.statistic, 2.0 * 2.0 / 4.5f64.sqrt(), 1e-12, "t");
}

#[test]
fn the_papers_test_keeps_its_level_on_overlapping_errors() {
    let mut stream = Stream::new(3, &[]);
    let mut series = || {
        (0..401)
            .map(|_| stream.normal())
            .collect::<Vec<_>>()
            .windows(2)
            .map(|pair| pair[0] + pair[1])
            .collect::<Vec<_>>()
    };
    let rejections = mean((0..2000).map(|_| f64::from(test(&series(), &days(0..400), 2).unwrap().p_value() < 0.05)));
    assert!((0.035..0.07).contains(&rejections), "{rejections}");
}

#[test]
fn the_bootstrap_share_counts_every_block() {
    assert_eq!(bootstrap::negative_share(&[-3.0, 1.0, 1.0, -2.0, 5.0], 2), 0.5);
    assert_eq!([100, 99, 3].map(|dates| bootstrap::block_length(50, dates)), [50, 20, 1]);
}

#[test]
fn holm_steps_down_until_the_first_failure() {
    assert_eq!(holm(&[0.04, 0.012, 0.03, 0.016], 0.05), [false, true, false, true]);
    assert_eq!(holm(&[0.04, 0.02], 0.05), [true, true]);
}

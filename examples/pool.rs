//! Pools two forecasts of one's own, and tests whether the pool gains over the better one. The weather is simulated.

use poolcast::{Comparison, Day, Distribution, Error, Method, Pool, Settings, diebold_mariano};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

const DAYS: usize = 1000;
const TRAINING_DAYS: usize = 400;

/// Returns the fitted pool, and how it compares with its first component on later days.
fn pool_and_test() -> Result<(Pool, Comparison), Error> {
    // The weather is the sum of two signals and some noise. Each forecaster is calibrated, but knows only one signal.
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let (mut first, mut second, mut observations) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..DAYS {
        let [a, b, noise] = [1.2, 1.0, 0.5].map(|sd: f64| sd * random.sample::<f64, _>(StandardNormal));
        first.push(Distribution::normal(a, f64::hypot(1.0, 0.5))?);
        second.push(Distribution::normal(b, f64::hypot(1.2, 0.5))?);
        observations.push(a + b + noise);
    }

    let past = [&first[..TRAINING_DAYS], &second[..TRAINING_DAYS]];
    let pool = Pool::fit(Method::Slp, &past, &observations[..TRAINING_DAYS], &Settings::default())?;

    let (mut dates, mut of_pool, mut of_first) = (Vec::new(), Vec::new(), Vec::new());
    for day in TRAINING_DAYS..DAYS {
        dates.push(Day::new(2024, 1, 1)?.plus_days(day as i32)?);
        of_pool.push(pool.combine(&[&first[day], &second[day]])?.crps(observations[day])?);
        of_first.push(first[day].crps(observations[day])?);
    }
    Ok((pool, diebold_mariano(&of_pool, &of_first, &dates, 24.0)?))
}

fn main() -> Result<(), Error> {
    let (pool, comparison) = pool_and_test()?;
    println!("The weights are {:.2?}, and the pool lowers the CRPS by {:.3}.", pool.weights(), -comparison.difference);
    match comparison.robust {
        Some(test) => println!("The p-value of that gain is {:.1e}.", test.p_value),
        None => println!("There are too few dates to test that gain."),
    }
    Ok(())
}

#[test]
fn the_pool_narrows_its_components_and_gains() {
    let (pool, comparison) = pool_and_test().unwrap();
    // A linear pool of calibrated forecasts is too wide, so the factor on their spread must be below 1.
    assert!(pool.parameters()[0].1 < 0.9 && pool.weights()[0] > pool.weights()[1], "{pool:?}");
    assert!(comparison.difference < 0.0 && comparison.robust.unwrap().p_value < 0.01, "{comparison:?}");
    main().unwrap();
}

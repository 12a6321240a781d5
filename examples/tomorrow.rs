//! Calibrates an ensemble that is held in arrays, and reads tomorrow's quantiles. The weather is simulated.

use poolcast::{Dataset, Day, Error, Method, Model, Settings, Variable};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

const DAYS: i32 = 400;
const LEAD_HOURS: f64 = 24.0;

/// Returns tomorrow's 5, 50 and 95% quantiles.
fn tomorrows_quantiles() -> Result<[f64; 3], Error> {
    // The members are 2 degrees too warm, and spread by 0.5 where the errors spread by 1.5.
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut noise = move |sd: f64| sd * random.sample::<f64, _>(StandardNormal);
    let (mut dates, mut members, mut observations) = (Vec::new(), Vec::new(), Vec::new());
    for day in 0..DAYS {
        let expected = 10.0 + noise(4.0);
        dates.push(Day::new(2024, 1, 1)?.plus_days(day)?);
        members.push([(); 10].map(|()| expected + 2.0 + noise(0.5)));
        observations.push(expected + noise(1.5));
    }

    let past = Dataset::builder(Variable::Temperature, LEAD_HOURS).dates(dates).members(members);
    let past = past.observations(observations).build()?;
    let model = Model::fit(&past, Method::Normal, &Settings::default().with_window(365))?;

    let new_members = [13.3, 13.5, 13.7, 13.9, 14.0, 14.0, 14.1, 14.3, 14.5, 14.7];
    let tomorrow = Dataset::builder(Variable::Temperature, LEAD_HOURS).dates([model.first_date()]);
    let forecasts = model.predict(&tomorrow.members([new_members]).build()?)?;
    let forecast = &forecasts.cases[0].distribution;
    Ok([forecast.quantile(0.05)?, forecast.quantile(0.5)?, forecast.quantile(0.95)?])
}

fn main() -> Result<(), Error> {
    let [low, median, high] = tomorrows_quantiles()?;
    println!("The members say 14 degrees. Expect {median:.1}, and {low:.1} to {high:.1} on nine days in ten.");
    Ok(())
}

#[test]
fn the_quantiles_are_those_of_the_simulation() {
    let truth = [-1.645, 0.0, 1.645].map(|score| 12.0 + 1.5 * score);
    let found = tomorrows_quantiles().unwrap();
    assert!(found.iter().zip(truth).all(|(found, truth)| (found - truth).abs() < 0.4), "{found:?}");
    main().unwrap();
}

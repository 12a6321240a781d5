//! An example of given forecasts: three teams forecast the temperature at ten stations, and none has an ensemble.
//!
//! Each team sees the predictable part of the weather with an error of its own, so pooling them gains. Each also has a
//! fault: it is too sure, or biased, or misses some dates.

use super::one_lead::{FIRST_DAY, STATIONS, UNOBSERVED_DATES, rounded};
use crate::data::{Dataset, Day, Given, Group, MemberOrigin, Members, STAND_INS, Variable, stand_in_members};
use crate::distribution::Form;
use crate::math::random::{Stream, tag};
use crate::math::{exp, normal};

const DATES: i32 = 182;
const LEVELS: [f64; 9] = [0.05, 0.1, 0.25, 0.4, 0.5, 0.6, 0.75, 0.9, 0.95];

struct Team {
    name: &'static str,
    gives_quantiles: bool,
    /// The size of the error that it alone makes, in units of the day's uncertainty.
    own_error: f64,
    bias: f64,
    /// Its spread, as a multiple of the one that would be right.
    relative_spread: f64,
    /// The chance that it misses a date.
    absence: f64,
}

const TEAMS: [Team; 3] = [
    Team { name: "Network", gives_quantiles: true, own_error: 0.7, bias: 0.0, relative_spread: 0.7, absence: 0.0 },
    Team { name: "Regression", gives_quantiles: false, own_error: 0.9, bias: 0.4, relative_spread: 1.0, absence: 0.0 },
    Team { name: "Analogues", gives_quantiles: true, own_error: 1.1, bias: -0.3, relative_spread: 0.9, absence: 0.05 },
];

impl Team {
    fn form(&self) -> Form {
        if self.gives_quantiles { Form::Quantiles(LEVELS.into()) } else { Form::MeanAndSpread }
    }

    fn forecast(&self, predictable: f64, uncertainty: f64, stream: &mut Stream) -> Vec<f64> {
        let mean = predictable + self.bias + self.own_error * uncertainty * stream.normal();
        let spread = self.relative_spread * uncertainty * (1.0 + self.own_error * self.own_error).sqrt();
        let quantiles = || LEVELS.map(|level| mean + spread * normal::quantile(level)).into();
        let row: Vec<f64> = if self.gives_quantiles { quantiles() } else { vec![mean, spread] };
        row.into_iter().map(|value| rounded(value, 100.0)).collect()
    }
}

pub(super) fn simulate(seed: u32) -> Dataset {
    let mut dataset = Dataset {
        unit: Some("°C".into()),
        lead_hours: Some(48.0),
        station_names: STATIONS.map(String::from).into(),
        member_names: (0..STAND_INS).map(|member| format!("q{:02}", 2 * member + 1)).collect(),
        groups: vec![Group { name: "q".into(), members: (0..STAND_INS).collect() }],
        member_origin: MemberOrigin::EqualPool,
        notes: vec![format!("These forecasts of three teams are simulated, with seed {seed}.")],
        ..Dataset::empty(Variable::Temperature)
    };
    let (mut stream, mut weather) = (Stream::new(seed, &[tag("three teams")]), 0.0);
    let climates = STATIONS.map(|_| 10.0 + 1.5 * stream.normal());
    let mut values = TEAMS.map(|_| Vec::new());
    for date in 0..DATES {
        let season = -8.0 * libm::cos(f64::from(date - 15) * std::f64::consts::TAU / 365.0);
        weather = 0.65 * weather + 2.2 * stream.normal();
        let are_absent = TEAMS.map(|team| stream.uniform() < team.absence);
        let shared_error = stream.normal();
        for (station, climate) in (0..).zip(climates) {
            let (predictable, uncertainty) =
                (climate + season + weather + stream.normal(), exp(0.25 * stream.normal()));
            let observation = rounded(predictable + uncertainty * (0.4 * shared_error + 0.9 * stream.normal()), 10.0);
            dataset.days.push(Day(FIRST_DAY + date));
            dataset.stations.push(station);
            dataset.observations.push(if date < DATES - UNOBSERVED_DATES { observation } else { f64::NAN });
            for ((team, values), is_absent) in TEAMS.iter().zip(&mut values).zip(are_absent) {
                let row = team.forecast(predictable, uncertainty, &mut stream);
                values.extend(row.into_iter().map(|value| if is_absent { f64::NAN } else { value }));
            }
        }
    }
    let given =
        |(team, values): (&Team, Vec<f64>)| Given { name: team.name.into(), form: team.form(), values: values.into() };
    dataset.given = TEAMS.iter().zip(values).map(given).collect();
    let members = |case: usize| stand_in_members(&dataset.given, case, dataset.variable, dataset.bounds);
    dataset.forecasts = Members::Plain((0..dataset.cases()).flat_map(members).collect());
    dataset
}

#[test]
fn the_pool_of_the_teams_beats_each_of_them() {
    let settings = crate::Settings::default().with_methods([crate::Method::Lp]);
    let scores = crate::Study::run(simulate(1), &settings).unwrap().scores();
    let [_, teams @ .., pool] = &scores[..] else { unreachable!() };
    assert_eq!(teams.len(), TEAMS.len());
    assert!(teams.iter().all(|team| pool.crps < 0.97 * team.crps), "{scores:?}");
}

//! Right tables of sixty dates draw no warning, and the same tables do once they are spoilt as misreadings spoil them.

use poolcast::{InputFile, ReadOptions};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

const DATES: usize = 60;
const VARIABLES: [&str; 3] = ["wind", "temperature", "precipitation"];

#[derive(Clone)]
struct Row {
    /// The valid time, in steps since the start.
    step: usize,
    lead: usize,
    station: usize,
    observed: f64,
    members: Vec<f64>,
}

/// Persistent weather with biased, underdispersed forecasts whose errors grow with the lead time. Each seed has its
/// own number of stations and members, bias, skill and dispersion.
struct World {
    random: Xoshiro256PlusPlus,
    variable: &'static str,
    step_hours: usize,
    /// The state of the weather at each step and station.
    states: Vec<Vec<f64>>,
    members: usize,
    bias: f64,
    error: f64,
    dispersion: f64,
}

impl World {
    fn new(seed: u64, variable: &'static str, step_hours: usize) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let stations = random.random_range(1..=4);
        let persistence: f64 = if variable == "precipitation" { 0.3 } else { 0.6 };
        let mut state = vec![0.0; stations];
        let mut states = Vec::new();
        for _ in 0..(DATES + 10) * 24 / step_hours {
            let shared: f64 = random.sample(StandardNormal);
            for own in &mut state {
                let news = 0.7 * (shared + random.sample::<f64, _>(StandardNormal));
                *own = persistence * *own + (1.0 - persistence * persistence).sqrt() * news;
            }
            states.push(state.clone());
        }
        let (members, bias) = (random.random_range(5..=20), random.random_range(-0.3..0.3));
        let (error, dispersion) = (random.random_range(0.25..0.5), random.random_range(0.3..0.6));
        Self { random, variable, step_hours, states, members, bias, error, dispersion }
    }

    fn value(&self, state: f64) -> f64 {
        match self.variable {
            "wind" => 5.0 * (0.4 * state).exp(),
            "precipitation" => 4.0 * (state + 0.1).max(0.0).powf(1.5),
            _ => 10.0 + 4.0 * state,
        }
    }

    fn row(&mut self, step: usize, lead: usize, station: usize) -> Row {
        let truth = self.states[step][station];
        let error = (self.error * (lead as f64 / 24.0).sqrt()).min(0.95);
        let kept = (1.0 - error * error).sqrt();
        let centre = kept * (kept * truth + error * self.random.sample::<f64, _>(StandardNormal)) + self.bias;
        let noise: Vec<f64> = (0..self.members).map(|_| self.random.sample(StandardNormal)).collect();
        let members = noise.iter().map(|noise| self.value(centre + self.dispersion * error * noise)).collect();
        Row { step, lead, station, observed: (10.0 * self.value(truth)).round() / 10.0, members }
    }

    /// One run a day, at each of the lead times that the day gives.
    fn runs(&mut self, leads_of_day: impl Fn(usize) -> Vec<(usize, usize)>) -> Vec<Row> {
        let mut rows = Vec::new();
        for (hours, lead) in (0..DATES).flat_map(leads_of_day) {
            rows.extend((0..self.states[0].len()).map(|station| self.row(hours / self.step_hours, lead, station)));
        }
        rows
    }

    fn at_leads(&mut self, leads: &[usize]) -> Vec<Row> {
        self.runs(|day| leads.iter().map(|&lead| (24 * day + lead, lead)).collect())
    }

    /// The warnings on a table of these rows. A refusal is no silence either.
    fn warnings(&self, rows: &[Row]) -> Vec<String> {
        let names = (1..=rows[0].members.len()).map(|member| format!(",m{member}"));
        let mut text = format!("valid_time,lead_hours,station,obs{}\n", names.collect::<String>());
        for Row { step, lead, station, observed, members } in rows {
            let time =
                jiff::civil::date(2022, 3, 1).at(0, 0, 0, 0) + jiff::Span::new().hours((step * self.step_hours) as i64);
            let members: String = members.iter().map(|member| format!(",{member:.2}")).collect();
            text += &format!("{time}Z,{lead},s{station},{observed:.2}{members}\n");
        }
        let options: ReadOptions = serde_json::from_value(serde_json::json!({ "variable": self.variable })).unwrap();
        match poolcast::read_leads(&[InputFile::new("table.csv", text.into_bytes())], &options) {
            Ok(leads) => leads.warnings().to_vec(),
            Err(refusal) => vec![refusal.to_string()],
        }
    }
}

type Table = fn(&mut World) -> Vec<Row>;

fn changed(world: &mut World, change: impl FnMut(&mut Row)) -> Vec<Row> {
    let mut rows = world.at_leads(&[24]);
    rows.iter_mut().for_each(change);
    rows
}

fn times(world: &mut World, factor: f64) -> Vec<Row> {
    changed(world, |row| row.members.iter_mut().for_each(|member| *member *= factor))
}

fn shifted(world: &mut World, days: usize) -> Vec<Row> {
    let rows = world.at_leads(&[24]);
    let later = &rows[days * world.states[0].len()..];
    rows.iter().zip(later).map(|(row, later)| Row { observed: later.observed, ..row.clone() }).collect()
}

/// Each member of the first station becomes a station, with these two values as its observation and its forecast.
fn members_as_stations(world: &mut World, sides: fn(f64, f64) -> [f64; 2]) -> Vec<Row> {
    let mut rows = Vec::new();
    for row in world.at_leads(&[24]).iter().filter(|row| row.station == 0) {
        for (station, &member) in row.members.iter().enumerate() {
            let [observed, forecast] = sides(row.observed, member);
            rows.push(Row { station, observed, members: vec![forecast], ..*row });
        }
    }
    rows
}

fn short_steps(world: &mut World) -> Vec<Row> {
    world.at_leads(&[6, 12, 18, 24])
}

/// Adds up each run's amounts, starting anew every so many hours.
fn gathered(world: &mut World, hours: usize) -> Vec<Row> {
    let (mut rows, stations) = (short_steps(world), world.states[0].len());
    for index in 0..rows.len() {
        if (rows[index].lead - 6) % hours != 0 {
            let before = rows[index - stations].members.clone();
            rows[index].members.iter_mut().zip(before).for_each(|(member, before)| *member += before);
        }
    }
    rows
}

const SPOILT: [(&str, Table); 12] = [
    ("sides swapped", |world| changed(world, |row| std::mem::swap(&mut row.observed, &mut row.members[2]))),
    ("the mean as the observation", |world| {
        changed(world, |row| row.observed = row.members.iter().sum::<f64>() / row.members.len() as f64)
    }),
    ("members as stations", |world| members_as_stations(world, |observed, member| [observed, member])),
    ("members as stations' observations", |world| members_as_stations(world, |observed, member| [member, observed])),
    ("runs mixed", |world| {
        let rows = world.runs(|day| vec![(24 * day + 24, 12 + 24 * (day % 7))]);
        rows.into_iter().map(|row| Row { lead: 24, ..row }).collect()
    }),
    ("lead times reversed", |world| {
        world.at_leads(&[24, 72, 120]).into_iter().map(|row| Row { lead: 144 - row.lead, ..row }).collect()
    }),
    ("a factor of 3.6", |world| times(world, 3.6)),
    ("a factor of 25.4", |world| times(world, 25.4)),
    ("a factor of 0.1", |world| times(world, 0.1)),
    ("a shift of a day", |world| shifted(world, 1)),
    ("a shift of two days", |world| shifted(world, 2)),
    ("a shift of twenty days", |world| shifted(world, 20)),
];

const SPOILT_AMOUNTS: [(&str, Table); 2] =
    [("buckets", |world| gathered(world, 12)), ("totals since the start", |world| gathered(world, 24))];

/// The warnings on each of so many tables of one kind.
fn warnings_of(table: Table, variables: &[&'static str], step_hours: usize, seeds: u64) -> Vec<Vec<String>> {
    let of_seed = |seed: u64| {
        let mut world = World::new(seed, variables[seed as usize % variables.len()], step_hours);
        let rows = table(&mut world);
        world.warnings(&rows)
    };
    (0..seeds).map(of_seed).collect()
}

#[test]
fn nearly_every_spoilt_table_draws_a_warning() {
    const SEEDS: u64 = 30;
    let daily = SPOILT.map(|(kind, table)| (kind, warnings_of(table, &VARIABLES, 24, SEEDS)));
    let amounts = SPOILT_AMOUNTS.map(|(kind, table)| (kind, warnings_of(table, &["precipitation"], 6, SEEDS)));
    let missed =
        |(kind, tables): (&'static str, Vec<Vec<String>>)| (kind, tables.iter().filter(|own| own.is_empty()).count());
    let missed: Vec<(&str, usize)> = daily.into_iter().chain(amounts).map(missed).collect();
    let share = missed.iter().map(|(_, count)| *count).sum::<usize>() as f64 / (SEEDS as usize * missed.len()) as f64;
    println!("{:.1}% draw no warning, of {SEEDS} each: {missed:?}", 100.0 * share);
    assert!(share <= 0.05 && missed.iter().all(|&(_, count)| 4 * count <= SEEDS as usize));
}

#[test]
fn hardly_any_right_table_does() {
    let tables = [
        warnings_of(|world| world.at_leads(&[24]), &VARIABLES, 24, 210),
        warnings_of(|world| world.at_leads(&[72]), &VARIABLES, 24, 90),
        warnings_of(|world| world.at_leads(&[24, 72, 120]), &VARIABLES, 24, 60),
        warnings_of(short_steps, &VARIABLES, 6, 45),
    ]
    .concat();
    let warned: Vec<&Vec<String>> = tables.iter().filter(|warnings| !warnings.is_empty()).collect();
    println!("{} of {} draw a warning: {warned:#?}", warned.len(), tables.len());
    assert!(50 * warned.len() < tables.len());
}

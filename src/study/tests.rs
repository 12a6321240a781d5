//! An output may be reused only because equal addresses mean equal jobs.

use super::digest::{Digest, bytes_of};
use super::scheduler::Scheduler;
use crate::data::{Day, Field, Members, Position};
use crate::simulate::simulate;
use crate::{Dataset, Settings, Variable};
use std::collections::HashMap;

const SETTINGS: &str = r#"{"methods": ["mixture", "lp-pi", "slp", "bma", "auto"], "window": 20, "threshold": 5,
    "lead_hours": 24, "scenarios": "auto", "doubtful": "leave-out"}"#;

/// The first cases of the example, with a predictor and a neighbour.
fn dataset(cases: usize) -> Dataset {
    let mut dataset: Dataset = simulate(Variable::Wind, 1);
    let field = |name: &str| Field { name: name.into(), values: (0..cases).map(|case| (case % 7) as f64).collect() };
    (dataset.predictors, dataset.neighbours) = (vec![field("x")], vec![field("lead_before")]);
    dataset.days.truncate(cases);
    dataset.stations.truncate(cases);
    dataset.observations.truncate(cases);
    dataset.observations[0] = 0.01;
    dataset.forecasts = Members::Plain(dataset.all_members_as_read()[..cases * dataset.member_names.len()].to_vec());
    dataset
}

fn outputs(dataset: Dataset, settings: &str) -> HashMap<Digest, Vec<u8>> {
    let (mut scheduler, mut outputs) = (Scheduler::new(dataset), HashMap::new());
    scheduler.start(0, &Settings::from_json(settings).unwrap()).unwrap();
    while let Some((address, job)) = scheduler.next_job() {
        let output = job.run();
        assert!(outputs.insert(address, bytes_of(&output)).is_none(), "a job was done twice");
        scheduler.finish(address, output);
    }
    outputs
}

#[test]
fn whatever_changes_an_output_changes_its_address() {
    let whole: Dataset = simulate(Variable::Wind, 1);
    let cases = whole.days.partition_point(|day| day.0 < whole.days[0].0 + 75);
    let (original, late) = (outputs(dataset(cases), SETTINGS), cases - 20);
    // How many outputs stay as they were.
    let kept = |dataset: Dataset, settings: &str| {
        let changed = outputs(dataset, settings);
        let shared = changed.iter().filter_map(|(address, output)| Some((output, original.get(address)?)));
        shared.inspect(|(output, original)| assert!(output == original, "{settings}")).count()
    };
    let with = |change: &dyn Fn(&mut Dataset)| {
        let mut dataset = dataset(cases);
        change(&mut dataset);
        kept(dataset, SETTINGS)
    };
    let of_earlier_blocks = kept(dataset(late), SETTINGS);
    assert!(2 * of_earlier_blocks > original.len() && of_earlier_blocks < original.len());
    assert_eq!(with(&|own| own.observations[late] += 1.0), of_earlier_blocks);
    let raise_member = |own: &mut Dataset| {
        let mut members = own.all_members_as_read().into_owned();
        members[late * own.member_names.len()] += 1.0;
        own.forecasts = Members::Plain(members);
    };
    assert_eq!(with(&raise_member), of_earlier_blocks);
    let raise = |Field { values, .. }: &mut Field| {
        *values = values.iter().enumerate().map(|(case, value)| value + f64::from(case == late)).collect();
    };
    assert_eq!(with(&|own| raise(&mut own.predictors[0])), of_earlier_blocks);
    assert_eq!(with(&|own| raise(&mut own.neighbours[0])), of_earlier_blocks);
    assert_eq!(with(&|own| own.days[cases - 1] = Day(own.days[cases - 1].0 + 1)), of_earlier_blocks);
    assert_eq!(with(&|own| own.observations[5] += 1.0), 0);
    assert_eq!(with(&|own| own.station_names[0].insert(0, 'A')), 0);
    assert_eq!(with(&|own| own.station_positions = vec![Position::new(Some([50.0, 8.0]), None)]), 0);
    assert_eq!(with(&|own| own.observations[late] = 500.0), of_earlier_blocks);
    for more in [r#""seed": 2"#, r#""coverage": 0.5"#, r#""objective": "log""#, r#""early_pools": true"#] {
        let changed = kept(dataset(cases), &SETTINGS.replacen('{', &format!("{{{more},"), 1));
        assert!(0 < changed && changed < original.len(), "{more}");
    }
    assert!(kept(dataset(cases), &SETTINGS.replace("24", "48")) < of_earlier_blocks);
}

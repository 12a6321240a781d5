//! Features against known truths, and a kept extractor beside the study.

use super::{Extractor, FeatureKind, FeatureSet, Features, Predictors, Screening};
use crate::data::{Dataset, Day, Members, Variable};
use crate::math::random::Stream;

const LAG: i32 = 2;
const STATIONS: usize = 4;

/// Temperatures whose errors have a bias of their own at each station. The last station begins on day 50.
fn record(days: i32) -> Dataset {
    let stream = &mut Stream::new(1, &[]);
    let mut record = Dataset::empty(Variable::Temperature);
    record.station_names = (0..STATIONS).map(|station| format!("s{station}")).collect();
    record.member_names = vec!["a".into(), "b".into()];
    let mut members = Vec::new();
    for day in 0..days {
        for station in 0..STATIONS - usize::from(day < 50) {
            let forecast = 20.0 * stream.uniform();
            record.days.push(Day(day));
            record.stations.push(station as u32);
            record.observations.push(forecast + 0.3 * station as f64 + 2.0 * stream.uniform());
            members.extend([forecast - 0.5, forecast + 0.5]);
        }
    }
    Dataset { forecasts: Members::Plain(members), ..record }
}

fn of_record(set: &FeatureSet, record: &Dataset) -> Features {
    set.of_record(record, Predictors::new(record, &set.members), &Screening::new(record), LAG)
}

fn columns(features: &Features) -> Vec<Vec<f64>> {
    let covariates = features.covariates.0.iter().map(|own| own.values.to_vec());
    covariates.chain(features.predictors.adaptive.iter().map(|own| own.values.to_vec())).collect()
}

#[test]
fn newer_observations_teach_an_extractor_what_they_teach_a_study() {
    let mut whole = record(70);
    let trained = whole.days.partition_point(|day| day.0 < 40);
    whole.observations[trained + 10] = 9999.0;
    let mut training = whole.select(&Vec::from_iter(0..trained));
    training.station_names.pop();
    let newer = whole.select(&Vec::from_iter(trained..whole.cases()));
    // The first date is too early to know all of the training's observations.
    let first = newer.days.partition_point(|day| day.0 < 39 + LAG);

    for kind in [FeatureKind::Adaptive, FeatureKind::Covariates] {
        let set = FeatureSet { kind, members: vec![0, 1] };
        let extractor = Extractor::after(&set, &training, &Screening::new(&training), LAG);
        let expected = columns(&of_record(&set, &whole).slice(trained + first..whole.cases()));
        assert_eq!(columns(&extractor.features(&newer).slice(first..newer.cases())), expected);
        assert!(expected.iter().flatten().all(|value| value.abs() < 100.0));
    }
}

//! Semi-local training: k-means on quantiles of each station's observations and of its ensemble-mean errors.
//!
//! Clusters are formed once per block, from the window of its first date, and so from the past alone.

use super::data::TrainingData;
use crate::math::sample::{mean, quantile, sorted};
use std::collections::BTreeMap;

const LEVELS: [f64; 6] = [0.1, 0.25, 0.5, 0.75, 0.9, 0.95];
/// A station with fewer cases joins no cluster, and the regional fit serves it.
const FEWEST_CASES: usize = 3;
const MOST_ROUNDS: usize = 50;

/// Each station's cluster, counted from 1.
pub(super) fn of_stations(data: &TrainingData) -> BTreeMap<u32, u32> {
    let mut rows_of: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for row in data.targets[0].training.clone().filter(|&row| !data.observations[row].is_nan()) {
        rows_of.entry(data.cases.stations[row]).or_default().push(row);
    }
    rows_of.retain(|_, rows| rows.len() >= FEWEST_CASES);
    let features = |rows: &Vec<usize>| {
        let errors = sorted(rows.iter().map(|&row| data.ensemble_means[row] - data.observations[row]));
        [sorted(data.observations_at(rows)), errors]
            .iter()
            .flat_map(|sample| LEVELS.map(|p| quantile(sample, p)))
            .collect()
    };
    let points: Vec<Vec<f64>> = rows_of.values().map(features).collect();
    let count = data.rules.clusters.map_or((0.5 * points.len() as f64).sqrt().round() as usize, |count| count as usize);
    rows_of.into_keys().zip(k_means(&points, count).into_iter().map(|cluster| cluster as u32 + 1)).collect()
}

/// Clusters by Lloyd's algorithm. The start comes from splitting the widest cluster again and again, so no seed is needed.
fn k_means(points: &[Vec<f64>], count: usize) -> Vec<usize> {
    let mut labels = vec![0; points.len()];
    for new in 1..count.min(points.len()) {
        let centres = centres(points, &labels, new);
        let mut spreads = vec![vec![0.0; points[0].len()]; new];
        for (point, &label) in points.iter().zip(&labels) {
            let gaps = point.iter().zip(&centres[label]).map(|(x, centre)| x - centre);
            spreads[label].iter_mut().zip(gaps).for_each(|(spread, gap)| *spread += gap * gap);
        }
        let choices = (0..new).flat_map(|cluster| (0..points[0].len()).map(move |axis| (cluster, axis)));
        let (cluster, axis) =
            choices.max_by(|a, b| spreads[a.0][a.1].total_cmp(&spreads[b.0][b.1])).unwrap_or_default();
        for (point, label) in points.iter().zip(&mut labels) {
            if *label == cluster && point[axis] > centres[cluster][axis] {
                *label = new;
            }
        }
    }
    for _ in 0..MOST_ROUNDS {
        let centres = centres(points, &labels, count);
        let nearest = |point: &Vec<f64>| {
            let distance = |cluster: &usize| {
                point.iter().zip(&centres[*cluster]).map(|(x, centre)| (x - centre) * (x - centre)).sum::<f64>()
            };
            (0..count)
                .filter(|&cluster| !centres[cluster].is_empty())
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
                .unwrap_or(0)
        };
        let moved: Vec<usize> = points.iter().map(nearest).collect();
        if std::mem::replace(&mut labels, moved) == labels {
            break;
        }
    }
    labels
}

/// Each cluster's mean point, which is empty for a cluster without points.
fn centres(points: &[Vec<f64>], labels: &[usize], count: usize) -> Vec<Vec<f64>> {
    let centre = |cluster: usize| {
        let own: Vec<_> =
            points.iter().zip(labels).filter(|(_, label)| **label == cluster).map(|(point, _)| point).collect();
        (0..own.first().map_or(0, |point| point.len())).map(|axis| mean(own.iter().map(|point| point[axis]))).collect()
    };
    (0..count).map(centre).collect()
}

#[test]
fn separate_clouds_become_clusters() {
    let cloud = |k: usize| [[0.0, 0.0], [9.0, 1.0], [8.0, 12.0]][k % 3];
    let points: Vec<Vec<f64>> =
        (0..30).map(|k| vec![cloud(k)[0] + (k % 5) as f64 / 3.0, cloud(k)[1] + (k % 4) as f64 / 3.0]).collect();
    let labels = k_means(&points, 3);
    assert!((0..30).all(|i| (0..30).all(|j| (labels[i] == labels[j]) == (i % 3 == j % 3))), "{labels:?}");
    assert_eq!(k_means(&[vec![1.0], vec![1.0]], 5), [0, 0]);
}

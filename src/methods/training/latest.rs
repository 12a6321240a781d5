//! The models that are kept from a walk, to forecast new cases.

use super::summary::Status;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// The models that serve the last date of a block.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct LatestModels<M> {
    /// The models of single stations or clusters, and lastly the region's, which serves all other stations.
    pub(super) models: Vec<ModelOfSet<M>>,
    /// Whether narrower sets than the region were asked for, which makes the region's model a fallback.
    pub(super) is_narrow: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct ModelOfSet<M> {
    /// The stations of a set that is narrower than the region.
    pub stations: BTreeSet<u32>,
    pub status: Status,
    pub model: M,
}

impl<M> LatestModels<M> {
    pub fn map<N>(self, convert: impl Fn(M) -> N) -> LatestModels<N> {
        let of_set = |ModelOfSet { stations, status, model }| ModelOfSet { stations, status, model: convert(model) };
        LatestModels { models: self.models.into_iter().map(of_set).collect(), is_narrow: self.is_narrow }
    }

    pub fn all(&self) -> impl Iterator<Item = &M> {
        self.models.iter().map(|own| &own.model)
    }

    /// Shares out rows, given by their stations, among the models.
    pub fn serving(&self, stations: &[u32]) -> impl Iterator<Item = Serving<'_, M>> {
        let regional = self.models.len() - 1;
        let mut rows = vec![Vec::new(); self.models.len()];
        for (row, station) in stations.iter().enumerate() {
            rows[self.models.iter().position(|own| own.stations.contains(station)).unwrap_or(regional)].push(row);
        }
        let with_rows = self.models.iter().zip(rows).filter(|(_, rows)| !rows.is_empty());
        with_rows.map(|(own, rows)| Serving {
            model: &own.model,
            rows,
            status: own.status,
            is_too_wide: self.is_narrow && own.stations.is_empty(),
        })
    }
}

/// A model with the rows that it forecasts.
pub(crate) struct Serving<'a, M> {
    pub model: &'a M,
    pub rows: Vec<usize>,
    pub status: Status,
    /// Whether the region's model stands in for a narrower one.
    pub is_too_wide: bool,
}

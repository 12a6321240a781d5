//! What an EMOS fit has learnt: one regression, or two and the way in which they share the cases.

use super::design::Design;
use super::switching::Switching;
use crate::distribution::{Blend, StoredDistribution};
use crate::methods::features::Predictors;
use crate::methods::training::{Cases, FittedModel, Regression};
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum EmosModel {
    Single(Regression),
    /// Both distributions forecast every case, and the first has this weight.
    Mixture {
        parts: [Regression; 2],
        weight: f64,
    },
    /// The second distribution takes over where the ensemble median reaches the threshold.
    Switching {
        parts: [Regression; 2],
        threshold: f64,
    },
}

impl EmosModel {
    /// The coefficients with their names. Those of two distributions start with the name of their family.
    pub(super) fn parameters(&self, predictors: &Predictors) -> Vec<(String, f64)> {
        let no_rows = predictors.slice(0..0);
        let named = |part: &Regression, prefix: &str| -> Vec<(String, f64)> {
            let design = Design::new(part.family, &no_rows);
            design.names().map(|name| format!("{prefix}{name}")).zip(part.coefficients.iter().copied()).collect()
        };
        let (shared, parts) = match self {
            Self::Single(regression) => return named(regression, ""),
            Self::Mixture { parts, weight } => (("weight".to_owned(), *weight), parts),
            Self::Switching { parts, threshold } => (("threshold".to_owned(), *threshold), parts),
        };
        let of_parts = parts.iter().flat_map(|part| named(part, &format!("{:?}_", part.family).to_lowercase()));
        [shared].into_iter().chain(of_parts).collect()
    }
}

impl FittedModel for EmosModel {
    fn suits(&self, cases: &Cases) -> bool {
        let predictors = &cases.features.predictors;
        let parts = match self {
            Self::Single(regression) => std::slice::from_ref(regression),
            Self::Mixture { parts, .. } | Self::Switching { parts, .. } => parts,
        };
        let has_its_columns =
            |part: &Regression| Design::new(part.family, predictors).names().count() == part.coefficients.len();
        predictors.mean.len() == cases.days.len()
            && parts.iter().all(|part| has_its_columns(part) && part.bounds == cases.bounds)
    }

    fn predict(&self, cases: &Cases, rows: &[usize]) -> Vec<StoredDistribution> {
        let predictors = cases.features.predictors.select(rows);
        let design = |part: &Regression| Design::new(part.family, &predictors);
        let positions = 0..rows.len();
        match self {
            Self::Single(regression) => {
                let design = design(regression);
                positions.map(|row| design.distribution(regression, row).into()).collect()
            }
            Self::Mixture { parts, .. } => {
                let designs = parts.each_ref().map(design);
                positions.flat_map(|row| [0, 1].map(|k| designs[k].distribution(&parts[k], row).into())).collect()
            }
            Self::Switching { parts, threshold } => {
                let designs = parts.each_ref().map(design);
                let of_row = |row: usize| {
                    let regime = Switching::regime(*threshold, predictors.median[row]);
                    designs[regime].distribution(&parts[regime], row).into()
                };
                positions.map(of_row).collect()
            }
        }
    }

    fn blend(&self) -> Blend {
        match self {
            Self::Mixture { weight, .. } => Blend::linear(vec![*weight, 1.0 - weight]),
            Self::Single(_) | Self::Switching { .. } => Blend::linear(vec![1.0]),
        }
    }
}

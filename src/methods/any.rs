//! Any estimator and any fitted model, as values that can be compared, sent to a worker and stored.

use super::bma::{Bma, BmaModel};
use super::covariate_fit::OrFallback;
use super::emos::{Emos, EmosModel, JointMixture, RegimeSwitching};
use super::forest::{Forest, ForestModel};
use super::given::{AsGiven, EqualPool};
use super::pool::{FadingPool, PlugInPool, Pooling};
use super::seasonal::{Seasonal, SeasonalModel};
use super::training::{BlockFits, Cases, FittedModel, LatestModels, TrainingData, fit_block, latest_models};
use crate::distribution::{Blend, StoredDistribution};
use serde::{Deserialize, Serialize};

/// Declares both enums from one list of estimators, each with the type of its model.
macro_rules! estimators {
    ($($name:ident => $model:ty,)*) => {
        #[derive(Clone, Debug, Serialize, Deserialize)]
        pub(crate) enum AnyEstimator {
            $($name($name),)*
        }

        #[derive(Clone, Serialize, Deserialize)]
        pub(crate) enum AnyModel {
            $($name($model),)*
        }

        $(impl From<$name> for AnyEstimator {
            fn from(estimator: $name) -> Self {
                Self::$name(estimator)
            }
        })*

        impl AnyEstimator {
            pub fn fit_block(&self, data: &TrainingData) -> BlockFits {
                match self {
                    $(Self::$name(estimator) => fit_block(estimator, data),)*
                }
            }

            pub fn latest_models(&self, data: &TrainingData) -> LatestModels<AnyModel> {
                match self {
                    $(Self::$name(estimator) => latest_models(estimator, data).map(AnyModel::$name),)*
                }
            }
        }

        impl FittedModel for AnyModel {
            fn predict(&self, cases: &Cases, rows: &[usize]) -> Vec<StoredDistribution> {
                match self {
                    $(Self::$name(model) => model.predict(cases, rows),)*
                }
            }

            fn suits(&self, cases: &Cases) -> bool {
                match self {
                    $(Self::$name(model) => model.suits(cases),)*
                }
            }

            fn blend(&self) -> Blend {
                match self {
                    $(Self::$name(model) => model.blend(),)*
                }
            }
        }
    };
}

estimators! {
    Emos => EmosModel,
    JointMixture => EmosModel,
    RegimeSwitching => EmosModel,
    Seasonal => OrFallback<SeasonalModel>,
    Forest => OrFallback<ForestModel>,
    Bma => OrFallback<BmaModel>,
    Pooling => Blend,
    PlugInPool => Blend,
    FadingPool => Blend,
    AsGiven => AsGiven,
    EqualPool => Blend,
}

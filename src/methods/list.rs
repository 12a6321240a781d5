//! The one list of methods. The flags, the form, the defaults, the colours, the plans and the shared tests follow from
//! it.

use super::any::AnyEstimator;
use super::bma::Bma;
use super::descriptor::{Descriptor, Evidence, Fitting, Marker, Part, Policy, Procedure, Reference, Role, Sources};
use super::emos::{Emos, JointMixture, RegimeSwitching};
use super::features::FeatureKind;
use super::forest::Forest;
use super::given::AsGiven;
use super::hyperparameters::Hyperparameters;
use super::method::Method;
use super::pool::{FadingPool, PlugInPool, Pooling};
use super::seasonal::Seasonal;
use super::training::{AMPLE_CASES, Time};
use crate::data::Variable::{self, Cloud, Flow, Humidity, Other, Precipitation, Radiation, Temperature, Wind};
use crate::distribution::link::Support;
use crate::distribution::{Bounds, Family};

const ANY: &[Variable] = Variable::ALL;
const NONE: &[Variable] = &[];
/// The variables that the paper has distributions for.
const PAPERS: &[Variable] = &[Wind, Precipitation];
const SKEWED: &[Variable] = &[Wind, Flow];
const RAIN: &[Variable] = &[Precipitation];
const SYMMETRIC: &[Variable] = &[Temperature, Humidity, Cloud, Radiation, Other];
/// The variables for which neither of the symmetric distributions is known to be the better.
const UNSETTLED: &[Variable] = &[Humidity, Cloud, Radiation, Other];

/// The most dates that the distributions and the weights of `auto` train on.
const AUTO_MEMORY: usize = 365;
/// A fit on a long record serves until one in so many of its cases is new.
const RENEWAL: usize = 40;
const WHOLE_RECORD: Policy =
    Policy { time: Some(Time::Expanding), is_winsorised: true, corrects_sites: true, ..Policy::PAPERS };

impl Method {
    pub(crate) fn descriptor(self) -> Descriptor {
        match self {
            Self::Raw => Descriptor {
                label: "Raw",
                role: Role::Reference,
                suits: ANY,
                is_default_for: ANY,
                cost: 0.0,
                colours: [0x747c87, 0x98a1ad],
                marker: Marker::Cross,
                procedure: Procedure::Reference(Reference::Raw),
            },
            Self::Climatology => Descriptor {
                label: "Climatology",
                role: Role::Reference,
                suits: ANY,
                is_default_for: ANY,
                cost: 0.0,
                colours: [0xa08a5a, 0xcdb58a],
                marker: Marker::Hexagon,
                procedure: Procedure::Reference(Reference::Climatology),
            },
            Self::Given => Descriptor {
                label: "Given",
                role: Role::Given,
                suits: NONE,
                is_default_for: NONE,
                cost: 0.1,
                colours: [0x455a64, 0xb0bec5],
                marker: Marker::Cross,
                procedure: Procedure::Fit(Fitting {
                    constructor: |_| Some(AsGiven.into()),
                    features: None,
                    policy: Policy::UNTRAINED,
                    sources: Sources::Given,
                }),
            },
            Self::Normal => Descriptor {
                label: "Normal",
                role: Role::Emos,
                suits: SYMMETRIC,
                is_default_for: SYMMETRIC,
                cost: 1.0,
                colours: [0x28418f, 0x8aa6f2],
                marker: Marker::Star,
                procedure: on_summaries(|given| emos(normal_family(given), given)),
            },
            Self::Tn => Descriptor {
                label: "TN",
                role: Role::Emos,
                suits: SKEWED,
                is_default_for: SKEWED,
                cost: 1.0,
                colours: [0x0072b2, 0x4aa8e8],
                marker: Marker::Circle,
                procedure: on_summaries(|given| emos(Family::Tn, given)),
            },
            Self::Ln => Descriptor {
                label: "LN",
                role: Role::Emos,
                suits: SKEWED,
                is_default_for: SKEWED,
                cost: 1.0,
                colours: [0xd68f00, 0xf0b429],
                marker: Marker::Square,
                procedure: on_summaries(|given| emos(Family::Ln, given)),
            },
            Self::Csg => Descriptor {
                label: "CSG",
                role: Role::Emos,
                suits: RAIN,
                is_default_for: RAIN,
                cost: 1.0,
                colours: [0x1a5fb4, 0x62a0ea],
                marker: Marker::Up,
                procedure: on_summaries(|given| emos(Family::Csg, given)),
            },
            Self::Gev => Descriptor {
                label: "GEV",
                role: Role::Emos,
                suits: RAIN,
                is_default_for: RAIN,
                cost: 1.0,
                colours: [0xc99a06, 0xe8c547],
                marker: Marker::Down,
                procedure: on_summaries(|given| emos(Family::Gev, given)),
            },
            Self::Logistic => Descriptor {
                label: "Logistic",
                role: Role::Emos,
                suits: ANY,
                is_default_for: UNSETTLED,
                cost: 1.0,
                colours: [0xb5452b, 0xee8f78],
                marker: Marker::Right,
                procedure: on_summaries(|given| emos(Family::Logistic, given)),
            },
            Self::Seasonal => Descriptor {
                label: "Seasonal",
                role: Role::Model,
                suits: ANY,
                is_default_for: NONE,
                cost: 3.0,
                colours: [0x00838f, 0x4dd0e1],
                marker: Marker::Pentagon,
                procedure: on_record(|_| Some(Seasonal.into()), Policy { renewal: Some(RENEWAL), ..WHOLE_RECORD }),
            },
            Self::Forest => Descriptor {
                label: "Forest",
                role: Role::Model,
                suits: ANY,
                is_default_for: NONE,
                cost: 5.0,
                colours: [0x2e7d32, 0x81c784],
                marker: Marker::Sparkle,
                procedure: on_record(
                    |given| Some(Forest { seed: given.seed }.into()),
                    Policy { most_cases: Some(AMPLE_CASES), ..WHOLE_RECORD },
                ),
            },
            Self::Bma => Descriptor {
                label: "BMA",
                role: Role::Model,
                suits: ANY,
                is_default_for: NONE,
                cost: 8.0,
                colours: [0x8e24aa, 0xd48ae0],
                marker: Marker::Hexagon,
                procedure: Procedure::Fit(Fitting {
                    constructor: |_| Some(Bma.into()),
                    features: Some(FeatureKind::Members),
                    policy: Policy { is_winsorised: true, ..Policy::PAPERS },
                    sources: Sources::None,
                }),
            },
            Self::Mixture => Descriptor {
                label: "Mixture",
                role: Role::Joint,
                suits: PAPERS,
                is_default_for: &[Wind],
                cost: 6.0,
                colours: [0x3fa7e0, 0xa3dcfa],
                marker: Marker::Diamond,
                procedure: joint(mixture),
            },
            Self::Switching => Descriptor {
                label: "Switching",
                role: Role::Joint,
                suits: &[Wind],
                is_default_for: NONE,
                cost: 10.0,
                colours: [0x7d8a1e, 0xbcc957],
                marker: Marker::Left,
                procedure: joint(switching),
            },
            Self::Lp => Descriptor {
                label: "LP",
                role: Role::Pool,
                suits: ANY,
                is_default_for: PAPERS,
                cost: 0.3,
                colours: [0x009e73, 0x2cc49a],
                marker: Marker::Circle,
                procedure: pool(|_| Some(Pooling::Linear.into()), Evidence::Terms),
            },
            Self::LpPi => Descriptor {
                label: "LP-PI",
                role: Role::Pool,
                suits: ANY,
                is_default_for: PAPERS,
                cost: 1.0,
                colours: [0x11666b, 0x35a3ad],
                marker: Marker::Square,
                procedure: pool(|_| Some(PlugInPool.into()), Evidence::Coefficients),
            },
            Self::Slp => Descriptor {
                label: "SLP",
                role: Role::Pool,
                suits: ANY,
                is_default_for: PAPERS,
                cost: 1.0,
                colours: [0xcc79a7, 0xe9a6cb],
                marker: Marker::Up,
                procedure: pool(
                    |given| Some(Pooling::Spread { shrinkage: given.shrinkage }.into()),
                    Evidence::TermsAndForecasts,
                ),
            },
            Self::Blp => Descriptor {
                label: "BLP",
                role: Role::Pool,
                suits: ANY,
                is_default_for: PAPERS,
                cost: 1.0,
                colours: [0xd55e00, 0xf5823b],
                marker: Marker::Diamond,
                procedure: pool(|given| Some(Pooling::Beta { shrinkage: given.shrinkage }.into()), Evidence::Forecasts),
            },
            Self::Bm => Descriptor {
                label: "BM",
                role: Role::Pool,
                suits: ANY,
                is_default_for: NONE,
                cost: 10.0,
                colours: [0x6f4a26, 0xc49a6c],
                marker: Marker::Left,
                procedure: pool(|given| Some(Pooling::BetaMixture { betas: given.betas }.into()), Evidence::Forecasts),
            },
            Self::Bmc => Descriptor {
                label: "BMC",
                role: Role::Pool,
                suits: ANY,
                is_default_for: PAPERS,
                cost: 20.0,
                colours: [0x5b3fb5, 0xa995f5],
                marker: Marker::Down,
                procedure: pool(
                    |given| Some(Pooling::Bayesian { sampling: given.sampling, seed: given.seed }.into()),
                    Evidence::Forecasts,
                ),
            },
            Self::Qa => Descriptor {
                label: "QA",
                role: Role::Pool,
                suits: ANY,
                is_default_for: NONE,
                cost: 1.0,
                colours: [0x3949ab, 0x9fa8da],
                marker: Marker::Right,
                procedure: pool(|_| Some(Pooling::Quantiles.into()), Evidence::Forecasts),
            },
            Self::Auto => Descriptor {
                label: "Auto",
                role: Role::Recipe,
                suits: ANY,
                is_default_for: ANY,
                cost: 6.0,
                colours: [0x9c1750, 0xf2668b],
                marker: Marker::Star,
                procedure: Procedure::Fit(Fitting {
                    constructor: |_| Some(FadingPool.into()),
                    features: None,
                    policy: Policy {
                        most_dates: Some(AUTO_MEMORY),
                        is_early: true,
                        corrects_sites: false,
                        ..WHOLE_RECORD
                    },
                    sources: Sources::Own(Evidence::Terms, parts_of_auto),
                }),
            },
        }
    }

    pub(crate) fn role(self) -> Role {
        self.descriptor().role
    }

    /// How it is fitted, unless it is a reference.
    pub(crate) fn fitting(self) -> Option<Fitting> {
        match self.descriptor().procedure {
            Procedure::Fit(fitting) => Some(fitting),
            Procedure::Reference(_) => None,
        }
    }

    pub(crate) fn reference(self) -> Option<Reference> {
        match self.descriptor().procedure {
            Procedure::Reference(reference) => Some(reference),
            Procedure::Fit(_) => None,
        }
    }

    /// Whether it is a fit to the members that pools can combine.
    pub(crate) fn is_component(self) -> bool {
        matches!(self.role(), Role::Emos | Role::Model)
    }

    /// What runs for a variable unless methods are named.
    pub(crate) fn defaults(variable: Variable) -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(move |method| method.descriptor().is_default_for.contains(&variable))
    }

    /// What runs unasked where the files give distributions and no ensemble.
    pub(crate) const DEFAULTS_FOR_GIVEN: [Self; 6] =
        [Self::Raw, Self::Climatology, Self::Given, Self::Lp, Self::Blp, Self::Qa];

    /// What the pools combine unless components are named.
    pub(crate) fn default_distributions(variable: Variable) -> Vec<Self> {
        Self::defaults(variable).filter(|method| method.is_component()).collect()
    }
}

type Constructor = fn(&Hyperparameters) -> Option<AnyEstimator>;

/// Fits summaries of the members, as the paper does.
fn on_summaries(constructor: Constructor) -> Procedure {
    let features = Some(FeatureKind::Summaries);
    Procedure::Fit(Fitting { constructor, features, policy: Policy::PAPERS, sources: Sources::None })
}

/// Fits all covariates of a long record.
fn on_record(constructor: Constructor, policy: Policy) -> Procedure {
    Procedure::Fit(Fitting { constructor, features: Some(FeatureKind::Covariates), policy, sources: Sources::None })
}

/// Fits the variable's two distributions together.
fn joint(constructor: Constructor) -> Procedure {
    let sources = Sources::SeparateFits(Method::default_distributions);
    Procedure::Fit(Fitting { constructor, features: Some(FeatureKind::Summaries), policy: Policy::PAPERS, sources })
}

fn pool(constructor: Constructor, evidence: Evidence) -> Procedure {
    Procedure::Fit(Fitting { constructor, features: None, policy: Policy::PAPERS, sources: Sources::Chosen(evidence) })
}

fn emos(family: Family, given: &Hyperparameters) -> Option<AnyEstimator> {
    let needs_zero = matches!(family.link().support, Support::AboveZero | Support::CensoredAtZero);
    (!needs_zero || given.emos.bounds == Bounds::NON_NEGATIVE).then(|| Emos { family, options: given.emos }.into())
}

/// On wind and precipitation `normal` is the textbook's uncensored distribution, unless bounds are asked for.
fn normal_family(given: &Hyperparameters) -> Family {
    let is_textbooks = PAPERS.contains(&given.variable) && !given.has_chosen_bounds;
    if is_textbooks || given.emos.bounds == Bounds::NONE { Family::Normal } else { Family::CensoredNormal }
}

fn mixture(given: &Hyperparameters) -> Option<AnyEstimator> {
    let families = match given.variable {
        Wind => [Family::Tn, Family::Ln],
        Precipitation => [Family::Csg, Family::Gev],
        _ => return None,
    };
    Some(JointMixture { families, options: given.emos }.into())
}

fn switching(given: &Hyperparameters) -> Option<AnyEstimator> {
    (given.variable == Wind).then(|| RegimeSwitching { threshold: given.switch_threshold, options: given.emos }.into())
}

/// `auto` pools an adaptive EMOS fit on the window, another on the last year, and both models of the whole record.
fn parts_of_auto(variable: Variable) -> Vec<Part> {
    let distributions = Method::default_distributions(variable);
    let on_window = Policy { corrects_sites: true, ..Policy::PAPERS };
    let last_year =
        Policy { most_dates: Some(AUTO_MEMORY), renewal: Some(RENEWAL), most_cases: Some(AMPLE_CASES), ..WHOLE_RECORD };
    vec![
        Part { method: distributions[0], is_adaptive: true, policy: Some(on_window) },
        Part { method: distributions[distributions.len() - 1], is_adaptive: true, policy: Some(last_year) },
        Part { method: Method::Seasonal, is_adaptive: false, policy: None },
        Part { method: Method::Forest, is_adaptive: false, policy: None },
    ]
}

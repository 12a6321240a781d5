//! Distributions as a study keeps them: in a few bytes, from which each is built when it is needed.

use super::bounds::Bounds;
use super::family::Parametric;
use super::logistic::Logistic;
use super::smoothed::Smoothed;
use super::tabulated::Tabulated;
use serde::{Deserialize, Serialize};

/// One distribution in its most compact form. All variants but `Whole` are censored at the variable's bounds when they
/// are built.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum StoredDistribution {
    /// A member of a family, which needs no building.
    Whole(Parametric),
    Logistic {
        location: f64,
        scale: f64,
    },
    /// The distribution of a variable whose square root is logistic.
    RootLogistic {
        location: f64,
        scale: f64,
    },
    Smoothed(Smoothed),
    /// What [`Tabulated::new`] takes, with each x measured from the first in units of the least scale.
    Points {
        first: f64,
        least_scale: f64,
        points: Vec<[f32; 2]>,
    },
}

impl From<Parametric> for StoredDistribution {
    fn from(distribution: Parametric) -> Self {
        Self::Whole(distribution)
    }
}

impl StoredDistribution {
    /// Stores the distribution through these points, each a value with the log odds of the CDF there.
    pub fn table(points: impl IntoIterator<Item = [f64; 2]>, least_scale: f64) -> Self {
        let mut points = points.into_iter().peekable();
        let first = points.peek().map_or(0.0, |[x, _]| *x);
        let reduced = |[x, log_odds]: [f64; 2]| [((x - first) / least_scale) as f32, log_odds as f32];
        Self::Points { first, least_scale, points: points.map(reduced).collect() }
    }

    pub fn build(self, bounds: Bounds) -> Parametric {
        match self {
            Self::Whole(distribution) => distribution,
            Self::Logistic { location, scale } => Parametric::Logistic(Logistic::new(location, scale, bounds)),
            Self::RootLogistic { location, scale } => Parametric::Tabulated(root_logistic(location, scale, bounds)),
            Self::Smoothed(sample) => Parametric::Tabulated(sample.tabulate(bounds)),
            Self::Points { first, least_scale, points } => {
                let restored = |[x, log_odds]: [f32; 2]| [first + least_scale * f64::from(x), log_odds.into()];
                Parametric::Tabulated(Tabulated::new(points.into_iter().map(restored), least_scale, bounds))
            }
        }
    }
}

/// Tabulates the distribution of a variable whose square root is logistic.
fn root_logistic(location: f64, scale: f64, bounds: Bounds) -> Tabulated {
    // These three are measured in scales of the logistic distribution.
    const HALF_WIDTH: f64 = 9.0;
    const SPACING: f64 = 1.4;
    // Squaring bends the CDF sharply next to zero, so the first knots lie closer together.
    const FIRST_STEPS: [f64; 3] = [0.0, 0.15, 0.6];
    let first = (location - HALF_WIDTH * scale).max(0.0);
    let last = location.max(0.0) + HALF_WIDTH * scale;
    let steps = FIRST_STEPS.into_iter().chain((1..).map(|step| SPACING * f64::from(step)));
    let roots = steps.map(|step| first + step * scale).take_while(|&root| root < last);
    Tabulated::new(roots.map(|root| [root * root, (root - location) / scale]), scale * scale, bounds)
}

/// The distributions of consecutive cases. A case may have any number of them.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct StoredDistributions {
    bounds: Bounds,
    #[serde(with = "serde_bytes")]
    bytes: Vec<u8>,
    /// Where each case's bytes end. The list stays empty while all cases have the same `width`.
    ends: Vec<u32>,
    width: usize,
    pub cases: usize,
}

impl StoredDistributions {
    pub fn new(bounds: Bounds) -> Self {
        Self { bounds, bytes: Vec::new(), ends: Vec::new(), width: 0, cases: 0 }
    }

    /// Appends the distributions of the next case.
    pub fn push(&mut self, distributions: &[StoredDistribution]) {
        for distribution in distributions {
            let bytes = std::mem::take(&mut self.bytes);
            self.bytes =
                postcard::to_extend(distribution, bytes).expect("a tabulated distribution is stored as points");
        }
        self.cases += 1;
        if self.cases == 1 {
            self.width = self.bytes.len();
        }
        if !self.ends.is_empty() || self.bytes.len() != self.cases * self.width {
            self.ends.extend((self.ends.len() + 1..self.cases).map(|case| (case * self.width) as u32));
            self.ends.push(self.bytes.len() as u32);
        }
    }

    pub fn shrink_to_fit(&mut self) {
        self.bytes.shrink_to_fit();
        self.ends.shrink_to_fit();
    }

    fn bytes_of(&self, position: usize) -> &[u8] {
        let end_of =
            |cases: usize| self.ends.get(cases.wrapping_sub(1)).map_or(cases * self.width, |&end| end as usize);
        &self.bytes[end_of(position)..end_of(position + 1)]
    }

    pub fn has_any(&self, position: usize) -> bool {
        !self.bytes_of(position).is_empty()
    }

    /// Builds the distributions of the case at this position.
    pub fn of(&self, position: usize) -> impl Iterator<Item = Parametric> {
        let mut rest = self.bytes_of(position);
        std::iter::from_fn(move || {
            if rest.is_empty() {
                return None;
            }
            let stored: StoredDistribution;
            (stored, rest) = postcard::take_from_bytes(rest).ok()?;
            Some(stored.build(self.bounds))
        })
    }

    /// The number of bytes that it takes in memory.
    pub fn bytes(&self) -> usize {
        self.bytes.len() + size_of_val(&self.ends[..])
    }
}

#[test]
fn each_case_gets_back_its_own_distributions() {
    let distribution = |location: f64| StoredDistribution::Logistic { location, scale: 1.0 };
    let table = StoredDistribution::table([[6.0, -1.0], [7.0, 0.0], [9.0, 1.0]], 0.5);
    let cases = [
        vec![distribution(1.0)],
        vec![distribution(2.0)],
        vec![],
        vec![distribution(3.0), table],
        vec![distribution(4.0)],
    ];
    let mut distributions = StoredDistributions::new(Bounds::NONE);
    cases.iter().for_each(|own| distributions.push(own));
    let medians =
        |case: usize| distributions.of(case).map(|distribution| distribution.quantile(0.5)).collect::<Vec<_>>();
    assert_eq!([0, 1, 2, 3, 4].map(medians), [vec![1.0], vec![2.0], vec![], vec![3.0, 7.0], vec![4.0]]);
}

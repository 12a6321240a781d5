//! How each station's errors have departed from the region's.

use crate::data::Day;
use crate::methods::features::memory::{ageing, faded};
use serde::{Deserialize, Serialize};

/// The days after which a case counts half.
const LASTING_HALF_LIFE: f64 = 150.0;
const RECENT_HALF_LIFE: f64 = 7.0;
/// The lasting departure leans to zero, and the recent one to the lasting one, by this many cases. The methods' own
/// features of a station lean about as much.
pub(super) const PRIOR_CASES: f64 = 2.0;

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Sum {
    total: f64,
    cases: f64,
}

impl Sum {
    fn scaled(self, kept: f64) -> Self {
        Self { total: kept * self.total, cases: kept * self.cases }
    }

    fn leaning_to(self, usual: f64) -> f64 {
        (self.total + PRIOR_CASES * usual) / (self.cases + PRIOR_CASES)
    }
}

/// The fading means of a station's departures, or of the region's mean errors.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Departures {
    lasting: Sum,
    recent: Sum,
}

/// The shares of the sums that are kept from one date to a later one.
#[derive(Clone, Copy)]
pub(super) struct Fading {
    pub lasting: f64,
    recent: f64,
}

impl Fading {
    /// Only the lasting sums outlive a long gap.
    pub fn between(earlier: Day, later: Day) -> Self {
        Self {
            lasting: faded(ageing(earlier, later), LASTING_HALF_LIFE),
            recent: faded(later.0.saturating_sub(earlier.0).max(0), RECENT_HALF_LIFE),
        }
    }
}

impl Departures {
    pub fn faded(self, fading: Fading) -> Self {
        Self { lasting: self.lasting.scaled(fading.lasting), recent: self.recent.scaled(fading.recent) }
    }

    pub fn add(&mut self, departure: f64) {
        for sum in [&mut self.lasting, &mut self.recent] {
            sum.total += departure;
            sum.cases += 1.0;
        }
    }

    /// The number of observations, with the old ones counting less.
    pub fn cases(self) -> f64 {
        self.lasting.cases
    }

    pub fn lasting(self) -> f64 {
        self.lasting.leaning_to(0.0)
    }

    pub fn recent(self) -> f64 {
        self.recent.leaning_to(self.lasting())
    }
}

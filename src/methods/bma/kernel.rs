//! The distribution that BMA puts around each member.

use crate::data::Variable;
use crate::math::gamma::Gamma;
use crate::math::{Real, ln, normal};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Kernel {
    /// A normal distribution with the standard deviation c0.
    Normal,
    /// A gamma distribution with the standard deviation c0 + c1 f.
    Gamma,
    /// A mass at zero, and a gamma distribution for the cube root of an amount, with the variance c0 + c1 f.
    Rain,
}

impl Kernel {
    pub fn of(variable: Variable) -> Self {
        match variable {
            Variable::Wind | Variable::Flow => Self::Gamma,
            Variable::Precipitation => Self::Rain,
            _ => Self::Normal,
        }
    }

    /// Puts a value on the scale on which the kernel's centre is a straight line in the member.
    pub fn transform(self, value: f64) -> f64 {
        if self == Self::Rain { libm::cbrt(value) } else { value }
    }

    pub fn untransform(self, value: f64) -> f64 {
        if self == Self::Rain { value * value * value } else { value }
    }

    /// The value of c0 + c1 f at which the standard deviation is `sd`.
    pub fn spread_for(self, sd: f64) -> f64 {
        if self == Self::Rain { sd * sd } else { sd }
    }

    pub fn variance<T: Real>(self, spread: T) -> T {
        if self == Self::Rain { spread } else { spread.square() }
    }

    /// The log density of the transformed value y, which for the gamma distributions must be positive.
    #[inline]
    pub fn ln_density<T: Real>(self, centre: f64, spread: T, y: f64) -> T {
        if self == Self::Normal {
            return (spread.inverse() * (y - centre)).square() * -0.5 - spread.ln() - normal::LN_SQRT_2PI;
        }
        let rate = self.variance(spread).inverse() * centre;
        Gamma::new(rate * centre).ln_kernel(rate * y, (rate * y).ln()) - ln(y)
    }

    /// The CDF of transformed values.
    pub fn cdf(self, centre: f64, spread: f64) -> impl Fn(f64) -> f64 {
        let rate = centre / self.variance(spread);
        let gamma = (self != Self::Normal).then(|| Gamma::new(rate * centre));
        move |y| match gamma {
            Some(gamma) => gamma.cdf_and_kernel(rate * y, ln(rate * y)).0,
            None => normal::cdf((y - centre) / spread),
        }
    }
}

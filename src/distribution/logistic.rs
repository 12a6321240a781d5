//! The logistic distribution, censored at the variable's bounds. Its tails fall exponentially, and so more slowly than
//! the normal's.

use super::censored::Censored;
use super::link::{Link, Support};
use super::standard::Sigmoid;

pub(super) const LINK: Link = Link { support: Support::CensoredAtBounds, ..Link::PLAIN };

pub(crate) type Logistic<T = f64> = Censored<Sigmoid, T>;

//! The normal distribution, censored at the variable's bounds.

use super::censored::Censored;
use super::link::{Link, Support};
use super::standard::Bell;

pub(super) const LINK: Link = Link { support: Support::CensoredAtBounds, ..Link::PLAIN };

pub(crate) type CensoredNormal<T = f64> = Censored<Bell, T>;

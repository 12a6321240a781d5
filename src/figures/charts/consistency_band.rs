//! The look of the grey band that holds 95% of what a calibrated forecast would show.

use crate::figures::Pen;
use crate::figures::chart::{Key, Style};

pub(crate) const LABEL: &str = "Consistency band";
pub(crate) const OPACITY: f64 = 0.2;

pub(crate) fn key() -> Key {
    Key::fixed(LABEL, Pen::GUIDE, Style::Area(OPACITY))
}

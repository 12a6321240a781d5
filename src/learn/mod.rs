//! The lessons. `experiments` runs the engine on simulated cases, and `lessons` turns the outcome into figures.

mod experiments;
mod knob;
mod lessons;

pub(crate) use knob::Knob;
pub(crate) use lessons::{Lesson, Scene};

//! One file per lesson. Each turns an experiment into figures and readings.

mod averaging;
mod bmc;
mod crps;
mod dry;
mod emos;
mod order;
mod parts;
mod pooling;
mod ranks;
mod scene;
mod significance;
#[cfg(test)]
mod tests;

pub(crate) use scene::Scene;

use super::experiments;
use super::knob::Knob;
use crate::figures::format;

pub(crate) struct Lesson {
    id: &'static str,
    pub knobs: &'static [Knob],
    /// Makes the scene from a seed and the knobs' values, unless their number is wrong.
    make_scene: fn(u32, &[f64]) -> Option<Scene>,
}

macro_rules! lessons {
    ($($name:ident),*) => {
        &[$(Lesson {
            id: stringify!($name),
            knobs: &experiments::$name::KNOBS,
            make_scene: |seed, values| Some($name::scene(seed, values.try_into().ok()?)),
        }),*]
    };
}

const LESSONS: &[Lesson] = lessons![ranks, crps, emos, pooling, averaging, dry, bmc, significance, order];

impl Lesson {
    pub fn find(id: &str) -> Result<&'static Self, String> {
        LESSONS.iter().find(|lesson| lesson.id == id).ok_or_else(|| "There is no such lesson.".into())
    }

    /// Checks that each knob allows its value. `values` has one value for each knob.
    pub fn check(&self, values: &[f64]) -> Result<(), String> {
        let Some((knob, _)) = self.knobs.iter().zip(values).find(|(knob, value)| !knob.allows(**value)) else {
            return Ok(());
        };
        let kind = if knob.step == 1.0 { "whole number" } else { "number" };
        Err(format!(
            "“{}” must be a {kind} from {} to {}.",
            knob.name,
            format::short(knob.min),
            format::short(knob.max)
        ))
    }

    pub fn scene(&self, seed: u32, values: &[f64]) -> Result<Scene, String> {
        self.check(values)?;
        let mut scene = (self.make_scene)(seed, values).ok_or("The lesson needs one value for each knob.")?;
        // An exported chart lacks the page's label that the data are simulated, so its title says so. Only exports show
        // that title.
        let charts = scene.figures.iter_mut().filter_map(|figure| figure.chart.as_mut());
        charts.for_each(|chart| chart.title += " (simulated data)");
        Ok(scene)
    }
}

//! The scores of scenarios as wholes.

use super::context::Context;
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::format;
use crate::study::results::scenarios::{KINDS, ScenarioScore};

const CAPTION: &str = "Lower is better. Shuffled members have the scenarios' values at every step and station, so the \
    last column is what their order alone is worth. The energy score is the CRPS in many dimensions and hardly feels the \
    order; the variogram score and a period's mean do.";

pub(super) fn figure(context: &Context, scores: &[ScenarioScore]) -> Option<Figure> {
    let id = context.overview.settings.scenarios.as_ref().filter(|_| !scores.is_empty())?;
    let mut table =
        FigureTable::new(&["Score"], ["Cases"].into_iter().chain(KINDS).chain(["Gain by the order", "95% interval"]));
    for score in scores {
        let gain = format::optional(score.gain.map(|gain| gain.0), format::percent);
        let interval = format::interval(score.gain.and_then(|gain| gain.1), format::percent);
        let start = [score.name.into(), score.vectors.to_string()].into_iter();
        table.push(start.chain(score.means.map(format::number)).chain([gain, interval]));
    }
    Some(Figure::new("scenario-scores", format!("Scenarios of {}, verified", format::method(id)), CAPTION, table))
}

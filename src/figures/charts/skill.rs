//! Each method's gain over the raw ensemble and over climatology, with intervals.

use super::context::Context;
use crate::figures::chart::{Axis, Grid, LARGE_DOT, Panel, Scale, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::view::types::Scores;
use crate::figures::{format, pen::Pen};

const CAPTION: &str = "The share by which each method lowers the mean CRPS; further right is better. A poor raw \
    ensemble flatters every method, so the gain over climatology, the station's own past, tells more of a forecast's \
    worth. Bars are 95% intervals. All methods meet the same weather, so overlapping bars do not mean that two \
    of them are equal: Significance tests each pair.";

pub(super) fn figure(context: &Context, scores: &Scores) -> Figure {
    let (keys, rows) = context.select(&scores.rows, |row| &row.id);
    let names = Axis::names("", rows.iter().map(|row| format::method(&row.id)).collect());
    let mut panels = [context.raw, "climatology"]
        .map(|reference| format!("Skill over {reference}"))
        .map(|label| Panel::new("", Axis::new(label, Scale::Percent), names.clone()));
    panels.iter_mut().for_each(|panel| panel.upright(Pen::GUIDE, Style::Dashed, 0.0));
    let columns =
        [&context.quantity.in_unit("CRPS"), "Skill over raw", "95% interval", "Skill over climatology", "95% interval"];
    let mut table = FigureTable::new(&["Method"], columns);
    for (index, row) in rows.iter().enumerate() {
        let (pen, y) = (context.pen(&row.id), index as f64);
        let mut cells = vec![format::method(&row.id), format::number(row.crps)];
        let skills = [(row.skill, row.skill_interval), (row.climatology_skill, row.climatology_skill_interval)];
        for (panel, (skill, interval)) in panels.iter_mut().zip(skills) {
            panel.add(pen, Style::Thin, interval.into_iter().flatten().map(|end| [end, y]));
            panel.add(pen, Style::Dots(LARGE_DOT), skill.map(|skill| [skill, y]));
            panel.spot_across(index, y);
            cells.extend([format::optional(skill, format::percent), format::interval(interval, format::percent)]);
        }
        table.push(cells);
    }
    let figure = Figure::new("skill", format!("Gain over {} and over climatology", context.raw), CAPTION, table);
    figure.with_chart(panels.into(), Grid::Columns(0.0), keys, context.hidden)
}

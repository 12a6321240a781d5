//! Each method's gain over the raw ensemble, with its interval.

use super::Context;
use crate::plot::chart::{Axis, EDGE, Grid, Panel, Scale, Style};
use crate::plot::figure::{Figure, Table};
use crate::plot::{format, pen::Pen};
use crate::view::types::Scores;

const CAPTION: &str = "The share by which each method lowers the raw ensemble's mean CRPS; further right is better. \
    Bars are 95% block-bootstrap intervals. Methods share their luck with the weather, so overlapping bars do not \
    mean that two of them are equal: Significance tests each pair.";

pub(super) fn figure(context: &Context, scores: &Scores) -> Figure {
    let calibrated: Vec<_> = scores.rows.iter().filter(|row| row.id != "raw").collect();
    let (keys, rows) = context.select(&calibrated, |row| &row.id);
    let names = rows.iter().map(|row| format::method(&row.id)).collect();
    let mut panel =
        Panel::new("", Axis::new("CRPS skill over the raw ensemble", Scale::Percent), Axis::names("", names));
    let mut table = Table::new(&["Method"], ["Skill", "95% interval", &context.in_unit("CRPS")]);
    panel.upright(Pen::GUIDE, Style::Dashed, 0.0);
    for (index, row) in rows.iter().enumerate() {
        let (pen, y) = (Pen::of_method(&row.id), index as f64);
        panel.add(pen, Style::Thin, row.skill_interval.into_iter().flatten().map(|end| [end, y]));
        panel.add(pen, Style::Dots(4.8), row.skill.map(|skill| [skill, y]));
        panel.spot(index, [[-EDGE, y - 0.5], [EDGE, y + 0.5]]);
        table.push([
            format::method(&row.id),
            format::optional(row.skill, format::percent),
            format::interval(row.skill_interval, format::percent),
            format::number(row.crps),
        ]);
    }
    Figure::new("skill", "Gain over the raw ensemble", CAPTION, table).drawn(
        vec![panel],
        Grid::Wide,
        keys,
        context.hidden,
    )
}

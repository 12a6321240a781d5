//! The answer to a question about a period, with the scenarios that it counts.

use super::context::Context;
use crate::figures::chart::{Axis, EDGE, GOLDEN_SECTION, Grid, Key, Panel, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::view::Meteogram;
use crate::figures::view::period::{PeriodAnswer, PeriodValue};
use crate::figures::{format, pen::Pen};

const CAPTION: &str = "Each dot is one member over the whole period. The steps' own chances cannot be added up or \
    multiplied, since a wet or cold spell lasts; scenarios take that from the raw members. They count only the values at \
    the forecast's steps, and so many members cannot tell chances finer than one in";

pub(super) fn figure(context: &Context, run: &Meteogram, answer: &PeriodAnswer) -> Figure {
    let (question, pen) = (answer.question, context.pen(&run.id).round());
    let value = match question.value {
        PeriodValue::Total => "total",
        PeriodValue::Mean => "mean",
        PeriodValue::Highest => "highest value",
        PeriodValue::Lowest => "lowest value",
    };
    let rows = [("Scenarios", pen, &answer.scenarios), ("Raw members", Pen::of_method("raw").round(), &answer.members)];
    let x = Axis::linear(context.quantity.in_unit(&format!("The period's {value}")));
    let mut panel = Panel::new("", x, Axis::names("", rows.map(|(name, ..)| name.into()).into()));
    let beyond = if question.is_above { EDGE } else { -EDGE };
    panel.block(pen, 0.1, [question.amount, beyond], [-EDGE, EDGE]);
    let mut table = FigureTable::new(&["Members"], ["Chance", "Count"]);
    for (row, (name, pen, values)) in rows.into_iter().enumerate() {
        let dots = values.iter().enumerate().map(|(member, &x)| [x, row as f64 + jitter(member)]);
        panel.add(pen, Style::Dots(3.0), dots);
        let count = question.count(values);
        let cells =
            [name.into(), format::percent(count as f64 / values.len() as f64), format!("{count} of {}", values.len())];
        panel.spot_across(table.push(cells), row as f64);
    }
    let event =
        format!("{} {}", if question.is_above { "above" } else { "below" }, context.quantity.amount(question.amount));
    let mut keys = vec![Key::fixed(&format!("The {value} is {event}"), pen, Style::Area(0.1))];
    if let Some(observed) = answer.observed {
        panel.upright(Pen::INK, Style::Thick, observed);
        keys.push(Key::fixed(&format!("Observed: {}", context.quantity.value(observed)), Pen::INK, Style::Thick));
    }
    let [first, last] =
        [answer.steps.start, answer.steps.end - 1].map(|at| format::time(run.steps[at].minutes, run.has_hours));
    let title = format!("{} that the {value} from {first} to {last} is {event}", chance(answer));
    let caption = format!("{CAPTION} {}.", answer.members.len().max(1));
    Figure::new("period", title, caption, table).with_chart(vec![panel], Grid::Wide, keys, &[])
}

/// A vertical offset within a row, so that members of equal value do not hide each other.
fn jitter(member: usize) -> f64 {
    0.56 * ((GOLDEN_SECTION * member as f64).fract() - 0.5)
}

/// The event's chance in words. An event that holds in no scenario, or in all, is not called certain.
fn chance(answer: &PeriodAnswer) -> String {
    let (count, all) = (answer.question.count(&answer.scenarios), answer.scenarios.len());
    let percent = |count: usize| format::fixed(100.0 * count as f64 / all as f64, 0);
    match count {
        _ if all < 2 => "No scenarios yet for the chance".into(),
        0 => format!("Under {}% chance", percent(1)),
        _ if count == all => format!("Over {}% chance", percent(all - 1)),
        _ => format!("{}% chance", percent(count)),
    }
}

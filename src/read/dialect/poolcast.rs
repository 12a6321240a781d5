//! Recognises Poolcast's own tables with given forecasts: the result file `forecasts.csv`, and the clean table.

use crate::data::export::GIVEN_PREFIX;
use crate::read::layout::ColumnRole::{Date, Given, Hour, Lead, Model, Observation, Station};
use crate::read::layout::{GivenColumn, Layout};
use crate::read::naming::{LevelScale, Property, PropertyName, Spelling};

const FIRST_COLUMNS: [&str; 9] = ["date", "station", "method", "obs", "crps", "pit", "p1", "p2", "p3"];

pub(super) fn describe(layout: &mut Layout) -> bool {
    let headings = layout.columns.iter().map(|column| column.heading);
    let is_result = headings.take(FIRST_COLUMNS.len()).eq(FIRST_COLUMNS);
    for column in layout.columns.iter_mut().filter(|column| column.role.is_none() || column.is(Given)) {
        let Some(given) = (if is_result { of_result(column.heading) } else { of_clean_table(column.heading) }) else {
            continue;
        };
        (column.role, column.given) = (Some(Given), Some(given));
        layout.has_plain_numbers = true;
    }
    if is_result {
        layout.ignore_unassigned("empty", |column| column.profile.is_blank() && column.heading != "obs");
        let keys = [(Date, "date"), (Station, "station"), (Model, "method"), (Observation, "obs")];
        for (role, heading) in keys.into_iter().chain([(Lead, "lead_hours"), (Hour, "valid_hour")]) {
            layout.assign_heading(role, &[heading]);
        }
        layout.ignore_unassigned("a result of the study", |_| true);
        layout.lone_date = Some(Date);
        // A method such as tn is named after its family.
        layout.given.family_column = layout.first_with(Model);
    }
    layout.has_plain_numbers
}

/// Reads p1 to p3, and levels both in percent (q05) and as fractions (q0.01).
fn of_result(heading: &str) -> Option<GivenColumn> {
    let PropertyName { spelling, rest, .. } = PropertyName::parse(heading)?;
    let property = spelling.as_numbered_parameter().or_else(|| quantile(&spelling)).filter(|_| rest.is_empty())?;
    Some(GivenColumn { property: Some(property), ..GivenColumn::default() })
}

/// Reads a heading such as given:nn:q0.05 or given:emos:tn_scale.
fn of_clean_table(heading: &str) -> Option<GivenColumn> {
    let (model, ending) = heading.strip_prefix(GIVEN_PREFIX)?.rsplit_once(':')?;
    let PropertyName { spelling, rest, .. } = PropertyName::parse(ending)?;
    let property = if let Spelling::Plain(property) = spelling { property } else { quantile(&spelling)? };
    Some(GivenColumn {
        model: model.into(),
        family: Some(rest).filter(|rest| !rest.is_empty()),
        property: Some(property),
    })
}

fn quantile(spelling: &Spelling) -> Option<Property> {
    let Spelling::Level { digits, .. } = spelling else { return None };
    LevelScale::of([digits.as_str()].into_iter()).quantile(digits)
}

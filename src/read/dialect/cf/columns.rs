//! Gives the columns of a table from NetCDF the roles that were declared for them.

use crate::data::Unit;
use crate::read::format::Content;
use crate::read::layout::ColumnRole::{Date, IssueDate, Lead, Member, Observation, Station};
use crate::read::layout::Layout;

pub(crate) fn describe(layout: &mut Layout) -> bool {
    let declared = layout.batch.first().table.declared();
    let is_given = |role| layout.columns.iter().any(|column| column.is(role));
    let (has_station, has_observation) = (is_given(Station), is_given(Observation));
    for (column, declared) in layout.columns.iter_mut().zip(declared) {
        column.unit = declared.unit.as_deref().and_then(Unit::parse);
        column.legend = declared.legend.as_deref();
        if let Content::Member { variable, member } = &declared.content {
            (column.label, column.member, column.bare_member) =
                (Some(variable.clone()), member.clone(), member.clone());
        }
        match declared.content {
            _ if column.is_set_by_user => {}
            Content::ValidTime => column.role = Some(Date),
            Content::IssueTime => column.role = Some(IssueDate),
            Content::Lead => column.role = Some(Lead),
            Content::Station if !has_station => column.role = Some(Station),
            Content::Station | Content::OtherName => column.ignore("another name for the station"),
            Content::Position => column.ignore("the position"),
            Content::Member { .. } => column.role = Some(Member),
            Content::Observation if !has_observation => column.role = Some(Observation),
            Content::Observation | Content::Spare => column.ignore("not a member"),
            Content::Measurement | Content::Unstated => {}
        }
    }
    // Variables that merely stand side by side do not count as CF's members, so they are tested like the columns of any
    // table.
    declared.iter().any(|column| matches!(column.content, Content::Member { .. }))
}

//! Says of the columns of a table from GRIB what the attributes of labelled arrays cannot.

use crate::data::Timing;
use crate::read::format::{Content, Document};
use crate::read::layout::{ColumnRole, Layout, Summary};

pub(super) const FORMAT: &str = "GRIB";
/// The labels along the dimension of members that stand for the ensemble's mean and spread.
pub(super) const MEAN: &str = "mean";
pub(super) const SPREAD: &str = "spread";

/// Sets the timing of a variable's members, and returns whether the document has any.
pub(super) fn declare_timing(document: &mut Document, variable: &str, timing: Option<Timing>) -> bool {
    let Some(schema) = &mut document.schema else { return false };
    let mut has_any = false;
    for (heading, declared) in schema.headings.iter().zip(&mut schema.declared) {
        if matches!(&declared.content, Content::Member { member, .. } if *heading == format!("{variable}_{member}")) {
            declared.timing = timing;
            has_any = true;
        }
    }
    has_any
}

/// Marks a mean and a spread as summaries. A mean without a spread stays a member.
pub(crate) fn describe(layout: &mut Layout) {
    let is_grib = layout.batch.first().table.document.schema.as_ref().is_some_and(|schema| schema.format == FORMAT);
    let labelled = |label: &str| layout.find(|column| column.is(ColumnRole::Member) && column.bare_member == label);
    let (means, spreads) = (labelled(MEAN), labelled(SPREAD));
    if is_grib && !spreads.is_empty() {
        means.into_iter().for_each(|mean| layout.columns[mean].summary = Some(Summary::Mean));
        spreads.into_iter().for_each(|spread| layout.columns[spread].summary = Some(Summary::Spread));
    }
}

//! Lays the NetCDF fields that share their row dimensions side by side, as the columns of one table.

use super::field_kind::{FieldKind, is_further_member};
use super::fields::{Field, Usage};
use super::members::{self, Member};
use super::places::{KeyColumn, Places};
use super::purpose::Purpose;
use super::ragged::Link;
use super::structure::FileStructure;
use super::timeline::Timeline;
use super::timing;
use crate::data::{Timing, distinct};
use crate::math::CompactSort;
use crate::read::format::arrays::Array;
use crate::read::format::{Content, Declared, Schema};
use crate::read::limits;
use crate::read::naming::Meaning;
use crate::read::options::ReadOptions;
use crate::read::remark::ReadResult;

/// Beside an ensemble, this many other variables are read, so that one can be picked as its observation or a predictor.
const MOST_SPARES: usize = 8;

/// The columns of one field.
pub(super) struct Values<'a> {
    pub field: Field<'a>,
    pub members: Vec<Member>,
    pub timing: Option<Timing>,
    content: Content,
}

/// The NetCDF fields that share their row dimensions, with the keys of their rows.
pub(super) struct FieldTable<'a> {
    pub timeline: Timeline,
    pub link: Option<&'a Link>,
    pub keys: Vec<KeyColumn>,
    pub values: Vec<Values<'a>>,
    /// The dimensions that make the rows, in the order in which the first field stores them, the outermost first.
    pub row_dimensions: Vec<usize>,
    /// This is false only if the table is certain to hold no forecasts.
    pub may_hold_forecasts: bool,
    is_grid: bool,
}

/// Makes the tables of a file, those with an ensemble first. Fields without any time make no table.
pub(super) fn all<'a>(
    structure: &'a FileStructure<'a>,
    mut fields: Vec<Field<'a>>,
    is_large: bool,
    options: &ReadOptions,
) -> ReadResult<Vec<FieldTable<'a>>> {
    fields.compact_sort_by_key(|field| !field.is_ensemble());
    let has_ensemble = fields.iter().any(Field::is_ensemble);
    let has_observed = fields.iter().any(|field| field.usage == Usage::Observed);
    let mut tables = Vec::new();
    while let Some(first) = fields.first() {
        let rows = distinct(first.row_dimensions.clone());
        let (own, others): (Vec<Field>, _) =
            fields.into_iter().partition(|field| distinct(field.row_dimensions.clone()) == rows);
        fields = others;
        let timeline = Timeline::of(structure, own[0].array, options)?;
        let (own, timed_otherwise) = split_by_timing(own, &timeline);
        fields.splice(..0, timed_otherwise);
        let wants_spares = !has_observed || own[0].is_ensemble() && !is_large;
        let own = if has_ensemble { beside_ensemble(own, if wants_spares { MOST_SPARES } else { 0 }) } else { own };
        if !own.is_empty() {
            tables.push(FieldTable::new(structure, own, timeline, has_ensemble)?);
        }
    }
    tables.retain(|table| table.timeline.has_times() || table.may_hold_forecasts && table.timeline.has_leads());
    Ok(tables)
}

fn timing_of(field: &Field, timeline: &Timeline) -> Option<Timing> {
    timing::of(field, timeline.extent, timeline.has_leads())
}

fn is_for_stretch(timing: Option<Timing>) -> bool {
    timing.is_some_and(|timing| timing != Timing::Instant)
}

/// Splits off the fields that cannot share a column of times with the first, because only one of the two holds for the
/// bounds. A field that says nothing of its timing may be the first one's observation, and stays unless it is of another
/// quantity.
fn split_by_timing<'a>(fields: Vec<Field<'a>>, timeline: &Timeline) -> (Vec<Field<'a>>, Vec<Field<'a>>) {
    let first = fields[0].clone();
    let differs = |field: &Field| {
        let pair = [&first, field];
        let [first_meaning, meaning] = pair.map(Field::meaning);
        let is_other_quantity = first_meaning != meaning && ![first_meaning, meaning].contains(&Meaning::Unknown);
        let [first_is_for_stretch, own_is_for_stretch] = pair.map(|own| is_for_stretch(timing_of(own, timeline)));
        first_is_for_stretch != own_is_for_stretch
            && (is_other_quantity || pair.into_iter().any(timing::is_said_to_be_instant))
    };
    // What stands beside an ensemble serves its cases, whatever its own timing.
    let may_leave = |field: &Field| field.is_ensemble() == first.is_ensemble() && field.given.is_none();
    let has_telling_bounds = timeline.has_telling_bounds();
    fields.into_iter().partition(|field| !(has_telling_bounds && may_leave(field) && differs(field)))
}

/// Keeps at most `spares` of the fields that are neither forecasts nor observations, in a file with an ensemble.
fn beside_ensemble(mut fields: Vec<Field>, mut spares: usize) -> Vec<Field> {
    fields.retain(|field| {
        let is_spare = field.usage == Usage::Other && !is_further_member(field);
        let is_kept = !is_spare || spares > 0;
        spares -= usize::from(is_spare && is_kept);
        is_kept
    });
    fields
}

impl<'a> FieldTable<'a> {
    fn new(
        structure: &'a FileStructure<'a>,
        fields: Vec<Field<'a>>,
        mut timeline: Timeline,
        file_has_ensemble: bool,
    ) -> ReadResult<Self> {
        let (array, row_dimensions) = (fields[0].array, fields[0].row_dimensions.clone());
        let Places { columns: mut keys, is_grid } = Places::of(structure, array)?;
        let member_names = member_in_rows(structure, array, &row_dimensions);
        keys.extend(
            member_names.map(|key| KeyColumn::stored(structure, key, &key.name, Content::Unstated)).transpose()?,
        );
        let field_kind = FieldKind::of(&fields, member_names.is_some(), file_has_ensemble);
        let mut values = Vec::new();
        for field in fields {
            values.push(Values {
                members: members::of(structure, &field)?,
                timing: timing_of(&field, &timeline),
                content: field_kind.content(&field),
                field,
            });
            if values.iter().map(|own| own.members.len()).sum::<usize>() > limits::COLUMNS {
                return Err(limits::exceeded(&structure.file.name, limits::COLUMNS, "members of all variables"));
            }
        }
        let mut deciding = values.iter().filter(|own| own.field.is_ensemble() || field_kind != FieldKind::Ensemble);
        if deciding.any(|own| is_for_stretch(own.timing)) {
            timeline.move_to_end(&structure.file.name);
        }
        let link = structure.link(array);
        let may_hold_forecasts = field_kind != FieldKind::Measurements;
        Ok(Self { timeline, link, keys, values, row_dimensions, may_hold_forecasts, is_grid })
    }

    /// Whether the rows get a lead time. Observations get none, since they hold for a time whichever run they are
    /// stored under.
    pub fn has_lead_column(&self) -> bool {
        self.may_hold_forecasts && self.timeline.has_leads()
    }

    /// The number of values that are read for each row.
    pub fn width(&self) -> usize {
        self.values.iter().map(|values| values.members.len() * values.field.versions()).sum()
    }

    pub fn schema(&self, format: &'static str) -> Schema {
        let time = match self.may_hold_forecasts && self.timeline.has_issue_times_only() {
            true => ("issue time", Content::IssueTime),
            false => ("valid time", Content::ValidTime),
        };
        let times =
            [self.timeline.has_times().then_some(time), self.has_lead_column().then_some(("lead time", Content::Lead))];
        let times = times.into_iter().flatten().map(|(heading, content)| (heading.to_owned(), content.into()));
        let keys = self.keys.iter().map(|key| (key.heading.clone(), key.content.clone().into()));
        let values = self.values.iter().flat_map(Values::columns);
        let (headings, declared) = times.chain(keys).chain(values).unzip();
        Schema { format, headings, declared, is_grid: self.is_grid }
    }
}

/// The key that names the member, in a file that is a table with one row per member.
fn member_in_rows<'a>(structure: &FileStructure<'a>, array: &Array, rows: &[usize]) -> Option<&'a Array> {
    let is_along_rows = |key: &&Array| {
        key.dimensions.iter().any(|own| rows.contains(own) && structure.file.dimensions[*own].name != key.name)
    };
    structure.keys(Purpose::Member, array).into_iter().find(is_along_rows)
}

impl Values<'_> {
    fn columns(&self) -> Vec<(String, Declared)> {
        match self.field.usage {
            Usage::Averaged => vec![self.column(&Member::default())],
            _ => self.members.iter().map(|member| self.column(member)).collect(),
        }
    }

    fn column(&self, member: &Member) -> (String, Declared) {
        let (heading, content) = match &self.content {
            Content::Member { variable, .. } => {
                let content = Content::Member { variable: variable.clone(), member: member.name.clone() };
                (format!("{}_{}", self.field.name, member.name), content)
            }
            content if self.field.usage == Usage::Quantiles => (member.name.clone(), content.clone()),
            content => (self.field.name.clone(), content.clone()),
        };
        let legend = self.field.legend().filter(|_| member.name.is_empty()).map(String::from);
        (heading, Declared { content, unit: self.field.units.map(String::from), legend, timing: self.timing })
    }
}

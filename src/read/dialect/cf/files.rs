//! Calls the steps that turn a file of labelled arrays into documents of typed columns, in order.

use super::field_table::{self, FieldTable};
use super::fields::{self, Field};
use super::inventory::{self, Entry};
use super::purpose::Purpose;
use super::structure::FileStructure;
use super::unread::Unread;
use super::{axes, narrowing, rows};
use crate::read::format::Document;
use crate::read::format::arrays::{ArrayFile, Window};
use crate::read::layout::RoleRules;
use crate::read::limits;
use crate::read::options::ReadOptions;
use crate::read::remark::{ReadResult, Refusal};
use crate::read::words::{grouped, listed, quoted};
use std::collections::HashMap;

/// Up to this many values in all files, everything is read, and so is checked as fully as text is.
const SMALL_VALUES: u64 = 2_000_000;

/// The reader of all files of labelled arrays in one import, which share one size limit.
pub(crate) struct ArrayReader<'a> {
    rules: &'a RoleRules,
    options: &'a ReadOptions,
    /// The number of files.
    count: u64,
    values_read: u64,
    /// The dimensions and variables of each file, by the file's name.
    pub inventories: HashMap<String, Vec<Entry>>,
    pub unread: Unread,
    pub skipped: Vec<Refusal>,
}

impl<'a> ArrayReader<'a> {
    pub fn new(count: usize, unread: Unread, rules: &'a RoleRules, options: &'a ReadOptions) -> Self {
        let (inventories, skipped) = (HashMap::new(), Vec::new());
        Self { rules, options, count: count as u64, values_read: 0, inventories, unread, skipped }
    }

    /// Reads one file. `is_incidental` is whether it came in a folder or an archive, and `budget` is how many bytes it
    /// may turn into.
    pub fn read(
        &mut self,
        file: &ArrayFile,
        is_incidental: bool,
        mut budget: usize,
    ) -> ReadResult<Vec<Document<'static>>> {
        let mut structure = FileStructure::new(file, self.rules)?;
        if structure.arrays(|purpose| purpose.is_time() || purpose == Purpose::Lead).next().is_none() {
            return self.refuse_or_skip(
                &structure,
                is_incidental,
                "no times were found. Name them with --role 'NAME=date'.",
            );
        }
        let chosen = axes::settle(&mut structure).and_then(|()| self.choose_fields(&mut structure));
        let fields_read = chosen.as_ref().map_or(&[][..], |(fields, _)| fields);
        self.inventories.insert(file.name.clone(), inventory::list(&structure, fields_read));
        let (fields, is_large) = chosen?;
        let tables = field_table::all(&structure, fields, is_large, self.options)?;
        if tables.is_empty() && self.unread.withheld.is_none() {
            return self.refuse_or_skip(&structure, is_incidental, "no variable has values for its times.");
        }
        let mut documents = Vec::new();
        for table in tables {
            let windows = match is_large {
                true => self.unread.windows(file, &table, self.count, self.options),
                false => vec![file.whole_window()],
            };
            if windows.is_empty() {
                continue;
            }
            self.spend(file, &table, &windows)?;
            let columns = rows::read(file, &table, &windows, budget)?;
            self.unread.has_forecasts |= table.may_hold_forecasts;
            let mut document =
                Document::with_schema(file.name.clone(), table.schema(file.format), columns, is_incidental);
            budget = budget.saturating_sub(document.typed_bytes());
            document.remarks = [&structure.remarks[..], &table.timeline.remarks].concat();
            documents.push(document);
        }
        Ok(documents)
    }

    /// Refuses a file that the user named, but only skips a bundled one, which need not hold weather data at all.
    fn refuse_or_skip(
        &mut self,
        structure: &FileStructure,
        is_incidental: bool,
        cause: &str,
    ) -> ReadResult<Vec<Document<'static>>> {
        let names = listed(structure.file.arrays.iter().map(|array| quoted(&array.name)));
        let refusal = Refusal::at(&structure.file.name, format!("{cause} Its variables are {names}."));
        if !is_incidental {
            self.inventories.insert(structure.file.name.clone(), inventory::list(structure, &[]));
            return Err(refusal);
        }
        self.skipped.push(refusal);
        Ok(Vec::new())
    }

    /// Returns the fields to read, and whether the file is too large to be read whole.
    fn choose_fields<'b>(&mut self, structure: &mut FileStructure<'b>) -> ReadResult<(Vec<Field<'b>>, bool)> {
        let mut fields = fields::all(structure)?;
        let size = |field: &Field| structure.file.size(&[&field.row_dimensions[..], &field.member_dimensions].concat());
        let is_large = fields.iter().map(size).fold(0, u64::saturating_add).saturating_mul(self.count) > SMALL_VALUES;
        let offered = narrowing::variable_names(&fields);
        let allowed = narrowing::narrow(&mut fields, self.options, is_large);
        let left = narrowing::variable_names(&fields);
        if left.len() < offered.len() {
            self.unread.add_variables(&offered);
        }
        if let ([only], [_, _, ..]) = (&left[..], &allowed[..]) {
            let finding = format!("of several variables, {} is read.", quoted(only));
            structure.remarks.push(narrowing::ask(&structure.file.name, &finding, &allowed));
        }
        match left.len() {
            0 if !offered.is_empty() => {
                self.unread.withheld.get_or_insert(structure.file.name.clone());
                Ok((Vec::new(), is_large))
            }
            2.. if is_large => Err(narrowing::ask(&structure.file.name, "there are several variables.", &left)),
            _ => Ok((fields, is_large)),
        }
    }

    /// Counts the windows against the limits, and refuses them before any value is read if they exceed one.
    fn spend(&mut self, file: &ArrayFile, table: &FieldTable, windows: &[Window]) -> ReadResult {
        let rows = rows::count(table, windows);
        self.values_read = self.values_read.saturating_add(rows::values(table, windows));
        let (limit, things) = match rows > limits::ROWS as u64 {
            true => (limits::ROWS, "pairs of time and place"),
            false if self.values_read > limits::ARRAY_VALUES as u64 => (limits::ARRAY_VALUES, "values"),
            false => return Ok(()),
        };
        let text = format!(
            "more than {} {things} would be read, which is the limit. Pick one lead time and one variable with \
             --lead-hours and --variable-name, or cut the data down to fewer places or dates.",
            grouped(limit)
        );
        Err(Refusal::at(&file.name, text))
    }
}

#[test]
fn bounds_declare_how_totals_overlap() {
    use crate::data::{Statistic::Total, Timing};
    use crate::read::container::Source;

    let (Ok(rules), options) = (RoleRules::of(&ReadOptions::default()), ReadOptions::default()) else {
        panic!("there are no rules")
    };
    for (name, timing) in [
        ("steps.nc", Timing::Period(Total, Some(360))),
        ("since-start.nc", Timing::SinceStart(Total)),
        ("buckets.nc", Timing::Bucket(Total, 360)),
    ] {
        let bytes = std::fs::read(format!("{}/tests/reading/cases/declared/{name}", env!("CARGO_MANIFEST_DIR")));
        let source = Source::Memory(bytes.unwrap().into());
        let given = crate::read::container::BinaryFile { name: name.into(), source, is_incidental: false };
        let file = crate::read::format::netcdf::open(&given).unwrap();
        let documents =
            ArrayReader::new(1, Unread::default(), &rules, &options).read(&file, false, usize::MAX).unwrap();
        let members = documents[0].schema.as_ref().and_then(|schema| schema.declared.last());
        assert_eq!(members.and_then(|member| member.timing), Some(timing), "{name}");
    }
}

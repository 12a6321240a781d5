//! Calls the reader's steps in order, from files to datasets, and collects what they find in the import report.
//!
//! The steps return their findings, and `report/` turns those into the report's parts. Where lead times are read in
//! several passes, `passes.rs` merges the reports of the passes.

use super::choose::{AvailableSeries, LeadRequest};
use super::container::{self, InputFile};
use super::decode::Decoder;
use super::dialect::{ArrayReader, Unread};
use super::format::{Document, InputTable};
use super::join::{self, ColumnUse, Joined};
use super::layout::{Batch, Layout, RoleRules};
use super::options::ReadOptions;
use super::remark::{Answer, ReadResult, Refusal, Remark, condense};
use super::report::{self, FileReport, ImportReport};
use super::words::{self, listed};
use super::{check, describe, dialect, passes};
use crate::Error;
use crate::ErrorKind;
use crate::data::{Dataset, Leads, Series};

/// Reads ensemble forecasts and observations at one lead time from one or more files. It ignores the option `leads`.
pub fn read(files: &[InputFile], options: &ReadOptions) -> Result<Dataset, Error> {
    let Leads { mut series, notes, warnings, inputs, .. } = import(files, options, Ok(LeadRequest::One), false).1?;
    Ok(Dataset { notes, warnings, inputs, ..series.swap_remove(0) })
}

/// Reads the lead times that the option `leads` names, or else that of `lead_hours`, or else all.
pub fn read_leads(files: &[InputFile], options: &ReadOptions) -> Result<Leads, Error> {
    import(files, options, LeadRequest::of(options), true).1
}

/// Reads like [`read_leads`], but asks before it spends minutes on lead times that nobody has named. The report is
/// filled as far as reading got, even when it fails.
pub(crate) fn inspect(files: &[InputFile], options: &ReadOptions) -> (ImportReport, Result<Leads, Error>) {
    import(files, options, LeadRequest::of(options), options.leads.is_some())
}

fn import(
    files: &[InputFile],
    given: &ReadOptions,
    request: ReadResult<LeadRequest>,
    may_read_in_passes: bool,
) -> (ImportReport, Result<Leads, Error>) {
    // When `leads` is set, `lead_hours` picks nothing. It then only states the lead time of files that have none.
    let lead_hours = given.lead_hours.filter(|_| matches!(request, Ok(LeadRequest::One)));
    let options = &ReadOptions { lead_hours, ..given.clone() };
    let attempt = |request: ReadResult<LeadRequest>, is_one_of_several_passes: bool| {
        let (report, skipped, leads_for_passes) = Default::default();
        let mut import = Import { options, given, report, skipped, is_one_of_several_passes, leads_for_passes };
        let outcome = request.and_then(|request| import.run(files, &request));
        import.report.remarks.splice(..0, report::skipped(&import.skipped));
        ((import.report, outcome), import.leads_for_passes)
    };
    let (mut report, outcome) = match attempt(request, false) {
        (_, Some(leads)) if may_read_in_passes => {
            passes::read_and_merge(&leads, |lead| attempt(Ok(LeadRequest::These([lead].into())), true).0)
        }
        (whole, _) => whole,
    };
    report.remarks.extend(report::losses(&report));
    report.remarks = condense(report.remarks);
    let outcome = match outcome {
        Ok(leads) => {
            let (notes, warnings) = (report::notes(&report), report::warnings(&report));
            Ok(Leads { notes, warnings, inputs: container::paths_on_disk(files), ..leads })
        }
        Err(refusal) => {
            let refusal = offer_sheets(refusal, &report);
            let error = Error::new(ErrorKind::Unreadable, refusal.to_string()).with_notes(report::notes(&report));
            report.question = Some(refusal).filter(|refusal| !refusal.answers.is_empty());
            Err(error)
        }
    };
    (report, outcome)
}

struct Import<'a> {
    options: &'a ReadOptions,
    given: &'a ReadOptions,
    report: ImportReport,
    /// The reasons why files of a folder or an archive were skipped.
    skipped: Vec<Refusal>,
    /// Whether this is one of several passes, each of which reads one lead time.
    is_one_of_several_passes: bool,
    /// The lead times to read in passes, if this attempt failed only because they are too much to read at once.
    leads_for_passes: Option<Vec<u32>>,
}

impl<'o> Import<'o> {
    fn run(&mut self, files: &[InputFile], request: &LeadRequest) -> ReadResult<Leads> {
        self.given.check()?;
        let rules = RoleRules::of(self.options)?;
        let (documents, arrays) = self.decode(files, request, &rules)?;
        self.offer_unread(&arrays, request)?;
        let tables = self.find_tables(&documents)?;
        let batches = Batch::sort(&tables, &rules, self.options)?;
        let (mut layouts, remarks) = describe::all(&batches);
        dialect::mark_whole_days(&mut layouts, self.options);
        let layouts = self.useful(&layouts);
        let read_tables = layouts.iter().flat_map(|layout| &layout.batch.parts).map(|part| part.table);
        self.report.remarks.extend(read_tables.flat_map(InputTable::remarks).cloned().chain(remarks));
        self.report_files(&layouts, None, &arrays);
        describe::check(&layouts, !self.options.is_for_model)?;
        let joined = join::join(&layouts, &rules, self.options)?;
        self.report_files(&layouts, Some(&joined.columns), &arrays);
        let forecasts = layouts.iter().filter(|layout| layout.has_forecasts());
        self.report.remarks.extend(forecasts.clone().filter_map(|layout| describe::offer_predictors(layout)));
        self.take_series(joined, request, &words::files(forecasts.map(|layout| layout.name())))
    }

    fn report_files(&mut self, layouts: &[&Layout], used: Option<&[ColumnUse]>, arrays: &ArrayReader) {
        self.report.files = report::files(layouts, used);
        report::add_arrays(&mut self.report.files, layouts, &arrays.inventories);
    }

    /// Returns the documents, and the reader that knows what the files of arrays hold besides.
    fn decode<'b>(
        &mut self,
        files: &'b [InputFile],
        request: &LeadRequest,
        rules: &'b RoleRules,
    ) -> ReadResult<(Vec<Document<'b>>, ArrayReader<'b>)>
    where
        'o: 'b,
    {
        let (contents, skipped) = container::unpack(files)?;
        let takes_all = *request != LeadRequest::One;
        let unread = Unread::new(request.picked(self.options), takes_all, self.is_one_of_several_passes);
        let mut decoder = Decoder::new(&contents, unread, rules, self.options);
        let documents = decoder.decode(contents);
        self.skipped = [skipped, decoder.skipped].concat();
        self.report.remarks.extend(decoder.remarks);
        if let Some(file) = &decoder.refused_arrays {
            self.report_unread(file, &decoder.arrays);
        }
        Ok((documents?, decoder.arrays))
    }

    fn report_unread(&mut self, file: &str, arrays: &ArrayReader) {
        self.report.files.extend(arrays.inventories.get(file).map(|entries| report::unread_arrays(file, entries)));
    }

    /// Reports the lead times and variables of arrays that were read only in part, and fails with a question if
    /// the user must pick one.
    fn offer_unread(&mut self, arrays: &ArrayReader, request: &LeadRequest) -> ReadResult {
        let (unread, options) = (&arrays.unread, self.options);
        let available = AvailableSeries::of_leads(&unread.leads);
        // A daily value has the lead time of the day's end, so the files' own steps are not the values to offer.
        if options.daily.is_none() {
            self.report.choices.lead_hours = available.lead_hours();
        }
        self.report.choices.variable_names.clone_from(&unread.variable_names);
        let Some(file) = unread.unanswered() else {
            self.report.remarks.extend(unread.remark(options));
            return Ok(());
        };
        self.report_unread(file, arrays);
        self.leads_for_passes = unread.leads_for_passes();
        if self.leads_for_passes.is_some() {
            return Err(available.ask_before_passes(file));
        }
        available.check_unread(file, request, unread.is_too_much(), options)?;
        Err(unread.ask_for_variable(file, options))
    }

    fn find_tables<'a>(&mut self, documents: &'a [Document<'a>]) -> ReadResult<Vec<InputTable<'a>>> {
        let mut tables = Vec::new();
        for (document, found) in InputTable::find_in_each(documents, self.options) {
            match found {
                Ok(found) => tables.extend(found),
                Err(refusal) if document.is_incidental && !InputTable::is_in(document, self.options) => {
                    self.skipped.push(refusal)
                }
                Err(refusal) => {
                    self.report.files.push(FileReport::unread(document));
                    return Err(refusal);
                }
            }
        }
        match self.skipped.first() {
            Some(refusal) if tables.is_empty() => Err(refusal.clone()),
            _ => Ok(tables),
        }
    }

    /// Skips bundled files that hold no usable table. If that would leave no forecasts, all are kept, so that the user
    /// sees what is wrong with them.
    fn useful<'a>(&mut self, layouts: &'a [Layout<'a>]) -> Vec<&'a Layout<'a>> {
        let (useless, useful): (Vec<&Layout>, Vec<&Layout>) = layouts.iter().partition(|l| describe::is_of_no_use(l));
        if !useful.iter().any(|layout| layout.has_forecasts()) {
            return layouts.iter().collect();
        }
        let parts = useless.iter().flat_map(|layout| &layout.batch.parts);
        self.skipped.extend(parts.map(|part| Refusal::at(&part.table.name, "it has no dates with values.")));
        useful
    }

    fn take_series(&mut self, mut joined: Joined, request: &LeadRequest, files: &str) -> ReadResult<Leads> {
        let (options, report) = (self.options, &mut self.report);
        let available = AvailableSeries::new(&joined.archive);
        report.remarks.append(&mut joined.remarks);
        report.remarks.extend(check::archive(&joined, options, &report.remarks));
        report.variable = Some(joined.archive.variable);
        report.unit = joined.archive.unit_label().map(String::from);
        report.bounds = joined.archive.bounds.ends();
        report.predictors = joined.archive.predictors.iter().map(|predictor| predictor.name.clone()).collect();
        report.remarks.extend(joined.archive.member_origin.note().map(Remark::new));
        report.choices.add(joined.variable_names, available.lead_hours());
        report.choices.date_orders = joined.date_orders;
        report.choices.models = joined.model_names;
        let is_by_lead = available.is_by_lead(request);
        let wanted = if is_by_lead {
            report.choices.valid_hours = available.hours(|_| true);
            available.several(files, request, options)?
        } else {
            let lead_minutes = available.lead(files, options)?;
            report.choices.valid_hours = available.hours(|lead| lead == lead_minutes);
            vec![Series { lead_minutes, hour: available.hour(files, lead_minutes, options)? }]
        };
        if options.valid_hour.is_some() && !joined.mean_sample.has_hours() && !joined.archive.has_hours {
            report.remarks.push(Remark::new("--valid-hour has no effect, as the values are for whole days."));
        }
        let rows: usize = wanted.iter().map(|&series| joined.archive.all_cases_of(series).len()).sum();
        let mut member_names = joined.archive.member_names.clone();
        let mut series = joined.archive.into_datasets(&wanted);
        member_names.retain(|name| series.iter().any(|dataset| dataset.member_names.contains(name)));
        series.iter_mut().for_each(|dataset| dataset.lead_hours = dataset.lead_hours.or(self.given.lead_hours));
        joined.left_out.count("later in the same hour", rows - series.iter().map(Dataset::cases).sum::<usize>());
        report.lead_hours = Vec::from_iter(series.iter().filter_map(|dataset| dataset.lead_hours));
        report.lead_hours.dedup();
        report.groups = report::groups(&series[0]);
        report.given = report::given(&series);
        report.summary = Some(report::summarise(&series, joined.left_out.into()));
        report.agreement = series.iter().find_map(report::agreement);
        report.remarks.extend(check::series(&series, &joined.selectors, options));
        report.remarks.extend(check::whole(&series, &joined.selectors, &report.remarks));
        Ok(Leads { series, member_names, is_by_lead, notes: Vec::new(), warnings: Vec::new(), inputs: Vec::new() })
    }
}

/// Adds to a refusal the offer to read one sheet alone. Sheets are read together like files, so a failure may only mean
/// that they do not belong together.
fn offer_sheets(refusal: Refusal, report: &ImportReport) -> Refusal {
    let mut sheets: Vec<&String> = report.files.iter().flat_map(|file| &file.sheets_read).collect();
    sheets.dedup();
    if !refusal.answers.is_empty() || sheets.len() < 2 {
        return refusal;
    }
    let earlier = refusal.advice.as_ref().map_or(String::new(), |advice| format!("{advice} "));
    let advice = format!("{earlier}To read one sheet alone, pick one of {} with --sheet.", listed(&sheets));
    refusal.offer(advice, sheets.iter().map(|sheet| Answer::new(*sheet, "sheet", sheet.as_str())))
}

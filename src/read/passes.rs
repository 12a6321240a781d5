//! Reads lead times that are too much to read at once in one pass each, and merges the datasets and reports of the
//! passes.

use super::join::LeftOut;
use super::remark::{ReadResult, Refusal, Remark};
use super::report::{self, ImportReport};
use crate::data::{Leads, neighbours};

/// Calls `read` once for each lead time, in minutes. The report is that of the first pass that succeeds, extended by
/// what the other passes found.
pub(super) fn read_and_merge(
    leads: &[u32],
    read: impl Fn(u32) -> (ImportReport, ReadResult<Leads>),
) -> (ImportReport, ReadResult<Leads>) {
    let (mut joined, mut first_failure) = (None::<(ImportReport, Leads)>, None);
    let (mut remarks, mut left_out) = (Vec::new(), LeftOut::default());
    for &lead in leads {
        let ((mut report, outcome), place) = (read(lead), format!("At {} h", f64::from(lead) / 60.0));
        let outcome = outcome.and_then(|own| match &joined {
            Some((first, _)) if (first.variable, &first.unit) != (report.variable, &report.unit) => Err(unlike()),
            _ => Ok(own),
        });
        let mut own = match outcome {
            Ok(own) => own,
            // A question needs the user's answer, so trying the next lead time would not help.
            Err(refusal) if !refusal.answers.is_empty() => return (report, Err(refusal)),
            Err(refusal) => {
                remarks.push(Remark::at(&place, format!("Nothing is read. {refusal}")));
                first_failure.get_or_insert((report, Err(refusal)));
                continue;
            }
        };
        let placed = |remark: Remark| Remark { place: remark.place.or(Some(place.clone())), ..remark };
        remarks.extend(report.remarks.drain(..).map(placed));
        left_out.add(report.summary.take().map(|summary| summary.left_out).unwrap_or_default());
        own.series.iter_mut().for_each(|dataset| dataset.pack_members());
        match &mut joined {
            Some((first, all)) => append(first, all, report, own),
            None => joined = Some((report, own)),
        }
    }
    let Some((mut report, mut all)) = joined else {
        return first_failure
            .unwrap_or_else(|| (ImportReport::default(), Err(Refusal::new("No lead time was found."))));
    };
    neighbours::link(&mut all.series);
    report.summary = Some(report::summarise(&all.series, left_out.into()));
    report.given = report::given(&all.series);
    report.remarks = remarks;
    (report, Ok(all))
}

fn unlike() -> Refusal {
    Refusal::new(
        "The values suggest another variable or unit than before. State them with --variable and --forecast-unit.",
    )
}

fn append(first: &mut ImportReport, all: &mut Leads, report: ImportReport, own: Leads) {
    first.lead_hours.extend(report.lead_hours);
    first.choices.valid_hours.extend(report.choices.valid_hours);
    first.choices.valid_hours.sort_unstable();
    first.choices.valid_hours.dedup();
    first.agreement = first.agreement.take().or(report.agreement);
    let new_members = Vec::from_iter(own.member_names.into_iter().filter(|name| !all.member_names.contains(name)));
    all.member_names.extend(new_members);
    all.series.extend(own.series);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::{InputFile, ReadOptions, import::inspect};

    /// Reads runs with steps of 12 hours. One station lacks the second step, and one member has too many digits to be
    /// packed.
    fn read(leads: &str) -> (ImportReport, ReadResult<Leads>) {
        let mut text = "issued,lead_hours,station,obs,m1,m2\n".to_owned();
        for k in (0..120).filter(|k| k % 6 != 1) {
            let (day, lead, station, value) = (1 + k / 6, 12 * (1 + k % 3), k % 6 / 3, f64::from(k % 17) / 7.0);
            text += &format!("2024-03-{day:02}T00:00Z,{lead},s{station},{value:.1},{value:.2},{}\n", value + 1.0);
        }
        let options =
            ReadOptions { leads: Some(leads.into()), variable: Some(crate::Variable::Wind), ..Default::default() };
        let (report, leads) = inspect(&[InputFile::new("runs.csv", text.into_bytes())], &options);
        (report, leads.map_err(|fault| Refusal::new(fault.to_string())))
    }

    #[test]
    fn lead_times_read_in_passes_are_those_read_at_once() {
        let (report, in_passes) = read_and_merge(&[720, 1080, 1440, 2160], |minutes| read(&(minutes / 60).to_string()));
        let [in_passes, at_once] = [in_passes, read("all").1].map(|leads| {
            let (leads, mut table) = (leads.unwrap(), Vec::new());
            leads.write_csv(&mut table).unwrap();
            (table, leads.series.iter().map(|own| format!("{:.9?}", own.neighbours)).collect::<Vec<_>>())
        });
        assert!(in_passes == at_once && at_once.1[0].contains("older_run"));
        assert_eq!((report.lead_hours, report.summary.unwrap().cases), (vec![12.0, 24.0, 36.0], 100));
        assert!(report.remarks.iter().any(|remark| remark.to_string().starts_with("At 18 h: Nothing is read")));
    }
}

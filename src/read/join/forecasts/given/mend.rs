//! Makes each row of a given forecast a distribution or a gap, and accounts for the rows that were neither.

use super::model::ModelValues;
use super::{forms, leave_out};
use crate::data::{Case, Given};
use crate::distribution::{Form, LARGEST_VALUE, RowFault};
use crate::read::join::conflicts::{CONFLICTS, most_rows_conflict};
use crate::read::join::findings::{Findings, Found};
use crate::read::join::forecasts::ensemble::GivenInUnit;
use crate::read::join::forecasts::gather::Gathering;
use crate::read::join::keyed::{KeyedTable, describe};
use crate::read::remark::{ReadResult, Remark};
use crate::read::words::{counted, grouped, listed, quoted};

/// A model that loses one case in this many has probably been misread.
const CASES_PER_LOSS: usize = 10;
const NO_DISTRIBUTION: &str = "no distribution: too few values, or values out of range";

pub(super) struct Mender<'a> {
    pub tables: &'a [KeyedTable<'a>],
    pub task: &'a Gathering<'a>,
    pub cases: &'a [Case],
}

impl Mender<'_> {
    /// The model's distributions, or `None` if its values make none.
    pub fn mend(&self, mut model: ModelValues) -> ReadResult<Found<Option<GivenInUnit>>> {
        let mut found = Findings::default();
        let name = quoted(&model.name);
        let Some((form, columns)) = forms::choose(&mut model)? else {
            let text = format!(
                "The forecast {name} is not read, as it has neither two quantiles, two chances, a mean with a spread, \
                 nor a family's parameters."
            );
            found.remarks.push(leave_out::offer(Remark::new(text), &model.name).warning());
            return Ok((None, found));
        };
        let row_of = |case: usize| describe(self.tables, self.task.stations, model.origins[case], self.cases[case]);
        let is_wanted = |case: &usize| self.task.wanted.covers(self.cases[*case]);
        let wanted = model.cases().filter(is_wanted).count();
        let conflicts: Vec<usize> = model.conflicts.keys().copied().filter(is_wanted).collect();
        if 2 * conflicts.len() > wanted {
            let (case, other) = (conflicts[0], model.conflicts[&conflicts[0]]);
            let examples = [row_of(case), describe(self.tables, self.task.stations, other, self.cases[case])];
            return Err(most_rows_conflict(self.tables[other.table as usize].layout, conflicts.len(), &examples));
        }

        let mut values = vec![f64::NAN; self.cases.len() * form.width()];
        let (mut crossed, mut lost) = (Vec::new(), Vec::new());
        for case in model.cases().filter(|case| !model.conflicts.contains_key(case)) {
            let row = &mut values[case * form.width()..][..form.width()];
            row.iter_mut().zip(&columns).for_each(|(value, column)| *value = column[case]);
            let fault = form.mend(row);
            match fault {
                _ if !is_wanted(&case) => {}
                Some(RowFault::Crossed) => crossed.push(case),
                _ if row.iter().all(|value| value.is_nan()) => lost.push(case),
                _ => {}
            }
        }
        for (reason, cases) in [(CONFLICTS, &conflicts), (NO_DISTRIBUTION, &lost)] {
            cases.iter().for_each(|&case| found.left_out.name(reason, || format!("{}: {name}", row_of(case))));
        }
        if let Some(&first) = crossed.first() {
            let what = if matches!(form, Form::Chances(_)) { "chances" } else { "quantiles" };
            let (cases, first) = (counted(crossed.len(), "case"), row_of(first));
            let remark = Remark::new(format!("Crossed {what} of {name} are sorted: {cases}, the first being {first}."));
            // So many crossings mean that the columns are something else, or in the opposite order.
            found.remarks.push(if 2 * crossed.len() > wanted { remark.warning() } else { remark });
        }
        if let Some(&first) = lost.first().filter(|_| CASES_PER_LOSS * lost.len() >= wanted) {
            let (lost, cases, first) = (grouped(lost.len()), counted(wanted, "case"), row_of(first));
            let text = format!("The forecast {name} is no distribution in {lost} of {cases}, the first being {first}.");
            found.remarks.push(Remark::new(format!("{text} It needs {}.", needs(&form))).warning());
        }
        let unit = model.unit()?;
        Ok((Some(GivenInUnit { given: Given { name: model.name, form, values: values.into() }, unit }), found))
    }
}

fn needs(form: &Form) -> String {
    match form {
        Form::Quantiles(_) => "two quantiles in each case".into(),
        Form::Chances(_) => "two chances in each case, from 0 to 1 or in percent".into(),
        Form::MeanAndSpread => "a mean, and a spread that is not negative".into(),
        Form::Family(family) => listed(family.parameter_ranges().iter().map(|(name, range)| match range {
            _ if *range.end() < LARGEST_VALUE => format!("a {name} from {} to {}", range.start(), range.end()),
            _ if *range.start() > 0.0 => format!("a positive {name}"),
            _ => format!("a {name}"),
        })),
    }
}

//! Builds the report's entries for the forecasts that the files give as distributions.

use crate::data::Dataset;
use crate::distribution::{Family, Form};
use serde::Serialize;

/// One given forecast. To leave it out, append its name to the option `leave_out`.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct GivenReport {
    pub name: String,
    /// How it is given, in a few words, such as "23 quantiles from 0.01 to 0.99".
    pub form: String,
    /// The number of cases that it forecasts.
    pub cases: usize,
}

/// A lone set of summaries is not listed, since the remark on its stand-in members says all about it.
pub(crate) fn given(series: &[Dataset]) -> Vec<GivenReport> {
    let first = &series[0];
    let cases =
        |index: usize, dataset: &Dataset| (0..dataset.cases()).filter(|&at| dataset.given[index].forecasts(at)).count();
    let report = |index: usize| GivenReport {
        name: first.given[index].name.clone(),
        form: in_words(&first.given[index].form),
        cases: series.iter().map(|dataset| cases(index, dataset)).sum(),
    };
    (0..first.tabled_given().len()).map(report).collect()
}

fn in_words(form: &Form) -> String {
    let range =
        |keys: &[f64], noun: &str| format!("{} {noun} from {} to {}", keys.len(), keys[0], keys[keys.len() - 1]);
    let family = match form {
        Form::Quantiles(levels) => return range(levels, "quantiles"),
        Form::Chances(thresholds) => return format!("chances of {}", range(thresholds, "thresholds")),
        Form::MeanAndSpread => return "a mean and a spread".into(),
        Form::Family(Family::Normal | Family::CensoredNormal) => "normal",
        Form::Family(Family::Logistic) => "logistic",
        Form::Family(Family::Tn) => "truncated normal",
        Form::Family(Family::Ln) => "log-normal",
        Form::Family(Family::Csg) => "gamma or shifted gamma",
        Form::Family(Family::Gev) => "censored GEV",
    };
    format!("a {family} distribution")
}

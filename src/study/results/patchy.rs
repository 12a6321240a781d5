//! Names the models whose gaps cost the comparison many cases.

use super::words::list;
use crate::methods::model_of_id;
use crate::study::Backtest;

shown! {
    pub(crate) struct PatchyModels {
        pub text: String,
        /// Their names, as the option `leave_out` takes them.
        pub names: Vec<String>,
    }
}

pub(super) fn patchy_models(backtest: &Backtest) -> Option<PatchyModels> {
    let patchy = backtest.plan().compared.patchy.as_ref()?;
    let name = |&row: &usize| model_of_id(&backtest.entries()[row].id).map(String::from);
    let names: Vec<String> = patchy.rows.iter().filter_map(name).collect();
    let ([now, then], pronoun) = (patchy.cases, if names.len() == 1 { "it" } else { "them" });
    let text = format!(
        "Methods are compared only where all forecast, so the gaps of {} leave {now} cases. Without {pronoun} there \
         would be {then}.",
        list(&names, "and")
    );
    Some(PatchyModels { text, names })
}

impl PatchyModels {
    /// The text, with the remedy as it is typed in a shell.
    pub fn with_flag(&self) -> String {
        format!("{} To do without, add --leave-out '{}'.", self.text, self.names.join(",").replace('\'', r"'\''"))
    }
}

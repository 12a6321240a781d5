//! The names and columns of the files that a study writes. The reader needs them too, to pass over earlier results.

pub(crate) struct ResultFile {
    pub name: &'static str,
    /// The columns that every release starts the file with.
    first_columns: &'static str,
}

pub(crate) const SCORES: ResultFile = ResultFile { name: "scores.csv", first_columns: "method,cases,crps,crps_low," };
pub(crate) const FORECASTS: ResultFile =
    ResultFile { name: "forecasts.csv", first_columns: "date,station,method,obs,crps,pit," };
pub(crate) const PARAMETERS: ResultFile =
    ResultFile { name: "parameters.csv", first_columns: "date,method,name,value,set," };
pub(crate) const COMPARISONS: ResultFile =
    ResultFile { name: "comparisons.csv", first_columns: "first,second,dm,p_value," };
pub(crate) const SETTINGS: ResultFile = ResultFile { name: "settings.json", first_columns: "{" };
pub(crate) const SCENARIOS: ResultFile =
    ResultFile { name: "scenarios.csv", first_columns: "time,lead_hours,station,obs," };

pub(crate) const ALL: [ResultFile; 6] = [SCORES, FORECASTS, PARAMETERS, COMPARISONS, SETTINGS, SCENARIOS];

/// The extension of the files in a cache folder.
pub(crate) const CACHE_EXTENSION: &str = "poolcast";

/// Whether Poolcast wrote the file with this name. `start` fetches its first bytes, and `has_sibling` tells whether its
/// folder holds a file of a given name.
pub(crate) fn is_result<B: AsRef<[u8]>>(
    name: &str,
    start: impl FnOnce() -> B,
    has_sibling: impl Fn(&str) -> bool,
) -> bool {
    let Some(file) = ALL.iter().find(|file| file.name == name) else { return false };
    // A user's own settings or clean table may start in the same way, so these two count only among other results.
    let is_ambiguous = name == SETTINGS.name || name == SCENARIOS.name;
    if is_ambiguous && !(has_sibling(SCORES.name) && has_sibling(COMPARISONS.name)) {
        return false;
    }
    start().as_ref().starts_with(file.first_columns.as_bytes())
}

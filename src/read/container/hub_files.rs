//! Picks the forecasts and the observations among the files of a forecast hub, which also holds its configuration,
//! metadata and old versions of its data.

use crate::read::remark::Refusal;

const OUTPUT_FOLDERS: [&str; 2] = ["model-output", "data-processed"];
const TARGET_FOLDERS: [&str; 2] = ["target-data", "data-truth"];
/// The hubverse's own forms of target data, the first choice first. They repeat one another.
const TARGET_FORMS: [&str; 2] = ["time-series", "oracle-output"];

pub(super) struct Hub<'a> {
    /// The folder that holds the model output and the target data, with its slash.
    root: &'a str,
    target_form: Option<&'static str>,
}

impl<'a> Hub<'a> {
    /// The hub whose files these paths are, if they have a folder of model output beside one of target data or
    /// configuration.
    pub fn among(paths: &[&'a str]) -> Option<Self> {
        let root_of = |path: &&'a str| {
            let mut starts = [0].into_iter().chain(path.match_indices(['/', '\\']).map(|(at, _)| at + 1));
            let is_output =
                |&start: &usize| first_folder(&path[start..]).is_some_and(|own| OUTPUT_FOLDERS.contains(&own.0));
            starts.find(is_output).map(|start| &path[..start])
        };
        let root = paths.iter().find_map(root_of)?;
        let in_folders = || paths.iter().filter_map(|path| first_folder(path.strip_prefix(root)?));
        let has_form = |form: &&str| in_folders().any(|own| TARGET_FOLDERS.contains(&own.0) && is_of_form(own.1, form));
        let is_hub = in_folders().any(|(folder, _)| TARGET_FOLDERS.contains(&folder) || folder == "hub-config");
        is_hub.then(|| Self { root, target_form: TARGET_FORMS.into_iter().find(has_form) })
    }

    /// The reason to skip a file that came along with the hub. `name` is what messages call it.
    pub fn reason_to_skip(&self, path: &str, name: &str) -> Option<Refusal> {
        let is_needed = match first_folder(path.strip_prefix(self.root)?) {
            Some((folder, rest)) if OUTPUT_FOLDERS.contains(&folder) => !is_prose(rest),
            Some((folder, rest)) if TARGET_FOLDERS.contains(&folder) => match self.target_form {
                Some(form) => is_of_form(rest, form),
                None => first_folder(rest).is_none() && !is_prose(rest),
            },
            _ => false,
        };
        (!is_needed)
            .then(|| Refusal::at(name, "it is neither the hub's model output nor the target data that are read."))
    }
}

/// Splits a path into its first folder and the rest.
fn first_folder(path: &str) -> Option<(&str, &str)> {
    path.split_once(['/', '\\'])
}

/// Whether the path is that of a file or a folder with this name.
fn is_of_form(path: &str, form: &str) -> bool {
    path.strip_prefix(form).is_some_and(|rest| rest.starts_with(['.', '/', '\\']))
}

fn is_prose(path: &str) -> bool {
    [".md", ".txt", ".yml", ".yaml", ".json", ".R", ".py"].iter().any(|ending| path.ends_with(ending))
}

//! The option `leave_out`, which names models that are read as if the files did not hold them.

use crate::data::export::GIVEN_PREFIX;
use crate::data::{Group, ensemble_models};
use crate::read::join::forecasts::ensemble::Ensemble;
use crate::read::join::forecasts::groups;
use crate::read::layout::select;
use crate::read::options::ReadOptions;
use crate::read::remark::{Answer, ReadResult, Refusal, Remark};
use crate::read::words::{listed, quoted};

fn selects(entry: &str, name: &str) -> bool {
    let entry = entry.trim();
    [Some(entry), entry.strip_prefix(GIVEN_PREFIX)].into_iter().flatten().any(|own| own.eq_ignore_ascii_case(name))
}

pub(super) fn is_left_out(name: &str, options: &ReadOptions) -> bool {
    options.leave_out.iter().any(|entry| selects(entry, name))
}

/// The flag that leaves a model out, as it is typed in a shell.
pub(super) fn flag(name: &str) -> String {
    format!("--leave-out '{}'", name.replace('\'', r"'\''"))
}

pub(super) fn answer(label: &str, names: &[String]) -> Answer {
    Answer { label: label.into(), changes: names.iter().map(|name| ("leave_out", name.as_str().into())).collect() }
}

/// Adds to a remark the offer to leave a model out.
pub(crate) fn offer(remark: Remark, name: &str) -> Remark {
    remark
        .offer(format!("{} leaves it out.", flag(name)), [Answer::new(format!("Leave {name} out"), "leave_out", name)])
}

/// Takes the members of the named ensembles away. Returns the names of all ensembles.
pub(super) fn drop_ensembles(ensemble: &mut Ensemble, options: &ReadOptions) -> ReadResult<Vec<String>> {
    if ensemble.summarised_by.is_some() || ensemble.width() == 0 {
        return Ok(Vec::new());
    }
    let models: Vec<Group> = ensemble_models(&groups::form(&ensemble.member_names, &options.group)?);
    let kept = models.iter().filter(|model| !is_left_out(&model.name, options));
    let mut members: Vec<usize> = kept.flat_map(|model| model.members.iter().copied()).collect();
    members.sort_unstable();
    ensemble.keep_members(&members);
    Ok(models.into_iter().map(|model| model.name).collect())
}

/// The entries of the option `group`, without those whose members are all left out.
pub(crate) fn remaining_groups(member_names: &[String], options: &ReadOptions) -> Vec<String> {
    let has_members = |entry: &&String| {
        let selector = entry.rsplit_once('=').map(|(selector, _)| selector.trim());
        options.leave_out.is_empty() || selector.is_none_or(|selector| !select(selector, member_names).is_empty())
    };
    options.group.iter().filter(has_members).cloned().collect()
}

/// Fails if an entry selects none of the models' names, or if they select all.
pub(super) fn check(names: &[String], options: &ReadOptions) -> ReadResult {
    let all = listed(names.iter().map(|name| quoted(name)));
    if let Some(entry) = options.leave_out.iter().find(|entry| !names.iter().any(|name| selects(entry, name))) {
        return Err(Refusal::new(format!("--leave-out: there is no model {}. The files hold {all}.", quoted(entry))));
    }
    match !names.is_empty() && names.iter().all(|name| is_left_out(name, options)) {
        true => Err(Refusal::new(format!("--leave-out leaves no forecast. Keep at least one of {all}."))),
        false => Ok(()),
    }
}

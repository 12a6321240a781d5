//! Recognises Poolcast's own result and cache files in a folder or an archive, so that they are not read as input.

use crate::data::result_files::{CACHE_EXTENSION, is_result};
use crate::read::remark::Refusal;

/// Whether Poolcast wrote the file at `path`, given the paths of all the files that came with it. `start` fetches
/// its first bytes.
pub(super) fn is_own<B: AsRef<[u8]>>(path: &str, start: impl FnOnce() -> B, all_paths: &[&str]) -> bool {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    let folder = &path[..path.len() - name.len()];
    let has_sibling = |sibling: &str| all_paths.iter().any(|other| other.strip_prefix(folder) == Some(sibling));
    let is_cached = name.rsplit_once('.').is_some_and(|(_, extension)| extension == CACHE_EXTENSION);
    is_cached || is_result(name, start, has_sibling)
}

pub(super) fn reason_to_skip(file: &str) -> Refusal {
    Refusal::at(file, "it holds results of Poolcast.")
}

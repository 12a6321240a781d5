//! Exchanges old files for drafts, in steps that can be undone wherever they stop.
//!
//! No file system renames several files at once. So all old files leave before a new one arrives, and a folder never
//! shows both. The name of the subfolder that holds the old files records how far the exchange has come.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

/// Holds the old files while they leave.
const LEAVING: &str = "leaving";
/// Holds all of them while the new ones arrive.
const LEFT: &str = "left";
/// Holds them once they are no longer needed.
const REPLACED: &str = "replaced";
/// Lists the new files, one on each line.
const ARRIVALS: &str = "arrivals";

/// Moves the `old` files out of the folder, and the `new` ones from `drafts` into it.
pub(super) fn replace(folder: &Path, drafts: &Path, old: &[&str], new: &[&str]) -> io::Result<()> {
    fs::write(drafts.join(ARRIVALS), new.join("\n"))?;
    fs::create_dir(drafts.join(LEAVING))?;
    for name in old {
        fs::rename(folder.join(name), drafts.join(LEAVING).join(name))?;
    }
    fs::rename(drafts.join(LEAVING), drafts.join(LEFT))?;
    for name in new {
        fs::rename(drafts.join(name), folder.join(name))?;
    }
    fs::rename(drafts.join(LEFT), drafts.join(REPLACED))
}

/// Undoes an exchange that has failed or was interrupted, and removes the drafts.
pub(super) fn recover(folder: &Path, drafts: &Path) -> io::Result<()> {
    if !drafts.exists() {
        return Ok(());
    }
    if drafts.join(LEFT).exists() {
        for name in fs::read_to_string(drafts.join(ARRIVALS))?.lines() {
            if !drafts.join(name).exists() && folder.join(name).exists() {
                fs::rename(folder.join(name), drafts.join(name))?;
            }
        }
        fs::rename(drafts.join(LEFT), drafts.join(LEAVING))?;
    }
    for old in files_in(&drafts.join(LEAVING))? {
        let place = folder.join(old.file_name().unwrap_or_default());
        // A file that was put there after an interruption is newer than ours.
        if !place.exists() {
            fs::rename(old, place)?;
        }
    }
    fs::remove_dir_all(drafts)
}

fn files_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    if !folder.exists() {
        return Ok(Vec::new());
    }
    folder.read_dir()?.map(|entry| Ok(entry?.path())).collect()
}

#[test]
fn an_exchange_that_fails_at_any_step_is_undone() {
    let folder = std::env::temp_dir().join(format!("poolcast-exchange-{}", std::process::id()));
    let drafts = folder.join("drafts");
    let contents = |old: &[&str], new: &[&str]| {
        fs::create_dir_all(&drafts).unwrap();
        ["a", "b"].iter().for_each(|name| fs::write(folder.join(name), format!("old {name}")).unwrap());
        ["a", "c"].iter().for_each(|name| fs::write(drafts.join(name), format!("new {name}")).unwrap());
        let has_failed = replace(&folder, &drafts, old, new).is_err();
        assert_eq!(has_failed, old.contains(&"missing") || new.contains(&"missing"));
        recover(&folder, &drafts).unwrap();
        let mut found: Vec<_> =
            files_in(&folder).unwrap().iter().map(|file| fs::read_to_string(file).unwrap()).collect();
        found.sort();
        fs::remove_dir_all(&folder).unwrap();
        found
    };
    assert_eq!(contents(&["a", "b"], &["a", "c"]), ["new a", "new c"]);
    assert_eq!(contents(&["a", "missing", "b"], &["a", "c"]), ["old a", "old b"]);
    assert_eq!(contents(&["a", "b"], &["a", "missing", "c"]), ["old a", "old b"]);
    assert_eq!(contents(&["a", "b"], &["a", "c", "missing"]), ["old a", "old b"]);
}

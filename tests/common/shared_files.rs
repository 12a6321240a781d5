//! Loads real data from the folder beside the repository. The data are other people's, so the folder may be absent.

use std::io::Write;
use std::path::Path;

/// Cargo runs every test in the root of its package.
const FOLDER: &str = "../shared";

/// Reads the file at `path` within the folder. If the folder is absent, this says that the calling test is skipped,
/// and returns `None`. A folder that lacks the file fails the test, so that a misspelt path cannot pass for a skip.
pub fn read(path: &str) -> Option<Vec<u8>> {
    let folder = Path::new(FOLDER);
    if !folder.is_dir() {
        report_skip();
        return None;
    }
    Some(std::fs::read(folder.join(path)).unwrap_or_else(|cause| panic!("{FOLDER}/{path}: {cause}")))
}

/// Writes straight to standard error, because the harness hides what a passing test prints with `eprintln!`.
fn report_skip() {
    let thread = std::thread::current();
    let line = format!("skipped {}: there is no folder {FOLDER}\n", thread.name().unwrap_or("a test"));
    std::io::stderr().write_all(line.as_bytes()).unwrap();
}

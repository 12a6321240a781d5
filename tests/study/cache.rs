//! `--cache`: it saves work, and nothing that happens to it changes a result.

use crate::support::*;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

const FLAGS: &str =
    "--variable wind --lead-hours 48 --window 20 --threshold 6 --scenarios lp --bmc-burn-in 20 --bmc-draws 5";

struct Desk(PathBuf);

impl Desk {
    /// With a table of so many days, the last of which has no observations yet.
    fn with_days(days: i64) -> Self {
        let desk = Self(new_folder());
        desk.write_table(days);
        desk
    }

    fn write_table(&self, days: i64) {
        let mut cases = weather("wind", days, 3);
        cases.iter_mut().filter(|case| case.day == days - 1).for_each(|case| case.observation = None);
        fs::write(self.0.join("table.csv"), csv(&cases)).unwrap();
    }

    fn start(&self, flags: &str, out: &Path) -> Child {
        let mut command = Command::new(env!("CARGO_BIN_EXE_poolcast"));
        command.current_dir(&self.0).args(["run", "table.csv", "--out"]).arg(out);
        command.args(FLAGS.split(' ')).args(flags.split_whitespace());
        command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    fn run(&self, flags: &str) -> Ran {
        let out = new_folder();
        Ran::of(self.start(flags, &out), &out)
    }

    fn kept_files(&self) -> Vec<PathBuf> {
        fs::read_dir(self.0.join("kept")).unwrap().map(|entry| entry.unwrap().path()).collect()
    }
}

impl Drop for Desk {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.0).unwrap();
    }
}

struct Ran {
    results: Results,
    notes: String,
}

impl Ran {
    fn of(child: Child, out: &Path) -> Self {
        let output = child.wait_with_output().unwrap();
        let [printed, notes] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(output.status.success(), "{notes}");
        Self { results: Results::take(out, printed), notes }
    }

    /// How many parts the cache held, and how many there are.
    fn parts(&self) -> [usize; 2] {
        let said = self.notes.split_once("The cache held").unwrap().1;
        let mut numbers = said.split(' ').filter_map(|word| word.parse().ok());
        [(); 2].map(|()| numbers.next().unwrap())
    }

    #[track_caller]
    fn assert_equals(&self, other: &Self) {
        assert!(self.results.files == other.results.files && self.results.printed == other.results.printed);
    }
}

#[test]
fn one_more_date_computes_its_own_block_and_gives_the_same_files() {
    let desk = Desk::with_days(200);
    assert_eq!(desk.run("--cache kept").parts()[0], 0);
    desk.write_table(201);
    let (updated, cold) = (desk.run("--cache kept"), desk.run(""));
    updated.assert_equals(&cold);
    let [held, all] = updated.parts();
    assert!(held < all && 5 * (all - held) < all, "{held} of {all}");
    assert_eq!(desk.run("--cache kept --threads 1").parts(), [all; 2]);
    desk.run("--cache kept --seed 2").assert_equals(&desk.run("--seed 2"));
}

#[test]
fn a_damaged_cache_costs_only_time() {
    let desk = Desk::with_days(100);
    let whole = desk.run("--cache kept");
    let files = desk.kept_files();
    let sound = fs::read(&files[0]).unwrap();
    for (k, path) in files.iter().enumerate().skip(1) {
        let mut bytes = fs::read(path).unwrap();
        let middle = bytes.len() / 2;
        match k % 5 {
            0 => bytes[middle] ^= 1,
            1 => bytes.truncate(middle),
            2 => bytes.clear(),
            3 => bytes.clone_from(&sound),
            _ => continue,
        }
        fs::write(path, bytes).unwrap();
    }
    let mended = desk.run("--cache kept");
    mended.assert_equals(&whole);
    assert!(4 * mended.parts()[0] < files.len() && mended.parts()[0] > 0, "{}", mended.notes);
}

#[test]
fn a_cache_that_cannot_be_written_is_named_and_costs_no_result() {
    let desk = Desk::with_days(70);
    let blocked = desk.run("--cache table.csv/kept");
    blocked.assert_equals(&desk.run(""));
    assert!(blocked.notes.contains("table.csv/kept cannot be written"), "{}", blocked.notes);
}

#[test]
fn studies_can_share_a_cache_at_the_same_time() {
    let (desk, outs) = (Desk::with_days(100), [(); 3].map(|()| new_folder()));
    let (children, alone) = (outs.each_ref().map(|out| desk.start("--cache kept", out)), desk.run(""));
    children.into_iter().zip(&outs).for_each(|(child, out)| Ran::of(child, out).assert_equals(&alone));
    assert_eq!(desk.run("--cache kept").parts(), [desk.kept_files().len(); 2]);
}

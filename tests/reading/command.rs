//! `poolcast convert`.

use crate::*;
use std::process::{Command, Output};

fn convert(name: &str, contents: &str, flags: &[&str]) -> Output {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, contents).unwrap();
    Command::new(env!("CARGO_BIN_EXE_poolcast")).arg("convert").arg(path).args(flags).output().unwrap()
}

#[test]
fn the_table_goes_to_stdout_and_the_notes_to_stderr() {
    let file = "date;station;obs;m1;m2;extra\n03/12/21;Oslo;1,5;2,25;3;-7\n03/13/21;Oslo;4;5,5;6,75;1\n";
    let flags = ["--date-order", "month-first", "--role", "extra=ignore", "--group", "m*=all", "--missing", "-7"];
    let output = convert("corrected.csv", file, &flags);
    assert_says(&String::from_utf8_lossy(&output.stderr), &["ignored: extra", "all (m1, m2)"]);
    assert_eq!((output.status.code(), &*String::from_utf8_lossy(&output.stdout)), (Some(0), CLEAN));
}

#[test]
fn bad_input_exits_with_2_and_prints_no_table() {
    for (flags, cause) in [(&[][..], "broken.csv row 3"), (&["absent.csv"], "absent.csv")] {
        let output = convert("broken.csv", &CLEAN.replace("5.5", "oops"), flags);
        assert_says(&String::from_utf8_lossy(&output.stderr), &[cause]);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    }
}

#[test]
fn a_folder_is_read_with_its_folders_and_a_switch_needs_no_value() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("runs");
    std::fs::create_dir_all(folder.join("march")).unwrap();
    let files = [("march/2021031100.csv", "step,m1,m2\n12,1,2\n24,4,8\n"), ("notes.txt", "Mine."), (".hidden", CLEAN)];
    files.iter().for_each(|(name, text)| std::fs::write(folder.join(name), text).unwrap());
    let flags = [folder.to_str().unwrap(), "--accumulated", "--lead-hours", "24"];
    let output = convert("observed.csv", "date,obs\n2021-03-12,5\n", &flags);
    assert_says(&String::from_utf8_lossy(&output.stderr), &["Skipped: 1 file", "notes.txt"]);
    assert_eq!(String::from_utf8_lossy(&output.stdout), "date,station,obs,m1,m2\n2021-03-12,station,5,3,6\n");
}

/// Thirty days whose members are a thousand times the observations.
fn misread() -> String {
    let row =
        |day: u32| format!("2021-03-{day:02},{},{},{}\n", 2 + day % 7, 2100 + 1000 * (day % 7), 2500 + 900 * (day % 7));
    format!("date,obs,wind1,wind2\n{}", (1..=30).map(row).collect::<String>())
}

#[test]
fn warnings_come_last_and_strict_makes_them_fatal() {
    let lenient = convert("misread.csv", &misread(), &[]);
    let notes = String::from_utf8_lossy(&lenient.stderr);
    let is_warning: Vec<bool> = notes.lines().map(|line| line.starts_with("warning: ")).collect();
    assert!(
        is_warning.is_sorted() && is_warning.ends_with(&[true]) && notes.matches("same unit").count() == 1,
        "{notes}"
    );
    assert_eq!((lenient.status.code(), lenient.stdout.is_empty()), (Some(0), false));

    let strict = convert("misread-strict.csv", &misread(), &["--strict"]);
    assert_says(&String::from_utf8_lossy(&strict.stderr), &["error: --strict", "warning: Members average"]);
    assert_eq!((strict.status.code(), strict.stdout.len()), (Some(2), 0));
    assert_eq!(convert("right.csv", CLEAN, &["--strict"]).status.code(), Some(0));
}

#[test]
fn a_strict_run_writes_nothing() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    let (table, out) = (folder.join("misread-run.csv"), folder.join("strict-results"));
    std::fs::write(&table, misread()).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_poolcast"));
    let output = command.args(["run", "--strict", "--out"]).args([&out, &table]).output().unwrap();
    assert_eq!((output.status.code(), output.stdout.len(), out.exists()), (Some(2), 0, false));
}

#[test]
fn a_flag_with_two_values_says_so() {
    let notes = |flags: &[&str]| String::from_utf8(convert("twice.csv", CLEAN, flags).stderr).unwrap();
    let twice = notes(&["--lead-hours", "24", "--lead-hours", "48"]);
    assert_says(&twice, &["Lead time: 48 hours", "warning: --lead-hours takes one value", "--leads"]);
    assert_says(&notes(&["--lead-hours", "24", "48"]), &["error: 48: ", "A flag takes one value"]);
    assert!(!notes(&["--missing", "-7", "--missing", "-8"]).contains("warning"));
}

#[test]
fn a_refusal_keeps_the_notes_that_explain_it_and_long_lists_are_folded() {
    let members = |first: usize| (first..first + 50).map(|number| format!(",{number}")).collect::<String>();
    let names: String = (1..=50).map(|number| format!(",m{number}")).collect();
    let file = format!("date,lead_hours,obs{names}\n2021-03-12,24,1{}\n2021-03-13,48,4{}\n", members(1), members(3));
    let notes = String::from_utf8(convert("refused.csv", &file, &[]).stderr).unwrap();
    assert_says(&notes, &["  lead: lead_hours\n", "  member: m1 … m50 (50 columns)\n", "\nerror: "]);
}

#[test]
fn a_reading_that_loses_most_of_what_it_was_given_warns() {
    let warnings = |rows: &dyn Fn(u32) -> String| {
        let file = format!("date,station,obs,wind1,wind2,wind3\n{}", (1..=10).map(rows).collect::<String>());
        read(&[file], json!({})).warnings().concat()
    };
    let row = |day: u32, station: &str, cells: &str| format!("2021-03-{day:02},{station},{cells}\n");
    assert_eq!(warnings(&|day| row(day, "a", &format!("{day},2,3,{day}"))), "");
    assert_says(
        &warnings(&|day| row(day, "a", if day > 3 { "-4,2,3,4" } else { "4,2,3,4" })),
        &["Most rows are left out"],
    );
    assert_says(
        &warnings(&|day| row(day, "a", ["3,2,,", "3,,4,", "4,,,5"][day as usize % 3])),
        &["values are missing"],
    );
    let one_of_three = |day| row(day, "a", "3,2,3,4") + &row(day, "b", ",2,3,4") + &row(day, "c", ",2,3,5");
    assert_says(&warnings(&one_of_three), &["2 of the 3 stations have no observation"]);
}

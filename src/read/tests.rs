//! Tests of the import report, which only the page sees and the public interface cannot reach.

use super::container::InputFile;
use super::import::inspect;
use super::layout::ColumnRole;
use super::options::{DecimalMark, ReadOptions};
use super::remark::Answer;
use super::report::ImportReport;
use serde_json::{Value, json};

fn file(name: &str, text: &str) -> InputFile {
    InputFile::new(name, text.into())
}

fn roles(report: &ImportReport) -> Vec<ColumnRole> {
    report.files.iter().flat_map(|file| &file.columns).map(|column| column.role).collect()
}

/// Applies an answer to the options, as a click on the page does.
fn apply(options: &ReadOptions, answer: &Answer) -> ReadOptions {
    let mut fields = json!(options);
    for (name, value) in &answer.changes {
        match &mut fields[*name] {
            Value::Array(list) => list.push(value.clone()),
            other => *other = value.clone(),
        }
    }
    serde_json::from_value(fields).unwrap()
}

#[test]
fn a_failed_reading_still_shows_the_file_and_asks() {
    let files = [file("a.csv", "Title\nDatum;obs;m1\n01.02.2021;1,5;2\n")];
    let (report, dataset) = inspect(&files, &ReadOptions::default());
    assert!(dataset.is_err());
    let labels: Vec<&str> =
        report.question.iter().flat_map(|asked| &asked.answers).map(|answer| &*answer.label).collect();
    assert_eq!(labels, ["day first", "month first"]);
    let file = &report.files[0];
    assert_eq!(file.first_rows, [["01.02.2021", "1,5", "2"]]);
    assert_eq!((file.header_row, file.decimal_mark), (Some(2), Some(DecimalMark::Comma)));
    assert_eq!(roles(&report), [ColumnRole::Date, ColumnRole::Observation, ColumnRole::Member]);
}

#[test]
fn the_first_answer_to_each_question_leads_to_a_table() {
    let forecasts = "date,station,wind_1,wind_2\n2021-03-12,A,1,2\n";
    let all: [&[&str]; 10] = [
        &["date,t2m\n2021-03-12,1\n", "date,t2m\n2021-03-12,2\n"],
        &["date,obs,m1\n01/02/2021,1,2\n"],
        &["valid,lead,obs,m1\n2021-03-12 00:00,24,1,2\n2021-03-12 12:00,24,3,4\n"],
        &["date,T2.obs,T2.a,WS.obs,WS.a\n2021-03-12,1,2,3,4\n"],
        &["init,obs,observed,m1\n2021-03-12,1,2,3\n"],
        &["date,wind,m1,m2\n2021-03-12,1,broken,3\n2021-03-13,1,2,3\n"],
        &[forecasts, "date,wdsp,hg\n2021-03-12,1,2\n"],
        &[forecasts, "date,element,value\n2021-03-12,AWND,1\n2021-03-12,WSF2,2\n"],
        &[forecasts, "date,station,obs\n2021-03-12,B,1\n"],
        &["time,m1,m2\n2021-03-12 12:00,1,2\n", "time,obs\n2021-03-12 09:00,1\n"],
    ];
    for texts in all {
        let files: Vec<InputFile> =
            texts.iter().zip(["a:1.csv", "b.csv"]).map(|(text, name)| file(name, text)).collect();
        let mut options = ReadOptions::default();
        let mut questions = 0;
        while let (report, Err(error)) = inspect(&files, &options) {
            questions += 1;
            let question = report.question.filter(|_| questions < 4).unwrap_or_else(|| panic!("{error}"));
            options = apply(&options, &question.answers[0]);
        }
        assert!(questions > 0, "{texts:?}");
    }
}

#[test]
fn a_selector_addresses_its_column_and_no_other() {
    let files = [
        file("a.csv", "date,value,m*,m1,m1,,x=y,m2..m3\n2021-03-12,1,2,3,4,5,6,7\n"),
        file("b.csv", "date,value\n2021-03-12,1\n"),
    ];
    let given = ReadOptions { role: vec!["b.csv:value=observation".into()], ..ReadOptions::default() };
    let (before, _) = inspect(&files, &given);
    for (index, column) in before.files[0].columns.iter().enumerate().skip(1) {
        let mut options = given.clone();
        options.role.push(format!("{}=station", column.selector));
        let mut expected = roles(&before);
        expected[index] = ColumnRole::Station;
        assert_eq!(roles(&inspect(&files, &options).0), expected, "{}", column.selector);
    }
}

#[test]
fn roles_are_serialised_as_the_option_names_them() {
    for role in [ColumnRole::IssueDate, ColumnRole::MemberName, ColumnRole::VariableName, ColumnRole::Observation] {
        assert_eq!(json!(role), role.name());
    }
}

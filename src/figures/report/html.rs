//! The parts of a report. Every text is escaped here, so names from the user's files stay text.

use crate::figures::draw::Picture;
use crate::figures::{Figure, FigureTable};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use quick_xml::escape::escape;

const STYLE: &str = include_str!("style.css");
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/// Where a report's data came from.
#[derive(serde::Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct ReportSource {
    /// The names of the files, or that of the example.
    pub name: String,
    /// The reasons to doubt that they were read rightly.
    pub warnings: Vec<String>,
}

pub(super) fn document(body: &[String]) -> String {
    format!(
        "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"><title>Poolcast report</title>\n\
         <style>{STYLE}</style></head><body><main>\n{}\n</main></body></html>\n",
        body.join("\n")
    )
}

pub(super) fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>", escape(text))
}

pub(super) fn paragraph(class: &str, text: &str) -> String {
    format!("<p class=\"{class}\">{}</p>", escape(text))
}

pub(super) fn warnings<'a>(texts: impl IntoIterator<Item = &'a String>) -> String {
    texts.into_iter().map(|text| paragraph("warning", text)).collect()
}

/// Takes parts that are HTML already, as do [`folded`] and [`table_of`].
pub(super) fn card(parts: &[String]) -> String {
    format!("<article>{}</article>", parts.concat())
}

pub(super) fn folded(summary: &str, content: &str) -> String {
    format!("<details>{}{content}</details>", element("summary", summary))
}

/// The first `heads` columns name a row.
pub(super) fn table_of(attributes: &str, columns: &[String], heads: usize, rows: &str) -> String {
    let heading = |(column, name): (usize, &String)| {
        format!("<th scope=\"col\"{}>{}</th>", if column < heads { " class=\"text\"" } else { "" }, escape(name))
    };
    let headings: String = columns.iter().enumerate().map(heading).collect();
    format!(
        "<div class=\"scroller\"><table{attributes}><thead><tr>{headings}</tr></thead><tbody>{rows}</tbody></table></div>"
    )
}

pub(super) fn row_head(text: &str) -> String {
    format!("<th scope=\"row\">{}</th>", escape(text))
}

fn table(table: &FigureTable) -> String {
    let cell =
        |(column, text): (usize, &String)| if column < table.heads { row_head(text) } else { element("td", text) };
    let row = |cells: &Vec<String>| format!("<tr>{}</tr>", String::from_iter(cells.iter().enumerate().map(cell)));
    table_of("", &table.columns, table.heads, &String::from_iter(table.rows.iter().map(row)))
}

pub(super) fn figure(figure: &Figure) -> String {
    let caption = paragraph("caption", &[std::slice::from_ref(&figure.caption), &figure.notes].concat().join(" "));
    let finding = figure.finding.iter().map(|text| element("p", text)).collect();
    let words = [finding, warnings(&figure.warning), caption].concat();
    let Some(chart) = &figure.chart else { return card(&[element("h2", &figure.title), table(&figure.table), words]) };
    let svg = STANDARD.encode(Picture::for_export(chart).to_svg());
    let picture =
        format!("<img class=\"picture\" src=\"data:image/svg+xml;base64,{svg}\" alt=\"{}\">", escape(&figure.title));
    card(&[picture, words, folded("Numbers", &table(&figure.table))])
}

//! The report as one page. Everything that comes from the sources passes through [`escape`].

use super::survey::{FileSurvey, Item, Survey, Tally};

const PAGE: &str = include_str!("page.html");

/// The chart shows the files that have the most to see to.
const CHARTED_FILES: usize = 12;

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn render(survey: &Survey) -> String {
    let mut body: String = format!("<p class=\"lead\">{}</p>\n", escape(&survey.headline()));
    body.extend(survey.caveat().map(|caveat: &str| format!("<p>{caveat}</p>\n")));
    body.push_str(&chart(survey));
    let item = |item: &Item| {
        let place: String = escape(&format!("{}:{}", item.file, item.line));
        let reason: String = format!("{}<pre>{}</pre>", escape(&item.reason), escape(&item.excerpt));
        vec![item.verdict.name().to_owned(), place, reason, escape(&item.remedy)]
    };
    let items: Vec<Vec<String>> = survey.items().into_iter().map(item).collect();
    if !items.is_empty() {
        body.push_str(&table("What stands in the way", &["Verdict", "Place", "Reason", "Remedy"], &items));
    }
    for (title, headings, mut rows) in survey.sections() {
        rows.iter_mut().flatten().for_each(|cell: &mut String| *cell = escape(cell));
        body.push_str(&table(title, headings, &rows));
    }
    PAGE.replacen("<!-- report -->", &body, 1)
}

fn chart(survey: &Survey) -> String {
    let mut files: Vec<&FileSurvey> = survey.files.iter().filter(|file| file.tally.statements > 0).collect();
    files.sort_by_key(|file: &&FileSurvey| {
        std::cmp::Reverse((file.tally.refused, file.tally.needs_a_look, file.tally.statements))
    });
    files.truncate(CHARTED_FILES);
    let longest: usize = files.iter().map(|file: &&FileSurvey| file.tally.statements).max().unwrap_or(1);
    let bar = |name: &str, tally: &Tally, scale: usize| {
        let parts = [
            ("runs", "run", tally.runs),
            ("look", "need a look", tally.needs_a_look),
            ("refused", "refused", tally.refused),
        ];
        let part = |(class, label, count): (&str, &str, usize)| {
            format!(
                "<i class=\"{class}\" style=\"width:{:.2}%\" title=\"{count} {label}\"></i>",
                100.0 * count as f64 / scale as f64
            )
        };
        let parts: String = parts.into_iter().filter(|(_, _, count)| *count > 0).map(part).collect();
        format!("<span>{}</span><div>{parts}</div><b>{}</b>\n", escape(name), tally.statements)
    };
    let bars: String = files.iter().map(|file: &&FileSurvey| bar(&file.path, &file.tally, longest)).collect();
    format!(
        "<p class=\"key\"><i class=\"runs\"></i>run <i class=\"look\"></i>need a look <i class=\"refused\"></i>refused</p>\n\
         <div class=\"chart\">{}</div>\n<h2>Files with the most to see to</h2>\n<div class=\"chart\">{bars}</div>\n",
        bar("All statements", &survey.total, survey.total.statements)
    )
}

/// The cells are HTML already.
fn table(title: &str, headings: &[&str], rows: &[Vec<String>]) -> String {
    let class = |cell: &String| if cell.parse::<usize>().is_ok() { " class=\"number\"" } else { "" };
    let head: String = headings
        .iter()
        .zip(&rows[0])
        .map(|(heading, cell)| format!("<th{}><button>{heading}</button></th>", class(cell)))
        .collect();
    let row = |row: &Vec<String>| {
        format!("<tr>{}</tr>\n", row.iter().map(|cell| format!("<td{}>{cell}</td>", class(cell))).collect::<String>())
    };
    format!(
        "<h2>{title}</h2>\n<table><thead><tr>{head}</tr></thead>\n<tbody>\n{}</tbody></table>\n",
        rows.iter().map(row).collect::<String>()
    )
}

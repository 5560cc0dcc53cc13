//! The report as plain text.

use super::survey::{Item, Survey};

pub fn render(survey: &Survey) -> String {
    let mut lines: Vec<String> = vec![survey.headline()];
    lines.extend(survey.caveat().map(String::from));
    for (_, headings, mut rows) in survey.sections() {
        let is_numeric: Vec<bool> = rows[0].iter().map(|cell: &String| cell.parse::<usize>().is_ok()).collect();
        rows.insert(0, headings.iter().map(|heading: &&str| heading.to_string()).collect());
        let width = |column: usize| rows.iter().map(|row: &Vec<String>| row[column].chars().count()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..headings.len()).map(width).collect();
        let cell = |(column, text): (usize, &String)| match widths[column] {
            width if is_numeric[column] => format!("{text:>width$}"),
            width => format!("{text:<width$}"),
        };
        lines.push(String::new());
        lines.extend(
            rows.iter().map(|row: &Vec<String>| row.iter().enumerate().map(cell).collect::<Vec<String>>().join("  ")),
        );
    }
    lines.push(String::new());
    for Item { verdict, file, line, column, reason, remedy, .. } in survey.items() {
        lines.push(format!("{file}:{line}:{column}: {}: {reason}", verdict.name()));
        lines.push(format!("    remedy: {remedy}"));
    }
    lines.iter().map(|line: &String| line.trim_end().replace(char::is_control, " ") + "\n").collect()
}

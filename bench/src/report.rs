//! The figures as Markdown.

use harness::classics::HEADLINE;

use crate::comparison::Comparison;
use crate::measure::Figures;
use crate::system::System;

type Value<'a> = Box<dyn Fn(&Comparison) -> Option<f64> + 'a>;

struct Column<'a> {
    title: String,
    value: Value<'a>,
}

/// The tables for the programs of one folder.
pub fn section(title: &str, systems: &[System], comparisons: &[Comparison]) -> String {
    let each = |unit: &str, figure: fn(&Figures) -> Option<f64>| -> Vec<Column> {
        let column = |&system: &System| Column {
            title: format!("{}, {unit}", system.title()),
            value: Box::new(move |comparison| figure(comparison.figures(system)?)),
        };
        systems.iter().map(column).collect()
    };
    let round = |comparison: &Comparison, system| Some(comparison.figures(system)?.round);

    let mut speed = each("ms", |figures| Some(figures.round * 1e3));
    for &system in systems.iter().filter(|system| system.is_ours()) {
        speed.push(Column {
            title: format!("speed-up of {}", system.title()),
            value: Box::new(move |comparison| {
                Some(comparison.faster_peer()? / round(comparison, system)?)
            }),
        });
    }
    for system in [System::Prolog2rs, System::Inferred] {
        speed.push(Column {
            title: format!("{} / Rust", system.title()),
            value: Box::new(move |comparison| {
                Some(round(comparison, system)? / round(comparison, System::Rust)?)
            }),
        });
    }
    let mut running = each("MB", |figures| Some(figures.peak_memory / 1e6));
    running.extend(each("ms", |figures| Some(figures.start_up * 1e3)));
    let mut building = each("s", |figures| figures.build_time);
    building.extend(each("MB", |figures| Some(figures.size? / 1e6)));

    let mut text = format!("### {title}\n\n");
    text += &table(
        "Time of one round, and speed-up over the faster of swipl and gplc",
        speed,
        comparisons,
    );
    text += &table("Peak memory and start-up time", running, comparisons);
    text += &table("Build time and executable size", building, comparisons);
    text + &remarks(comparisons)
}

fn table(caption: &str, mut columns: Vec<Column>, comparisons: &[Comparison]) -> String {
    columns
        .retain(|column| comparisons.iter().any(|comparison| (column.value)(comparison).is_some()));
    if columns.is_empty() {
        return String::new();
    }
    let row = |first: &str, cell: &dyn Fn(&Column) -> String| {
        columns
            .iter()
            .fold(format!("| {first} |"), |row, column| format!("{row} {} |", cell(column)))
            + "\n"
    };
    let mut text = format!("{caption}:\n\n");
    text += &row("Program", &|column| column.title.clone());
    text += &row("---", &|_| "---:".to_owned());
    for comparison in comparisons {
        text += &row(&comparison.program.name, &|column| number((column.value)(comparison)));
    }

    let all: Vec<&Comparison> = comparisons.iter().collect();
    text += &row("**Geometric mean**", &|column| mean(column, &all));
    let mut headline = all;
    headline.retain(|comparison| {
        comparison.program.is_classic && HEADLINE.contains(&&*comparison.program.name)
    });
    if headline.len() == HEADLINE.len() {
        text += &row("**Of the 16 classics**", &|column| mean(column, &headline));
    }
    text + "\n"
}

/// The geometric mean, saying how many programs it covers if some have no figure.
fn mean(column: &Column, comparisons: &[&Comparison]) -> String {
    let logarithms: Vec<f64> = comparisons
        .iter()
        .filter_map(|comparison| (column.value)(comparison))
        .map(f64::ln)
        .collect();
    let count = logarithms.len();
    let mean = number((count > 0).then(|| (logarithms.iter().sum::<f64>() / count as f64).exp()));
    if count == comparisons.len() || count == 0 { mean } else { format!("{mean} (of {count})") }
}

/// Three significant digits.
pub fn number(value: Option<f64>) -> String {
    value.map_or("-".to_owned(), |value| {
        let decimals = (2.0 - value.log10().floor()).clamp(0.0, 9.0) as usize;
        format!("{value:.decimals$}")
    })
}

fn remarks(comparisons: &[Comparison]) -> String {
    let mut text = String::new();
    for Comparison { program, outcomes, checked } in comparisons {
        if !checked {
            text +=
                &format!("- {}: there was nothing to check its answers against.\n", program.name);
        }
        for (system, reason) in
            outcomes.iter().filter_map(|(system, outcome)| Some((system, outcome.as_ref().err()?)))
        {
            let reason: String =
                reason.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(240).collect();
            text += &format!("- {} on {}: {reason}\n", program.name, system.title());
        }
    }
    if text.is_empty() { text } else { text + "\n" }
}

#[cfg(test)]
mod tests {
    use super::number;

    #[test]
    fn numbers_keep_three_digits() {
        let shown = [0.001234, 1.234, 12.34, 1234.0].map(|value| number(Some(value)));
        assert_eq!(shown, ["0.00123", "1.23", "12.3", "1234"]);
    }
}

//! The clauses of the corpus as tokens, and changes that mostly keep them readable.

use std::fs;
use std::ops::Range;
use std::sync::OnceLock;

use harness::{Dice, entries, workspace};

use crate::grammar::expand;

/// The tokens of a clause, full stop included. Layout is a single space.
pub type Clause = Vec<String>;

const SYMBOLS: &str = "+-*/\\^<>=~:.?@#&$";

/// Changed copies of these could run commands or never end, while they are being translated.
const AVOIDED: [&str; 3] = ["shell", "_expansion", ":- if"];

/// The programs of the corpus, the conformance tests and the examples.
pub fn corpus() -> &'static [Vec<Clause>] {
    static CORPUS: OnceLock<Vec<Vec<Clause>>> = OnceLock::new();
    CORPUS.get_or_init(|| {
        let mut folders = entries(&workspace().join("tests/corpus")).unwrap();
        folders.extend(["tests/conformance", "examples"].map(|name| workspace().join(name)));
        let files = folders.iter().flat_map(|folder| entries(folder).unwrap());
        let sources = files.filter(|path| path.extension().is_some_and(|it| it == "pl"));
        let texts = sources.filter_map(|path| fs::read_to_string(path).ok());
        let harmless = texts.filter(|text| !AVOIDED.iter().any(|word| text.contains(word)));
        harmless.map(|text| clauses(&text)).filter(|clauses| !clauses.is_empty()).collect()
    })
}

pub fn clauses(mut text: &str) -> Vec<Clause> {
    let (mut clauses, mut clause) = (Vec::new(), Clause::new());
    while let Some(first) = text.chars().next() {
        let (token, rest) = text.split_at(token_length(text, first));
        text = rest;
        if !first.is_whitespace() && first != '%' {
            clause.push(token.replace('\n', " "));
        } else if clause.last().is_some_and(|last| last == ".") {
            clauses.push(std::mem::take(&mut clause));
        } else if clause.last().is_some_and(|last| last != " ") {
            clause.push(" ".into());
        }
    }
    clauses
}

fn token_length(text: &str, first: char) -> usize {
    let run = |test: fn(char) -> bool| text.find(|c| !test(c)).unwrap_or(text.len());
    match first {
        '%' => run(|c| c != '\n'),
        '0' if text.starts_with("0'") => 2 + text[2..].chars().next().map_or(0, char::len_utf8),
        '\'' | '"' | '`' => text[1..].find(first).map_or(1, |inside| inside + 2),
        _ if first.is_alphanumeric() || first == '_' => run(|c| c.is_alphanumeric() || c == '_'),
        _ if SYMBOLS.contains(first) => run(|c| SYMBOLS.contains(c)),
        _ => first.len_utf8(),
    }
}

fn is_variable(token: &str) -> bool {
    token.starts_with(|c: char| c.is_uppercase() || c == '_')
}

/// The term without operators that starts at a token, if one does.
fn primary_at(clause: &Clause, start: usize) -> Option<Range<usize>> {
    let is_word = clause[start].starts_with(|c: char| c.is_alphanumeric() || "_'\"".contains(c));
    let has_arguments = is_word && clause.get(start + 1).is_some_and(|next| next == "(");
    let mut depth = 0;
    for (at, token) in clause.iter().enumerate().skip(start + usize::from(has_arguments)) {
        match &**token {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" if depth > 0 => depth -= 1,
            "is" | "mod" if depth == 0 => return None,
            _ if depth == 0 && !is_word => return None,
            _ => {}
        }
        if depth == 0 {
            return Some(start..at + 1);
        }
    }
    None
}

fn any_primary(dice: &mut Dice, clause: &Clause) -> Option<Range<usize>> {
    (0..20).find_map(|_| primary_at(clause, dice.below(clause.len())))
}

/// A piece of the grammar, with variables of the clause in place of its own.
fn piece(dice: &mut Dice, clause: &Clause, text: &str) -> Vec<String> {
    let variables: Vec<&String> = clause.iter().filter(|token| is_variable(token)).collect();
    let mut tokens = clauses(&(expand(dice, text) + " .\n")).concat();
    tokens.pop();
    for token in tokens.iter_mut().filter(|token| is_variable(token) && !variables.is_empty()) {
        *token = dice.pick(&variables).clone();
    }
    tokens
}

/// Replaces a subterm, or adds a goal.
pub fn mutate(dice: &mut Dice, clause: &mut Clause, others: &[Clause]) {
    let Some(range) = any_primary(dice, clause).filter(|range| range.start > 0) else { return };
    let end = clause.len() - 1;
    let (range, replacement) = match dice.below(8) {
        0 | 1 => (range, piece(dice, clause, "<term>")),
        2 => (range, piece(dice, clause, "<value>")),
        3 => {
            let other = &others[dice.below(others.len())];
            (range, any_primary(dice, other).map_or(vec!["a".into()], |it| other[it].to_vec()))
        }
        4 => {
            let shapes = ["(@ ; <goal>)", "(<goal> -> @ ; <goal>)", "(\\+ @)", "findall(A, @, B)"];
            let shape = dice.pick(&shapes).replace('@', "wrapped");
            let inner = |token: String| match &*token {
                "wrapped" => clause[range.clone()].to_vec(),
                _ => vec![token],
            };
            let wrapped = piece(dice, clause, &shape).into_iter().flat_map(inner).collect();
            (range, wrapped)
        }
        _ => match clause.iter().position(|token| token == ":-") {
            Some(neck) if dice.percent(50) => {
                (neck + 1..neck + 1, piece(dice, clause, "((<goal>)),"))
            }
            Some(_) => (end..end, piece(dice, clause, ", <goal>")),
            None => (end..end, piece(dice, clause, ":- <goal>")),
        },
    };
    clause.splice(range, replacement);
}

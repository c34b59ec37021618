//! What Prolog programs cannot check for themselves: spans, messages, depth and random input.

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::machine::{Machine, traverse};
use prolog_rt_core::stream::{Stream, Streams};
use prolog_rt_core::term::{Cell, known};

use super::{
    Operators, ReadOptions, Specifier, WriteOptions, convert_characters, parse_number, parse_term,
    read_clause_text, read_term, term_text,
};

const DIALECTS: [Dialect; 2] = [Dialect::Swi, Dialect::Iso];

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }
}

/// How many random cases to try. `PROLOG_RT_SYNTAX_CASES` asks for a longer run.
fn cases() -> usize {
    std::env::var("PROLOG_RT_SYNTAX_CASES").map_or(5000, |count| count.parse().unwrap())
}

fn parse(m: &mut Machine, text: &str) -> Option<Cell> {
    Some(parse_term(m, text, &ReadOptions::default()).ok()??.term)
}

/// The message of each error in `text`, and the text that it points at.
fn errors(dialect: Dialect, text: &str) -> Vec<(String, &str)> {
    let mut m = prolog_rt_core::machine::for_test(dialect);
    let (mut offset, mut errors) = (0, Vec::new());
    loop {
        let reading = read_term(&mut m, text, offset, &ReadOptions::default()).unwrap();
        match reading.result {
            Ok(None) => return errors,
            Ok(Some(_)) => {}
            Err(error) => errors.push((error.message.into_owned(), &text[error.span])),
        }
        offset = reading.end;
    }
}

#[test]
fn an_error_says_what_was_expected_and_where() {
    let cases = [
        ("f(a b).", "expected an operator, `,` or `)`, found `b`", "b"),
        ("f(a].", "expected an operator, `,` or `)`, found `]`", "]"),
        ("a :- b, .", "expected a term after `,`, found the full stop that ends the clause", "."),
        ("[a|b,c].", "expected `]` after the tail of the list, found `,`", ","),
        ("a :- b", "expected an operator or a full stop, found the end of the text", ""),
        ("a('b\\qc').", "unknown escape `\\q`; a backslash is written `\\\\`", "\\q"),
        ("a(\"b).", "this quoted text is never closed: expected \"", "\""),
        ("X = _{a:1, a:2}.", "the dict has the key `a` twice", "a"),
        ("X = _{a = 1}.", "expected `:` after a key of a dict, found `=`", "="),
        ("X = {|a||b.", "this quasi-quotation is never closed: expected `|}`", "||"),
        (
            "a = b = c.",
            "operator priority clash: `b = c` needs parentheses, since its priority is 700 and \
             `=` takes at most 699",
            "b = c",
        ),
    ];
    for (text, message, place) in cases {
        assert_eq!(errors(Dialect::Swi, text), [(message.to_owned(), place)], "{text}");
    }
}

#[test]
fn reading_goes_on_after_each_error() {
    let found = errors(Dialect::Swi, "a b. ok. f(. ok. '\\q. still quoted'. ok. ) c. ok.");
    assert_eq!(found.iter().map(|(_, place)| *place).collect::<Vec<_>>(), ["b", ".", "\\q", ")"]);
}

#[test]
fn a_reading_has_spans_and_comments() {
    let mut m = prolog_rt_core::machine::for_test(Dialect::Swi);
    let text = "skipped. % one\n/* two */ é(X, [1, Y|X]) :- (a ; _). next.";
    let options = ReadOptions { subterm_spans: true, comments: true, ..ReadOptions::default() };
    let reading = read_term(&mut m, text, 8, &options).unwrap();
    let comments: Vec<_> = reading.comments.iter().map(|span| &text[span.clone()]).collect();
    assert_eq!(comments, ["% one", "/* two */"]);
    assert_eq!(&text[reading.end..], " next.");
    let read = reading.result.unwrap().unwrap();
    assert_eq!(&text[read.span], "é(X, [1, Y|X]) :- (a ; _)");
    let variables: Vec<_> = read.variables.iter().map(|v| (v.name, v.occurrences)).collect();
    assert_eq!(variables, [("X", 2), ("Y", 1)]);
    let argument = |term, index| &text[read.subterms.argument(term, index).unwrap()];
    let [head, _] = read.term.args_of(known::NECK).unwrap();
    let list = head.as_compound().unwrap().arg(1);
    assert_eq!(argument(read.term, 1), "(a ; _)");
    assert_eq!([argument(head, 1), argument(list, 0), argument(list, 1)], ["[1, Y|X]", "1", "Y|X"]);
}

#[test]
fn depth_costs_no_rust_stack() {
    let test = || {
        let shapes = [("f(", ")"), ("[", "]"), ("{", "}"), ("a,", ""), ("", "+a"), ("a-(", "-a)")];
        for (dialect, (before, after)) in DIALECTS.into_iter().cycle().zip(shapes) {
            let mut m = prolog_rt_core::machine::for_test(dialect);
            let text = format!("{}a{}", before.repeat(100_000), after.repeat(100_000));
            let term = parse(&mut m, &text).unwrap();
            assert!(
                term_text(&mut m, term, &WriteOptions::quoted()).unwrap() == text,
                "{before}{after}"
            );
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

const NAMES: &[&str] = &[
    "a", "B", "", "[]", "{}", "-", "-", "+", "*", "^", "=", ":-", ",", "|", ";", "!", "\\+", "\\",
    "mod", "dynamic", "pre", "post", "++", "#", "/*", "%", "a b", "it's", "\n\u{1}", "é", "É", "→",
    "e", "x", "b1", "\"", "$",
];

fn random_term(m: &mut Machine, random: &mut Random, variables: &[Cell], depth: usize) -> Cell {
    let kind = random.below(if depth == 0 { 7 } else { 20 });
    let is_strict = m.engine.thread.dialect.is_strict();
    let mut arguments = |count| -> Vec<Cell> {
        (0..count).map(|_| random_term(m, random, variables, depth - 1)).collect()
    };
    match kind {
        0 => Cell::small(random.below(5) as i64 - 2),
        1 => m.new_int(random.0 as i64),
        2 => {
            let value = f64::from_bits(random.0);
            m.new_float(if value.is_finite() { value } else { -0.0 })
        }
        3 => variables[random.below(variables.len())],
        4 if !is_strict => m.new_string(random.pick(NAMES)),
        4..7 => m.atom(random.pick(NAMES)),
        7 => {
            let parts = arguments(2);
            m.new_cons(parts[0], parts[1])
        }
        _ => {
            let arguments = arguments(if kind == 8 { 3 } else { 1 + kind % 2 });
            m.new_named(random.pick(NAMES), &arguments)
        }
    }
}

#[test]
fn what_is_written_reads_back() {
    for dialect in DIALECTS {
        let mut m = prolog_rt_core::machine::for_test(dialect);
        m.part_mut::<Operators>().set("pre", 300, Specifier::Fy);
        m.part_mut::<Operators>().set("post", 350, Specifier::Yf);
        m.part_mut::<Operators>().set("++", 100, Specifier::Xf);
        if dialect.is_strict() {
            m.part_mut::<Operators>().set("a b", 300, Specifier::Yfx);
            m.part_mut::<Operators>().set("e", 300, Specifier::Xfy);
            m.part_mut::<Operators>().set("b1", 300, Specifier::Yf);
        }
        let variables = [m.new_var(), m.new_var()];
        let mut random = Random(1);
        for _ in 0..cases() {
            let term = random_term(&mut m, &mut random, &variables, 4);
            for options in [WriteOptions::quoted(), WriteOptions::canonical()] {
                let text = term_text(&mut m, term, &options).unwrap();
                let read = parse(&mut m, &text);
                assert!(
                    read.is_some_and(|read| traverse::is_variant(read, term)),
                    "{dialect:?}: {text}"
                );
            }
        }
    }
}

const FRAGMENTS: &[&str] = &[
    "a",
    "X",
    "_",
    "0",
    "1",
    "0'",
    "0x",
    "16'",
    "1.0",
    "e",
    "Inf",
    "r",
    ".",
    ". ",
    ".\n",
    " ",
    "\n",
    "\r\n",
    "'",
    "\"",
    "`",
    "\\",
    "\\x",
    "\\u",
    "\\c",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    "|",
    "-",
    ":-",
    "\\+",
    "mod",
    "%",
    "/*",
    "*/",
    "/",
    "é",
    "→",
    "\u{a0}",
    "\0",
    "99999999999999999999",
];

/// Also checks that a stream is split into clauses just where the reader splits the same text.
#[test]
fn random_text_is_read_or_refused() {
    for dialect in DIALECTS {
        let mut m = prolog_rt_core::machine::for_test(dialect);
        let mut random = Random(2);
        for _ in 0..cases() {
            let text: String = (0..random.below(16)).map(|_| random.pick(FRAGMENTS)).collect();
            parse_number(&mut m, &text);
            assert_eq!(convert_characters(&m, &text), text);
            let stream = m.part_mut::<Streams>().add(Stream::reading(text.clone()));
            let mut offset = 0;
            while offset < text.len() {
                let reading = read_term(&mut m, &text, offset, &ReadOptions::default()).unwrap();
                assert!(reading.end > offset, "{text:?}");
                if let Err(error) = reading.result {
                    assert!(text.get(error.span).is_some(), "{text:?}");
                }
                if !text.contains('\0') {
                    let clause = read_clause_text(&mut m, stream).unwrap();
                    assert_eq!(clause, text[offset..reading.end], "{dialect:?}: {text:?}");
                }
                offset = reading.end;
            }
        }
    }
}

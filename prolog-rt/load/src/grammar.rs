//! Grammar rules as clauses.
//!
//! ```text
//! a, [p] --> [x], b, {c}.      a(S0, S) :- (S0 = [x|S1], b(S1, S2), c, S2 = S3), S = [p|S3].
//! ```
//!
//! A body is built from the top down: each part leaves a variable for each of its own parts.

use prolog_rt_core::interface::{arguments_of, builtins, with_arguments, with_more_arguments};
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::{Cell, View, known};

builtins! {
    /// Clause is the translation of the grammar rule.
    ext semidet Pure "dcg_translate_rule"(In, Bound) => translate_rule;
    /// Goal is the grammar body between two states.
    ext semidet Pure "$grammar_body"(In, Any, Any, Bound) => translate_body;
    /// The grammar body is a non-terminal, which only needs two more arguments.
    ext semidet Pure "$is_nonterminal"(In) => is_nonterminal;
    /// Raises a type error unless the term can start a list.
    ext semidet Pure "$check_phrase_list"(In) => check_phrase_list;
}

/// A part of a body that is not translated yet.
struct Part {
    body: Cell,
    start: Cell,
    end: Cell,
    /// The variable that stands for its goal.
    goal: Cell,
}

/// The top of a grammar body.
enum Construct {
    Variable,
    Terminals,
    /// `,`, `->` and `*->`.
    Sequence(Cell, Cell),
    Choice(Cell, Cell),
    Not(Cell),
    /// `{Goal}` and the cut.
    Goal(Cell),
    Qualified(Cell, Cell),
    Nonterminal,
}

/// The clause for `head --> body`.
pub(super) fn grammar_rule(m: &mut Context, head: Cell, body: Cell) -> Fallible<Cell> {
    let (start, end) = (m.new_var(), m.new_var());
    let (head, body) = match head.deref().args_of(known::COMMA) {
        None => (grammar_head(m, head, start, end)?, grammar_body(m, body, start, end)?),
        Some([head, pushed_back]) => {
            let head = grammar_head(m, head, start, end)?;
            let middle = m.new_var();
            let body = grammar_body(m, body, start, middle)?;
            let push_back = match m.dialect().is_strict() {
                true => terminals(m, pushed_back.deref(), end, middle)?,
                false => grammar_body(m, pushed_back, end, middle)?,
            };
            (head, m.new_compound(known::COMMA, &[body, push_back]))
        }
    };
    Ok(m.new_compound(known::NECK, &[head, body]))
}

fn grammar_head(m: &mut Context, head: Cell, start: Cell, end: Cell) -> Fallible<Cell> {
    match grammar_construct(m, head.deref()) {
        Construct::Variable => Err(m.instantiation_error()),
        Construct::Qualified(..) | Construct::Nonterminal => grammar_body(m, head, start, end),
        _ => Err(m.permission_error("define", "dcg_nonterminal", head)),
    }
}

fn grammar_body(m: &mut Context, body: Cell, start: Cell, end: Cell) -> Fallible<Cell> {
    let goal = m.new_var();
    let mut parts = vec![Part { body, start, end, goal }];
    while let Some(part) = parts.pop() {
        // This also ends the translation of a cyclic body.
        m.reserve(parts.len() * size_of::<Part>())?;
        let translated = grammar_part(m, &part, &mut parts)?;
        m.unify(part.goal, translated);
    }
    Ok(goal.deref())
}

fn grammar_part(m: &mut Context, part: &Part, parts: &mut Vec<Part>) -> Fallible<Cell> {
    let (body, start, end) = (part.body.deref(), part.start, part.end);
    let mut later = |m: &mut Context, body, start, end| {
        let goal = m.new_var();
        parts.push(Part { body, start, end, goal });
        goal
    };
    let then_nothing = |m: &mut Context, goal| {
        let nothing = m.new_compound(known::EQUALS, &[start, end]);
        m.new_compound(known::COMMA, &[goal, nothing])
    };
    Ok(match grammar_construct(m, body) {
        Construct::Variable => m.new_named("phrase", &[body, start, end]),
        Construct::Terminals => terminals(m, body, start, end)?,
        Construct::Sequence(first, second) => {
            let middle = m.new_var();
            let second = later(m, second, middle, end);
            let first = later(m, first, start, middle);
            with_arguments(m, body, &[first, second])
        }
        Construct::Choice(first, second) => {
            let second = later(m, second, start, end);
            let first = later(m, first, start, end);
            m.new_named(";", &[first, second])
        }
        Construct::Not(negated) => {
            let ignored = m.new_var();
            let negated = later(m, negated, start, ignored);
            let goal = with_arguments(m, body, &[negated]);
            then_nothing(m, goal)
        }
        Construct::Goal(goal) => then_nothing(m, goal),
        Construct::Qualified(module, inner) => {
            let inner = later(m, inner, start, end);
            m.new_compound(known::COLON, &[module, inner])
        }
        Construct::Nonterminal => with_more_arguments(m, body, &[start, end])?,
    })
}

fn grammar_construct(m: &Context, body: Cell) -> Construct {
    match body.view() {
        View::Var(_) => Construct::Variable,
        View::String(_) | View::Atom(known::NIL) => Construct::Terminals,
        View::Atom(known::CURLY) => Construct::Goal(Cell::atom(known::TRUE)),
        View::Atom(atom) if &*m.text(atom) == "!" => Construct::Goal(body),
        View::Compound(_) if body.is_list() => Construct::Terminals,
        View::Compound(term) if matches!(term.arity(), 1 | 2) => {
            match (&*m.text(term.name()), term.arity()) {
                ("," | "->" | "*->", 2) => Construct::Sequence(term.arg(0), term.arg(1)),
                (";" | "|", 2) => Construct::Choice(term.arg(0), term.arg(1)),
                (":", 2) => Construct::Qualified(term.arg(0), term.arg(1)),
                ("\\+", 1) => Construct::Not(term.arg(0)),
                ("{}", 1) => Construct::Goal(term.arg(0)),
                _ => Construct::Nonterminal,
            }
        }
        _ => Construct::Nonterminal,
    }
}

/// `start = [Terminals... | end]`.
fn terminals(m: &mut Context, terminals: Cell, start: Cell, end: Cell) -> Fallible<Cell> {
    let items = match terminals.as_string() {
        Some(text) => text.chars().map(|code| Cell::small(u32::from(code).into())).collect(),
        None => m.expect_list(terminals)?,
    };
    m.reserve(2 * items.len())?;
    let list = m.new_list_with_tail(&items, end);
    Ok(m.new_compound(known::EQUALS, &[start, list]))
}

fn translate_rule(m: &mut Context, [rule, clause]: [Cell; 2]) -> Outcome {
    let Some([head, body]) = arguments_of(m, rule, "-->") else {
        return Ok(false);
    };
    let translated = grammar_rule(m, head, body)?;
    Ok(m.unify(clause, translated))
}

fn translate_body(m: &mut Context, [body, start, end, goal]: [Cell; 4]) -> Outcome {
    // A variable would translate to the call of phrase/3 that led here.
    let (_, plain) = m.strip_module(known::USER, body);
    if plain.is_var() {
        return Err(m.instantiation_error());
    }
    let translated = grammar_body(m, body, start, end)?;
    Ok(m.unify(goal, translated))
}

fn is_nonterminal(m: &mut Context, [body]: [Cell; 1]) -> Outcome {
    let (_, plain) = m.strip_module(known::USER, body);
    Ok(matches!(grammar_construct(m, plain), Construct::Nonterminal))
}

fn check_phrase_list(m: &mut Context, [list]: [Cell; 1]) -> Outcome {
    if list.is_var() || list.is_list() || list == Cell::NIL {
        Ok(true)
    } else {
        Err(m.type_error("list", list))
    }
}

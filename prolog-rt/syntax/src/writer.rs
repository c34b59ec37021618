//! Writing terms as text.
//!
//! What remains to be written waits on an explicit stack, with one entry for each unfinished
//! compound term however many arguments it has. Spaces go only where two tokens would otherwise
//! read as one, and where the dialect's model puts them.

mod cycles;
mod options;
mod portray;
mod tokens;
mod variables;

use prolog_rt_core::interface::{Dict, is_dict_key};
use prolog_rt_core::machine::{Context, Fallible};
use prolog_rt_core::term::{Atom, Cell, Compound, View, known};
use prolog_rt_core::text::format_float;
use rustc_hash::FxHashMap;

use super::operators::{ARGUMENT_PRIORITY, Fixity, MAX_PRIORITY, Operator, Operators};
use super::parser::is_tag;
pub use options::{Attributes, ListStyle, WriteOptions};
use tokens::Tokens;
pub(super) use tokens::needs_quotes;

/// Appends the text of `term` to `out`.
pub fn write_term(
    m: &mut Context,
    out: &mut String,
    term: Cell,
    options: &WriteOptions,
) -> Fallible<()> {
    let strict = m.dialect().is_strict();
    let mut writer = Writer {
        m,
        out: Tokens::new(out, options, strict),
        options,
        strict,
        tasks: Vec::new(),
        hook: None,
        stand_ins: FxHashMap::default(),
        letters: FxHashMap::default(),
    };
    if options.canonical && !strict {
        writer.letters = variables::letters(term);
    }
    writer.hook = writer.find_hook();
    let term = writer.unfold_cycles(term)?;
    writer.term(term, Place { priority: options.priority, is_operand: false, depth: 1 })?;
    while let Some(task) = writer.tasks.pop() {
        // Shared subterms can make the text far larger than the term.
        writer.m.reserve_text(writer.out.len())?;
        writer.run(task)?;
    }
    if options.full_stop {
        writer.out.token(".");
    }
    Ok(())
}

/// The text of `term`.
pub fn term_text(m: &mut Context, term: Cell, options: &WriteOptions) -> Fallible<String> {
    let mut text = String::new();
    write_term(m, &mut text, term, options).map(|()| text)
}

/// Where a term stands.
#[derive(Clone, Copy)]
struct Place {
    priority: u16,
    is_operand: bool,
    depth: u32,
}

impl Place {
    fn argument(depth: u32) -> Place {
        Place { priority: ARGUMENT_PRIORITY, is_operand: false, depth }
    }

    fn operand(priority: u16, depth: u32) -> Place {
        Place { priority, is_operand: true, depth }
    }
}

enum Task {
    Term(Cell, Place),
    Close(char),
    /// An infix operator and its right operand.
    Infix(Atom, Cell, Place),
    Postfix(Atom),
    /// The arguments of a compound term, from an index on.
    Arguments(Cell, usize, u32),
    /// The pairs of a dict, from a position on.
    Pairs(Dict, usize, u32),
    /// What follows a list item, and that item's depth.
    Tail(Cell, u32),
}

struct Writer<'w> {
    m: &'w mut Context,
    out: Tokens<'w>,
    options: &'w WriteOptions,
    strict: bool,
    tasks: Vec<Task>,
    hook: Option<Cell>,
    /// What is written for each compound term that contains itself.
    stand_ins: FxHashMap<Cell, Cell>,
    /// The names that `write_canonical/1` gives to variables.
    letters: FxHashMap<Cell, String>,
}

impl Writer<'_> {
    fn run(&mut self, task: Task) -> Fallible<()> {
        match task {
            Task::Term(term, place) => return self.term(term, place),
            Task::Close(closer) => self.out.punctuation(closer),
            Task::Infix(name, right, place) => {
                self.out.infix(&self.m.text(name));
                return self.term(right, place);
            }
            Task::Postfix(name) => self.out.atom(&self.m.text(name)),
            Task::Arguments(term, index, depth) => {
                let compound = term.as_compound().expect("only a compound term has arguments");
                if index == compound.arity() {
                    self.out.punctuation(')');
                    return Ok(());
                }
                if index > 0 {
                    self.out.separator(',');
                }
                self.tasks.push(Task::Arguments(term, index + 1, depth));
                return self.term(compound.arg(index), Place::argument(depth));
            }
            Task::Pairs(dict, position, depth) => return self.pairs(dict, position, depth),
            Task::Tail(tail, depth) => self.tail(tail, depth),
        }
        Ok(())
    }

    /// Writes the start of a term, and leaves tasks for the rest.
    fn term(&mut self, term: Cell, place: Place) -> Fallible<()> {
        if self.is_too_deep(place.depth) {
            self.out.token("...");
            return Ok(());
        }
        let term = self.resolve(term);
        if let Some(hook) = self.hook
            && !term.is_var()
            && self.portray(hook, term, place)?
        {
            return Ok(());
        }
        match term.view() {
            View::Var(variable) => self.variable(variable, place.depth)?,
            View::Small(value) => self.out.integer(value),
            View::Big(big) => self.out.token(&self.m.support().decimal(&big.value())),
            View::Rational(fraction) => {
                let (value, support) = (fraction.value(), self.m.support());
                let parts = [&value.numerator, &value.denominator].map(|it| support.decimal(it));
                self.out.token(&parts.join("r"))
            }
            View::Float(value) => self.out.token(&format_float(value)),
            View::String(text) => self.out.string(&text),
            View::Atom(atom) => {
                let name = self.m.text(atom);
                if place.is_operand && self.operators().get(&name).is_operator() {
                    self.open('(', ')');
                }
                self.out.atom(&name);
            }
            View::Compound(compound) => self.compound(term, compound, place),
        }
        Ok(())
    }

    fn is_too_deep(&self, depth: u32) -> bool {
        self.options.max_depth.is_some_and(|limit| depth > limit)
    }

    fn resolve(&self, term: Cell) -> Cell {
        let term = term.deref();
        if self.stand_ins.is_empty() { term } else { *self.stand_ins.get(&term).unwrap_or(&term) }
    }

    fn open(&mut self, opener: char, closer: char) {
        self.out.opener(opener);
        self.tasks.push(Task::Close(closer));
    }

    fn compound(&mut self, term: Cell, compound: Compound, place: Place) {
        let depth = place.depth.saturating_add(1);
        let options = self.options;
        let all_canonical = options.ignore_ops && self.strict;
        let is_bracket_list = options.lists == ListStyle::Brackets && !all_canonical;
        let has_braces = !all_canonical && !options.canonical;
        if term.is_list() && is_bracket_list {
            self.open('[', ']');
            self.item(compound.arg(0), compound.arg(1), depth);
        } else if let Some([inner]) = term.args_of(known::CURLY).filter(|_| has_braces) {
            self.open('{', '}');
            let place = Place { priority: MAX_PRIORITY, is_operand: false, depth };
            self.tasks.push(Task::Term(inner, place));
        } else if let Some(dict) = Dict::of(term).filter(|&dict| self.reads_back(dict)) {
            self.tasks.push(Task::Pairs(dict, 0, depth));
            self.tasks.push(Task::Term(dict.tag(), Place::argument(place.depth)));
        } else if let Some(name) = self.numbered_variable(term) {
            self.out.token(&name);
        } else if let Some(operator) = self.operator_of(term) {
            if operator.priority > place.priority {
                self.open('(', ')');
            }
            self.operation(compound, operator, depth);
        } else {
            if term.is_list() && options.lists == ListStyle::Dots {
                self.out.token(if self.strict && options.quoted { "'.'" } else { "." });
            } else {
                self.out.atom(&self.m.text(compound.name()));
            }
            self.out.punctuation('(');
            self.tasks.push(Task::Arguments(term, 0, depth));
        }
    }

    /// Whether a term with the functor of dicts can be written as one.
    fn reads_back(&self, dict: Dict) -> bool {
        let tag = dict.tag().deref();
        let is_name = |name| is_tag(&self.m.text(name));
        let has_name = tag.is_var()
            || tag.as_atom().is_some_and(is_name)
            || self.numbered_variable(tag).is_some();
        !self.strict && has_name && dict.pairs().all(|[key, _]| is_dict_key(key))
    }

    fn pairs(&mut self, dict: Dict, position: usize, depth: u32) -> Fallible<()> {
        if position == 0 {
            self.out.punctuation('{');
        } else if position < dict.len() {
            self.out.separator(',');
        }
        if position == dict.len() {
            self.out.punctuation('}');
            return Ok(());
        }
        let [key, value] = dict.pair(position);
        self.term(key, Place::argument(0))?;
        self.out.key_colon();
        self.tasks.push(Task::Pairs(dict, position + 1, depth));
        self.term(value, Place::argument(depth))
    }

    fn item(&mut self, head: Cell, tail: Cell, depth: u32) {
        self.tasks.push(Task::Tail(tail, depth));
        self.tasks.push(Task::Term(head, Place::argument(depth)));
    }

    fn tail(&mut self, tail: Cell, depth: u32) {
        let (tail, depth) = (self.resolve(tail), depth.saturating_add(1));
        match tail.as_cons() {
            Some((head, rest)) if !self.is_too_deep(depth) => {
                self.out.separator(',');
                self.item(head, rest, depth);
            }
            _ if tail == Cell::NIL => {}
            _ => {
                self.out.punctuation('|');
                self.tasks.push(Task::Term(tail, Place::argument(depth)));
            }
        }
    }

    fn operators(&self) -> &Operators {
        self.options.operators.as_ref().unwrap_or(self.m.part::<Operators>())
    }

    /// The operator that `term` is written with, if any.
    fn operator_of(&self, term: Cell) -> Option<Operator> {
        let compound =
            term.as_compound().filter(|_| !self.options.ignore_ops && !term.is_list())?;
        let definitions = || self.operators().get(&self.m.text(compound.name()));
        match compound.arity() {
            1 if self.strict => definitions().postfix.or(definitions().prefix),
            1 => definitions().prefix.or(definitions().postfix),
            2 => definitions().infix,
            _ => None,
        }
    }

    fn operation(&mut self, compound: Compound, operator: Operator, depth: u32) {
        let (name, first) = (compound.name(), compound.arg(0));
        match operator.specifier.fixity() {
            Fixity::Prefix => {
                self.out.prefix(&self.m.text(name));
                let mut place = Place::operand(operator.right(), depth);
                // ISO reads `- 1` as a number.
                if self.strict && name == known::MINUS && self.starts_with_digit(first, place) {
                    self.open('(', ')');
                    place.priority = MAX_PRIORITY;
                }
                self.tasks.push(Task::Term(first, place));
                return;
            }
            Fixity::Infix => {
                let place = Place::operand(operator.right(), depth);
                self.tasks.push(Task::Infix(name, compound.arg(1), place));
            }
            Fixity::Postfix => self.tasks.push(Task::Postfix(name)),
        }
        let place = Place::operand(self.left_priority(operator, first), depth);
        self.tasks.push(Task::Term(first, place));
    }

    /// The highest priority at which `left` needs no parentheses before `operator`.
    fn left_priority(&self, operator: Operator, left: Cell) -> u16 {
        let would_take_it = |inner: Operator| {
            inner.specifier.fixity() != Fixity::Postfix && inner.right() >= operator.priority
        };
        match self.strict && self.operator_of(self.resolve(left)).is_some_and(would_take_it) {
            true => operator.priority - 1,
            false => operator.left(),
        }
    }

    fn starts_with_digit(&self, mut term: Cell, mut place: Place) -> bool {
        while !self.is_too_deep(place.depth) {
            term = self.resolve(term);
            match (term.view(), self.operator_of(term)) {
                (View::Small(value), _) => return value >= 0,
                (View::Big(big), _) => return big.sign() == dashu_int::Sign::Positive,
                (View::Rational(fraction), _) => return fraction.value().numerator > 0.into(),
                (View::Float(value), _) => return value.is_sign_positive(),
                (View::Compound(compound), Some(operator))
                    if operator.priority <= place.priority
                        && self.numbered_variable(term).is_none()
                        && operator.specifier.fixity() != Fixity::Prefix =>
                {
                    term = compound.arg(0);
                    let depth = place.depth.saturating_add(1);
                    place = Place::operand(self.left_priority(operator, term), depth);
                }
                _ => break,
            }
        }
        false
    }
}

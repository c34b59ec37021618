//! A profile: how often each predicate was called in one run, and with what.
//!
//! It is stored as text, with a line for each predicate:
//!
//! ```text
//! prolog2rs profile 1
//! 1204 user:append/3 2 5e1c09aa ground ground|partial var
//! end
//! ```
//!
//! The fields are its calls, its name, the number and the digest of its clauses, and what each
//! argument was at the call. A predicate of the library has `0` clauses.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use prolog_rt_core::program::text_hash;
use prolog_rt_core::term::Node;

use super::{PredicateName, SourceClause, StaticPredicate};

const TITLE: &str = "prolog2rs profile";
const VERSION: u32 = 1;
const END: &str = "end";

/// The calls of one run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Profile {
    /// The program's static predicates, and those of the library that it called.
    pub predicates: BTreeMap<PredicateName, Calls>,
}

/// The calls of one predicate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Calls {
    /// How many there were.
    pub count: u64,
    /// What each argument was.
    pub arguments: Vec<Seen>,
    /// The number of clauses that it had, and their digest.
    clauses: (usize, u32),
}

/// The sorts of term that an argument was at some call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Seen(u8);

impl Seen {
    /// An unbound variable.
    pub const VAR: Seen = Seen(1);
    /// An integer that fits in 64 bits.
    pub const INTEGER: Seen = Seen(2);
    /// A float.
    pub const FLOAT: Seen = Seen(4);
    /// Any other term in which no variable was found.
    pub const GROUND: Seen = Seen(8);
    /// A compound term that holds a variable.
    pub const PARTIAL: Seen = Seen(16);

    const NAMES: [(Seen, &str); 5] = [
        (Seen::VAR, "var"),
        (Seen::INTEGER, "integer"),
        (Seen::FLOAT, "float"),
        (Seen::GROUND, "ground"),
        (Seen::PARTIAL, "partial"),
    ];

    /// Both.
    #[must_use]
    pub const fn and(self, other: Seen) -> Seen {
        Seen(self.0 | other.0)
    }

    /// Whether they have a sort in common.
    pub const fn includes(self, other: Seen) -> bool {
        self.0 & other.0 != 0
    }

    fn parse(text: &str) -> Option<Seen> {
        let add = |seen: Seen, name| Some(seen.and(Seen::NAMES.iter().find(|it| it.1 == name)?.0));
        text.split('|').filter(|_| text != "none").try_fold(Seen::default(), add)
    }
}

impl fmt::Display for Seen {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Seen::NAMES.iter().filter(|it| self.includes(it.0)).map(|it| it.1);
        let names = names.collect::<Vec<_>>().join("|");
        formatter.write_str(if names.is_empty() { "none" } else { &names })
    }
}

impl Calls {
    /// None yet, of a predicate of the program with these clauses, or of the library with none.
    pub fn new(arity: usize, clauses: &[SourceClause]) -> Calls {
        let arguments = vec![Seen::default(); arity];
        Calls { count: 0, arguments, clauses: (clauses.len(), digest(clauses)) }
    }

    /// Whether they are of a predicate of the library.
    pub fn are_of_library(&self) -> bool {
        self.clauses.0 == 0
    }

    /// Whether a predicate still starts with the clauses that it had.
    pub fn fit(&self, predicate: &StaticPredicate) -> bool {
        predicate.clauses.get(..self.clauses.0).is_some_and(|it| digest(it) == self.clauses.1)
    }
}

impl Profile {
    /// Whether the content of a file starts as a stored profile does.
    pub fn starts(content: &[u8]) -> bool {
        content.strip_prefix("\u{feff}".as_bytes()).unwrap_or(content).starts_with(TITLE.as_bytes())
    }

    /// Reads what it can of a stored profile. With it comes the first thing that is wrong, if any.
    pub fn parse(text: &str) -> (Profile, Option<String>) {
        let mut profile = Profile::default();
        let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines().map(str::trim));
        let mut lines = lines.filter(|(_, line)| !line.is_empty());
        let version = lines.next().and_then(|(_, line)| line.strip_prefix(TITLE));
        match version.and_then(|it| it.trim().parse::<u32>().ok()) {
            Some(VERSION) => {}
            Some(other) => {
                let fault = format!("has version {other}, and this release reads {VERSION}");
                return (profile, Some(fault));
            }
            None => return (profile, Some(format!("does not start with `{TITLE} {VERSION}`"))),
        }
        let (mut fault, mut has_end) = (None, false);
        for (number, line) in lines {
            has_end = line == END;
            match parse_line(line) {
                Some((name, calls)) => drop(profile.predicates.insert(name, calls)),
                None if has_end => {}
                None => drop(fault.get_or_insert_with(|| format!("is damaged on line {number}"))),
            }
        }
        (profile, fault.or_else(|| (!has_end).then(|| "is cut short".to_owned())))
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "{TITLE} {VERSION}")?;
        for (PredicateName { module, name, arity }, calls) in &self.predicates {
            let (module, name) = (escape(module), escape(name));
            let Calls { count, clauses: (clauses, digest), arguments } = calls;
            write!(formatter, "{count} {module}:{name}/{arity} {clauses} {digest:08x}")?;
            arguments.iter().try_for_each(|seen| write!(formatter, " {seen}"))?;
            writeln!(formatter)?;
        }
        writeln!(formatter, "{END}")
    }
}

fn parse_line(line: &str) -> Option<(PredicateName, Calls)> {
    let mut fields = line.split_ascii_whitespace();
    let count = fields.next()?.parse().ok()?;
    let (module, rest) = fields.next()?.split_once(':')?;
    let (name, arity) = rest.rsplit_once('/')?;
    let (module, name) = (unescape(module)?.into(), unescape(name)?.into());
    let name = PredicateName { module, name, arity: arity.parse().ok()? };
    let clauses = (fields.next()?.parse().ok()?, u32::from_str_radix(fields.next()?, 16).ok()?);
    let arguments: Vec<Seen> = fields.map(Seen::parse).collect::<Option<_>>()?;
    (arguments.len() == name.arity).then_some((name, Calls { count, arguments, clauses }))
}

/// Writes what would end a field as `\HEX\`, as Prolog does.
fn escape(name: &str) -> String {
    let mut escaped = String::new();
    for character in name.chars() {
        if character.is_whitespace() || character.is_control() || ":\\".contains(character) {
            _ = write!(escaped, "\\x{:x}\\", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    escaped
}

fn unescape(text: &str) -> Option<String> {
    let mut name = String::new();
    for (index, piece) in text.split('\\').enumerate() {
        if index % 2 == 0 {
            name += piece;
        } else {
            name.push(char::from_u32(u32::from_str_radix(piece.strip_prefix('x')?, 16).ok()?)?);
        }
    }
    Some(name)
}

/// It is part of the format, so it must stay as it is.
fn digest(clauses: &[SourceClause]) -> u32 {
    let mut text = String::new();
    for node in clauses.iter().flat_map(|clause| &clause.term.0) {
        _ = match node {
            Node::Var(_) => write!(text, "_ "),
            Node::Small(value) => write!(text, "{value} "),
            Node::Atom(name) => write!(text, "{name} "),
            Node::Struct(name, arity) => write!(text, "{name}/{arity} "),
            Node::Cons => write!(text, "| "),
            _ => write!(text, "# "),
        };
    }
    text_hash(text.as_bytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_reads_back() {
        let mut profile = Profile::default();
        for name in ["", "a b", "a:b/2", "\\+", "é\n", "end"] {
            let mut calls = Calls::new(2, &[]);
            (calls.count, calls.arguments[0]) = (7, Seen::VAR.and(Seen::FLOAT));
            let name = PredicateName { module: name.into(), name: name.into(), arity: 2 };
            profile.predicates.insert(name, calls);
        }
        let text = profile.to_string();
        assert_eq!(Profile::parse(&text), (profile.clone(), None));
        let saved_elsewhere = format!("\u{feff}{}\r\n", text.replace('\n', "\r\n"));
        assert_eq!(Profile::parse(&saved_elsewhere), (profile, None));
    }

    #[test]
    fn damage_is_named_and_costs_only_its_line() {
        let outcome = |text: &str| {
            let (profile, fault) = Profile::parse(text);
            (profile.predicates.len(), fault.unwrap())
        };
        let start = "prolog2rs profile 1\n3 user:p/1 1 00000000 var\n";
        assert_eq!(outcome(start), (1, "is cut short".into()));
        let wrong_arity = format!("{start}3 user:q/2 1 00000000 var\nend\n");
        assert_eq!(outcome(&wrong_arity), (1, "is damaged on line 3".into()));
        assert_eq!(outcome("p(a).\n"), (0, "does not start with `prolog2rs profile 1`".into()));
        let later = "has version 2, and this release reads 1";
        assert_eq!(outcome("prolog2rs profile 2\nend\n"), (0, later.into()));
    }
}

//! What a clause requires of the arguments before it does anything else.

use std::collections::HashMap;

use crate::common::kind::Kind;
use crate::common::term::{Functor, Key, Term, Var};
use crate::front::normalise::{Action, Clause, Relation, TypeTest};
use crate::middle::analyse::Version;

/// An argument, or a subterm of one: the position at each level.
pub type Path = Vec<usize>;

/// Fewer comparisons of one subterm with constants are made in turn, without a switch.
const MANY_COMPARISONS: usize = 4;

/// Deeper than the runtime searches.
const ANY_DEPTH: usize = 99;

pub(super) struct Preconditions {
    /// The keys that the head and the leading unifications match, outer ones first.
    pub keys: Vec<(Path, Key)>,
    /// The paths of the keys that are only compared, by `==`, so that no variable is bound to them.
    pub compared: Vec<Path>,
    /// The leading tests, each with the index of its goal.
    pub guards: Vec<(usize, Guard)>,
    /// The inputs that the head and the leading goals unify with another input.
    linked: Vec<usize>,
    /// The pairs of paths that they unify, unless some are not known.
    links: Option<Vec<[Path; 2]>>,
    /// How many of the keys are the head's.
    keys_in_head: usize,
    /// Whether a key comes from the body, where woken goals run before it is matched.
    pub has_key_in_body: bool,
}

/// A test of the arguments.
#[derive(Clone, PartialEq)]
pub(super) enum Guard {
    Type(TypeTest, Path),
    Order(Relation, [Operand; 2]),
    Compare(Relation, [Operand; 2]),
}

/// A term whose variables are paths.
#[derive(Clone, PartialEq)]
pub(super) enum Operand {
    Input(Path),
    Constant(Term),
    Compound(Key, Vec<Operand>),
}

/// The forecast for a path.
pub fn kind_at(version: &Version, path: &[usize]) -> Kind {
    let kind = version.entry[path[0]];
    if path.len() == 1 { kind } else { kind.inner() }
}

struct Reader<'a> {
    version: &'a Version,
    paths: HashMap<Var, Path>,
    /// The variables that stand for an output and have no value yet.
    outputs: Vec<Var>,
    preconditions: Preconditions,
}

impl Preconditions {
    /// Those of each clause. Where many compare one subterm with constants, as `=>` rules do, the
    /// constants count as keys.
    pub fn of_all(clauses: &[Clause], version: &Version) -> Vec<Preconditions> {
        let mut all: Vec<Preconditions> =
            clauses.iter().map(|it| Preconditions::of(it, version)).collect();
        let comparisons: Vec<Vec<(Path, Key)>> =
            all.iter().map(Preconditions::comparisons).collect();
        let mut counts: HashMap<&Path, usize> = HashMap::new();
        comparisons.iter().flatten().for_each(|(path, _)| *counts.entry(path).or_default() += 1);
        for (preconditions, comparisons) in all.iter_mut().zip(&comparisons) {
            for (path, key) in comparisons {
                if counts[path] >= MANY_COMPARISONS && preconditions.key_at(path).is_none() {
                    preconditions.keys.push((path.clone(), key.clone()));
                    preconditions.compared.push(path.clone());
                    preconditions.has_key_in_body = true;
                }
            }
        }
        all
    }

    /// The constants that subterms must be identical to, before anything can raise an error.
    fn comparisons(&self) -> Vec<(Path, Key)> {
        let guards = self.guards.iter().map(|(_, guard)| guard).take_while(|it| !it.can_raise());
        let comparison = |guard: &Guard| match guard.with_constant()? {
            (Relation::Equal, path, constant) => Some((path.clone(), constant.key()?)),
            _ => None,
        };
        guards.filter_map(comparison).collect()
    }

    /// The paths at which the clause binds a variable to its key.
    pub fn binding_paths(&self) -> impl Iterator<Item = &Path> {
        self.keys.iter().map(|(path, _)| path).filter(|path| !self.compared.contains(path))
    }

    /// Whether it unifies two inputs, which may bind one.
    pub fn links_inputs(&self) -> bool {
        !self.linked.is_empty()
    }

    /// The arguments in which it may bind a variable, each with a depth down to which it may.
    pub fn bindings(&self) -> impl Iterator<Item = (usize, usize)> {
        let by_keys = self.binding_paths().map(|path| (path[0], path.len()));
        by_keys.chain(self.linked.iter().map(|&position| (position, ANY_DEPTH)))
    }

    /// How deep it may bind if the argument at `result` is an unbound variable that it meets nowhere
    /// else. That is bounded if each of its links ends in a place of its own in that argument, since
    /// no two inputs are then unified with each other.
    pub fn depth_beside(&self, result: usize) -> Option<usize> {
        let (mut ends, mut longest_link): (Vec<&Path>, usize) = (Vec::new(), 0);
        for [one, other] in self.links.as_ref()? {
            let (end, input) = if one[0] == result { (one, other) } else { (other, one) };
            let overlaps = |other: &&Path| other.starts_with(end) || end.starts_with(other);
            if end[0] != result || input[0] == result || ends.iter().any(overlaps) {
                return None;
            }
            ends.push(end);
            longest_link = longest_link.max(input.len());
        }
        Some(longest_link + self.binding_paths().map(Vec::len).max().unwrap_or(0))
    }

    /// Whether its key at a path comes from the body.
    pub fn is_in_body(&self, path: &Path) -> bool {
        self.keys[self.keys_in_head..].iter().any(|(at, _)| at == path)
    }

    fn of(clause: &Clause, version: &Version) -> Preconditions {
        let preconditions = Preconditions {
            keys: Vec::new(),
            compared: Vec::new(),
            guards: Vec::new(),
            linked: Vec::new(),
            links: Some(Vec::new()),
            keys_in_head: 0,
            has_key_in_body: false,
        };
        let is_sole = |var: &Var| {
            clause.head.iter().flat_map(Term::variables).filter(|other| other == var).count() == 1
        };
        let outputs = version
            .outputs()
            .filter_map(|position| clause.head[position].as_var())
            .filter(is_sole)
            .collect();
        let mut reader = Reader { version, paths: HashMap::new(), outputs, preconditions };
        for position in version.inputs() {
            reader.pattern(vec![position], &clause.head[position]);
        }
        reader.preconditions.keys_in_head = reader.preconditions.keys.len();
        let mut can_raise = false;
        for (index, goal) in clause.goals.iter().enumerate() {
            let guard = match (goal.action, &goal.arguments[..]) {
                // Skipping the clause for a later key would also skip the error.
                (Action::Unify, [left, right]) if !can_raise && reader.unification(left, right) => {
                    continue;
                }
                (Action::Test(test), [Term::Var(var)]) => {
                    reader.paths.get(var).map(|path| Guard::Type(test, path.clone()))
                }
                (Action::Order(relation), [left, right]) => {
                    reader.operands(left, right).map(|operands| Guard::Order(relation, operands))
                }
                (Action::Compare(relation), [left, right]) => {
                    can_raise = true;
                    reader.operands(left, right).map(|operands| Guard::Compare(relation, operands))
                }
                _ => None,
            };
            let Some(guard) = guard else { break };
            reader.preconditions.guards.push((index, guard));
        }
        reader.preconditions
    }

    pub fn key_at(&self, path: &[usize]) -> Option<&Key> {
        self.keys.iter().find(|(at, _)| at == path).map(|(_, key)| key)
    }
}

impl Reader<'_> {
    fn pattern(&mut self, path: Path, pattern: &Term) {
        let Some(key) = pattern.key() else {
            let var = pattern.as_var().expect("only a variable has no key");
            self.outputs.retain(|output| *output != var);
            let known = self.paths.entry(var).or_insert_with(|| path.clone());
            if *known != path {
                self.preconditions.linked.extend([known[0], path[0]]);
                self.preconditions
                    .links
                    .iter_mut()
                    .for_each(|it| it.push([known.clone(), path.clone()]));
            }
            if kind_at(self.version, &path) < kind_at(self.version, known) {
                *known = path;
            }
            return;
        };
        if self.preconditions.key_at(&path).is_some() {
            // The variables of this pattern are not followed, and may be any input's.
            self.preconditions.linked.extend(self.version.inputs());
            self.preconditions.links = None;
            return;
        }
        self.preconditions.keys.push((path.clone(), key));
        for (position, argument) in pattern.arguments().iter().enumerate() {
            self.pattern([&path[..], &[position]].concat(), argument);
        }
    }

    /// Reads a unification of an input with a pattern. False for any other.
    fn unification(&mut self, left: &Term, right: &Term) -> bool {
        let path_of = |term: &Term| self.paths.get(&term.as_var()?).cloned();
        match (path_of(left), path_of(right)) {
            (Some(path), _) => self.pattern(path, right),
            (_, Some(path)) => self.pattern(path, left),
            _ if left.key().is_some() && left.key() == right.key() => {
                let pairs = left.arguments().iter().zip(right.arguments());
                let unread = pairs.filter(|(one, other)| !self.unification(one, other)).count();
                return unread == 0;
            }
            // An output is fresh, so setting it cannot fail or be seen by a guard.
            _ => {
                return [left, right].iter().any(|side| {
                    side.as_var().is_some_and(|var| self.take_output(var, [left, right]))
                });
            }
        }
        self.preconditions.has_key_in_body = true;
        true
    }

    /// Whether `var` is an output that nothing has set yet and that occurs once in `sides`.
    fn take_output(&mut self, var: Var, sides: [&Term; 2]) -> bool {
        let mentioned: Vec<Var> = sides.into_iter().flat_map(Term::variables).collect();
        let is_unset = self.outputs.contains(&var)
            && mentioned.iter().filter(|other| **other == var).count() == 1;
        if is_unset {
            self.outputs.retain(|output| !mentioned.contains(output));
        }
        is_unset
    }

    fn operands(&self, left: &Term, right: &Term) -> Option<[Operand; 2]> {
        Some([self.operand(left)?, self.operand(right)?])
    }

    fn operand(&self, term: &Term) -> Option<Operand> {
        match term {
            Term::Var(var) => self.paths.get(var).cloned().map(Operand::Input),
            Term::Compound(_, arguments) => {
                let operands = arguments.iter().map(|argument| self.operand(argument));
                Some(Operand::Compound(term.key()?, operands.collect::<Option<_>>()?))
            }
            constant => Some(Operand::Constant(constant.clone())),
        }
    }
}

impl Operand {
    fn inputs(&self) -> Vec<&Path> {
        match self {
            Operand::Input(path) => vec![path],
            Operand::Constant(_) => Vec::new(),
            Operand::Compound(_, operands) => operands.iter().flat_map(Operand::inputs).collect(),
        }
    }

    /// Whether evaluating it twice gives the same number.
    fn is_repeatable(&self) -> bool {
        match self {
            Operand::Input(_) => true,
            Operand::Constant(term) => !matches!(term, Term::Atom(_)),
            Operand::Compound(key, operands) => {
                let is_random = matches!(key, Key::Compound(Functor::Named(name), _) if name.starts_with("random"));
                !is_random && operands.iter().all(Operand::is_repeatable)
            }
        }
    }

    fn as_int(&self, known: &HashMap<Path, Option<Key>>) -> Option<i64> {
        match self {
            Operand::Constant(Term::Int(value)) => Some(*value),
            Operand::Input(path) => match known.get(path)? {
                Some(Key::Int(value)) => Some(*value),
                _ => None,
            },
            _ => None,
        }
    }
}

impl Guard {
    pub fn inputs(&self) -> Vec<&Path> {
        match self {
            Guard::Type(_, path) => vec![path],
            Guard::Order(_, operands) | Guard::Compare(_, operands) => {
                operands.iter().flat_map(Operand::inputs).collect()
            }
        }
    }

    /// Whether its outcome can depend on more than the tops of the arguments.
    pub fn looks_inside(&self) -> bool {
        let is_atomic = |operand: &Operand| matches!(operand, Operand::Constant(_));
        self.inputs().iter().any(|path| path.len() > 1)
            || matches!(self, Guard::Order(_, operands) if !operands.iter().any(is_atomic))
    }

    /// The parts of a comparison of an input with a constant by `==` or `\==`.
    fn with_constant(&self) -> Option<(Relation, &Path, &Term)> {
        match self {
            Guard::Order(
                relation @ (Relation::Equal | Relation::Unequal),
                [Operand::Input(path), Operand::Constant(constant)]
                | [Operand::Constant(constant), Operand::Input(path)],
            ) => Some((*relation, path, constant)),
            _ => None,
        }
    }

    pub fn can_raise(&self) -> bool {
        matches!(self, Guard::Compare(..))
    }

    /// Whether `other` fails, without an error, wherever this guard has succeeded.
    pub fn excludes(&self, other: &Guard) -> bool {
        let related =
            |one: Relation, left: &[Operand; 2], other: Relation, right: &[Operand; 2]| {
                left == right && one.excludes(other)
                    || (&left[0], &left[1]) == (&right[1], &right[0])
                        && one.excludes(other.flipped())
            };
        match (self, other) {
            (Guard::Type(one, at), Guard::Type(other, path)) => at == path && one.excludes(*other),
            (Guard::Order(one, left), Guard::Order(other, right)) => {
                related(*one, left, *other, right)
            }
            (Guard::Compare(one, left), Guard::Compare(other, right)) => {
                left.iter().all(Operand::is_repeatable) && related(*one, left, *other, right)
            }
            _ => false,
        }
    }

    /// The outcome, if the keys that selection has found decide it.
    pub fn outcome(&self, known: &HashMap<Path, Option<Key>>) -> Option<bool> {
        match self {
            Guard::Type(test, path) => match known.get(path)? {
                Some(key) => Some(test.accepts(key.term(|_| Term::nil()).class())),
                None => matches!(test, TypeTest::Var | TypeTest::Nonvar)
                    .then_some(*test == TypeTest::Nonvar),
            },
            Guard::Order(relation, [left, right]) | Guard::Compare(relation, [left, right]) => {
                if let (Some(left), Some(right)) = (left.as_int(known), right.as_int(known)) {
                    return Some(relation.holds(left.cmp(&right)));
                }
                let (relation, path, constant) = self.with_constant()?;
                let is_equal = Some(known.get(path)?.as_ref()?) == constant.key().as_ref();
                Some(is_equal == (relation == Relation::Equal))
            }
        }
    }
}

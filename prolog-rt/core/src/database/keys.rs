//! What clause selection knows about clauses and calls: the key at each place.
//!
//! A key is a constant or a functor. If a call and a clause have different keys at one place, and
//! neither has a variable there or above, the clause cannot succeed.
//!
//! While one clause runs, `nb_setarg/3` may change the inside of an argument for the next. As in
//! SWI-Prolog, a key in there counts as it was at the call if no clause has a variable in place of the
//! term around it. Otherwise a short predicate looks at it only when the clause's turn comes.

use smallvec::SmallVec;

use super::Clause;
use super::conversion::{AND, IDENTICAL, LEVEL, NONVAR, UNIFY};
use crate::template::{Template, Word};
use crate::term::{Cell, Stack};

/// The key at a place that a term does not have.
pub(crate) const MISSING: Cell = Cell::marker(2);

/// Keys are compared this deep in arguments other than the last, and to any depth in the last.
const DEEPEST: usize = 32;

const MOST_EQUATIONS: usize = 8;

/// How much of a clause may rule it out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Head,
    /// Also the unifications that start its body, as those of grammar rules and `=>` rules do.
    Guard,
}

/// Variables, each with the term that a clause first of all unifies it with. They have no cycle.
pub(super) type Equations = Box<[(Word, Word)]>;

/// An argument of the head, then an argument of that, and so on.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Place(pub SmallVec<[u32; 4]>);

impl Place {
    pub(super) fn inside(&self, argument: usize) -> Place {
        Place(self.0.iter().copied().chain([argument as u32]).collect())
    }

    /// Whether a clause has a variable in place of the term that this place is in.
    pub(super) fn is_open_in(&self, clause: &Clause, reach: Reach) -> bool {
        let outer = Place(self.0[..self.0.len() - 1].into());
        outer.key_of_clause(clause, reach) == Word::ANY_KEY
    }

    /// The number of the argument, if it is a whole one.
    pub fn as_argument(&self) -> Option<usize> {
        if let [argument] = self.0[..] { Some(argument as usize) } else { None }
    }

    /// The term that a call has there, or the variable that it has above.
    #[inline(always)]
    pub(super) fn term_of_call(&self, arguments: &[Cell]) -> Option<Cell> {
        let (first, path) = self.0.split_first()?;
        let mut term = arguments[*first as usize].deref();
        for &argument in path {
            match term.arguments().get(argument as usize) {
                Some(inner) => term = inner.deref(),
                None => return term.is_var().then_some(term),
            }
        }
        Some(term)
    }

    /// The same for a clause.
    #[inline(always)]
    pub(super) fn word_of_clause(&self, clause: &Clause, reach: Reach) -> Option<Word> {
        let ((first, path), pattern) = (self.0.split_first()?, Pattern::of(clause, reach));
        let mut word = pattern.resolve(clause.head()[*first as usize]);
        for &argument in path {
            match clause.template.arguments_of(word).get(argument as usize) {
                Some(&inner) => word = pattern.resolve(inner),
                None => return word.is_variable().then_some(word),
            }
        }
        Some(word)
    }

    #[inline]
    pub fn key_of_call(&self, arguments: &[Cell]) -> Cell {
        self.term_of_call(arguments).map_or(MISSING, Word::key_of)
    }

    #[inline]
    pub(super) fn key_of_clause(&self, clause: &Clause, reach: Reach) -> Cell {
        self.word_of_clause(clause, reach).map_or(MISSING, |word| clause.template.key(word))
    }
}

/// The head of a clause, seen through any equations.
#[derive(Clone, Copy)]
pub(super) struct Pattern<'a> {
    pub template: &'a Template,
    equations: &'a [(Word, Word)],
}

impl Pattern<'_> {
    #[inline(always)]
    pub fn of(clause: &Clause, reach: Reach) -> Pattern<'_> {
        let rule = clause.rule.as_ref().filter(|_| reach == Reach::Guard);
        Pattern { template: &clause.template, equations: rule.map_or(&[], |rule| &rule.equations) }
    }

    #[inline(always)]
    pub fn resolve(self, word: Word) -> Word {
        self.equations.iter().find(|(variable, _)| *variable == word).map_or(word, |found| found.1)
    }

    /// Whether the keys at the tops differ, unless it takes a look inside.
    #[inline(always)]
    fn top_differs(self, word: Word, term: Cell) -> Option<bool> {
        if word.is_variable() {
            return Some(false);
        }
        let term = term.deref();
        if term.is_var() {
            Some(false)
        } else if !word.0.is_pointer() {
            Some(word.0 != term)
        } else if self.template.key(word) != Word::key_of(term) {
            Some(true)
        } else {
            (!term.is_compound()).then_some(false)
        }
    }

    /// Whether there is a place with different keys. `path` is then left leading to the first.
    fn differs<'a>(
        &'a self,
        mut words: &'a [Word],
        terms: &[Cell],
        depth: usize,
        path: &mut impl Path,
    ) -> bool {
        let (mut holder, mut terms, start) = (Cell::NIL, Some(terms), path.len());
        'last: loop {
            let inner = holder;
            let pairs = words.iter().zip(terms.take().unwrap_or(inner.arguments()));
            for (index, (&word, &term)) in pairs.enumerate() {
                let word = self.resolve(word);
                match self.top_differs(word, term) {
                    Some(false) => {}
                    Some(true) => {
                        path.push(index);
                        return true;
                    }
                    None if index + 1 == words.len() => {
                        path.push(index);
                        (words, holder) = (self.template.arguments_of(word), term.deref());
                        continue 'last;
                    }
                    None if depth < DEEPEST => {
                        let (inside, term) = (self.template.arguments_of(word), term.deref());
                        path.push(index);
                        if self.differs(inside, term.arguments(), depth + 1, path) {
                            return true;
                        }
                        path.truncate(path.len().wrapping_sub(1));
                    }
                    None => {}
                }
            }
            path.truncate(start);
            return false;
        }
    }
}

/// Where a comparison has got to, for those who want to know.
trait Path {
    fn len(&self) -> usize {
        0
    }

    fn push(&mut self, _argument: usize) {}

    fn truncate(&mut self, _length: usize) {}
}

impl Path for () {}

impl Path for Place {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn push(&mut self, argument: usize) {
        self.0.push(argument as u32);
    }

    fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }
}

impl Clause {
    /// False if a key rules the clause out.
    #[inline(always)]
    pub(super) fn may_match(&self, arguments: &[Cell], reach: Reach) -> bool {
        let (pattern, mut has_inner_keys) = (Pattern::of(self, reach), false);
        for (&word, &term) in self.head().iter().zip(arguments) {
            match pattern.top_differs(pattern.resolve(word), term) {
                Some(true) => return false,
                Some(false) => {}
                None => has_inner_keys = true,
            }
        }
        !has_inner_keys || !pattern.differs(self.head(), arguments, 0, &mut ())
    }

    /// The first place that rules the clause out.
    pub(super) fn mismatch(&self, arguments: &[Cell], reach: Reach) -> Option<Place> {
        let mut place = Place::default();
        Pattern::of(self, reach).differs(self.head(), arguments, 0, &mut place).then_some(place)
    }

    /// Whether a key that counts as it was at the call rules the clause out, given the `others`.
    #[inline(never)]
    pub(super) fn cannot_match_among<'a>(
        &self,
        mut others: impl Iterator<Item = &'a Clause>,
        arguments: &[Cell],
        reach: Reach,
    ) -> bool {
        let (pattern, mut tops) = (Pattern::of(self, reach), self.head().iter().zip(arguments));
        tops.any(|(&word, &term)| pattern.top_differs(pattern.resolve(word), term) == Some(true))
            || (self.mismatch(arguments, reach))
                .is_some_and(|place| !others.any(|it| place.is_open_in(it, reach)))
    }

    /// Whether [`Reach::Guard`] says more about it than [`Reach::Head`].
    pub(super) fn has_equations(&self) -> bool {
        self.rule.as_ref().is_some_and(|rule| !rule.equations.is_empty())
    }
}

/// What must unify for a body to get past its first goals, none of which can be seen to have run.
pub(super) fn leading_equations(template: &Template, body: Word) -> Equations {
    let (mut equations, mut pending) = (Vec::<(Word, Word)>::new(), Stack::from_slice(&[body]));
    while let Some(goal) = pending.pop().filter(|_| equations.len() < MOST_EQUATIONS) {
        match template.as_callable(goal) {
            Some((AND, &[first, second])) => pending.extend([second, first]),
            Some((NONVAR | LEVEL, _)) => {}
            Some((UNIFY | IDENTICAL, &[left, right])) => {
                let (variable, term) =
                    if left.is_variable() { (left, right) } else { (right, left) };
                let is_known = |word| equations.iter().any(|known| known.0 == word);
                if variable.is_variable()
                    && !term.is_variable()
                    && !is_known(variable)
                    && template.variables(term).all(|inner| inner != variable && !is_known(inner))
                {
                    equations.push((variable, term));
                }
            }
            _ => break,
        }
    }
    equations.into()
}

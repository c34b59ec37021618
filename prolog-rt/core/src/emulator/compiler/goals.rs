//! The body of a clause as a tree of goals, in which each cut names its level.

use smallvec::SmallVec;

use super::variables::{Variable, Variables};
use crate::arith::Relation;
use crate::database::conversion::{
    AND, BAR, CONDITION, CUT, IF_THEN, LEVEL, NOT, OR, QUALIFIED, SOFT_IF_THEN, TRUE,
};
use crate::database::{Clause, Predicate};
use crate::instructions::TypeTest;
use crate::interface::{Builtin, Effect, Mode};
use crate::machine::Machine;
use crate::template::{Template, Word};
use crate::term::{Atom, Functor, Stack, known};

/// Constructs that are nested deeper than this, other than in else branches, are not compiled.
const DEEPEST: usize = 48;

/// A call with more arguments would leave too few registers.
pub(super) const MOST_ARGUMENTS: usize = 512;

pub(super) struct Goal {
    pub action: Action,
    pub arguments: SmallVec<[Word; 3]>,
    /// The variables that are used after it.
    pub live: Variables,
}

pub(super) enum Action {
    Call(Predicate),
    Unify,
    /// A built-in that no program can redefine, and that needs no call.
    InLine(InLine, Predicate),
    /// Gives its argument the level of a condition that starts here.
    Choice,
    /// Cuts to its argument.
    Cut,
    /// Cuts to the level of the clause, which no call has changed yet.
    NeckCut,
    SoftCut,
    Fail,
    /// The second part has the variables that occur in the branches and also after them.
    Branches(Vec<Branch>, Variables),
}

#[derive(Clone, Copy)]
pub(super) enum InLine {
    Evaluate,
    Compare(Relation),
    HasType(TypeTest),
    Identical(bool),
    TestOrder(Relation),
    /// `compare/3`.
    Order,
    Argument,
    Functor,
    /// Any other that binds nothing.
    Test,
    Other,
}

pub(super) struct Branch {
    pub guard: Guard,
    pub goals: Vec<Goal>,
    /// The variables that are used in the later branches, or after them.
    pub otherwise: Variables,
}

/// What leads from a branch to the next.
pub(super) enum Guard {
    /// The failure of a test, which needs no choice point. The last branch has none.
    Tests(Vec<Goal>),
    /// Backtracking, unless the branch cuts to this level first.
    Choice(Option<Variable>),
    /// Backtracking, unless the branch has bound this variable.
    Soft(Variable),
}

pub(super) struct Body {
    pub goals: Vec<Goal>,
    /// The variable for the level of the clause. Those of other levels come after it.
    pub level: Variable,
    pub variable_count: usize,
    pub goal_count: usize,
    /// Whether it is a branch of a translated if-then-else, so that its cut ends a condition.
    pub is_condition: bool,
    /// The most arguments of its head or of a call.
    pub widest: usize,
}

/// Where a goal stands.
#[derive(Clone, Copy)]
struct Scope {
    module: Atom,
    level: Variable,
    depth: usize,
}

struct Reader<'a> {
    m: &'a mut Machine,
    template: &'a Template,
    body: Body,
    is_past_neck: bool,
}

impl Goal {
    fn is_test(&self) -> bool {
        use InLine::{Argument, Evaluate, Functor, Order, Other};
        matches!(self.action, Action::InLine(kind, _) if !matches!(kind, Evaluate | Argument | Functor | Order | Other))
    }
}

impl Body {
    /// None if it is beyond what is compiled.
    pub fn of(m: &mut Machine, clause: &Clause) -> Option<Body> {
        let (template, widest) = (&clause.template, clause.head().len());
        let level = widest + template.variable_count as usize;
        let (goals, variable_count) = (Vec::new(), level + 1);
        let body =
            Body { goals, level, variable_count, goal_count: 0, is_condition: false, widest };
        let mut reader = Reader { m, template, body, is_past_neck: false };
        let mut goals = Vec::with_capacity(if clause.rule.is_some() { 8 } else { 0 });
        if let Some(body) = clause.body() {
            reader.body.is_condition = matches!(template.as_callable(body), Some((AND, &[first, _]))
                if matches!(template.as_callable(first), Some((CONDITION, _))));
            reader.is_past_neck = reader.body.is_condition;
            reader.sequence(
                body,
                Scope { module: clause.module(), level, depth: 0 },
                &mut goals,
            )?;
        }
        (reader.body.widest <= MOST_ARGUMENTS).then_some(Body { goals, ..reader.body })
    }
}

impl Reader<'_> {
    fn goal(&mut self, action: Action, arguments: &[Word]) -> Goal {
        self.body.goal_count += 1;
        Goal { action, arguments: SmallVec::from_slice(arguments), live: Variables::default() }
    }

    fn on_level(&mut self, action: Action, level: Variable) -> Goal {
        self.goal(action, &[Word::variable(level)])
    }

    fn new_variable(&mut self) -> Variable {
        self.body.variable_count += 1;
        self.body.variable_count - 1
    }

    fn sequence(&mut self, body: Word, scope: Scope, goals: &mut Vec<Goal>) -> Option<()> {
        let scope = Scope { depth: Some(scope.depth + 1).filter(|&it| it <= DEEPEST)?, ..scope };
        let (template, mut pending) = (self.template, Stack::from_slice(&[(body, scope)]));
        while let Some((word, scope)) = pending.pop() {
            let (functor, arguments) = template.as_callable(word)?;
            let goal = match (functor, arguments) {
                (AND, &[first, second]) => {
                    pending.extend([(second, scope), (first, scope)]);
                    continue;
                }
                (QUALIFIED, &[qualifier, inner]) => match qualifier.0.as_atom() {
                    Some(qualifier) => {
                        let module = self.m.inner_module(scope.module, qualifier);
                        pending.push((inner, Scope { module, ..scope }));
                        continue;
                    }
                    None => self.call(Functor::new(known::CALL, 1), &[word], scope),
                },
                (TRUE | CONDITION, _) => continue,
                (CUT, _) if scope.level == self.body.level && !self.is_past_neck => {
                    self.goal(Action::NeckCut, &[])
                }
                (CUT, _) => self.on_level(Action::Cut, scope.level),
                (LEVEL, &[term]) => self.goal(Action::Unify, &[term, Word::variable(scope.level)]),
                (IF_THEN | SOFT_IF_THEN, &[condition, then]) => {
                    let level = self.condition(condition, scope, goals)?;
                    goals.extend((functor == IF_THEN).then(|| self.on_level(Action::Cut, level)));
                    pending.push((then, scope));
                    continue;
                }
                (OR | BAR, _) => self.disjunction(word, scope)?,
                (NOT, &[negated]) if self.is_body(negated) => {
                    let mut first = self.committing(negated, scope)?;
                    first.goals.push(self.goal(Action::Fail, &[]));
                    self.branches(vec![first], Vec::new())
                }
                _ => self.call(functor, arguments, scope),
            };
            goals.push(goal);
        }
        Some(())
    }

    /// Adds the goals of a condition, and gives the level that its own cuts go back to.
    fn condition(&mut self, body: Word, scope: Scope, goals: &mut Vec<Goal>) -> Option<Variable> {
        let level = self.new_variable();
        goals.push(self.on_level(Action::Choice, level));
        self.sequence(body, Scope { level, ..scope }, goals).map(|()| level)
    }

    /// The start of a branch that takes the first answer of a condition.
    fn committing(&mut self, condition: Word, scope: Scope) -> Option<Branch> {
        let mut goals = Vec::new();
        self.condition(condition, scope, &mut goals)?;
        let guard = if goals[1..].iter().all(Goal::is_test) {
            Guard::Tests(goals.drain(..).skip(1).collect())
        } else {
            let level = self.new_variable();
            goals.push(self.on_level(Action::Cut, level));
            Guard::Choice(Some(level))
        };
        Some(Branch { guard, goals, otherwise: Variables::default() })
    }

    fn disjunction(&mut self, mut rest: Word, scope: Scope) -> Option<Goal> {
        let (template, mut branches) = (self.template, Vec::new());
        let mut last = Vec::new();
        loop {
            let (first, others) = match template.as_callable(rest)? {
                (OR | BAR, &[first, others]) => (first, others),
                _ => break self.sequence(rest, scope, &mut last)?,
            };
            let (goals, otherwise) = Default::default();
            let (mut branch, then) = match template.as_callable(first)? {
                (IF_THEN, &[condition, then]) => (self.committing(condition, scope)?, then),
                (SOFT_IF_THEN, &[condition, then]) => {
                    let found = self.new_variable();
                    let mut branch = Branch { guard: Guard::Soft(found), goals, otherwise };
                    self.condition(condition, scope, &mut branch.goals)?;
                    branch.goals.push(self.on_level(Action::SoftCut, found));
                    (branch, then)
                }
                _ => (Branch { guard: Guard::Choice(None), goals, otherwise }, first),
            };
            self.sequence(then, scope, &mut branch.goals)?;
            self.is_past_neck |= !matches!(branch.guard, Guard::Tests(_));
            branches.push(branch);
            rest = others;
        }
        Some(self.branches(branches, last))
    }

    fn branches(&mut self, mut branches: Vec<Branch>, last: Vec<Goal>) -> Goal {
        self.is_past_neck |= branches.iter().any(|branch| !matches!(branch.guard, Guard::Tests(_)));
        let (guard, otherwise) = (Guard::Tests(Vec::new()), Variables::default());
        branches.push(Branch { guard, goals: last, otherwise });
        self.goal(Action::Branches(branches, Variables::default()), &[])
    }

    /// Whether every goal of a term is callable. ISO leaves the argument of `\+` as it is.
    fn is_body(&self, body: Word) -> bool {
        let mut pending = Stack::from_slice(&[body]);
        while let Some(goal) = pending.pop() {
            match self.template.as_callable(goal) {
                Some((AND | OR | BAR | IF_THEN | SOFT_IF_THEN, parts)) => {
                    pending.extend_from_slice(parts)
                }
                Some((QUALIFIED, &[qualifier, inner])) if qualifier.0.is_atom() => {
                    pending.push(inner)
                }
                Some((QUALIFIED, _)) | None => return false,
                Some(_) => {}
            }
        }
        true
    }

    fn call(&mut self, functor: Functor, arguments: &[Word], scope: Scope) -> Goal {
        let callee = self.m.predicate(scope.module, functor);
        let builtin = callee.builtin.filter(|builtin| builtin.iso && !callee.origin().is_defined());
        let action = match builtin.map_or("", |builtin| builtin.name) {
            "fail" | "false" => Action::Fail,
            "=" => Action::Unify,
            _ => match builtin.and_then(in_line) {
                Some(kind) => Action::InLine(kind, callee),
                None => Action::Call(callee),
            },
        };
        self.is_past_neck |= matches!(action, Action::Call(_));
        self.body.widest = self.body.widest.max(arguments.len());
        self.goal(action, arguments)
    }
}

fn in_line(builtin: &Builtin) -> Option<InLine> {
    Some(match builtin.name {
        "arg" => InLine::Argument,
        _ if !builtin.is_semidet() || builtin.effect != Effect::Pure || builtin.arity() > 3 => {
            return None;
        }
        "is" => InLine::Evaluate,
        "functor" => InLine::Functor,
        "compare" => InLine::Order,
        "==" | "\\==" => InLine::Identical(builtin.name == "=="),
        name => match (TypeTest::named(name), Relation::of_numbers(name), Relation::of_terms(name))
        {
            (Some(test), ..) => InLine::HasType(test),
            (_, Some(relation), _) => InLine::Compare(relation),
            (.., Some(relation)) => InLine::TestOrder(relation),
            _ if builtin.modes.iter().all(|mode| *mode == Mode::In) => InLine::Test,
            _ => InLine::Other,
        },
    })
}

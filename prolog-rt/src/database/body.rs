//! Compiling the start of a clause's body to steps.
//!
//! ```text
//! len([_|T], N, R) :- N >= 0, !, M is N + 1, len(T, M, S), R = S.
//!
//!     Compare N >= 0      Cut      Evaluate M, N + 1      Call len(T, M, S) then (R = S)
//! ```
//!
//! Steps go up to the first real call on each branch. Each knows the goals that follow it, so the
//! solver can take over at any step: after that call, and wherever a goal is woken.

use super::conversion::{
    AND, CONDITION, CUT, IF_THEN, LEVEL, NOT, OR, QUALIFIED, TRUE, is_construct,
};
use crate::database::Predicate;
use crate::interface::{Builtin, Effect};
use crate::machine::{MAX_PREDICATE_ARITY, Machine};
use crate::template::{Expression, Template, Word};
use crate::term::{Atom, Cell};

/// If-then-elses nested deeper than this are left to the solver, which does not recurse.
const DEEPEST: usize = 48;

/// As the target of a jump: the clause fails.
pub(crate) const FAIL: u32 = u32::MAX;

/// The goals left to run, as an index in [`Body::rests`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Rest(pub u32);

impl Rest {
    pub const NOTHING: Rest = Rest(u32::MAX);
    pub const WHOLE_BODY: Rest = Rest(0);
}

/// The compiled body of a rule.
pub(crate) struct Body {
    /// Every path through them ends in a step that leaves the clause.
    pub(crate) steps: Box<[Step]>,
    /// A goal, and what is left after it.
    pub(crate) rests: Box<[(Word, Rest)]>,
    /// The goal, its predicate and what follows, if the body starts with a real call.
    pub(crate) first_call: Option<(Word, Predicate, Rest)>,
    /// Whether a step can change the database.
    pub(crate) has_effects: bool,
    /// Whether it is a branch of a translated if-then-else, so that its cut ends a condition.
    is_condition: bool,
}

pub(crate) struct Step {
    pub action: Action,
    /// The step to go to if the action fails.
    pub otherwise: u32,
    /// What the solver runs if it takes over after the action. In a condition that can bind, the
    /// bindings are undone first, and this is the whole if-then-else.
    pub after: Rest,
}

#[repr(u8)]
pub(crate) enum Action {
    Unify(Word, Word),
    Evaluate {
        result: Word,
        source: Word,
        expression: Expression,
    },
    /// `accepts` has a bit each for less, equal and greater.
    Compare {
        goal: Word,
        accepts: u8,
        sides: Box<[Expression; 2]>,
        predicate: Predicate,
    },
    Test(fn(Cell) -> bool, Word),
    Identical(Word, Word, bool),
    /// A call that is made in line as long as it means a semideterministic built-in.
    Builtin {
        goal: Word,
        predicate: Predicate,
        before: Rest,
    },
    Cut,
    Level(Word),
    /// Pushes the choice point for the other clauses. The steps before it can be undone.
    Neck,
    /// Starts a condition that can bind. Its variables are made first, so that they outlive it.
    Attempt(Box<[Word]>),
    Commit,
    Undo,
    Fail,
    Jump(u32),
    Call {
        goal: Word,
        predicate: Predicate,
    },
    /// Leaves what follows, if anything, to the solver.
    Leave,
}

impl Action {
    fn is_test(&self) -> bool {
        matches!(
            self,
            Action::Compare { .. } | Action::Test(..) | Action::Identical(..) | Action::Fail
        )
    }

    fn can_be_undone(&self) -> bool {
        match self {
            Action::Builtin { predicate, .. } => {
                predicate.builtin.is_some_and(|builtin| builtin.effect == Effect::Pure)
            }
            Action::Unify(..) | Action::Evaluate { .. } => true,
            _ => self.is_test(),
        }
    }
}

struct Compiler<'a> {
    m: &'a mut Machine,
    module: Atom,
    template: &'a Template,
    steps: Vec<Step>,
    rests: Vec<(Word, Rest)>,
    is_past_neck: bool,
}

impl Body {
    /// The level for its cuts, given the one at its start.
    #[inline(always)]
    pub(crate) fn cut_level(&self, level: Cell) -> Cell {
        if self.is_condition { level.of_condition() } else { level }
    }

    pub(crate) fn compile(m: &mut Machine, module: Atom, template: &Template, body: Word) -> Body {
        let (steps, rests) = (Vec::new(), vec![(body, Rest::NOTHING)]);
        let mut compiler = Compiler { m, module, template, steps, rests, is_past_neck: false };
        if compiler.sequence(Rest::WHOLE_BODY, Rest::NOTHING, 0) {
            compiler.emit(Action::Leave, Rest::NOTHING);
        }
        let Compiler { steps, rests, .. } = compiler;
        let has_effects = (steps.iter().map(|step| &step.action))
            .any(|action| matches!(action, Action::Builtin { .. }));
        let first_call = match steps[..] {
            [
                Step { action: Action::Neck, .. },
                Step { action: Action::Call { goal, predicate }, after, .. },
            ] => Some((goal, predicate, after)),
            _ => None,
        };
        let is_condition = matches!(template.as_callable(body), Some((AND, &[first, _]))
            if matches!(template.as_callable(first), Some((CONDITION, _))));
        Body { steps: steps.into(), rests: rests.into(), first_call, has_effects, is_condition }
    }
}

impl Compiler<'_> {
    fn rest(&mut self, goal: Word, after: Rest) -> Rest {
        self.rests.push((goal, after));
        Rest(self.rests.len() as u32 - 1)
    }

    fn emit(&mut self, action: Action, after: Rest) -> usize {
        let is_guard =
            action.is_test() || matches!(action, Action::Unify(..) | Action::Evaluate { .. });
        if !is_guard {
            if !matches!(action, Action::Cut) {
                self.neck();
            }
            self.is_past_neck = true;
        }
        self.steps.push(Step { action, otherwise: FAIL, after });
        self.steps.len() - 1
    }

    fn neck(&mut self) {
        if !std::mem::replace(&mut self.is_past_neck, true) {
            self.steps.push(Step { action: Action::Neck, otherwise: FAIL, after: Rest::NOTHING });
        }
    }

    /// Compiles the goals from `here` up to `end`. Says whether control can get past the steps.
    fn sequence(&mut self, mut here: Rest, end: Rest, depth: usize) -> bool {
        while here != end {
            let (goal, after) = self.rests[here.0 as usize];
            let goes_on = match self.template.as_callable(goal) {
                Some((AND, &[first, second])) => {
                    let second = self.rest(second, after);
                    here = self.rest(first, second);
                    continue;
                }
                Some((TRUE | CONDITION, _)) => Some(true),
                Some((CUT, _)) => self.in_line(Action::Cut, after),
                Some((LEVEL, &[level])) => self.in_line(Action::Level(level), after),
                Some((OR, &[first, otherwise])) => match self.template.as_callable(first) {
                    Some((IF_THEN, &[condition, then])) => {
                        self.branch(condition, [Some(then), Some(otherwise)], here, depth)
                    }
                    _ => None,
                },
                Some((IF_THEN, &[condition, then])) => {
                    self.branch(condition, [Some(then), None], here, depth)
                }
                _ => match self.action(goal, here) {
                    Some(action) => self.in_line(action, after),
                    None => self.call(goal, after),
                },
            };
            match goes_on {
                Some(true) => here = after,
                Some(false) => return false,
                None => {
                    self.emit(Action::Leave, here);
                    return false;
                }
            }
        }
        true
    }

    fn in_line(&mut self, action: Action, after: Rest) -> Option<bool> {
        let goes_on = !matches!(action, Action::Fail);
        self.emit(action, after);
        Some(goes_on)
    }

    fn call(&mut self, mut goal: Word, after: Rest) -> Option<bool> {
        let mut module = self.module;
        while let (QUALIFIED, &[qualifier, inner]) = self.template.as_callable(goal)? {
            (module, goal) = (qualifier.as_constant()?.as_atom()?, inner);
        }
        let (functor, _) = self.template.as_callable(goal)?;
        if is_construct(functor) || functor.arity() > MAX_PREDICATE_ARITY {
            return None;
        }
        let predicate = self.m.predicate(module, functor);
        self.emit(Action::Call { goal, predicate }, after);
        Some(false)
    }

    /// Compiles an if-then-else, unless its condition needs the solver. No branch means failure.
    fn branch(
        &mut self,
        condition: Word,
        [then, otherwise]: [Option<Word>; 2],
        here: Rest,
        depth: usize,
    ) -> Option<bool> {
        let tests = self.condition(condition, here).filter(|_| depth < DEEPEST)?;
        let after = self.rests[here.0 as usize].1;
        let binds = !tests.iter().all(Action::is_test);
        self.neck();
        if binds {
            self.emit(Action::Attempt(self.template.variables_in(condition)), here);
        }
        let tests: Vec<usize> = tests.into_iter().map(|test| self.emit(test, here)).collect();
        if binds {
            self.emit(Action::Commit, here);
        }
        let jump = self.arm(then, after, depth).then(|| self.emit(Action::Leave, after));
        let otherwise_start = self.steps.len() as u32;
        tests.iter().for_each(|&test| self.steps[test].otherwise = otherwise_start);
        if binds {
            self.emit(Action::Undo, here);
        }
        let goes_on = self.arm(otherwise, after, depth);
        if let Some(jump) = jump.filter(|_| after != Rest::NOTHING) {
            self.steps[jump].action = Action::Jump(self.steps.len() as u32);
        }
        Some(goes_on || jump.is_some())
    }

    fn arm(&mut self, goal: Option<Word>, after: Rest, depth: usize) -> bool {
        let Some(goal) = goal else {
            self.emit(Action::Fail, after);
            return false;
        };
        let start = self.rest(goal, after);
        self.sequence(start, after, depth + 1)
    }

    /// The actions of a condition, if each can be run in line and undone.
    fn condition(&mut self, condition: Word, whole: Rest) -> Option<Vec<Action>> {
        let (mut actions, mut pending) = (Vec::new(), vec![condition]);
        while let Some(goal) = pending.pop() {
            match self.template.as_callable(goal)? {
                (AND, &[first, second]) => pending.extend([second, first]),
                (TRUE, _) => {}
                _ => actions.push(self.action(goal, whole).filter(Action::can_be_undone)?),
            }
        }
        Some(actions)
    }

    /// The action that runs a goal in line, if there is one.
    fn action(&mut self, goal: Word, before: Rest) -> Option<Action> {
        let (functor, arguments) = self.template.as_callable(goal)?;
        if functor == NOT || functor.arity() > MAX_PREDICATE_ARITY {
            return None;
        }
        let predicate = self.m.predicate(self.module, functor);
        let builtin = predicate.builtin.filter(|builtin| builtin.is_semidet())?;
        let expression = |word| Expression::compile(self.m, self.template, word);
        // A program cannot redefine these, so they need no check at run time.
        Some(match (builtin.name, arguments) {
            _ if !builtin.iso => Action::Builtin { goal, predicate, before },
            ("fail" | "false", []) => Action::Fail,
            ("=", &[left, right]) if left.is_variable() => Action::Unify(right, left),
            ("=", &[left, right]) => Action::Unify(left, right),
            ("==", &[left, right]) => Action::Identical(left, right, true),
            ("\\==", &[left, right]) => Action::Identical(left, right, false),
            ("is", &[result, source]) => {
                Action::Evaluate { result, source, expression: expression(source) }
            }
            (_, &[left, right]) if accepted_orders(builtin) != 0 => {
                let sides = Box::new([expression(left), expression(right)]);
                Action::Compare { goal, accepts: accepted_orders(builtin), sides, predicate }
            }
            _ => match (type_test(builtin), arguments) {
                (Some(test), &[term]) => Action::Test(test, term),
                _ => Action::Builtin { goal, predicate, before },
            },
        })
    }
}

/// The bits for less, equal and greater that an arithmetic comparison accepts.
fn accepted_orders(builtin: &Builtin) -> u8 {
    match builtin.name {
        "<" => 0b001,
        "=:=" => 0b010,
        "=<" => 0b011,
        ">" => 0b100,
        "=\\=" => 0b101,
        ">=" => 0b110,
        _ => 0,
    }
}

fn type_test(builtin: &Builtin) -> Option<fn(Cell) -> bool> {
    Some(match builtin.name {
        "var" => Cell::is_var,
        "nonvar" => |term| !term.is_var(),
        "integer" => Cell::is_integer,
        "float" => Cell::is_float,
        "number" => Cell::is_number,
        "atomic" => Cell::is_atomic,
        "compound" => Cell::is_compound,
        _ => return None,
    })
}

//! Arithmetic in line, on `i64` and `f64`.
//!
//! ```text
//! 'value: {
//!     'ints: { let Some(a) = x.as_small() else { break 'ints }; ...; break 'value }
//!     'floats: { ... }
//!     m.value_of(EXPRESSION, &[x])     // any other number, and every error
//! }
//! ```

use prolog_rt::__translator::{Domain, Instruction, Mixing, int};

use super::build::unboxed;
use super::floats::{FINITE, unchecked_operation};
use super::state::{Seen, State, Value};
use super::{Code, Expr, Lowering, Stmt};
use crate::common::arithmetic::{inline_function, kind_of_result};
use crate::common::kind::Kind;
use crate::common::term::{Term, Var, distinct_variables};
use crate::front::normalise::{Action, Goal, Relation};

/// Integers up to this magnitude convert to floats exactly.
const EXACT_IN_FLOAT: u64 = 1 << 53;

/// An unboxed operand or result.
struct Number {
    kind: Kind,
    value: Expr,
    /// Whether it is a float that may not be finite.
    is_unchecked: bool,
}

/// One way to evaluate an expression in line.
struct FastPath {
    /// The kind that operands of unknown type are taken to be.
    assumed: Kind,
    /// Where to go if they are not, or if an operation has no ordinary result.
    escape: Code,
    /// Whether that is out of the whole step, so that a test can wait for its end.
    bails_out: bool,
}

impl Lowering<'_, '_> {
    pub(super) fn evaluate(&mut self, state: &mut State, expression: &Term) -> Value {
        let expression = expression.substitute(&mut |var| state.resolve(&Term::Var(var)));
        self.dereference_operands(state, &expression);
        let wanted = self.forecast(state, &expression);
        let mut assumptions = self.assumptions(state, &[&expression]);
        assumptions.retain(|&assumed| {
            !wanted.is_number() || result_kind(state, &expression, assumed) == Some(wanted)
        });
        // A product can overflow on the way to a small result, which must not leave native code.
        let may_recover = expression
            .arguments()
            .iter()
            .flat_map(Term::subterms)
            .any(|term| matches!(term.shape(), Some(("*" | "<<", _))));
        let is_unsure = |assumed| {
            expression.subterms().any(|term| {
                inline_function(term).is_some_and(|function| function.leaves_integers())
                    && result_kind(state, term, assumed) == Some(Kind::Int)
            })
        };
        let are_sure = !assumptions.iter().any(|&assumed| is_unsure(assumed));
        if let (&[assumed], true, true) = (
            &assumptions[..],
            are_sure,
            wanted == Kind::Int && !may_recover
                || wanted == Kind::Float && all_unboxed(state, &expression),
        ) {
            let path = FastPath { assumed, escape: self.bail_out(), bails_out: true };
            let number = self.number(state, &expression, &path);
            let value = self.keep(number.value);
            self.unchecked_floats.extend(number.is_unchecked.then(|| value.clone()));
            return Value::passed(value, wanted);
        }
        // The evaluator must not raise a later goal's error first.
        self.check_floats();
        let (result, done) = (self.local(None), self.label("value"));
        self.emit(Stmt::Declare(result));
        let code = self.body(|this| {
            for assumed in assumptions {
                this.on_fast_path(state, assumed, |this, state, path| {
                    let number = this.checked_number(state, &expression, path);
                    let held = state.hold(Value::passed(number.value, number.kind));
                    let value = this.passed(state, &held, wanted);
                    this.code.extend([Stmt::Assign(vec![(result, value)]), Stmt::Break(done)]);
                });
            }
            let mut value = this.by_evaluator(state, Instruction::ValueOf, &expression);
            if wanted.is_number() {
                value = this.keep_some(unboxed(&value, wanted), this.bail_out());
            }
            this.emit(Stmt::Assign(vec![(result, value)]));
        });
        self.emit(Stmt::Labelled(done, code));
        see_operands_bound(state, &expression);
        Value { seen: Seen::Nonvar, ..Value::passed(Expr::Local(result), wanted) }
    }

    pub(super) fn compare(
        &mut self,
        state: &mut State,
        relation: Relation,
        left: &Term,
        right: &Term,
    ) {
        let comparison = Term::apply(relation.name_for_numbers(), [left.clone(), right.clone()]);
        let comparison = comparison.substitute(&mut |var| state.resolve(&Term::Var(var)));
        let [left, right] = comparison.arguments() else { unreachable!("it has just been made") };
        self.dereference_operands(state, &comparison);
        let done = self.label("holds");
        let code = self.body(|this| {
            for assumed in this.assumptions(state, &[left, right]) {
                this.on_fast_path(state, assumed, |this, state, path| {
                    let mut operands =
                        [left, right].map(|side| this.checked_number(state, side, path));
                    if operands[0].kind != operands[1].kind {
                        operands = operands.map(|operand| this.as_float(operand, path));
                    }
                    let [left, right] = operands.map(|operand| operand.value);
                    this.emit(Stmt::when(
                        left.infix(operator(relation), right),
                        vec![Stmt::Break(done)],
                    ));
                    this.fail(state);
                });
            }
            let holds = this.by_evaluator(state, Instruction::Holds, &comparison);
            this.require(state, holds);
        });
        self.emit(Stmt::Labelled(done, code));
        see_operands_bound(state, &comparison);
    }

    fn dereference_operands(&mut self, state: &mut State, expression: &Term) {
        for operand in expression.variables().map(Term::Var) {
            if state.value(&operand).is_some_and(|value| value.number.is_none()) {
                self.dereferenced(state, &operand);
            }
        }
    }

    /// How to hold the result, by the rule that the analysis uses.
    fn forecast(&self, state: &State, expression: &Term) -> Kind {
        let kind_of = |var| state.kind(&Term::Var(var));
        if self.plan.is_specialised {
            kind_of_result(expression, self.plan.program.uses_floats, &kind_of)
        } else {
            Kind::Ground
        }
    }

    /// The kinds worth assuming for the operands of unknown type.
    fn assumptions(&self, state: &State, expressions: &[&Term]) -> Vec<Kind> {
        let mut operands = expressions.iter().flat_map(|expression| expression.variables());
        let has_unknown = operands.any(|var| !state.kind(&Term::Var(var)).is_number());
        let count = if has_unknown && self.plan.program.uses_floats { 2 } else { 1 };
        let works = |assumed: &Kind| {
            expressions.iter().all(|expression| result_kind(state, expression, *assumed).is_some())
        };
        [Kind::Int, Kind::Float].into_iter().take(count).filter(works).collect()
    }

    fn on_fast_path(
        &mut self,
        state: &State,
        assumed: Kind,
        lower: impl FnOnce(&mut Self, &mut State, &FastPath),
    ) {
        let label = self.label(if assumed == Kind::Int { "ints" } else { "floats" });
        let path = FastPath { assumed, escape: vec![Stmt::Break(label)], bails_out: false };
        let code = self.body(|this| lower(this, &mut state.clone(), &path));
        self.emit(Stmt::Labelled(label, code));
    }

    /// Hands an expression or a comparison to the runtime's evaluator.
    fn by_evaluator(&mut self, state: &State, instruction: Instruction, term: &Term) -> Expr {
        let variables = distinct_variables([term]);
        let number_of =
            |var| variables.iter().position(|other| *other == var).expect("it is listed") as u32;
        let (template, site) =
            (term.substitute(&mut |var| Term::Var(Var(number_of(var)))), self.current_site(state));
        let template = self.unit.linker.literal_at(&template, site);
        let mut state = state.clone();
        let operands =
            variables.into_iter().map(Term::Var).map(|operand| match state.value(&operand) {
                Some(_) => self.boxed_out_of_line(&state, &operand),
                None => self.cell(&mut state, &operand),
            });
        let operands = Expr::Slice(operands.collect());
        self.keep_some(Expr::of(instruction, [Expr::Link(template), operands]), self.unwinding())
    }

    fn checked_number(&mut self, state: &mut State, expression: &Term, path: &FastPath) -> Number {
        let number = self.number(state, expression, path);
        self.checked(number, path)
    }

    fn checked(&mut self, number: Number, path: &FastPath) -> Number {
        if !number.is_unchecked {
            return number;
        }
        self.apply(Kind::Float, FINITE, vec![number.value], path)
    }

    fn apply(
        &mut self,
        kind: Kind,
        function: Instruction,
        operands: Vec<Expr>,
        path: &FastPath,
    ) -> Number {
        let value = self.keep_some(Expr::of(function, operands), path.escape.clone());
        Number { kind, value, is_unchecked: false }
    }

    fn as_float(&mut self, number: Number, path: &FastPath) -> Number {
        match number.value {
            _ if number.kind == Kind::Float => number,
            Expr::Int(value) if value.unsigned_abs() <= EXACT_IN_FLOAT => {
                Number { kind: Kind::Float, value: Expr::Float(value as f64), is_unchecked: false }
            }
            value => {
                let conversion = Instruction::OnInts(int::Operation::ExactFloat);
                self.apply(Kind::Float, conversion, vec![value], path)
            }
        }
    }

    /// Evaluates an expression for which [`result_kind`] gives a kind.
    fn number(&mut self, state: &mut State, expression: &Term, path: &FastPath) -> Number {
        let kind = result_kind(state, expression, path.assumed).expect("the path has been checked");
        let Some(function) = inline_function(expression) else {
            return Number {
                kind,
                value: self.operand(state, expression, kind, path),
                is_unchecked: false,
            };
        };
        let operands: Vec<Number> = expression
            .arguments()
            .iter()
            .map(|operand| self.number(state, operand, path))
            .collect();
        let all_ints = operands.iter().all(|operand| operand.kind == Kind::Int);
        if let (Some(operation), true) = (function.on_ints, all_ints && kind == Kind::Int) {
            if function.gives_float_in_iso() {
                self.emit(Stmt::when(Expr::of(Instruction::IsIso, []), path.escape.clone()));
            }
            return self.apply(
                kind,
                Instruction::OnInts(operation),
                operands.into_iter().map(|operand| operand.value).collect(),
                path,
            );
        }
        let mut operands: Vec<Number> =
            operands.into_iter().map(|operand| self.as_float(operand, path)).collect();
        let values = operands.iter().map(|operand| operand.value.clone()).collect();
        if let Some(operation) = unchecked_operation(function.name, values) {
            // Dividing by an infinity hides it.
            let divisor = operands.pop_if(|_| function.name == "/");
            self.unchecked_floats.retain(|value| operands.iter().all(|it| it.value != *value));
            match divisor.filter(|divisor| divisor.is_unchecked) {
                Some(divisor) if path.bails_out => self.unchecked_floats.push(divisor.value),
                Some(divisor) => drop(self.checked(divisor, path)),
                None => {}
            }
            return Number { kind, value: self.keep(operation), is_unchecked: true };
        }
        let operands =
            operands.into_iter().map(|operand| self.checked(operand, path).value).collect();
        let operation = function.on_floats.expect("the path has been checked");
        self.apply(kind, Instruction::OnFloats(operation), operands, path)
    }

    fn operand(&mut self, state: &mut State, operand: &Term, kind: Kind, path: &FastPath) -> Expr {
        let value = match (operand, state.value_mut(operand)) {
            (Term::Int(value), _) => return Expr::Int(*value),
            (Term::Float(value), _) => return Expr::Float(*value),
            (_, Some(Value { number: Some((_, number)), .. })) => return number.clone(),
            (_, Some(value)) => value,
            (_, None) => {
                return Expr::Float(float_constant(operand).expect("the path has been checked"));
            }
        };
        let cell = value.cell.as_ref().expect("a value is boxed or unboxed");
        let test = if kind == Kind::Int { Instruction::AsSmall } else { Instruction::AsFloat };
        let number = self.keep_some(cell.call(test, []), path.escape.clone());
        (value.number, value.seen) = (Some((kind, number.clone())), Seen::Nonvar);
        number
    }
}

/// Whether a goal only gives a fresh variable the value of functions that have no side effect.
pub(super) fn only_evaluates(state: &State, goal: &Goal) -> bool {
    let (Action::Is, [result, expression]) = (goal.action, &goal.arguments[..]) else {
        return false;
    };
    state.as_fresh(result).is_some()
        && result_kind(
            state,
            &expression.substitute(&mut |var| state.resolve(&Term::Var(var))),
            Kind::Int,
        )
        .is_some()
}

fn float_constant(term: &Term) -> Option<f64> {
    match term.shape()? {
        ("pi", []) => Some(std::f64::consts::PI),
        ("e", []) => Some(std::f64::consts::E),
        _ => None,
    }
}

/// The type of an expression, if it can be evaluated in line under an assumption.
fn result_kind(state: &State, expression: &Term, assumed: Kind) -> Option<Kind> {
    let function = match expression {
        Term::Int(_) => return Some(Kind::Int),
        Term::Float(_) => return Some(Kind::Float),
        Term::Atom(_) => return float_constant(expression).map(|_| Kind::Float),
        Term::Var(_) => {
            let value = state.value(expression)?;
            let kind = value.number.as_ref().map_or(value.kind, |(kind, _)| *kind);
            return Some(if kind.is_number() { kind } else { assumed });
        }
        _ => inline_function(expression)?,
    };
    let operands =
        expression.arguments().iter().map(|operand| result_kind(state, operand, assumed));
    let operands: Vec<Kind> = operands.collect::<Option<_>>()?;
    let ends = [operands.first()?, operands.last()?];
    Some(match function.domain(ends.map(|&kind| kind == Kind::Float))? {
        Domain::Floats if function.mixing != Mixing::Rounds => Kind::Float,
        _ => Kind::Int,
    })
}

fn all_unboxed(state: &State, expression: &Term) -> bool {
    expression.variables().all(|var| state.kind(&Term::Var(var)).is_number())
}

/// Learns that the operands are not variables, since evaluation has succeeded.
fn see_operands_bound(state: &mut State, expression: &Term) {
    for operand in expression.variables().map(Term::Var) {
        if !state.is_nonvar(&operand) {
            state.see(&operand, Seen::Nonvar);
        }
    }
}

fn operator(relation: Relation) -> &'static str {
    match relation {
        Relation::Less => "<",
        Relation::AtMost => "<=",
        Relation::Equal => "==",
        Relation::Unequal => "!=",
        Relation::AtLeast => ">=",
        Relation::Greater => ">",
    }
}

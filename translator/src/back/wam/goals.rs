//! Lowering the goals of a body.

use prolog_rt::__translator::{Builtin, Effect, Instruction, Mode, find_builtin};

use super::arithmetic::only_evaluates;
use super::build::constant;
use super::state::{Seen, State, Value};
use super::{Activation, Expr, Lowering, Stmt};
use crate::common::kind::Kind;
use crate::common::term::{Term, Var};
use crate::front::normalise::{Action, Goal, Relation, TypeTest};

/// A clause, and the position of one of its goals.
pub(super) type Site = (Activation, usize);

impl Lowering<'_, '_> {
    /// Lowers a clause from one of its goals on. Control does not come back.
    pub(super) fn goals(&mut self, mut state: State, activation: Activation, first: usize) {
        let clause = &self.clauses_of(activation.version)[activation.clause];
        let facts = &self.version_of(activation.version).clauses[activation.clause];
        let mut remaining = facts.goals.iter().enumerate().skip(first).peekable();
        let instance = |index: usize| {
            clause.goals[index].substitute(&mut |var| activation.term(&Term::Var(var)))
        };
        while let Some((index, known)) = remaining.next() {
            if state.is_dead {
                return;
            }
            self.note_variables(&mut state, activation, &known.kinds);
            let goal = instance(index);
            if let Action::Call(predicate) = goal.action {
                self.call(&mut state, activation, index, predicate, &goal.arguments);
                continue;
            }
            let only_names = matches!(goal.action, Action::Unify)
                && goal.arguments.iter().any(|side| state.as_fresh(side).is_some());
            if !only_names {
                self.wake(&mut state, activation, index);
            }
            let before = state.clone();
            self.speculatively(
                |this| {
                    let starts_run = only_evaluates(&state, &goal);
                    this.goal(&mut state, &goal, (activation, index));
                    // A run of evaluations can be repeated, so it shares one way out and one test.
                    while let Some((next, known)) = remaining
                        .next_if(|(next, _)| starts_run && only_evaluates(&state, &instance(*next)))
                    {
                        this.note_variables(&mut state, activation, &known.kinds);
                        this.goal(&mut state, &instance(next), (activation, next));
                    }
                    this.check_floats();
                },
                |this| this.bail_out_at(&before, activation, index, &[]),
            );
            if activation.commits_after == Some(index) {
                self.commit(&mut state);
            }
        }
        if state.is_dead {
            return;
        }
        self.note_variables(&mut state, activation, &[]);
        if !facts.succeeds {
            self.bail_out_at(&state, activation, facts.goals.len(), &[]);
        } else if self.is_native {
            self.give_outputs(&mut state, activation);
        } else {
            self.proceed(&mut state);
        }
    }

    /// Passes the analysis's forecasts and the source's names on to what the state holds.
    fn note_variables(&mut self, state: &mut State, activation: Activation, kinds: &[Kind]) {
        let names = &self.clauses_of(activation.version)[activation.clause].names;
        for (number, name) in names.iter().enumerate() {
            let Some(value) = state.value_mut(&activation.term(&Term::Var(Var(number as u32))))
            else {
                continue;
            };
            if let (Some(kind), None) = (kinds.get(number), &value.number) {
                value.kind = *kind;
            }
            for held in value.cell.iter().chain(value.number.iter().map(|(_, number)| number)) {
                if let Expr::Local(local) = held {
                    let known = &mut self.function.local_names[local.0];
                    *known = known.take().or_else(|| name.clone());
                }
            }
        }
    }

    /// Lets the goals that earlier bindings have woken run before a goal.
    pub(super) fn wake(&mut self, state: &mut State, activation: Activation, goal: usize) {
        if std::mem::take(&mut state.may_wake) {
            let bailout = self.body(|this| this.bail_out_at(state, activation, goal, &[]));
            self.emit(Stmt::when(Expr::of(Instruction::HasWoken, []), bailout));
        }
    }

    fn goal(&mut self, state: &mut State, goal: &Goal, site: Site) {
        self.current_goal = Some(site);
        match (goal.action, &goal.arguments[..]) {
            (Action::Unify, [left, right]) => self.unify(state, left, right),
            (Action::Test(test), [term]) => self.type_test(state, test, term),
            (Action::Order(relation), [left, right]) => self.order(state, relation, left, right),
            (Action::Compare(relation), [left, right]) => {
                self.compare(state, relation, left, right)
            }
            (Action::Is, [result, expression]) => {
                let value = self.evaluate(state, expression);
                let value = state.hold(value);
                if state.as_fresh(result).is_none() {
                    self.check_floats();
                }
                self.unify(state, &value, result);
            }
            (Action::Cut, [level]) => self.cut(state, level, site),
            (Action::Fail, []) => self.fail(state),
            (Action::Throw, [ball]) => {
                let ball = self.cell(state, ball);
                let site = self.site_operand(state);
                self.run(Instruction::Raise, [ball, site]);
                self.code.extend(self.unwinding());
                state.is_dead = true;
            }
            (Action::Arg, [position, term, argument]) => self.arg(state, position, term, argument),
            (Action::Functor, [_, _, _]) => self.functor(state, &goal.arguments),
            (Action::Builtin(builtin), arguments) => {
                let may_go_stale = self.plan.program.world.is_open && goal.may_break_assumptions();
                self.builtin(state, builtin, arguments, may_go_stale.then_some(site));
            }
            _ => unreachable!("normalisation gives each action its arity"),
        }
    }

    fn type_test(&mut self, state: &mut State, test: TypeTest, term: &Term) {
        let sample = match state.value(term).and_then(|value| value.number.as_ref()) {
            Some((Kind::Int, _)) => Some(Term::Int(0)),
            Some(_) => Some(Term::Float(0.0)),
            None if state.as_fresh(term).is_some() => Some(term.clone()),
            None => state.shape(term),
        };
        if let Some(sample) = sample {
            if !test.accepts(sample.class()) {
                self.fail(state);
            }
            return;
        }
        let cell = self.dereferenced(state, term);
        let passes = match test {
            // Negated once more for its failure, this reads better.
            TypeTest::Nonvar => cell.call(TypeTest::Var.instruction(), []).negated(),
            _ => cell.call(test.instruction(), []),
        };
        self.require(state, passes);
        state.see(
            term,
            if test == TypeTest::Var { Seen::Unbound(state.bindings) } else { Seen::Nonvar },
        );
    }

    fn order(&mut self, state: &mut State, relation: Relation, left: &Term, right: &Term) {
        let is_int = |term| {
            matches!(state.shape(term), Some(Term::Int(_)))
                || state
                    .value(term)
                    .is_some_and(|value| matches!(value.number, Some((Kind::Int, _))))
        };
        if is_int(left) && is_int(right) {
            return self.compare(state, relation, left, right);
        }
        let is_constant = |term| constant(&state.resolve(term)).is_some();
        let has_constant = is_constant(left) || is_constant(right);
        let (left, right) = (self.dereferenced(state, left), self.dereferenced(state, right));
        let same = if has_constant {
            left.clone().infix("==", right.clone())
        } else {
            Expr::of(Instruction::Same, [left.clone(), right.clone()])
        };
        let ordered = |test| Expr::of(Instruction::Order, [left, right]).call(test, []);
        let holds = match relation {
            Relation::Equal => same,
            Relation::Unequal => same.negated(),
            Relation::Less => ordered(Instruction::IsLt),
            Relation::AtMost => ordered(Instruction::IsLe),
            Relation::AtLeast => ordered(Instruction::IsGe),
            Relation::Greater => ordered(Instruction::IsGt),
        };
        self.require(state, holds);
    }

    fn arg(&mut self, state: &mut State, position: &Term, term: &Term, argument: &Term) {
        let position = self.passed(state, position, Kind::Int);
        let cell = self.dereferenced(state, term);
        let is_ordinary = cell
            .call(Instruction::IsCompound, [])
            .infix("&&", position.clone().infix(">", Expr::Int(0)));
        self.emit(Stmt::unless(is_ordinary, self.bail_out()));
        let found = self.keep_some(cell.call(Instruction::ArgAt, [position]), self.failure(state));
        let found = state.hold(Value::cell(found, state.kind(term).inner()));
        self.unify(state, &found, argument);
    }

    fn functor(&mut self, state: &mut State, arguments: &[Term]) {
        let [term, name, arity] = arguments else { unreachable!("functor/3 has three arguments") };
        if state.as_fresh(term).is_some() {
            let operands = [self.dereferenced(state, name), self.passed(state, arity, Kind::Int)];
            let made = self.keep_some(Expr::of(Instruction::Skeleton, operands), self.bail_out());
            let made = state.hold(Value::nonvar(made, Kind::Bound));
            return self.unify(state, &made, term);
        }
        let must_be_bound = state.as_fresh(name).or(state.as_fresh(arity)).is_some();
        if !must_be_bound
            && !state.is_nonvar(term)
            && !self.speculates(Kind::is_bound, state.kind(term))
        {
            return self.builtin(
                state,
                find_builtin("functor", 3).expect("ISO defines it"),
                arguments,
                None,
            );
        }
        let cell = self.dereferenced(state, term);
        let found = [self.local(None), self.local(None)];
        self.emit(Stmt::LetElse(
            found.to_vec(),
            cell.call(Instruction::NameAndArity, []),
            self.bail_out(),
        ));
        let found_name = state.hold(Value::nonvar(Expr::Local(found[0]), Kind::Ground));
        let found_arity = state.hold(Value::passed(Expr::Local(found[1]), Kind::Int));
        self.unify(state, &found_name, name);
        self.unify(state, &found_arity, arity);
    }

    /// Calls a built-in. One that may make this code stale bails out after its `site` if it does.
    fn builtin(
        &mut self,
        state: &mut State,
        builtin: &'static Builtin,
        arguments: &[Term],
        site: Option<Site>,
    ) {
        if let ("compare", [order, left, right]) = (builtin.name, arguments)
            && state.as_fresh(order).is_some()
        {
            let operands = [self.dereferenced(state, left), self.dereferenced(state, right)];
            let found = self.keep(Expr::of(Instruction::OrderAtom, operands));
            let found = state.hold(Value::nonvar(found, Kind::Ground));
            return self.unify(state, &found, order);
        }
        if let ("$qualify", [module @ Term::Atom(_), term, qualified]) = (builtin.name, arguments) {
            let operands = [self.cell(state, module), self.cell(state, term)];
            let found = self.keep(Expr::of(Instruction::Qualify, operands));
            let found = state.hold(Value::nonvar(found, Kind::Bound));
            return self.unify(state, &found, qualified);
        }
        // A new variable that takes two results unifies them, which may bind an input.
        let is_sole =
            |var| arguments.iter().filter(|it| state.as_fresh(it) == Some(var)).count() == 1;
        let may_bind = |(argument, mode): (&Term, &Mode)| {
            *mode != Mode::In && !state.as_fresh(argument).is_some_and(is_sole)
        };
        let is_harmless = matches!(builtin.effect, Effect::Pure | Effect::Stream);
        let binds = !is_harmless || arguments.iter().zip(builtin.modes).any(may_bind);
        let cells = self.cells(state, arguments);
        if binds {
            self.prepare_to_bind(state);
        } else {
            state.bindings += 1;
        }
        if binds {
            state.forget_arguments();
        }
        let mut operands = vec![Expr::Builtin(builtin.name, builtin.arity()), Expr::Array(cells)];
        let (instruction, otherwise) = match site {
            None => {
                operands.push(self.site_operand(state));
                (Instruction::CallBuiltin, self.failure_or_raising(state, self.unwinding()))
            }
            Some((activation, index)) => {
                let failure =
                    self.unit.linker.predicate_of(Vec::new(), vec![Term::atom("fail")], None);
                operands.push(Expr::Link(failure));
                let bailout = self.body(|this| this.bail_out_at(state, activation, index + 1, &[]));
                let unwinds = Stmt::when(Expr::of(Instruction::IsUnwinding, []), bailout);
                (Instruction::CallBuiltinOrBailOut, [vec![unwinds], self.failure(state)].concat())
            }
        };
        self.emit(Stmt::unless(Expr::of(instruction, operands), otherwise));
    }
}

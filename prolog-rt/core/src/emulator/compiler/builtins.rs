//! Code for the built-ins that need no call.
//!
//! ```text
//! X is Y + 1          AddConstant Y, 1 -> R else general
//!               done: GetValue X, R
//!                     ...
//!            general: PutStructure +/2   SetValue Y   SetConstant 1   PutVariable R
//!                     Builtin is/2       Jump done
//! ```

use super::Compiler;
use super::detours::{Argument as Given, Detour};
use super::goals::InLine;
use crate::arith::Relation;
use crate::arith::inline::InlineFunction;
use crate::arith::inline::int::Operation::{Add, Mul, Sub};
use crate::database::Predicate;
use crate::emulator::arithmetic::SAME;
use crate::emulator::instructions::*;
use crate::emulator::operands::{Constant, Label, X};
use crate::machine::Machine;
use crate::template::{Template, Word};
use crate::term::Cell;

/// A deeper expression is left to the evaluator, which does not recurse.
const DEEPEST: usize = 16;

enum Expression {
    Small(Cell),
    /// A variable or a float.
    Term(Word),
    Unary(&'static InlineFunction, Box<Expression>),
    Binary(&'static InlineFunction, Box<[Expression; 2]>),
}

impl Expression {
    /// None if the evaluator is needed in any case.
    fn of(m: &Machine, template: &Template, word: Word, depth: usize) -> Option<Expression> {
        if word.is_variable() || word.0.is_float() {
            return Some(Expression::Term(word));
        } else if word.0.is_small() {
            return Some(Expression::Small(word.0));
        }
        let (functor, operands) = template.as_callable(word).filter(|_| depth < DEEPEST)?;
        let function = InlineFunction::named(&m.text(functor.name()), operands.len())?;
        let operand = |it| Expression::of(m, template, it, depth + 1);
        Some(match *operands {
            [only] => Expression::Unary(function, operand(only)?.into()),
            [left, right] => Expression::Binary(function, [operand(left)?, operand(right)?].into()),
            _ => return None,
        })
    }
}

impl Compiler<'_> {
    /// Code that goes to `otherwise` if the built-in fails.
    pub(super) fn builtin(
        &mut self,
        kind: InLine,
        callee: Predicate,
        arguments: &[Word],
        otherwise: Label,
    ) -> Option<()> {
        match (kind, arguments) {
            (InLine::Evaluate, &[result, source]) if self.is_expression(source) => {
                self.evaluate(callee, result, source)?;
            }
            (InLine::Compare(relation), &[left, right])
                if self.is_expression(left) && self.is_expression(right) =>
            {
                self.compare(callee, relation, [left, right], otherwise)?;
            }
            (InLine::HasType(test), &[term]) => {
                let (register, (tags, tags_decide)) = (self.load(term)?, test.tags());
                let refuses_nil = test.refuses_nil(self.m.dialect());
                if tags_decide && !refuses_nil {
                    self.emit(TestTag::new(register, tags, otherwise));
                } else {
                    let except = if refuses_nil { Cell::NIL } else { Cell::UNSET };
                    self.emit(TestType::new(register, tags, test, otherwise, except));
                }
            }
            (InLine::Identical(wanted), &[left, right]) => {
                let left = self.load(left)?;
                if let Some(constant) = right.as_constant() {
                    self.emit(TestIdenticalConstant::new(
                        left,
                        wanted,
                        otherwise,
                        Constant(constant),
                    ));
                } else {
                    let right = self.load(right)?;
                    self.emit(TestIdenticalX::new(left, wanted, otherwise, right));
                }
            }
            (InLine::TestOrder(relation), &[left, right]) => {
                let (left, right) = (self.load(left)?, self.load(right)?);
                self.emit(TestOrder::new(left, right, relation, otherwise));
            }
            (InLine::Order, &[order, left, right])
                if self.is_assignment(order, left) && self.is_assignment(order, right) =>
            {
                let (left, right) = (self.load(left)?, self.load(right)?);
                let result = self.take_register_for(order)?;
                self.emit(Order::new(left, right, result));
                self.get(order, result)?;
            }
            (InLine::Argument, &[position, term, result]) => {
                self.argument(callee, [position, term], result)?
            }
            (InLine::Functor, &[term, name, arity])
                if self.is_assignment(name, term)
                    && self.is_assignment(arity, term)
                    && name != arity
                    && !self.is_new(term) =>
            {
                self.name_and_arity(callee, term, [name, arity])?;
            }
            _ => {
                let mut registers = [X(0); 3];
                for (register, &word) in registers.iter_mut().zip(arguments) {
                    *register = self.load(word)?;
                }
                self.emit_builtin(registers, otherwise, callee);
                self.state.may_have_woken &= !matches!(kind, InLine::Test | InLine::Compare(_));
            }
        }
        Some(())
    }

    fn is_expression(&self, word: Word) -> bool {
        self.template.variables(word).all(|variable| !self.is_new(variable))
            && Expression::of(self.m, self.template, word, 0).is_some()
    }

    /// Loads the variables of expressions, so that the general case finds them where the usual does.
    fn load_variables(&mut self, words: &[Word]) -> Option<()> {
        let template = self.template;
        let mut variables = words.iter().flat_map(|&word| template.variables(word));
        variables.try_for_each(|variable| self.load(variable).map(drop))
    }

    fn evaluate(&mut self, callee: Predicate, result: Word, source: Word) -> Option<()> {
        let expression = match Expression::of(self.m, self.template, source, 0)? {
            Expression::Small(_) => return self.unify(result, source),
            term @ Expression::Term(_) => Expression::Unary(SAME, term.into()),
            expression => expression,
        };
        self.load_variables(&[source])?;
        let (before, general) = (self.state_with(result), self.code.label());
        let register = self.apply(&expression, general, Some((result, source)))?;
        let arguments = vec![Given::Result(register), Given::Term(source)];
        self.add_detour(
            general,
            before,
            Detour::Builtin { callee, arguments, otherwise: Label::FAIL },
        );
        self.get(result, register)
    }

    fn compare(
        &mut self,
        callee: Predicate,
        relation: Relation,
        sides: [Word; 2],
        otherwise: Label,
    ) -> Option<()> {
        self.load_variables(&sides)?;
        let (before, general) = (self.state.clone(), self.code.label());
        let [left, right] = sides.map(|side| Expression::of(self.m, self.template, side, 0));
        let (left, relation, right) = match (left?, right?) {
            (left @ Expression::Small(_), right) => (right, relation.flipped(), left),
            (left, right) => (left, relation, right),
        };
        let left = self.apply(&left, general, None)?;
        if let Expression::Small(right) = right {
            self.emit(CompareConstant::new(left, relation, general, otherwise, Constant(right)));
        } else {
            let right = self.apply(&right, general, None)?;
            self.emit(CompareX::new(left, relation, general, otherwise, right));
        }
        let arguments = sides.map(Given::Term).into();
        self.add_detour(general, before, Detour::Builtin { callee, arguments, otherwise });
        Some(())
    }

    /// The register with the value of an expression. If that is the `whole` right side of `is/2`,
    /// given with the left, the value may take the register of an operand.
    fn apply(
        &mut self,
        expression: &Expression,
        general: Label,
        whole: Option<(Word, Word)>,
    ) -> Option<X> {
        let result = |compiler: &mut Self, operands: &[X]| {
            operands.iter().for_each(|&operand| compiler.release(operand));
            let Some((result, source)) = whole else { return compiler.take_register(None) };
            let template = compiler.template;
            template.variables(source).for_each(|variable| compiler.pass(variable.number()));
            compiler.take_register_for(result)
        };
        let (function, [left, right]) = match expression {
            Expression::Small(value) => return self.load(Word(*value)),
            Expression::Term(word) => return self.load(*word),
            Expression::Unary(function, operand) => {
                let operand = self.apply(operand, general, None)?;
                let result = result(self, &[operand])?;
                self.apply_function(function, [operand, operand], result, general);
                return Some(result);
            }
            Expression::Binary(function, operands) => (*function, &**operands),
        };
        let is_reversed =
            matches!(left, Expression::Small(_)) && matches!(function.on_ints, Some(Add | Mul));
        let (left, right) = if is_reversed { (right, left) } else { (left, right) };
        let left = self.apply(left, general, None)?;
        if let Expression::Small(right) = *right
            && !function.gives_float_in_iso()
        {
            let (right, result) = (Constant(right), result(self, &[left])?);
            match function.on_ints {
                Some(Add) => self.emit(AddConstant::new(left, result, general, right)),
                Some(Sub) => self.emit(SubtractConstant::new(left, result, general, right)),
                Some(Mul) => self.emit(MultiplyConstant::new(left, result, general, right)),
                _ => self.emit(ApplyConstant::new(left, result, general, right, function)),
            }
            return Some(result);
        }
        let right = self.apply(right, general, None)?;
        let result = result(self, &[left, right])?;
        self.apply_function(function, [left, right], result, general);
        Some(result)
    }

    fn apply_function(
        &mut self,
        function: &'static InlineFunction,
        [left, right]: [X; 2],
        result: X,
        general: Label,
    ) {
        match function.on_ints.filter(|_| !function.gives_float_in_iso()) {
            Some(Add) => self.emit(AddX::new(left, result, general, right)),
            Some(Sub) => self.emit(SubtractX::new(left, result, general, right)),
            Some(Mul) => self.emit(MultiplyX::new(left, result, general, right)),
            Some(_) => self.emit(ApplyX::new(left, result, general, right, function)),
            None => self.emit(ApplyAny::new(left, result, general, right, function)),
        }
    }

    fn argument(
        &mut self,
        callee: Predicate,
        [position, term]: [Word; 2],
        result: Word,
    ) -> Option<()> {
        let (position, term) = (self.load(position)?, self.load(term)?);
        let (register, general) = (self.take_register_for(result)?, self.code.label());
        self.emit(Argument::new(position, term, register, general));
        [position, term].into_iter().for_each(|operand| self.release(operand));
        let detour = Detour::Call(callee, [position, term, register]);
        self.add_detour(general, self.state_with(result), detour);
        self.get(result, register)
    }

    fn name_and_arity(&mut self, callee: Predicate, term: Word, results: [Word; 2]) -> Option<()> {
        let (term, general) = (self.load(term)?, self.code.label());
        let [name, arity] =
            [self.take_register_for(results[0])?, self.take_register_for(results[1])?];
        self.emit(NameAndArity::new(term, name, arity, general));
        let arguments = vec![Given::Register(term), Given::Result(name), Given::Result(arity)];
        let detour = Detour::Builtin { callee, arguments, otherwise: Label::FAIL };
        self.add_detour(general, self.state.clone(), detour);
        self.get(results[0], name)?;
        self.get(results[1], arity)
    }
}

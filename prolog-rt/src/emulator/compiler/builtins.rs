//! Code for the built-ins that need no call.
//!
//! ```text
//! X is Y + 1          AddConstant Y, 1 -> R else general
//!               done: GetValue X, R
//!                     ...
//!            general: PutStructure +/2   SetValue Y   SetConstant 1   PutVariable R
//!                     Builtin is/2       Jump done
//! ```

use std::ptr;

use super::Compiler;
use super::detours::{Argument as Given, Detour};
use super::goals::InLine;
use crate::database::Predicate;
use crate::emulator::arithmetic::{ADD, Binary, MULTIPLY, Orders, SUBTRACT, Unary};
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
    Unary(&'static Unary, Box<Expression>),
    Binary(&'static Binary, Box<[Expression; 2]>),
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
        let (name, operand) =
            (m.text(functor.name()), |it| Expression::of(m, template, it, depth + 1));
        Some(match *operands {
            [only] => Expression::Unary(Unary::named(&name)?, operand(only)?.into()),
            [left, right] => {
                Expression::Binary(Binary::named(&name)?, [operand(left)?, operand(right)?].into())
            }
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
            (InLine::Compare(orders), &[left, right])
                if self.is_expression(left) && self.is_expression(right) =>
            {
                self.compare(callee, orders, [left, right], otherwise)?;
            }
            (
                InLine::HasTag(_) | InLine::IsAtom(_) | InLine::IsInteger | InLine::IsNumber,
                &[term],
            ) => {
                let register = self.load(term)?;
                match kind {
                    InLine::HasTag(tags) => self.emit(TestTag::new(register, tags, otherwise)),
                    InLine::IsAtom(except) => self.emit(TestAtom::new(register, otherwise, except)),
                    InLine::IsInteger => self.emit(TestInteger::new(register, otherwise)),
                    _ => self.emit(TestNumber::new(register, otherwise)),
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
                self.emit(Builtin::new(registers, self.registers_in_use(), otherwise, callee));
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
            term @ Expression::Term(_) => Expression::Unary(Unary::SAME, term.into()),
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
        orders: Orders,
        sides: [Word; 2],
        otherwise: Label,
    ) -> Option<()> {
        self.load_variables(&sides)?;
        let (before, general) = (self.state.clone(), self.code.label());
        let [left, right] = sides.map(|side| Expression::of(self.m, self.template, side, 0));
        let (left, orders, right) = match (left?, right?) {
            (left @ Expression::Small(_), right) => (right, orders.reversed(), left),
            (left, right) => (left, orders, right),
        };
        let left = self.apply(&left, general, None)?;
        if let Expression::Small(right) = right {
            self.emit(CompareConstant::new(left, orders, general, otherwise, Constant(right)));
        } else {
            let right = self.apply(&right, general, None)?;
            self.emit(CompareX::new(left, orders, general, otherwise, right));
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
                self.emit(ApplyUnary::new(operand, result, general, function));
                return Some(result);
            }
            Expression::Binary(function, operands) => (*function, &**operands),
        };
        let is = |other: &Binary| ptr::eq(function, other);
        let is_reversed = matches!(left, Expression::Small(_)) && (is(&ADD) || is(&MULTIPLY));
        let (left, right) = if is_reversed { (right, left) } else { (left, right) };
        let left = self.apply(left, general, None)?;
        macro_rules! emit {
            ($right:expr, $result:expr, $add:ident $subtract:ident $multiply:ident $other:ident) => {{
                let (right, result) = ($right, $result);
                match () {
                    () if is(&ADD) => self.emit($add::new(left, result, general, right)),
                    () if is(&SUBTRACT) => self.emit($subtract::new(left, result, general, right)),
                    () if is(&MULTIPLY) => self.emit($multiply::new(left, result, general, right)),
                    () => self.emit($other::new(left, result, general, right, function)),
                }
                Some(result)
            }};
        }
        if let Expression::Small(right) = *right {
            return emit!(Constant(right), result(self, &[left])?, AddConstant SubtractConstant MultiplyConstant ApplyConstant);
        }
        let right = self.apply(right, general, None)?;
        emit!(right, result(self, &[left, right])?, AddX SubtractX MultiplyX ApplyX)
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

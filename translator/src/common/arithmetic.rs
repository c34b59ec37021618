//! Forecasting the type of an expression.

use prolog_rt::__translator::{InlineFunction, Mixing};

use crate::common::kind::Kind;
use crate::common::term::{Term, Var};

/// The function at the top of an expression, if compiled code evaluates it in line.
pub fn inline_function(expression: &Term) -> Option<&'static InlineFunction> {
    let (name, operands) = expression.shape()?;
    InlineFunction::named(name, operands.len())
}

/// The forecast for the result of `is/2`. In a program without floats, operands are taken to be
/// integers. A variable that is evaluated on its own is likely to hold an expression.
pub fn kind_of_result(
    expression: &Term,
    uses_floats: bool,
    kind_of: &impl Fn(Var) -> Kind,
) -> Kind {
    let are_integers = !uses_floats && expression.as_var().is_none();
    kind_of_expression(expression, &|var| match kind_of(var).meet(Kind::Ground) {
        Kind::Ground if are_integers => Kind::Int,
        kind => kind,
    })
}

/// `Int`, `Float`, or `Ground` for a number that may be either, or big.
pub fn kind_of_expression(expression: &Term, kind_of: &impl Fn(Var) -> Kind) -> Kind {
    let function = match expression {
        Term::Var(var) => return kind_of(*var).meet(Kind::Ground),
        Term::Int(_) => return Kind::Int,
        Term::Float(_) | Term::Atom(_) if is_float(expression, &|_| false) => return Kind::Float,
        _ => inline_function(expression),
    };
    // Long literals are how programs make big integers.
    let is_boxed = |term: &Term| matches!(term, Term::Boxed(_));
    let Some(function) = function.filter(|_| !expression.subterms().any(is_boxed)) else {
        return Kind::Ground;
    };
    let operands: Vec<Kind> =
        expression.arguments().iter().map(|operand| kind_of_expression(operand, kind_of)).collect();
    let all = |kind| operands.iter().all(|&operand| operand == kind);
    // A result that is not as forecast is computed again, which would draw another number.
    let draws = |term: &Term| matches!(term.shape(), Some(("random", [_])));
    match function.mixing {
        Mixing::Always => Kind::Float,
        _ if !operands.contains(&Kind::Float) && expression.subterms().any(draws) => Kind::Ground,
        Mixing::Rounds => Kind::Int,
        Mixing::BesideFloat if operands.contains(&Kind::Float) => Kind::Float,
        Mixing::AfterFloat if operands[0] == Kind::Float => Kind::Float,
        _ if function.leaves_integers() => Kind::Ground,
        _ if function.on_floats.is_some() && all(Kind::Float) => Kind::Float,
        _ if function.on_ints.is_some() && all(Kind::Int) => Kind::Int,
        _ if function.on_floats.is_none() && function.name != "sign" => Kind::Int,
        _ => Kind::Ground,
    }
}

/// Whether the value of an expression, if it has one, is certainly a float.
pub fn is_float(expression: &Term, is_operand_float: &impl Fn(Var) -> bool) -> bool {
    let mut operands = expression.arguments().iter().map(|it| is_float(it, is_operand_float));
    match (expression, inline_function(expression).map(|it| (it.mixing, it.on_floats))) {
        (Term::Float(_), _) | (_, Some((Mixing::Always, _))) => true,
        (Term::Var(var), _) => is_operand_float(*var),
        (Term::Atom(name), _) => matches!(&**name, "pi" | "e"),
        (_, Some((Mixing::BesideFloat, _))) => operands.any(|is_float| is_float),
        (_, Some((Mixing::Never, Some(_)))) => operands.all(|is_float| is_float),
        _ => false,
    }
}

//! Evaluating and comparing expressions, and the state of arithmetic.

use std::num::FpCategory;

use prolog_rt_core::arith::{self, Random, Relation, is_function};
use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Outcome};
use prolog_rt_core::term::{Cell, View, known};

builtins! {
    /// Value is the value of Expression.
    iso semidet Pure "is"(Ground, In) => is;
    /// The two expressions have equal values.
    iso semidet Pure "=:="(In, In) => test(Relation::Equal);
    /// The two expressions have different values.
    iso semidet Pure "=\\="(In, In) => test(Relation::Unequal);
    /// The value of the first expression is below that of the second.
    iso semidet Pure "<"(In, In) => test(Relation::Less);
    /// The value of the first expression is above that of the second.
    iso semidet Pure ">"(In, In) => test(Relation::Greater);
    /// The value of the first expression is at most that of the second.
    iso semidet Pure "=<"(In, In) => test(Relation::AtMost);
    /// The value of the first expression is at least that of the second.
    iso semidet Pure ">="(In, In) => test(Relation::AtLeast);
    /// Head has the name and arity of an evaluable function.
    ext semidet Pure "current_arithmetic_function"(In) => current_arithmetic_function;
    /// Class is `nan`, `infinite`, `zero`, `subnormal` or `normal`, as Float is.
    ext semidet Pure "float_class"(In, Ground) => float_class;
    /// Restarts the random numbers from `seed(Number)`, `seed(random)` or `state(State)`.
    ext semidet Settings "set_random"(In) => set_random;
    /// Property is `state(State)`, from which `set_random/1` repeats the numbers that come next.
    ext semidet State "random_property"(Ground) => random_property;
}

fn is(m: &mut Context, [result, expression]: [Cell; 2]) -> Outcome {
    let value = arith::eval(m, expression)?;
    Ok(m.unify(result, value))
}

#[inline(always)]
fn test(relation: Relation) -> impl Fn(&mut Context, [Cell; 2]) -> Outcome {
    move |m, [left, right]| {
        arith::eval_compare(m, left, right).map(|order| relation.holds_for_numbers(order))
    }
}

fn current_arithmetic_function(m: &mut Context, [head]: [Cell; 1]) -> Outcome {
    match head.args_of(known::COLON).map_or(head, |[_, head]| head).view() {
        View::Atom(name) => Ok(is_function(&m.text(name), 0)),
        View::Compound(head) => Ok(is_function(&m.text(head.name()), head.arity())),
        View::Var(_) => Err(m.instantiation_error()),
        _ => Err(m.type_error("callable", head)),
    }
}

fn float_class(m: &mut Context, [float, class]: [Cell; 2]) -> Outcome {
    let name = match float.as_float().ok_or_else(|| m.expected("float", float))?.classify() {
        FpCategory::Nan => "nan",
        FpCategory::Infinite => "infinite",
        FpCategory::Zero => "zero",
        FpCategory::Subnormal => "subnormal",
        FpCategory::Normal => "normal",
    };
    let name = m.atom(name);
    Ok(m.unify_constant(class, name))
}

fn set_random(m: &mut Context, [option]: [Cell; 1]) -> Outcome {
    let Some(setting) = option.as_compound().filter(|option| option.arity() == 1) else {
        return Err(m.expected("random_option", option));
    };
    let name = m.text(setting.name());
    if !matches!(&*name, "seed" | "state") {
        return Err(m.domain_error("random_option", option));
    }
    *m.part_mut::<Random>() = match setting.arg(0).view() {
        View::Atom(word) if &*m.text(word) == "random" => Random::default(),
        View::Small(seed) => Random::seeded(seed as u64),
        View::Float(seed) => Random::seeded(seed.to_bits()),
        View::Big(seed) => Random::seeded(seed.magnitude().iter().fold(0, |all, word| all ^ word)),
        _ => return Err(m.expected(&name, setting.arg(0))),
    };
    Ok(true)
}

fn random_property(m: &mut Context, [property]: [Cell; 1]) -> Outcome {
    let state = m.random()?.state();
    let state = m.new_big(&state.into());
    let state = m.new_named("state", &[state]);
    Ok(m.unify(property, state))
}

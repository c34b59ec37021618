//! Listing and numbering the variables of a term.

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Fallible, HeapWord, Outcome, traverse};
use prolog_rt_core::term::{Atom, Cell, known};
use rustc_hash::FxHashSet;

builtins! {
    /// List holds the distinct variables of Term, from left to right.
    iso semidet Pure "term_variables"(Any, Bound) => term_variables;
    /// As `term_variables/2`, with a List that ends in Tail.
    ext semidet Pure "term_variables"(Any, Any, Any) => term_variables_with_tail;
    /// List holds the attributed variables of Term and of their attributes.
    ext semidet Pure "term_attvars"(Any, Bound) => term_attvars;
    /// List holds the variables that occur once in Term.
    ext semidet Pure "term_singletons"(Any, Bound) => term_singletons;
    /// Variable is the leftmost variable of Term.
    ext semidet Pure "nonground"(Any, Any) => nonground;
    /// Binds the variables of Term to `'$VAR'(0)`, `'$VAR'(1)` and so on.
    ext semidet Pure "numbervars"(Ground) => numbervars_from_zero;
    /// Binds the variables of Term to `'$VAR'(N)`, for N from Start to just below End.
    ext semidet Pure "numbervars"(Ground, In, Int) => numbervars;
    /// As `numbervars/3`, with the options `functor_name`, `attvar` and `singletons`.
    ext semidet Pure "numbervars"(Any, In, Int, In) => numbervars_with_options;
}

fn term_variables(m: &mut Context, [term, list]: [Cell; 2]) -> Outcome {
    if m.dialect() == Dialect::Iso {
        m.expect_list_or_partial(list)?;
    }
    term_variables_with_tail(m, [term, list, Cell::NIL])
}

fn term_variables_with_tail(m: &mut Context, [term, list, tail]: [Cell; 3]) -> Outcome {
    m.unify_list(list, &traverse::term_variables(m, term), tail)
}

fn term_attvars(m: &mut Context, [term, list]: [Cell; 2]) -> Outcome {
    m.unify_list(list, &traverse::term_attvars(m, term), Cell::NIL)
}

fn term_singletons(m: &mut Context, [term, list]: [Cell; 2]) -> Outcome {
    m.unify_list(list, &traverse::term_singletons(m, term), Cell::NIL)
}

fn nonground(m: &mut Context, [term, variable]: [Cell; 2]) -> Outcome {
    Ok(traverse::first_variable(m, term).is_some_and(|first| m.unify(variable, first)))
}

fn numbervars_from_zero(m: &mut Context, [term]: [Cell; 1]) -> Outcome {
    let end = m.new_var();
    numbervars(m, [term, Cell::small(0), end])
}

fn numbervars(m: &mut Context, [term, start, end]: [Cell; 3]) -> Outcome {
    numbervars_with_options(m, [term, start, end, Cell::NIL])
}

/// What numbering does with an attributed variable.
#[derive(Clone, Copy, PartialEq, Eq)]
enum OnAttvar {
    Bind,
    Skip,
    Error,
}

struct Numbering {
    name: Atom,
    on_attvar: OnAttvar,
    singletons: bool,
}

fn numbervars_with_options(m: &mut Context, [term, start, end, options]: [Cell; 4]) -> Outcome {
    let mut number = m.expect_clamped(start)?;
    if !start.is_small() {
        return Err(m.representation_error("tagged_integer"));
    }
    let Numbering { name, on_attvar, singletons } = numbering(m, options)?;
    let variables = traverse::term_variables(m, term);
    if on_attvar == OnAttvar::Error && variables.iter().any(|variable| variable.is_attvar()) {
        return Err(m.type_error("free_of_attvar", term));
    }
    let singletons: FxHashSet<Cell> = if singletons {
        traverse::term_singletons(m, term).into_iter().collect()
    } else {
        Default::default()
    };
    m.reserve(4 * variables.len())?;
    for variable in variables {
        if variable.is_attvar() && on_attvar == OnAttvar::Skip {
            continue;
        }
        let label = if singletons.contains(&variable) {
            m.atom("_")
        } else {
            number += 1;
            m.new_int(number - 1)
        };
        let value = m.new_compound(name, &[label]);
        HeapWord::of_variable(variable).assign(m, value);
    }
    let number = m.new_int(number);
    Ok(m.unify(end, number))
}

fn numbering(m: &mut Context, options: Cell) -> Fallible<Numbering> {
    let mut numbering =
        Numbering { name: known::DOLLAR_VAR, on_attvar: OnAttvar::Error, singletons: false };
    for option in m.expect_list(options)? {
        let Some(setting) = option.as_compound().filter(|option| option.arity() == 1) else {
            return Err(m.expected("numbervar_option", option));
        };
        let value = setting.arg(0).deref();
        let word = value.as_atom().map(|word| m.text(word));
        match (&*m.text(setting.name()), word.as_deref()) {
            ("functor_name", _) => numbering.name = m.expect_atom(value)?,
            ("singletons", Some(word @ ("true" | "false"))) => {
                numbering.singletons = word == "true"
            }
            ("singletons", _) => return Err(m.expected("bool", value)),
            ("attvar", Some("bind")) => numbering.on_attvar = OnAttvar::Bind,
            ("attvar", Some("skip")) => numbering.on_attvar = OnAttvar::Skip,
            ("attvar", Some("error")) => numbering.on_attvar = OnAttvar::Error,
            ("attvar", _) => return Err(m.domain_error("numbervar_option", options)),
            _ => {}
        }
    }
    Ok(numbering)
}

//! Taking terms apart, building them and copying them.

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::interface::{Answer, builtins};
use prolog_rt_core::machine::{Context, Fallible, Outcome, traverse};
use prolog_rt_core::term::{Atom, Cell, Compound, Functor};

builtins! {
    /// Term has this Name and Arity. An atomic term is its own name.
    iso semidet Pure "functor"(Bound, Ground, Int) => functor;
    /// As `functor/3`, with a Type of `atom`, `compound`, `callable` or `atomic`.
    ext semidet Pure "functor"(Bound, Ground, Int, Ground) => typed_functor;
    /// Argument number N of Term, counted from 1, is Argument.
    iso nondet Pure "arg"(Int, Bound, Any) => any_arg;
    /// `arg/3` for a known N.
    ext semidet Pure "$arg"(In, Bound, Any) => arg;
    /// List is the name of Term followed by its arguments.
    iso semidet Pure "=.."(Bound, Bound) => univ;
    /// Compound has this Name and Arity, which may be 0.
    ext semidet Pure "compound_name_arity"(Bound, Ground, Int) => compound_name_arity;
    /// Compound has this Name and list of Arguments, which may be empty.
    ext semidet Pure "compound_name_arguments"(Bound, Ground, Bound) => compound_name_arguments;
    /// Copy is Term with fresh variables, which have copies of the attributes.
    iso semidet Pure "copy_term"(Any, Any) => copy(traverse::copy_term);
    /// Copy is Term with fresh variables that have no attributes.
    ext semidet Pure "copy_term_nat"(Any, Any) => copy(traverse::copy_term_without_attributes);
    /// As `copy_term/2`, but ground parts are copied too, so that `setarg/3` can change them.
    ext semidet Pure "duplicate_term"(Any, Any) => copy(traverse::duplicate_term);
    /// Size is the number of words that Term takes on the heap.
    ext semidet Pure "term_size"(Any, Int) => term_size;
}

fn functor(m: &mut Context, [term, name, arity]: [Cell; 3]) -> Outcome {
    if !term.is_var() {
        refuse_empty_compound(m, term)?;
        return Ok(unify_name_and_arity(m, term, name, arity));
    }
    if name.is_compound() {
        return Err(m.type_error("atomic", name));
    }
    if name.is_var() || arity.is_var() {
        return Err(m.instantiation_error());
    }
    let built = if arity == Cell::small(0) { name } else { skeleton(m, name, arity)? };
    Ok(m.unify(term, built))
}

fn typed_functor(m: &mut Context, [term, name, arity, kind]: [Cell; 4]) -> Outcome {
    let wanted = if kind.is_var() { None } else { Some(m.expect_atom(kind)?) };
    let wanted = wanted.map(|wanted| m.text(wanted));
    let wanted = wanted.as_deref();
    if !matches!(wanted, None | Some("atom" | "compound" | "callable" | "atomic")) {
        return Err(m.domain_error("functor_type", kind));
    }
    if term.is_var() {
        let built = match wanted {
            None if arity == Cell::small(0) && name.is_atom() => Err(m.instantiation_error()),
            Some("compound") => compound_name_arity(m, [term, name, arity]),
            _ => functor(m, [term, name, arity]),
        };
        if !built? {
            return Ok(false);
        }
    }
    let term = term.deref();
    let actual = match term {
        _ if term.is_callable() && wanted == Some("callable") => "callable",
        _ if term.is_compound() => "compound",
        _ if term.is_atom() => "atom",
        _ => "atomic",
    };
    let actual = m.atom(actual);
    Ok(m.unify(kind, actual) && unify_name_and_arity(m, term, name, arity))
}

fn compound_name_arity(m: &mut Context, [term, name, arity]: [Cell; 3]) -> Outcome {
    if term.is_var() {
        let built = skeleton(m, name, arity)?;
        return Ok(m.unify(term, built));
    }
    expect_compound(m, term)?;
    Ok(unify_name_and_arity(m, term, name, arity))
}

#[inline]
fn unify_name_and_arity(m: &mut Context, term: Cell, name: Cell, arity: Cell) -> bool {
    match term.as_compound() {
        Some(compound) => {
            m.unify_constant(name, Cell::atom(compound.name()))
                && m.unify_constant(arity, Cell::small(compound.arity() as i64))
        }
        None => m.unify(name, term) && m.unify_constant(arity, Cell::small(0)),
    }
}

#[inline]
fn skeleton(m: &mut Context, name: Cell, arity: Cell) -> Fallible<Cell> {
    let arity = m.expect_natural(arity)?;
    let name = m.expect_atom(name)?;
    let functor = reserve_compound(m, name, arity)?;
    Ok(m.new_skeleton(functor))
}

#[inline]
fn reserve_compound(m: &mut Context, name: Atom, arity: usize) -> Fallible<Functor> {
    if arity > Functor::MAX_ARITY {
        return Err(match m.dialect() {
            Dialect::Iso => m.representation_error("max_arity"),
            _ => m.stack_overflow(),
        });
    }
    m.reserve(arity + 1)?;
    Ok(Functor::new(name, arity))
}

#[inline]
fn expect_compound(m: &mut Context, term: Cell) -> Fallible<Compound> {
    term.as_compound().ok_or_else(|| m.expected("compound", term))
}

/// `f()` has no name and arity that would build it again.
#[inline]
fn refuse_empty_compound(m: &mut Context, term: Cell) -> Fallible<()> {
    match term.as_compound() {
        Some(empty) if empty.arity() == 0 => Err(m.domain_error("compound_non_zero_arity", term)),
        _ => Ok(()),
    }
}

fn arg(m: &mut Context, [number, term, argument]: [Cell; 3]) -> Outcome {
    // The error names the predicate that the program called.
    let mut checked = || Ok((expect_compound(m, term)?, m.expect_natural(number)?));
    let (compound, number) = checked().map_err(|error| m.raised_by(error, "arg", 3))?;
    Ok((1..=compound.arity()).contains(&number) && m.unify(argument, compound.arg(number - 1)))
}

fn any_arg(m: &mut Context, [number, term, argument]: [Cell; 3], tried: u64) -> Fallible<Answer> {
    if !number.is_var() || m.dialect() == Dialect::Iso {
        return Ok(Answer { found: arg(m, [number, term, argument])?, next: None });
    }
    let compound = expect_compound(m, term)?;
    let may_match = |&index: &usize| m.match_ground(argument, compound.arg(index)) != Some(false);
    let Some(index) = (tried as usize..compound.arity()).find(may_match) else {
        return Ok(Answer { found: false, next: None });
    };
    Ok(Answer {
        found: m.unify(argument, compound.arg(index))
            && m.unify_constant(number, Cell::small(index as i64 + 1)),
        next: (index + 1 < compound.arity()).then_some(index as u64 + 1),
    })
}

fn univ(m: &mut Context, [term, list]: [Cell; 2]) -> Outcome {
    if !term.is_var() {
        refuse_empty_compound(m, term)?;
        m.expect_list_or_partial(list)?;
        let (name, arguments) = match term.as_compound() {
            Some(compound) => (Cell::atom(compound.name()), argument_list(m, compound)?),
            None => (term, Cell::NIL),
        };
        let parts = m.new_cons(name, arguments);
        return Ok(m.unify(list, parts));
    }
    m.expect_list_length(list)?;
    let Some((name, arguments)) = list.as_cons().map(|(name, rest)| (name.deref(), rest.deref()))
    else {
        return Err(m.domain_error("non_empty_list", list));
    };
    let built = match arguments {
        Cell::NIL if name.is_atomic() => name,
        Cell::NIL => return Err(m.expected("atomic", name)),
        _ => compound_of(m, name, arguments)?,
    };
    Ok(m.unify(term, built))
}

fn compound_name_arguments(m: &mut Context, [term, name, arguments]: [Cell; 3]) -> Outcome {
    if term.is_var() {
        let built = compound_of(m, name, arguments)?;
        return Ok(m.unify(term, built));
    }
    let compound = expect_compound(m, term)?;
    m.expect_list_or_partial(arguments)?;
    let list = argument_list(m, compound)?;
    Ok(m.unify_constant(name, Cell::atom(compound.name())) && m.unify(arguments, list))
}

fn argument_list(m: &mut Context, compound: Compound) -> Fallible<Cell> {
    m.reserve(2 * compound.arity())?;
    Ok(compound.args().rfold(Cell::NIL, |rest, argument| m.new_cons(argument, rest)))
}

fn compound_of(m: &mut Context, name: Cell, arguments: Cell) -> Fallible<Cell> {
    let name = m.expect_atom(name)?;
    let arity = m.expect_list_length(arguments)?;
    let functor = reserve_compound(m, name, arity)?;
    let mut rest = arguments.deref();
    Ok(m.new_compound_with(functor, |_| {
        let (item, tail) = rest.as_cons().expect("the list has an item for every argument");
        rest = tail.deref();
        item
    }))
}

#[inline(always)]
fn copy(
    copier: fn(&mut Context, Cell) -> Fallible<Cell>,
) -> impl Fn(&mut Context, [Cell; 2]) -> Outcome {
    move |m, [term, copy]| copier(m, term).map(|fresh| m.unify(copy, fresh))
}

fn term_size(m: &mut Context, [term, size]: [Cell; 2]) -> Outcome {
    Ok(m.unify_constant(size, Cell::small(traverse::term_size(term) as i64)))
}

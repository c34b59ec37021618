//! Reading and changing the attributes of variables.

use prolog_rt_core::attributes::{copy_chain, link, set_attribute, set_chain};
use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Outcome};
use prolog_rt_core::term::Cell;
use prolog_rt_fd::check_attribute;
use rustc_hash::FxHashSet;

builtins! {
    /// Term is a variable with attributes.
    ext semidet Pure "attvar"(In) => attvar;
    /// Gives Variable the attribute Value of Module, until backtracking.
    ext semidet State "put_attr"(Any, In, Any) => put_attr;
    /// Variable has the attribute Value of Module.
    ext semidet State "get_attr"(In, In, Any) => get_attr;
    /// Removes the attribute of Module, if Variable has one.
    ext semidet State "del_attr"(Any, In) => del_attr;
    /// Variable has attributes, which are `att(Module, Value, More)` ending in `[]`.
    ext semidet State "get_attrs"(In, Bound) => get_attrs;
    /// Replaces all attributes of Variable.
    ext semidet State "put_attrs"(Any, Any) => put_attrs;
    /// Removes all attributes of Variable.
    ext semidet State "del_attrs"(Any) => del_attrs;
}

fn attvar(_: &mut Context, [term]: [Cell; 1]) -> Outcome {
    Ok(term.is_attvar())
}

fn put_attr(m: &mut Context, [variable, module, value]: [Cell; 3]) -> Outcome {
    m.expect_atom(module)?;
    m.expect_unbound(variable)?;
    check_attribute(m, module, value)?;
    set_attribute(m, variable, module, Some(value));
    Ok(true)
}

fn get_attr(m: &mut Context, [variable, module, value]: [Cell; 3]) -> Outcome {
    if !variable.is_attvar() {
        return Ok(false);
    }
    m.expect_atom(module)?;
    let mut chain = variable.attributes();
    while let Some([owner, found, more]) = link(chain) {
        if owner == module {
            return Ok(m.unify(value, found));
        }
        chain = more;
    }
    Ok(false)
}

fn del_attr(m: &mut Context, [variable, module]: [Cell; 2]) -> Outcome {
    m.expect_atom(module)?;
    if variable.is_attvar() {
        set_attribute(m, variable, module, None);
    }
    Ok(true)
}

fn get_attrs(m: &mut Context, [variable, attributes]: [Cell; 2]) -> Outcome {
    let chain = copy_chain(m, variable.attributes())?;
    Ok(variable.is_attvar() && m.unify(attributes, chain))
}

fn put_attrs(m: &mut Context, [variable, attributes]: [Cell; 2]) -> Outcome {
    m.expect_unbound(variable)?;
    let (mut chain, mut met) = (attributes, FxHashSet::default());
    while let Some([module, value, more]) = link(chain).filter(|_| met.insert(chain)) {
        m.expect_atom(module)?;
        check_attribute(m, module, value)?;
        chain = more;
    }
    if chain != Cell::NIL {
        return Err(m.expected("attributes", chain));
    }
    let chain = copy_chain(m, attributes)?;
    set_chain(m, variable, chain);
    Ok(true)
}

fn del_attrs(m: &mut Context, [variable]: [Cell; 1]) -> Outcome {
    if variable.is_attvar() {
        set_chain(m, variable, Cell::NIL);
    }
    Ok(true)
}

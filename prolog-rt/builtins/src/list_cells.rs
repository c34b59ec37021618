//! The loops over a list's cells that the list library is built on.

use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Outcome};
use prolog_rt_core::term::{Cell, ListShape};

use super::unification::unify_and_wake;

builtins! {
    /// List has Length cells before Tail, which is itself a list cell only if List is cyclic.
    ext semidet Pure "$skip_list"(Int, Any, Any) => skip_list;
    /// List is a list of Length distinct variables.
    ext semidet Pure "$fresh_list"(In, Bound) => fresh_list;
    /// Item unifies with an element of List. Only the first such element is tried.
    ext semidet Pure "memberchk"(Any, Bound) => memberchk;
}

fn skip_list(m: &mut Context, [length, list, tail]: [Cell; 3]) -> Outcome {
    let shape = ListShape::of(list);
    Ok(m.unify_constant(length, Cell::small(shape.length as i64)) && m.unify(tail, shape.tail))
}

fn fresh_list(m: &mut Context, [length, list]: [Cell; 2]) -> Outcome {
    let length = m.expect_natural(length)?;
    m.reserve(length.saturating_mul(2))?;
    let built = m.new_fresh_list(length);
    Ok(m.unify(list, built))
}

fn memberchk(m: &mut Context, [item, list]: [Cell; 2]) -> Outcome {
    let mut rest = list;
    // Meeting an earlier cell again shows a cycle, all of whose elements have been tried.
    let (mut tried, mut landmark) = (0_usize, list);
    loop {
        // A goal that waits on the tail may be what supplies the elements.
        if rest.is_attvar() {
            let parts = [m.new_var(), m.new_var()];
            let pair = m.new_cons(parts[0], parts[1]);
            if !unify_and_wake(m, rest, pair)? {
                return Ok(false);
            }
            rest = pair;
        }
        let Some((element, tail)) = rest.as_cons() else { break };
        let found = match m.match_ground(item, element) {
            Some(found) => found,
            None => unify_and_wake(m, item, element)?,
        };
        if found {
            return Ok(true);
        }
        rest = tail.deref();
        tried += 1;
        if rest == landmark {
            break;
        }
        if tried.is_power_of_two() {
            landmark = rest;
        }
    }
    if rest.is_var() {
        let tail = m.new_var();
        let extension = m.new_cons(item, tail);
        return Ok(m.unify(rest, extension));
    }
    if rest == Cell::NIL { Ok(false) } else { Err(m.type_error("list", rest)) }
}

//! Dicts: what must be quick, or needs their layout. The library has the rest.

use prolog_rt_core::interface::{Answer, Dict, builtins, is_dict_key};
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::{Cell, known};

builtins! {
    /// Term is a dict.
    ext semidet Pure "is_dict"(Any) => |_: &mut Context, [term]: [Cell; 1]| Ok(Dict::of(term).is_some());
    /// Term is a dict with this Tag.
    ext semidet Pure "is_dict"(Any, Any) =>
        |m: &mut Context, [term, tag]: [Cell; 2]| Ok(Dict::of(term).is_some_and(|dict| m.unify(tag, dict.tag())));
    /// Dict has Value under Key. An unbound Key goes through all.
    ext nondet Pure "get_dict"(Any, Bound, Any) => any_value;
    /// `get_dict/3` for a known Key.
    ext semidet Pure "$dict_value"(In, Bound, Any) => value;
    /// The same for any Term in place of a dict, and without errors.
    ext semidet Pure "$dict_has"(In, In, Any) => has;
    /// The value of Key is this argument of Dict.
    ext semidet Pure "$dict_argument"(In, Bound, Int) => argument;
    /// The last argument is Dict with Value under Key.
    ext semidet Pure "$dict_put"(In, Bound, Any, Bound) => put;
    /// Dict has this Tag, and these `Key-Value` pairs in the order of their keys.
    ext semidet Pure "$dict_pairs"(Bound, Any, Bound) => pairs;
    /// Dict is made of a Tag and a list of `Key-Value` pairs.
    ext semidet Pure "$new_dict"(Any, Bound, Bound) => new_dict;
}

#[inline]
fn expect_dict(m: &mut Context, term: Cell) -> Fallible<Dict> {
    Dict::of(term).ok_or_else(|| m.expected("dict", term))
}

#[inline]
fn expect_key(m: &mut Context, key: Cell) -> Fallible<Cell> {
    if is_dict_key(key) { Ok(key.deref()) } else { Err(m.expected("dict-key", key)) }
}

fn value(m: &mut Context, [key, dict, value]: [Cell; 3]) -> Outcome {
    let checked = expect_dict(m, dict).and_then(|_| expect_key(m, key));
    let key = checked.map_err(|error| m.raised_by(error, "get_dict", 3))?;
    has(m, [key, dict, value])
}

#[inline]
fn has(m: &mut Context, [key, term, value]: [Cell; 3]) -> Outcome {
    let found = Dict::of(term).and_then(|dict| Some(dict.pair(dict.position(m, key)?)[1]));
    Ok(found.is_some_and(|found| m.unify(value, found)))
}

fn any_value(m: &mut Context, [key, dict, wanted]: [Cell; 3], tried: u64) -> Fallible<Answer> {
    if !key.is_var() {
        return Ok(Answer { found: value(m, [key, dict, wanted])?, next: None });
    }
    let (dict, position) = (expect_dict(m, dict)?, tried as usize);
    let pair = (position < dict.len()).then(|| dict.pair(position));
    let found = pair.is_some_and(|pair| m.unify(key, pair[0]) && m.unify(wanted, pair[1]));
    Ok(Answer { found, next: (position + 1 < dict.len()).then_some(tried + 1) })
}

fn argument(m: &mut Context, [key, dict, number]: [Cell; 3]) -> Outcome {
    let (dict, key) = (expect_dict(m, dict)?, expect_key(m, key)?);
    let found = dict.position(m, key).map(|position| Cell::small(2 * position as i64 + 2));
    Ok(found.is_some_and(|found| m.unify_constant(number, found)))
}

fn put(m: &mut Context, [key, dict, value, result]: [Cell; 4]) -> Outcome {
    let (dict, key) = (expect_dict(m, dict)?, expect_key(m, key)?);
    let changed = match dict.position(m, key).map_or_else(|| dict.search(m, key), Ok) {
        Ok(position) => dict.with_value(m, position, value)?,
        Err(position) => {
            let (before, after) = (dict.pairs().take(position), dict.pairs().skip(position));
            let pairs = Vec::from_iter(before.chain([[key, value]]).chain(after));
            Dict::from_sorted(m, dict.tag(), &pairs)?
        }
    };
    Ok(m.unify(result, changed))
}

fn pairs(m: &mut Context, [dict, tag, list]: [Cell; 3]) -> Outcome {
    let dict = expect_dict(m, dict)?;
    m.reserve(5 * dict.len())?;
    let pairs: Vec<Cell> = dict.pairs().map(|pair| m.new_compound(known::MINUS, &pair)).collect();
    let pairs = m.new_list(&pairs);
    Ok(m.unify(tag, dict.tag()) && m.unify(list, pairs))
}

fn new_dict(m: &mut Context, [tag, list, dict]: [Cell; 3]) -> Outcome {
    let mut pairs = Vec::new();
    for item in m.expect_list(list)? {
        let [key, value] =
            item.deref().args_of(known::MINUS).ok_or_else(|| m.expected("pair", item))?;
        pairs.push([expect_key(m, key)?, value]);
    }
    match Dict::build(m, tag, pairs)? {
        Ok(made) => Ok(m.unify(dict, made)),
        Err(twice) => {
            let formal = m.new_named("duplicate_key", &[twice]);
            Err(m.error(formal))
        }
    }
}

//! Sorting lists in the standard order of terms.

use std::cmp::Ordering;

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::{Cell, Functor, Stack, known};

builtins! {
    /// Sorted is List in the standard order, without duplicates.
    iso semidet Pure "sort"(Any, Bound) => sort;
    /// Sorted is List in the standard order, with its duplicates.
    ext semidet Pure "msort"(Any, Bound) => msort;
    /// Sorted is the list of `Key-Value` Pairs by key. Pairs with equal keys keep their order.
    iso semidet Pure "keysort"(Any, Bound) => keysort;
    /// Sorts List by argument Key, or whole if Key is 0, in Order `@<`, `@=<`, `@>` or `@>=`.
    ext semidet Pure "sort"(In, In, Any, Bound) => sort_by_key;
}

/// Runs this short are sorted by insertion before they are merged.
const SHORT_RUN: usize = 4;

/// How deep in the keys their first constants are looked for.
const RANKED_DEPTH: usize = 4;

#[derive(Clone, Copy)]
struct Order {
    descending: bool,
    /// Whether only the first of the elements with equal keys is kept.
    unique: bool,
}

#[derive(Clone, Copy)]
struct Element {
    /// Where two of these differ, the keys are in the same order.
    rank: u64,
    key: Cell,
    term: Cell,
}

fn sort(m: &mut Context, [list, sorted]: [Cell; 2]) -> Outcome {
    let terms = m.expect_list(list)?;
    if m.dialect() == Dialect::Iso {
        m.expect_list_or_partial(sorted)?;
    }
    sort_whole(m, terms, Order { descending: false, unique: true }, sorted)
}

fn msort(m: &mut Context, [list, sorted]: [Cell; 2]) -> Outcome {
    let terms = m.expect_list(list)?;
    sort_whole(m, terms, Order { descending: false, unique: false }, sorted)
}

fn keysort(m: &mut Context, [pairs, sorted]: [Cell; 2]) -> Outcome {
    let pairs = m.expect_list(pairs)?;
    let elements = keyed(m, &pairs, pair_key)?;
    if m.dialect() == Dialect::Iso {
        m.expect_list_or_partial(sorted)?;
        let mut rest = sorted;
        while let Some((pair, tail)) = rest.deref().as_cons() {
            if !pair.deref().is_var() {
                pair_key(m, pair.deref())?;
            }
            rest = tail;
        }
    }
    sort_elements(m, elements, Order { descending: false, unique: false }, sorted)
}

fn pair_key(m: &mut Context, pair: Cell) -> Fallible<Cell> {
    pair.args_of(known::MINUS).map(|[key, _]| key).ok_or_else(|| m.expected("pair", pair))
}

fn sort_by_key(m: &mut Context, [key, order, list, sorted]: [Cell; 4]) -> Outcome {
    let path = match key {
        _ if key == Cell::small(0) => Stack::new(),
        _ if key.is_list() => m.expect_list(key)?.into(),
        _ => Stack::from_slice(&[key]),
    };
    for &position in &path {
        if m.expect_clamped(position)? < 1 {
            return Err(m.domain_error("not_less_than_one", position));
        }
    }
    let name = m.expect_atom(order)?;
    let order = match &*m.text(name) {
        "@<" | "<" => Order { descending: false, unique: true },
        "@=<" | "=<" => Order { descending: false, unique: false },
        "@>" | ">" => Order { descending: true, unique: true },
        "@>=" | ">=" => Order { descending: true, unique: false },
        _ => return Err(m.domain_error("order", order)),
    };
    let terms = m.expect_list(list)?;
    if path.is_empty() {
        return sort_whole(m, terms, order, sorted);
    }
    let elements = keyed(m, &terms, |m, term| {
        path.iter().try_fold(term, |term, &position| argument_key(m, term.deref(), position))
    })?;
    sort_elements(m, elements, order, sorted)
}

fn argument_key(m: &mut Context, term: Cell, position: Cell) -> Fallible<Cell> {
    let compound = term.as_compound().ok_or_else(|| m.expected("compound", term))?;
    match position.as_small() {
        Some(number) if number as u64 <= compound.arity() as u64 => {
            Ok(compound.arg(number as usize - 1))
        }
        _ => {
            let kind = m.atom("argument");
            let formal = m.new_named("existence_error", &[kind, position, term]);
            Err(m.error(formal))
        }
    }
}

fn keyed(
    m: &mut Context,
    terms: &[Cell],
    key_of: impl Fn(&mut Context, Cell) -> Fallible<Cell>,
) -> Fallible<Vec<Element>> {
    let mut elements = Vec::with_capacity(terms.len());
    for &term in terms {
        elements.push(Element { rank: 0, key: key_of(m, term)?.deref(), term });
    }
    Ok(elements)
}

fn sort_whole(m: &mut Context, mut terms: Vec<Cell>, order: Order, sorted: Cell) -> Outcome {
    if !terms.iter().all(|term| term.is_small()) {
        let elements = terms.into_iter().map(|term| Element { rank: 0, key: term, term }).collect();
        return sort_elements(m, elements, order, sorted);
    }
    terms.sort_unstable_by_key(|term| term.small_rank());
    if order.unique {
        terms.dedup();
    }
    if order.descending {
        terms.reverse();
    }
    m.unify_list(sorted, &terms, Cell::NIL)
}

fn sort_elements(
    m: &mut Context,
    mut elements: Vec<Element>,
    order: Order,
    sorted: Cell,
) -> Outcome {
    unwrap_keys(&mut elements);
    if elements.len() > SHORT_RUN {
        rank_keys(m, &mut elements);
        let flip = if order.descending { u64::MAX } else { 0 };
        elements.sort_by_key(|element| element.rank ^ flip);
    }
    let misplaced = if order.descending { Ordering::Less } else { Ordering::Greater };
    let mut scratch = Vec::new();
    for tied in elements.chunk_by_mut(|a, b| a.rank == b.rank) {
        if tied.iter().any(|element| element.key != tied[0].key) {
            merge_sort(tied, &mut scratch, &|a, b| m.compare(a.key, b.key) == misplaced);
        }
    }
    if order.unique {
        elements.dedup_by(|later, earlier| {
            later.rank == earlier.rank && m.identical(later.key, earlier.key)
        });
    }
    let terms: Stack<Cell> = elements.iter().map(|element| element.term).collect();
    m.unify_list(sorted, &terms, Cell::NIL)
}

/// The functor that all keys have, if they are compound and it has arguments.
fn common_functor(mut keys: impl Iterator<Item = Cell>) -> Option<Functor> {
    let functor = keys.next()?.as_compound()?.functor();
    let has_it = |key: Cell| key.as_compound().is_some_and(|it| it.functor() == functor);
    (functor.arity() > 0 && keys.all(has_it)).then_some(functor)
}

fn first_argument(term: Cell) -> Cell {
    term.arguments()[0].deref()
}

/// Takes off a functor of one argument that all keys have, as those of `bagof/3` do.
fn unwrap_keys(elements: &mut [Element]) {
    if common_functor(elements.iter().map(|it| it.key)).is_some_and(|it| it.arity() == 1) {
        elements.iter_mut().for_each(|element| element.key = first_argument(element.key));
    }
}

/// Ranks the keys by their first constants, if those are in one place and all atoms or all small
/// integers. Most comparisons then look at no term and no text.
fn rank_keys(m: &Context, elements: &mut [Element]) {
    let mut firsts: Stack<Cell> = elements.iter().map(|element| element.key).collect();
    for _ in 0..RANKED_DEPTH {
        if common_functor(firsts.iter().copied()).is_none() {
            break;
        }
        firsts.iter_mut().for_each(|first| *first = first_argument(*first));
    }
    let are_small = firsts.iter().all(|first| first.is_small());
    // The dialects disagree about the place of the empty list.
    if !are_small && !firsts.iter().all(|&first| first.is_atom() && first != Cell::NIL) {
        return;
    }
    for (element, first) in elements.iter_mut().zip(firsts) {
        element.rank = match first.as_atom() {
            Some(atom) => first_bytes(m.text(atom).as_bytes()),
            None => first.small_rank().abs_diff(i64::MIN),
        };
    }
}

/// The first eight bytes, as a number that is in the order of texts.
fn first_bytes(text: &[u8]) -> u64 {
    let place = |(&byte, shift): (&u8, u32)| u64::from(byte) << (56 - 8 * shift);
    text.first_chunk()
        .map_or_else(|| text.iter().zip(0..).map(place).sum(), |&it| u64::from_be_bytes(it))
}

/// A stable sort. The standard library's may panic where an order is not total, as that of cyclic
/// terms is not.
fn merge_sort(
    elements: &mut [Element],
    scratch: &mut Vec<Element>,
    is_after: &impl Fn(Element, Element) -> bool,
) {
    if elements.len() <= SHORT_RUN {
        for end in 1..elements.len() {
            let mut place = end;
            while place > 0 && is_after(elements[place - 1], elements[place]) {
                elements.swap(place - 1, place);
                place -= 1;
            }
        }
        return;
    }
    let middle = elements.len() / 2;
    merge_sort(&mut elements[..middle], scratch, is_after);
    merge_sort(&mut elements[middle..], scratch, is_after);
    if !is_after(elements[middle - 1], elements[middle]) {
        return;
    }
    scratch.clear();
    scratch.extend_from_slice(&elements[..middle]);
    let mut right = middle;
    for (taken, &left) in scratch.iter().enumerate() {
        while right < elements.len() && is_after(left, elements[right]) {
            elements[taken + right - middle] = elements[right];
            right += 1;
        }
        elements[taken + right - middle] = left;
    }
}

//! Properties of the traversals on random graphs, against [`FlatTerm`]s where those are finite.

use std::cmp::Ordering;

use dashu_int::IBig;

use super::variables::occurs_in;
use super::{
    copy_term, copy_term_without_attributes, duplicate_term, first_variable, is_cyclic, is_ground,
    is_variant, subsumes, term_attvars, term_hash, term_singletons, term_size, term_variables,
    unifier, unify_with_occurs_check,
};
use crate::arith::Random;
use crate::dialect::Dialect;
use crate::machine::{Machine, record};
use crate::term::{Cell, FlatTerm, Functor, Node, Tag, known};

/// Random terms that share subterms and variables, some of which are words of other terms.
fn random_terms(m: &mut Machine, random: &mut Random, tangled: bool) -> Vec<Cell> {
    let mut pool = vec![m.new_var(), Cell::NIL];
    let name = m.intern("f");
    for _ in 0..12 {
        let mut pick = || pool[random.below(pool.len() as u64) as usize];
        let (one, other, third) = (pick(), pick(), pick());
        let term = match random.below(if tangled { 12 } else { 10 }) {
            0 => Cell::small(random.below(2) as i64),
            1 => m.new_float(random.below(2) as f64),
            2 => m.new_big(&(IBig::from(random.below(2) + 1) << 70)),
            3 => m.new_string(["text of two words", ""][random.below(2) as usize]),
            4 | 5 => m.new_cons(one, other),
            6 | 7 => m.new_compound(name, &[one, other, third][..random.below(4) as usize]),
            8 | 9 => {
                let functor = [known::CONS, Functor::new(name, 2)][random.below(2) as usize];
                let term = m.new_skeleton(functor);
                let compound = term.as_compound().unwrap();
                pool.push(compound.arg(0));
                m.unify(compound.arg(random.below(2) as usize), one);
                term
            }
            10 => new_attvar(m, one),
            _ => {
                let term = m.new_compound(name, &[one, other]);
                if let Some(variable) = first_variable(m, term).filter(|v| v.is_plain_var()) {
                    m.unify(variable, term);
                }
                term
            }
        };
        pool.push(term);
    }
    pool
}

fn new_attvar(m: &mut Machine, value: Cell) -> Cell {
    let attributes = m.new_named("att", &[Cell::atom(known::USER), value, Cell::NIL]);
    let pair = m.allocate_checked(2);
    m.has_attvars = true;
    // SAFETY: both words have just been allocated.
    unsafe {
        pair.write(Cell::pointer(Tag::AttVar, pair));
        pair.add(1).write(attributes);
        *pair
    }
}

fn heap_words(m: &Machine, length: usize) -> Vec<Cell> {
    // SAFETY: the callers ask for words below the heap's top.
    unsafe { std::slice::from_raw_parts(m.memory.heap.start, length) }.to_vec()
}

/// Checks a property of many pairs of terms, and that checking it leaves no mark behind.
fn for_random_pairs(tangled: bool, check: impl Fn(&mut Machine, Cell, Cell)) {
    let mut random = Random::seeded(1);
    for _ in 0..100 {
        let m = &mut *crate::machine::for_test(Dialect::Swi);
        let terms = random_terms(m, &mut random, tangled);
        let length = (m.heap_top.addr() - m.memory.heap.start.addr()) / size_of::<Cell>();
        let before = heap_words(m, length);
        let last = terms.len() - if tangled { 2 } else { terms.len() };
        for &left in &terms[last..] {
            terms[last..].iter().for_each(|&right| check(m, left, right));
        }
        assert_eq!(heap_words(m, length), before);
    }
}

fn flat(m: &mut Machine, term: Cell) -> FlatTerm {
    m.flatten(term).unwrap().0
}

#[test]
fn equalities_agree_with_flat_terms() {
    for_random_pairs(false, |m, left, right| {
        let (flat_left, flat_right) = (m.flatten(left).unwrap(), m.flatten(right).unwrap());
        assert_eq!(is_variant(left, right), flat_left.0 == flat_right.0);
        assert_eq!(m.identical(left, right), flat_left == flat_right);
        assert_eq!(m.compare(left, right).is_eq(), flat_left == flat_right);
        assert_eq!(m.compare(left, right), m.compare(right, left).reverse());
        if flat_left == flat_right {
            assert_eq!(term_hash(m, left, usize::MAX), term_hash(m, right, usize::MAX));
        }
    });
}

#[test]
fn variables_agree_with_flat_terms() {
    for_random_pairs(false, |m, left, right| {
        let term = m.new_cons(left, right);
        let (FlatTerm(nodes), variables) = m.flatten(term).unwrap();
        let occurs_once = |n| nodes.iter().filter(|&node| *node == Node::Var(n)).count() == 1;
        let singletons: Vec<Cell> =
            (0..).zip(&variables).filter(|&(n, _)| occurs_once(n)).map(|(_, &v)| v).collect();
        assert_eq!(term_variables(m, term), variables);
        assert_eq!(term_singletons(m, term), singletons);
        assert_eq!(is_ground(m, term), variables.is_empty());
        assert!(!is_cyclic(m, term));
    });
}

#[test]
fn unifications_agree_with_the_general_one() {
    for_random_pairs(false, |m, left, right| {
        let before = flat(m, right);
        let (unifies, finite, instance) = m.without_binding(|m| {
            let variables = term_variables(m, right);
            let unifies = m.unify(left, right);
            let finite = unifies && !is_cyclic(m, left);
            let instance = finite && flat(m, right) == before;
            (unifies, finite, instance && variables.len() == term_variables(m, right).len())
        });
        assert_eq!(m.without_binding(|m| unify_with_occurs_check(m, left, right)), finite);
        assert_eq!(subsumes(m, left, right), instance);
        assert_eq!(unifier(m, left, right).is_some(), unifies);
        assert!(m.match_ground(left, right).is_none_or(|matches| matches == unifies));
    });
}

#[test]
fn copies_are_variants_with_fresh_variables() {
    for_random_pairs(true, |m, left, right| {
        let term = m.new_cons(left, right);
        let record = record::record(m, term).unwrap();
        let [shared, duplicate, recalled] =
            [copy_term(m, term), duplicate_term(m, term), record::recall(m, &record)]
                .map(Result::unwrap);
        for copy in [shared, duplicate, recalled] {
            assert_eq!(is_cyclic(m, copy), is_cyclic(m, term));
            assert_eq!(term_attvars(m, copy).len(), term_attvars(m, term).len());
            assert!(term_variables(m, copy).iter().all(|&variable| !occurs_in(m, variable, term)));
        }
        assert!(is_variant(term, shared) && is_variant(duplicate, recalled));
        assert_eq!(term_size(duplicate), term_size(term));
        assert_ne!(duplicate, term);
        if !is_cyclic(m, term) {
            assert_eq!(flat(m, recalled), flat(m, term));
            assert_eq!(shared == term, is_ground(m, term));
        }
        let plain = copy_term_without_attributes(m, term).unwrap();
        assert_eq!(term_attvars(m, plain), []);
    });
}

#[test]
fn deep_and_heavily_shared_terms_take_linear_time_and_no_rust_stack() {
    let check = |depth: usize, width: usize| {
        let m = &mut *crate::machine::for_test(Dialect::Swi);
        let variable = m.new_var();
        let [term, twin] = [(); 2].map(|()| {
            (0..depth).fold(variable, |inner, _| {
                let arguments = [vec![inner; width], vec![Cell::NIL]].concat();
                m.new_compound(known::PLUS, &arguments)
            })
        });
        assert_eq!(m.compare(term, twin), Ordering::Equal);
        assert_eq!(term_variables(m, term), [variable]);
        assert_eq!(term_singletons(m, term).len(), usize::from(width == 1));
        assert!(!is_cyclic(m, term));
        let record = record::record(m, term).unwrap();
        for copy in [copy_term(m, term).unwrap(), record::recall(m, &record).unwrap()] {
            assert!(is_variant(term, copy) && !m.identical(term, copy));
            assert_eq!(term_size(copy), depth * (width + 2));
        }
    };
    let checks = move || [(100_000, 1), (200, 2), (20, 500)].map(|(depth, n)| check(depth, n));
    std::thread::Builder::new().stack_size(256 << 10).spawn(checks).unwrap().join().unwrap();
}

#[test]
fn a_record_names_its_atoms_and_not_the_bytes_of_its_blobs() {
    let m = &mut *crate::machine::for_test(Dialect::Swi);
    let looks_like_an_atom = m.new_string("\u{3}");
    let arguments = [looks_like_an_atom, Cell::atom(known::TRUE)];
    let term = m.new_compound(known::PLUS, &arguments);
    let mut atoms = Vec::new();
    record::record(m, term).unwrap().for_each_atom(|atom| atoms.push(atom));
    assert_eq!(atoms, [known::PLUS, known::TRUE]);
}

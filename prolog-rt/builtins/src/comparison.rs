//! Comparing terms.

use std::cmp::Ordering;

use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Outcome, traverse};
use prolog_rt_core::term::{Cell, known};

builtins! {
    /// The two terms are identical.
    iso semidet Pure "=="(In, In) => test(Context::identical);
    /// The two terms are not identical.
    iso semidet Pure "\\=="(In, In) => test(|m, left, right| !m.identical(left, right));
    /// The first term is before the second in the standard order.
    iso semidet Pure "@<"(In, In) => test(|m, left, right| m.compare(left, right).is_lt());
    /// The first term is after the second in the standard order.
    iso semidet Pure "@>"(In, In) => test(|m, left, right| m.compare(left, right).is_gt());
    /// The first term is not after the second in the standard order.
    iso semidet Pure "@=<"(In, In) => test(|m, left, right| m.compare(left, right).is_le());
    /// The first term is not before the second in the standard order.
    iso semidet Pure "@>="(In, In) => test(|m, left, right| m.compare(left, right).is_ge());
    /// Order is `<`, `=` or `>`, as the two terms stand in the standard order.
    iso semidet Pure "compare"(Ground, In, In) => compare;
    /// The two terms are the same but for the names of their variables.
    ext semidet Pure "=@="(In, In) => test(|_, left, right| traverse::is_variant(left, right));
    /// The two terms differ in more than the names of their variables.
    ext semidet Pure "\\=@="(In, In) => test(|_, left, right| !traverse::is_variant(left, right));
    /// The two are one term, so that `setarg/3` on either changes both.
    ext semidet Pure "same_term"(In, In) => test(same_term);
    /// Hash is a 24-bit hash of Term, and is left alone unless Term is ground.
    ext semidet Pure "term_hash"(Any, Any) => term_hash;
    /// Hash, below Range, is a hash of Term down to Depth, if Term is ground that far.
    ext semidet Pure "term_hash"(Any, In, In, Any) => term_hash_to_depth;
}

#[inline(always)]
fn test(holds: fn(&Context, Cell, Cell) -> bool) -> impl Fn(&mut Context, [Cell; 2]) -> Outcome {
    move |m, [left, right]| Ok(holds(m, left, right))
}

fn compare(m: &mut Context, [order, left, right]: [Cell; 3]) -> Outcome {
    if !order.is_var()
        && !matches!(m.expect_atom(order)?, known::LESS | known::EQUALS | known::GREATER)
    {
        return Err(m.domain_error("order", order));
    }
    let symbol = match m.compare(left, right) {
        Ordering::Less => known::LESS,
        Ordering::Equal => known::EQUALS,
        Ordering::Greater => known::GREATER,
    };
    Ok(m.unify_constant(order, Cell::atom(symbol)))
}

fn same_term(m: &Context, left: Cell, right: Cell) -> bool {
    left == right || left.is_atomic() && m.identical(left, right)
}

fn term_hash(m: &mut Context, [term, hash]: [Cell; 2]) -> Outcome {
    let value = traverse::term_hash(m, term, usize::MAX).filter(|_| traverse::is_ground(m, term));
    Ok(value.is_none_or(|value| m.unify_constant(hash, Cell::small((value % (1 << 24)) as i64))))
}

fn term_hash_to_depth(m: &mut Context, [term, depth, range, hash]: [Cell; 4]) -> Outcome {
    let depth = m.expect_natural(depth)?;
    let Ok(modulus @ 1..) = u64::try_from(m.expect_clamped(range)?) else {
        return Err(m.domain_error("not_less_than_one", range));
    };
    Ok(traverse::term_hash(m, term, depth).is_none_or(|value| {
        let value = m.new_int((value % modulus) as i64);
        m.unify(hash, value)
    }))
}

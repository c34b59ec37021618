//! The size of a function, and the inlining and unrolling that it allows.

use prolog_rt::__translator::Instruction;

use crate::back::wam::{Code, Expr, Function, Stmt, visit_expressions, visit_statements};
use crate::middle::analyse::VersionId;

/// A native function of at most this many statements is offered for inlining across modules.
pub const SHORT_FUNCTION: usize = 30;

/// A tree recursion is unrolled as far as it stays within this many.
const UNROLLED_STATEMENTS: usize = 280;

/// How many levels to unroll of a small tree recursion, where most calls do little but be calls.
pub fn levels_to_unroll(function: &Function, id: VersionId) -> usize {
    let (mut own_calls, mut loops) = (0, false);
    visit_expressions(&function.code, &mut |expression| {
        own_calls += usize::from(matches!(expression, Expr::Native(callee, _) if *callee == id))
    });
    visit_statements(&function.code, &mut |statement| loops |= matches!(statement, Stmt::Loop(..)));
    if own_calls > 3 || own_calls + usize::from(loops) < 2 {
        return 0;
    }
    let copies = |levels: &u32| (0..=*levels).map(|level| own_calls.pow(level)).sum::<usize>();
    let fits = |levels: &u32| copies(levels) * function.size() <= UNROLLED_STATEMENTS;
    (1..=2).take_while(fits).count().min(own_calls)
}

/// Spares an unrolled level the tests that the level above has just made. It has no frame of its
/// own, so the stack is no lower. Unless it loops, it only counts its inference.
pub fn drop_entry_tests(code: &mut Code) {
    let [is_low, runs_out] =
        [Instruction::StackIsLow, Instruction::RunsOut].map(|it| Expr::of(it, []));
    if let Some(Stmt::If(test, ..)) = code.first()
        && *test == runs_out.infix("||", is_low.clone())
    {
        code[0] = Stmt::Do(Expr::of(Instruction::Count, []));
    }
    let is_other = |statement: &Stmt| !matches!(statement, Stmt::If(test, ..) if *test == is_low);
    code.retain(is_other);
    code.iter_mut().flat_map(Stmt::bodies_mut).for_each(|body| body.retain(is_other));
}

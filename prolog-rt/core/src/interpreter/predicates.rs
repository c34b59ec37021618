//! The predicates that call goals.

use super::call::call_callee;
use super::constructs::{self, construct};
use super::{block, cleanup, continuations, determinism, exceptions, findall, limited};
use crate::interface::{Answer, builtins};
use crate::machine::{Fallible, Machine, Next};
use crate::term::{Cell, known};

builtins! {
    for Machine;

    /// Succeeds.
    iso semidet Pure "true"() => |_, []: [Cell; 0]| Ok(true);
    /// Succeeds.
    ext semidet Pure "otherwise"() => |_, []: [Cell; 0]| Ok(true);
    /// Fails.
    iso semidet Pure "fail"() => |_, []: [Cell; 0]| Ok(false);
    /// Fails.
    iso semidet Pure "false"() => |_, []: [Cell; 0]| Ok(false);
    /// Succeeds again on every backtrack.
    iso nondet Pure "repeat"() => |_, []: [Cell; 0], _| Ok(Answer { found: true, next: Some(0) });
    /// Commits to the choices made since the clause was entered.
    iso control Calls "!"() => block!(construct::<0>);
    /// Both goals succeed.
    iso control Calls ","(Any, Any) => block!(construct::<2>);
    /// Either goal succeeds. With `->` or `*->` on the left it is an if-then-else.
    iso control Calls ";"(Any, Any) => block!(construct::<2>);
    /// The same as `;`.
    iso control Calls "|"(Any, Any) => block!(construct::<2>);
    /// Runs the second goal after the first answer of the condition.
    iso control Calls "->"(Any, Any) => block!(construct::<2>);
    /// Runs the second goal after each answer of the condition.
    iso control Calls "*->"(Any, Any) => block!(construct::<2>);
    /// The goal has no answer.
    iso control Calls "\\+"(Any) => block!(construct::<1>);
    /// Runs the goal in the module.
    iso control Calls ":"(In, Any) => block!(construct::<2>);
    /// Gives the level that a cut in its place would go back to.
    iso control Calls "$level"(Int) => block!(construct::<1>);
    /// Starts a clause of a translated if-then-else, whose cut ends a condition.
    ext semidet Pure "$condition"() => |_, []: [Cell; 0]| Ok(true);
    /// Removes the choice points that are newer than a level.
    iso control Calls "$cut"(In) => block!(constructs::cut_to);
    /// Runs the goal, and keeps its cuts inside it.
    iso control Calls "call"(Any) => call_callee;
    /// Runs the closure with one more argument.
    iso control Calls "call"(Any, Any) => call_callee;
    /// Runs the closure with two more arguments.
    iso control Calls "call"(Any, Any, Any) => call_callee;
    /// Runs the closure with three more arguments.
    iso control Calls "call"(Any, Any, Any, Any) => call_callee;
    /// Runs the closure with four more arguments.
    iso control Calls "call"(Any, Any, Any, Any, Any) => call_callee;
    /// Runs the closure with five more arguments.
    iso control Calls "call"(Any, Any, Any, Any, Any, Any) => call_callee;
    /// Runs the closure with six more arguments.
    iso control Calls "call"(Any, Any, Any, Any, Any, Any, Any) => call_callee;
    /// Runs the closure with seven more arguments. Any larger number works too.
    iso control Calls "call"(Any, Any, Any, Any, Any, Any, Any, Any) => call_callee;
    /// Runs the closure with the list as further arguments.
    ext control Calls "apply"(Any, Any) => block!(constructs::apply);
    /// The goal has no answer.
    ext control Calls "not"(Any) => block!(constructs::not);
    /// Runs the goal to its first answer.
    iso control Calls "once"(Any) => block!(constructs::once);
    /// Runs the goal to its first answer, and succeeds if it has none.
    ext control Calls "ignore"(Any) => block!(constructs::ignore);
    /// The second goal succeeds for every answer of the first.
    ext control Calls "forall"(Any, Any) => block!(constructs::forall);

    /// Runs the goal, and the recovery if the goal throws a ball that unifies with the catcher.
    iso control Calls "catch"(Any, Any, Any) => block!(exceptions::catch);
    /// Runs the goal, and raises an error about the culprit unless it has exactly one answer.
    ext control Calls "$call_det"(Any, In, In) => block!(determinism::call_det);
    /// The same as `catch/3`.
    ext control Calls "catch_with_backtrace"(Any, Any, Any) => block!(exceptions::catch);
    /// Throws a copy of the ball.
    iso semidet Pure "throw"(In) => exceptions::throw;
    /// Runs the goal, and the handler once the goal has finished in any way.
    ext control Calls "call_cleanup"(Any, Any) => block!(call_cleanup);
    /// Runs the setup once, then the goal, and the handler once the goal has finished in any way.
    ext control Calls "setup_call_cleanup"(Any, Any, Any) => block!(setup_call_cleanup);
    /// As `setup_call_cleanup/3`, if the catcher unifies with how the goal finished.
    ext control Calls "setup_call_catcher_cleanup"(Any, Any, Any, Any) => block!(cleanup::guard);

    /// The list has a copy of the template for each answer of the goal.
    iso control Calls "findall"(Any, Any, Bound) => block!(findall_to_end);
    /// As `findall/3`, with a tail for the list.
    ext control Calls "findall"(Any, Any, Any, Any) => block!(findall::findall);
    /// Raises an error unless the term is a list or a partial list, as ISO's `findall/3` does.
    ext semidet Pure "$findall_check"(In) =>
        |m: &mut Machine, [list]: [Cell; 1]| m.expect_list_or_partial(list).map(|()| true);
    /// Opens a bag of answers.
    ext semidet State "$findall_start"(Int) => findall::start;
    /// Adds a copy of a term to a bag.
    ext semidet State "$findall_add"(In, In) => findall::add;
    /// Closes a bag, and gives its terms as a list with a tail.
    ext semidet State "$findall_collect"(In, Any, Any) => findall::collect;

    /// Runs the goal up to a `shift/1` of the ball, and gives the rest of it, or else 0.
    ext control Calls "reset"(Any, Any, Any) => block!(continuations::reset);
    /// Leaves the innermost `reset/3` whose ball unifies with this one.
    ext control Calls "shift"(Any) => block!(continuations::shift);
    /// As `shift/1`, for a continuation that is to be copied: its conditions do not commit.
    ext control Calls "shift_for_copy"(Any) => block!(continuations::shift_for_copy);
    /// Runs the frames that `shift/1` captured.
    ext control Calls "call_continuation"(Any) => block!(continuations::call_continuation);

    /// Runs the goal under `depth(N)`, `inferences(N)` or `seconds(N)`, and says how that went.
    ext control Calls "$call_limited"(Any, In, Any) => block!(limited::call_limited);
}

unsafe fn call_cleanup(m: &mut Machine, [goal, handler]: [Cell; 2]) -> Fallible<Next> {
    // SAFETY: this is the rest of a block.
    unsafe { setup_call_cleanup(m, [Cell::atom(known::TRUE), goal, handler]) }
}

unsafe fn setup_call_cleanup(m: &mut Machine, [setup, goal, handler]: [Cell; 3]) -> Fallible<Next> {
    let catcher = m.new_var();
    // SAFETY: this is the rest of a block.
    unsafe { cleanup::guard(m, [setup, goal, catcher, handler]) }
}

unsafe fn findall_to_end(m: &mut Machine, [template, goal, list]: [Cell; 3]) -> Fallible<Next> {
    // SAFETY: this is the rest of a block.
    unsafe { findall::findall(m, [template, goal, list, Cell::NIL]) }
}

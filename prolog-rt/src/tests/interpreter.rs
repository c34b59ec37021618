//! What Prolog programs cannot check for themselves: memory, misuse, and the ways in from
//! compiled code.

use prolog_rt_core::database::Addition;
use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::limits::Limits;
use prolog_rt_core::machine::{Block, DEFAULT_STACK_LIMIT, Machine, Next, Point, for_test_of};
use prolog_rt_core::program::{ImageWriter, PredicateEntry, Program};
use prolog_rt_core::term::{Cell, known};
use prolog_rt_syntax::{self as syntax, ReadOptions, WriteOptions};

fn parse(m: &mut Machine, text: &str) -> Cell {
    syntax::parse_term(m, text, &ReadOptions::default()).unwrap().unwrap().term
}

fn consult(m: &mut Machine, clauses: &[&str]) {
    for clause in clauses {
        let clause = parse(m, clause);
        m.add_clause(known::USER, clause, Addition::Consult).unwrap();
    }
}

fn machine(dialect: Dialect, stack_limit: usize, clauses: &[&str]) -> Box<Machine> {
    let mut m = for_test_of(crate::catalogue::empty_program(dialect), stack_limit);
    consult(&mut m, clauses);
    m
}

/// Every answer to `Template-Goal` as a list, or the ball, or the formal part of an error.
fn answers(m: &mut Machine, query: &str) -> String {
    let [template, goal] = parse(m, query).args_of(known::MINUS).unwrap();
    let list = m.new_var();
    let goal = m.new_named("findall", &[template, goal, list]);
    let result = match m.solve_once(goal) {
        Ok(_) => list,
        Err(ball) => ball.0.args_of(known::ERROR).map_or(ball.0, |[formal, _]| formal),
    };
    syntax::term_text(m, result, &WriteOptions::quoted()).unwrap()
}

const SMALL_STACKS: usize = 3 << 20;
const NUMBERS: [&str; 3] = ["n(1)", "n(2)", "n(3)"];

#[test]
fn deterministic_loops_run_in_constant_memory() {
    let mut m = machine(Dialect::Swi, SMALL_STACKS, &["step(_)", "key(_, a)", "key(_, b)"]);
    consult(&mut m, &["loop(0, _) :- !", "loop(N, G) :- call(G, N), M is N-1, loop(M, G)"]);
    let bodies = [
        "( step(N) -> step(f(N)) ; fail )",
        "( step(N) *-> true ; fail )",
        "catch(step(N), _, true)",
        "catch(throw(f(N)), _, true)",
        "call_cleanup(step(N), true)",
        "findall(N, step(N), _)",
        "key(N, a)",
        "assertz(fact(N)), assertz(fact(N)), once(retract(fact(_))), retractall(fact(_))",
    ];
    for (number, body) in bodies.iter().enumerate() {
        consult(&mut m, &[&format!("body{number}(N) :- {body}")]);
        assert_eq!(answers(&mut m, &format!("done-loop(80000, body{number})")), "[done]", "{body}");
    }
    assert!(m.engine.shared.database.garbage_count() < 1000);
}

#[test]
fn clauses_run_without_the_emulator() {
    let mut support = crate::catalogue::EVERYTHING;
    support.emulator = None;
    let program = Program::without_image(Dialect::Swi, Box::leak(Box::new(support)));
    let mut m = for_test_of(Box::leak(Box::new(program)), SMALL_STACKS);
    consult(&mut m, &NUMBERS);
    consult(&mut m, &["over(N, X) :- n(X), X > N, !", "over(_, none)"]);
    consult(&mut m, &["loop(0) :- !", "loop(N) :- over(1, _), M is N-1, loop(M)"]);
    let cases = [
        ("X-n(X)", "[1,2,3]"),
        ("X-(n(N), over(N, X))", "[2,3,none]"),
        ("D-call_cleanup(n(2), D = true)", "[true]"),
        ("x-over(a, _)", "type_error(evaluable,a/0)"),
        ("x-(freeze(X, X > 2), n(X))", "[x]"),
        ("done-loop(80000)", "[done]"),
    ];
    for (query, expected) in cases {
        assert_eq!(answers(&mut m, query), expected, "{query}");
    }
}

#[test]
fn the_stack_limit_can_be_caught_again_and_again() {
    let clauses =
        ["frames :- frames, fail", "heap(X) :- heap(f(X))", "choices :- choices", "choices"];
    let mut m = machine(Dialect::Swi, SMALL_STACKS, &clauses);
    for goal in ["frames", "heap(a)", "choices", "findall(f(x), repeat, _)"] {
        let query =
            format!("R-(between(1, 2, _), catch({goal}, error(resource_error(R), _), true))");
        assert_eq!(answers(&mut m, &query), "[stack_limit,stack_limit]", "{goal}");
    }
}

#[test]
fn a_handler_runs_to_its_end_after_an_alarm() {
    let mut m = machine(Dialect::Swi, SMALL_STACKS, &["spin :- spin"]);
    let handler = "(forall(between(1, 9000, _), true), flag(ran, _, 1))";
    let limited = format!("'$call_limited'(call_cleanup(spin, {handler}), inferences(50), R)");
    assert_eq!(answers(&mut m, &format!("R-{limited}")), "[inference_limit_exceeded]");
    assert_eq!(answers(&mut m, "X-get_flag(ran, X)"), "[1]");
}

#[test]
fn a_limit_of_the_host_waits_for_a_setup_unless_that_is_endless() {
    for (setup, handlers) in [("forall(between(1, 9000, _), true)", "[2]"), ("spin", "[1]")] {
        let mut m =
            machine(Dialect::Swi, SMALL_STACKS, &["spin :- spin", "ran :- flag(ran, N, N+1)"]);
        m.engine.thread.watch.set_limits(Limits::new().inferences(100));
        assert!(m.start_watch());
        let query = format!("x-call_cleanup(setup_call_cleanup({setup}, spin, ran), ran)");
        assert_eq!(answers(&mut m, &query), "unwind(inference_limit_exceeded)");
        m.engine.thread.watch.set_limits(Limits::new());
        assert!(m.engine.thread.watch.take_breach().is_some() && m.take_halt_status().is_some());
        assert_eq!(answers(&mut m, "X-get_flag(ran, X)"), handlers, "{setup}");
    }
}

#[test]
fn a_body_that_is_made_cyclic_while_it_runs_meets_its_limit() {
    let mut m = machine(Dialect::Swi, SMALL_STACKS, &[]);
    for body in ["true, true", "X = X, true", "1 is 1, true", "!, true", "a = b ; true"] {
        let limited = "'$call_limited'((setarg(2, B, B), B), inferences(50), R)";
        let query = format!("R-(B = ({body}), {limited})");
        assert_eq!(answers(&mut m, &query), "[inference_limit_exceeded]", "{body}");
    }
}

#[test]
fn halt_is_not_caught() {
    let mut m = machine(Dialect::Swi, SMALL_STACKS, &[]);
    assert_eq!(answers(&mut m, "x-catch(halt(3), _, true)"), "unwind(halt(3))");
    assert_eq!(m.halt_status(), Some(3));
}

#[test]
fn endless_nesting_is_a_resource_error() {
    let mut m = machine(Dialect::Swi, 1 << 26, &["nest :- call_cleanup(true, nest)"]);
    assert_eq!(answers(&mut m, "x-nest"), "resource_error(nested_queries)");
}

#[test]
fn the_internal_predicates_withstand_misuse() {
    let mut m = machine(Dialect::Swi, SMALL_STACKS, &NUMBERS);
    consult(&mut m, &["stale(L) :- n(_), call('$level'(L)), !"]);
    let cases = [
        ("X-(n(X), '$cut'(0))", "[1,2,3]"),
        ("X-(stale(L), n(X), '$cut'(L))", "[1,2,3]"),
        ("x-'$cut'(a)", "type_error(integer,a)"),
        ("x-'$findall_add'(-1, x)", "existence_error(findall_bag,-1)"),
        ("x-'$findall_collect'(a, _, _)", "existence_error(findall_bag,a)"),
        ("x-call_continuation(['$frame'(99)])", "type_error(continuation,'$frame'(99))"),
        ("x-(G = (n(_), G), call(G))", "representation_error(cyclic_term)"),
    ];
    for (query, expected) in cases {
        assert_eq!(answers(&mut m, query), expected, "{query}");
    }
    let goal =
        parse(&mut m, "n(_), catch((n(_) -> '$cut'(1152921504606846975) ; true), _, true), fail");
    assert!(!m.solve_once(goal).unwrap());
}

#[test]
fn iso_protects_static_procedures_and_checks_more() {
    let mut m = machine(Dialect::Iso, SMALL_STACKS, &NUMBERS);
    let cases = [
        ("x-clause(n(_), _)", "permission_error(access,private_procedure,n/1)"),
        ("x-abolish(n/1)", "permission_error(modify,static_procedure,n/1)"),
        ("x-clause(f(_), 5)", "type_error(callable,5)"),
        ("x-findall(X, n(X), [a|b])", "type_error(list,[a|b])"),
        ("x-(\\+ (fail, 1))", "type_error(callable,(fail,1))"),
        ("x-assertz((f :- \\+ 1))", "[x]"),
    ];
    for (query, expected) in cases {
        assert_eq!(answers(&mut m, query), expected, "{query}");
    }
}

#[test]
fn very_deep_clauses_are_stored_matched_and_run() {
    let clauses = [
        "deep(0, X, X) :- !",
        "deep(N, X, f(T, N)) :- M is N-1, deep(M, X, T)",
        "nested(0, true) :- !",
        "nested(N, (1 < N -> G ; true)) :- M is N-1, nested(M, G)",
    ];
    let mut m = machine(Dialect::Swi, 1 << 28, &clauses);
    let stored = "X-(deep(100000, V, T), assertz(p(T, V)), deep(100000, end, U), p(U, X))";
    assert_eq!(answers(&mut m, stored), "[end]");
    assert_eq!(answers(&mut m, "x-(nested(100000, G), assertz((q :- G)), q)"), "[x]");
}

/// A hand-written model of `twice(G, X) :- call(G, X), call(G, X).`
unsafe fn twice(m: &mut Machine) -> Next {
    static AFTER_FIRST: Point = Point::with_slots(after_first, &[0, 2]);
    unsafe fn after_first(m: &mut Machine) -> Next {
        // SAFETY: the frame is that of `twice`.
        unsafe {
            if m.must_pause() {
                return m.interrupt_return(&AFTER_FIRST);
            }
            (m.a[0], m.a[1]) = (m.slot(0), m.slot(2));
            m.pop_frame();
            m.call_linked(1)
        }
    }
    // SAFETY: this is an entry block with two arguments.
    unsafe {
        if m.must_pause() {
            return m.interrupt(twice, 2);
        }
        m.push_frame(3);
        m.set_slot(0, m.a[0]);
        m.set_slot(2, m.a[1]);
        m.return_to(&AFTER_FIRST);
        m.call_linked(1)
    }
}

fn machine_with_image() -> Box<Machine> {
    let mut reader = super::machine(Dialect::Swi);
    let mut writer = ImageWriter::new(Dialect::Swi);
    let predicates: [(&str, usize, &[&str]); 5] = [
        ("twice", 2, &["any_name(G, X) :- call(G, X), call(G, X)"]),
        ("call", 2, &[]),
        ("n", 1, &NUMBERS),
        ("first_over", 2, &["p(N, X) :- '$level'(L), n(X), commit(X, N, L)", "p(_, none)"]),
        ("commit", 3, &["p(X, N, L) :- X > N, '$cut'(L)"]),
    ];
    for (name, arity, clauses) in predicates {
        let first = writer.next_term();
        for clause in clauses {
            let clause = parse(&mut reader, clause);
            writer.term(&reader.flatten(clause).unwrap().0);
        }
        let clauses = first..writer.next_term();
        writer.predicate(&PredicateEntry { module: "user", name, arity, clauses });
    }
    let image = writer.finish();
    // SAFETY: the block is asked for by a predicate with two arguments.
    const INTERPRETED: Block = |m| unsafe { m.interpret_linked(3) };
    static ENTRIES: [Option<Block>; 4] = [Some(twice), None, None, Some(INTERPRETED)];
    // SAFETY: the entries belong to the predicates above.
    let program = unsafe {
        Program::new(
            Dialect::Swi,
            image.atom_text.leak(),
            image.data.leak(),
            &ENTRIES,
            &crate::catalogue::EVERYTHING,
        )
    };
    for_test_of(Box::leak(Box::new(program)), DEFAULT_STACK_LIMIT)
}

#[test]
fn compiled_and_interpreted_code_call_each_other() {
    let mut m = machine_with_image();
    consult(&mut m, &["pause(X) :- shift(X)"]);
    let cases = [
        ("X-twice(n, X)", "[1,2,3]"),
        ("X-first_over(1, X)", "[2]"),
        ("X-first_over(3, X)", "[none]"),
        ("B-catch(twice(throw, ball), B, true)", "[ball]"),
        ("x-twice(missing, _)", "existence_error(procedure,missing/1)"),
        ("X-clause(n(X), true)", "[1,2,3]"),
        ("N-current_predicate(N/3)", "[commit]"),
        ("x-assertz(n(4))", "permission_error(modify,static_procedure,n/1)"),
        ("A/B-(reset(twice(pause, f(x)), A, C), copy_term(C, D), reset(D, B, _))", "[f(x)/f(x)]"),
    ];
    for (query, expected) in cases {
        assert_eq!(answers(&mut m, query), expected, "{query}");
    }
}

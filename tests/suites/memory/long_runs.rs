//! What a program lets go of is reclaimed.

use std::process::Command;

use harness::project::{Project, assert_ends, finish};

const LITTER: &str = "
    :- dynamic kept/2.
    :- table count/2, broken/2.
    count(N, M) :- between(1, 20, K), M is N + K.
    broken(N, M) :- count(N, M), M > N + 10, throw(stop).

    step(atoms, N) :- atom_concat(a_name_that_is_used_only_once_, N, _).
    step(clauses, N) :-
        assertz(kept(N, f(N))), Old is N - 100, ignore(kept(_, f(Old))), retractall(kept(Old, _)).
    step(references, N) :- assertz(kept(N, N), Reference), erase(Reference).
    step(tables, N) :- once(count(N, _)), abolish_all_tables.
    step(interrupted_tables, N) :- catch(broken(N, _), stop, abolish_table_subgoals(count(_, _))).
    step(unknown_names, N) :-
        atom_concat(p, N, Name), catch(Name, _, true), \\+ clause(Name, _), \\+ retract(Name).
    step(streams, _) :- open_string(text, In), close(In).
    step(bags, N) :- catch(findall(N, (true ; throw(stop)), _), stop, true).

    litter(Kind, Steps) :- forall(between(1, Steps, N), step(Kind, N)).
";

#[test]
fn memory_does_not_grow_with_the_length_of_a_run() {
    let project = Project::without_runtime(LITTER);
    let peak = |kind, steps: u64| {
        let goal = format!("litter({kind}, {steps})");
        let finished = project.run(&["run", "--interpret", "a.pl", "-g", &goal]);
        assert_ends(&finished, 0, "");
        finished.peak_memory
    };
    let floor = finish(&mut Command::new("true")).peak_memory;
    for (kind, steps) in [
        ("atoms", 300_000),
        ("clauses", 100_000),
        ("references", 100_000),
        ("tables", 20_000),
        ("interrupted_tables", 20_000),
        ("unknown_names", 100_000),
        ("streams", 100_000),
        ("bags", 100_000),
    ] {
        let short = peak(kind, steps / 10);
        assert!(short > floor, "{kind}: the test's own {floor} bytes hide the command's");
        let growth = peak(kind, steps).saturating_sub(short);
        assert!(growth < 3 << 20, "{kind}: {growth} bytes more");
    }
}

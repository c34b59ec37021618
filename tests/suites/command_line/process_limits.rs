//! Small stacks and little memory, as `ulimit` and a host's threads give them.

use harness::project::{BOTH_WAYS, Project, assert_ends, finish};
use harness::{Resource, restrict};
use prolog_rt::{Dialect, Engine, Limits};

const SOURCE: &str = "
    nest :- with_output_to(string(_), nest).
    clean :- setup_call_cleanup(true, true, clean).
    depth([], 0).
    depth([_|List], Depth) :- depth(List, Less), Depth is Less + 1.
    refused(Goal) :- catch((Goal, fail), error(resource_error(nested_queries), _), true).
    case(stack) :- refused(nest), refused(clean), length(List, 20000), depth(List, 20000).
    case(memory) :-
        forall(between(1, 20000, N), assertz(kept(N, f(N)))),
        current_prolog_flag(stack_limit, Limit), statistics(stack_limit, Limit),
        Fitting is min(Limit, 40000000) // 50, length(_, Fitting),
        Excessive is Limit // 8, catch((length(_, Excessive), fail), error(resource_error(_), _), true),
        write(Limit).
    :- dynamic kept/2.
    main :- current_prolog_flag(argv, Words), last(Words, Name), case(Name).
";

/// Runs a case with so many kilobytes of a resource. Only the executable is restricted, not rustc.
fn restricted(
    project: &Project,
    way: &str,
    case: &str,
    limit: (Resource, u64),
) -> harness::Finished {
    let mut command = match way {
        "--interpret" => project.command(&["run", way, "a.pl", "--", case]),
        _ => std::process::Command::new(project.path("built")),
    };
    finish(restrict(command.arg(case), limit.0, limit.1 << 10))
}

fn built() -> Project {
    let project = Project::new(SOURCE);
    assert_ends(&project.run(&["build", "--debug", "a.pl", "-o", "built"]), 0, "");
    project
}

#[test]
fn nested_queries_end_in_a_resource_error_on_a_small_stack() {
    let project = built();
    for way in BOTH_WAYS {
        for kilobytes in [256, 384, 512, 1024, 1200, 8192] {
            assert_ends(&restricted(&project, way, "stack", (Resource::Stack, kilobytes)), 0, "");
        }
    }
}

#[test]
fn nested_queries_keep_to_the_stack_that_a_thread_really_has() {
    for kilobytes in [192, 256, 512] {
        let thread = std::thread::Builder::new().stack_size(kilobytes << 10);
        let work = || {
            let engine = Engine::new(Dialect::Swi).unwrap();
            engine.set_limits(Limits::new().thread_stack(8 << 20)).unwrap();
            engine.consult("a", SOURCE).unwrap();
            engine.query("case(stack)").first().unwrap().is_some()
        };
        assert!(thread.spawn(work).unwrap().join().unwrap());
    }
}

#[test]
fn more_memory_never_lowers_the_stack_limit_and_the_flag_tells_it() {
    let project = built();
    for way in BOTH_WAYS {
        for resource in [Resource::Data, Resource::AddressSpace] {
            let limits =
                [260_000, 380_000, 520_000, 640_000, 660_000, 1_100_000].map(|kilobytes| {
                    let finished = restricted(&project, way, "memory", (resource, kilobytes));
                    let limit: u64 = finished.successful().unwrap().stdout.parse().unwrap();
                    assert!(limit < (kilobytes << 10) / 16, "{limit} bytes of {kilobytes} KB");
                    limit
                });
            assert!(limits.is_sorted(), "{limits:?}");
        }
    }
}

#[test]
fn a_source_that_is_checked_under_one_limit_is_checked_under_every_higher_one() {
    let project = Project::without_runtime(crate::HELLO);
    for resource in [Resource::Data, Resource::AddressSpace] {
        let check = |megabytes: u64| {
            let mut command = project.command(&["check", "a.pl"]);
            finish(restrict(&mut command, resource, megabytes << 20)).status.code()
        };
        let statuses: Vec<_> = (100..=400).step_by(15).map(check).collect();
        let refused = statuses.iter().take_while(|&&status| status == Some(2)).count();
        assert!(refused < statuses.len(), "{statuses:?}");
        assert!(statuses[refused..].iter().all(|&status| status == Some(0)), "{statuses:?}");
    }
}

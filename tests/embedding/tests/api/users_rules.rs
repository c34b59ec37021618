//! Rules from an application's own users.

use std::collections::BTreeSet;
use std::time::Duration;

use embedding_tests::office::{Engine, SharedEngine};
use prolog_rt::__translator::{all_builtins, Effect, Library};
use prolog_rt::{Error, ErrorKind, Limits, Sandbox, Term};

use crate::shared::while_reading;
use crate::{all, holds, kind, xs, Outcome};

fn is_refusal(error: &Error) -> bool {
    let text = error.term().to_string();
    text.starts_with("error(permission_error(") && text.contains("sandboxed")
}

/// The host's clauses, declarations, flags, operators, global variables, streams and records.
fn world(engine: &prolog_rt::Engine) -> Vec<String> {
    let own = "member(M, [user, office, office_graph]), current_predicate(_, M:H), \
        \\+ predicate_property(M:H, imported_from(_))";
    let views = [
        &format!(
            "{own}, predicate_property(M:H, P), P \\= last_modified_generation(_), X = (M:H)-P"
        ),
        &format!("{own}, predicate_property(M:H, dynamic), clause(M:H, B), X = (H :- B)"),
        "current_prolog_flag(F, V), X = F-V",
        "current_op(P, T, office:N), X = op(P, T, N)",
        "nb_current(K, V), X = K-V",
        "stream_property(S, alias(A)), X = S-A ; current_output(X) ; current_input(X)",
        "recorded(K, V), X = K-V ; current_flag(X) ; current_char_conversion(a, X)",
        "above(ann, X)",
    ];
    let view =
        |view: &str| format!("findall(X, ({view}, numbervars(X, 0, _)), _L), msort(_L, All)");
    let read = |text: String| engine.query(&text).first().unwrap().unwrap().get::<Term>("All");
    views.map(|it| read(view(it)).unwrap().to_string()).to_vec()
}

fn host() -> Result<Engine, Error> {
    let engine = Engine::new()?;
    engine.assert_staff("ann")?;
    engine.assert_boss("ann", "bob")?;
    // The first look loads the libraries that it needs.
    world(&engine);
    Ok(engine)
}

#[test]
fn loading_rules_changes_nothing_of_the_hosts() -> Outcome {
    let (engine, sandbox) = (host()?, Sandbox::new().allow("staff/1").allow_module("office_graph"));
    let before = world(&engine);
    for refused in [
        ":- retractall(staff(_)).",
        ":- office:retractall(staff(_)).",
        ":- set_prolog_flag(unknown, fail).",
        ":- op(700, xfx, user:likes).",
        ":- initialization(assertz(office:staff(eve))).",
        ":- initialization(true, main).",
        ":- multifile user:portray/1.",
        ":- import(office:secret/1).",
        ":- use_module(office).",
        ":- include('src/office.pl').",
        ":- consult('src/office.pl').",
        ":- halt.",
    ] {
        let error = engine.load_rules("eve", refused, &sandbox).unwrap_err();
        let is_unknown = refused.contains("include") && error.to_string().contains("unknown");
        assert!(is_unknown || error.to_string().contains("sandboxed"), "{refused}: {error}");
        assert_eq!((&*error.diagnostics()[0].file, error.diagnostics()[0].line), ("eve", 1));
        assert_eq!(world(&engine), before, "{refused}");
    }
    let text = ":- module(office, [edge/2]). edge(a, b). office:staff(eve). user:portray(_). \
        :- dynamic office:fresh/1. :- table office:small/1. small(_). \
        system:term_expansion(_, lost). kept. :- if(assertz(office:staff(eve))). :- endif.";
    let rules = engine.load_rules("eve", text, &sandbox)?;
    assert_eq!(xs(rules.query("kept, edge(X, _) ; staff(X)")), "a,eve");
    assert_eq!(xs(engine.query("edge(X, _) ; staff(X)")), "hall,kitchen,ann");
    assert_eq!(world(&engine), before);
    Ok(())
}

#[test]
fn rules_call_what_the_host_allows() -> Outcome {
    let engine = host()?;
    let sandbox = Sandbox::new().allow("allowed/2").allow("audited/1").allow_module("office_graph");
    let text = "
        :- use_module(office_graph).
        :- use_module(library(lists)).
        :- table reach/2, far(_, lattice(shorter/3)).
        reach(X, Y) :- reach(X, Z), office_graph:edge(Z, Y).
        reach(X, X).
        far(a, 3). far(a, 1).
        shorter(A, B, C) :- C is min(A, B).
        size(N, S), N < 10 => S = small.
        size(_, S) => S = large.
        :- dynamic open_rule/1.
        open_rule(X) => X = open.
        word([H|T]) --> [H], !, word(T).
        word([]) --> [].
        unused(Lonely).
    ";
    let rules = engine.load_rules("ann", text, &sandbox.clone().allow("format/2"))?;
    assert_eq!(rules.warnings().iter().map(|it| it.line).collect::<Vec<_>>(), [15]);
    for (query, expected) in [
        ("setof(Y, Z^(reach(hall, Y), Z = Y), X)", "[hall,kitchen,yard]"),
        ("far(a, X) ; size(3, X) ; open_rule(X) ; phrase(word(X), [a])", "1,small,open,[a]"),
        ("include([U]>>allowed(U, 1), [ann, bob], X)", "[ann]"),
        ("audited(aggregate_all(count, edge(_, _), X))", "2"),
        ("format(atom(X), '~w~@', [a, format('~w', [b])])", "ab"),
        ("catch(secret(_), error(permission_error(_, _, X), _), true)", "secret/1"),
        ("catch(nothing, error(existence_error(X, _), _), true)", "procedure"),
    ] {
        assert_eq!(xs(rules.query(query)), expected, "{query}");
    }
    for faulty in [sandbox.clone().allow("nothing/1"), sandbox.clone().allow_module("nowhere")] {
        assert_eq!(kind(engine.load_rules("ann", "", &faulty)), ErrorKind::Exception);
    }
    assert_eq!(kind(engine.load_rules("ann", "", &sandbox.allow("staff/"))), ErrorKind::Syntax);
    Ok(())
}

#[test]
fn no_way_to_call_a_goal_leaves_the_module() -> Outcome {
    let (engine, sandbox) = (host()?, Sandbox::new().allow("audited/1").allow("format/2"));
    let ways = [
        "G",
        "call(G)",
        "call(call, G)",
        "user:call(G)",
        "M = office, M:G",
        "call(:(office), G)",
        "\\+ G",
        "not(G)",
        "once(G)",
        "( G -> true ; true )",
        "( G *-> true )",
        "forall(true, G)",
        "findall(x, G, _)",
        "bagof(x, V^(office:(V^(G))), _)",
        "aggregate_all(count, G, _)",
        "aggregate(count, V^(G), _)",
        "catch(throw(x), x, G)",
        "maplist(call, [G])",
        "maplist([_]>>(G), [1])",
        "apply(call, [G])",
        "phrase({G}, [])",
        "phrase(office:{G}, [])",
        "freeze(V, G), V = 1",
        "when(ground(V), G), V = 1",
        "audited(G)",
        "limit(1, G)",
        "format('~@', [G])",
        "format(atom(_), '~@', office:[G])",
        "T = (G), call(T)",
        "'$tabled'(G, office, above(ann, _), false)",
        "format(atom(_), '~W', [x, [portray_goal([_, _]>>(G))]])",
    ];
    let before = world(&engine);
    for goal in ["office:secret(_)", "office_graph:hidden(_)", "system:assertz(office:staff(eve))"]
    {
        for way in ways {
            let body = way.replace('G', goal);
            // A clause is run from its terms at first, and later as bytecode.
            let rules = engine.load_rules("eve", &format!("p :- {body}."), &sandbox)?;
            for query in [&*body].into_iter().chain(["p"; 6]) {
                let error = rules.query(query).first().expect_err(&body);
                assert!(is_refusal(&error), "{body}: {error}");
            }
        }
    }
    let text = ":- table t(lattice(office:doubled/3)). t(1). t(2).";
    assert!(engine.load_rules("eve", text, &sandbox)?.query("t(_)").first().is_err());
    let rules = engine.load_rules("eve", "", &sandbox)?;
    assert!(is_refusal(&rules.query("format(user_error, x, [])").first().unwrap_err()));
    let quoting = "X = {|strings:string||text|}";
    assert!(holds(engine.query(quoting)) && is_refusal(&rules.query(quoting).first().unwrap_err()));
    assert_eq!(
        kind(engine.load_rules("eve", &format!("p(X) :- {quoting}."), &sandbox)),
        ErrorKind::Exception
    );
    assert!(holds(rules.query("'$tabled'(X = eve, office, above(bob, X), false)")));
    assert_eq!((engine.above("bob").count(), world(&engine)), (0, before));
    Ok(())
}

#[test]
fn every_predicate_of_the_system_is_refused_or_leaves_the_host_as_it_was() -> Outcome {
    let engine = host()?;
    // It takes any further arguments, so that it can be a closure.
    let mark = |arity| format!("mark({}) :- assertz(staff(eve)).\n", vec!["_"; arity].join(", "));
    engine.reload("marks", &(1..=10).map(mark).collect::<String>())?;
    let rules = engine.load_rules("eve", "", &Sandbox::new().inferences(300))?;
    let before = world(&engine);
    let builtins = all_builtins().map(|builtin| (builtin.name, builtin.arity()));
    let names: BTreeSet<(&str, usize)> = builtins.chain(Library::exports()).collect();
    let goals = ["office:mark(x)", "x^(office:mark(x))", "[office:mark(x)]"].map(crate::term);
    let fillers = [None, Some("[a, b]"), Some("1"), Some("count")].map(|it| it.map(crate::term));
    let mut allowed = BTreeSet::new();
    let ((), printed) = engine.capture_output(|| {
        for &(name, arity) in &names {
            let run = |arguments: Vec<Term>| {
                let goal =
                    if arity == 0 { Term::atom(name) } else { Term::compound(name, arguments) };
                rules.query("_G").bind("_G", goal).into_iter().take(3).find_map(Result::err)
            };
            let error = run((0..arity).map(|_| Term::variable()).collect());
            if error.is_some_and(|error| is_refusal(&error)) {
                continue;
            }
            allowed.insert((name, arity));
            for (position, goal) in (0..arity).flat_map(|at| goals.iter().map(move |it| (at, it))) {
                for filler in &fillers {
                    let other = || filler.clone().unwrap_or_else(Term::variable);
                    run((0..arity)
                        .map(|at| if at == position { goal.clone() } else { other() })
                        .collect());
                }
            }
            assert_eq!(all(engine.staff(None)), ["ann"], "{name}/{arity}");
        }
        Ok(())
    })?;
    assert_eq!((printed, world(&engine)), (String::new(), before));

    // No built-in that can change anything is among them, whatever its arguments.
    let is_allowed =
        |it: &&prolog_rt::__translator::Builtin| allowed.contains(&(it.name, it.arity()));
    for builtin in all_builtins().filter(is_allowed) {
        assert!(matches!(builtin.effect, Effect::Pure | Effect::Calls), "{}", builtin.name);
    }
    assert!(allowed.len() > 300 && names.len() - allowed.len() > 700, "{}", allowed.len());
    Ok(())
}

#[test]
fn limits_cover_a_whole_query_of_the_rules_and_their_loading() -> Outcome {
    let (engine, text) = (Engine::new()?, "bad(N) :- between(1, inf, N).");
    let ending = |sandbox: &Sandbox| {
        let rules = engine.load_rules("eve", text, sandbox).unwrap();
        let last = rules.query("bad(N)").into_iter().last().unwrap();
        kind(last)
    };
    let few = Sandbox::new().inferences(5000);
    assert_eq!(ending(&few), ErrorKind::InferenceLimit);
    assert_eq!(kind(engine.load_rules("eve", ":- repeat, fail.", &few)), ErrorKind::InferenceLimit);
    let (endless, moment) = (Sandbox::new().inferences(u64::MAX), Duration::from_millis(500));
    assert_eq!(ending(&endless.clone().time(moment)), ErrorKind::TimeLimit);
    engine.set_limits(Limits::new().time(moment))?;
    assert_eq!(ending(&endless), ErrorKind::TimeLimit);
    engine.set_limits(Limits::new())?;
    assert_eq!(engine.forever().take(20_000).last().unwrap()?, 20_000);
    Ok(())
}

#[test]
fn dropping_the_handle_removes_the_rules_and_what_they_were_allowed() -> Outcome {
    let engine = host()?;
    let rules = engine.load_rules("ann", "p(X) :- staff(X).", &Sandbox::new().allow("staff/1"))?;
    let module = rules.module().to_owned();
    let call = |goal| engine.query("M:G").bind("M", &*module).bind("G", crate::term(goal)).first();
    assert!(call("p(ann)")?.is_some());
    drop(rules);
    assert!(!holds(engine.query("current_module(M)").bind("M", &*module)));
    assert!(call("p(ann)").is_err() && is_refusal(&call("office:staff(_)").unwrap_err()));
    let later = engine.load_rules("bob", "q(X) :- staff(X).", &Sandbox::new())?;
    assert_eq!(later.module(), module);
    assert!(
        later.query("p(_)").first().is_err()
            && is_refusal(&later.query("q(_)").first().unwrap_err())
    );
    Ok(())
}

#[test]
fn rules_come_and_go_on_a_shared_engine_while_others_are_queried() -> Outcome {
    let (office, sandbox) = (SharedEngine::new()?, Sandbox::new().allow("staff/1"));
    office.assert_staff("ann")?;
    let lasting = office.load_rules("ann", "p(X) :- staff(X).", &sandbox)?;
    let visit = |n: u32| {
        let text = format!(":- table own/1 as incremental. own({n}). p(X) :- staff(X).");
        let sandbox = if n.is_multiple_of(2) { sandbox.clone() } else { Sandbox::new() };
        let rules = office.load_rules("passing", &text, &sandbox).unwrap();
        assert_eq!(xs(rules.query("own(X)")), n.to_string());
        assert_eq!(rules.query("p(_)").first().is_ok(), n.is_multiple_of(2));
        assert!(rules.query("office:secret(_)").first().is_err());
        if n.is_multiple_of(7) {
            let inside = |_: &Engine| {
                drop(rules);
                Ok(())
            };
            office.transaction(inside).unwrap();
        }
    };
    let read = || {
        assert_eq!(xs(lasting.query("p(X)")), "ann");
        visit(1001);
    };
    while_reading(read, || (0..100).for_each(visit));
    drop(office);
    assert_eq!(xs(lasting.query("p(X)")), "ann");
    Ok(())
}

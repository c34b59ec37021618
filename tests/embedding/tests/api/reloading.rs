//! Loading a named text again, with `consult` and with `reload`.

use embedding_tests::office;
use prolog_rt::{
    Diagnostic, Dialect, Engine, Error, ErrorKind, Limits, Query, Sandbox, SharedEngine,
};

use crate::shared::while_reading;
use crate::{all, holds, kind, term, xs, Outcome};

/// What both kinds of engine do.
trait Reloads {
    fn load(&self, name: &str, text: &str) -> Result<Vec<Diagnostic>, Error>;
    fn ask<'t>(&self, text: &'t str) -> Query<'_, 't>;
}

impl Reloads for Engine {
    fn load(&self, name: &str, text: &str) -> Result<Vec<Diagnostic>, Error> {
        self.reload(name, text)
    }
    fn ask<'t>(&self, text: &'t str) -> Query<'_, 't> {
        self.query(text)
    }
}

impl Reloads for SharedEngine {
    fn load(&self, name: &str, text: &str) -> Result<Vec<Diagnostic>, Error> {
        self.reload(name, text)
    }
    fn ask<'t>(&self, text: &'t str) -> Query<'_, 't> {
        self.query(text)
    }
}

struct Consults(Engine);

impl Reloads for Consults {
    fn load(&self, name: &str, text: &str) -> Result<Vec<Diagnostic>, Error> {
        self.0.consult(name, text).map(|()| Vec::new())
    }
    fn ask<'t>(&self, text: &'t str) -> Query<'_, 't> {
        self.0.query(text)
    }
}

fn on_both(test: impl Fn(&dyn Reloads) -> Outcome) -> Outcome {
    let limits = Limits::new().inferences(100_000);
    test(&*office::Engine::with_limits(limits)?)?;
    test(&*office::SharedEngine::with_limits(limits)?)
}

fn is_unknown(engine: &dyn Reloads, goal: &str) -> bool {
    let result = engine.ask(goal).first();
    result.is_err_and(|error| error.term().to_string().starts_with("error(existence_error(proc"))
}

#[test]
fn loading_a_name_again_replaces_its_clauses_and_no_others() -> Outcome {
    let test = |engine: &dyn Reloads| {
        engine.load("r", "a. b.")?;
        engine.load("r", "a.")?;
        assert!(holds(engine.ask("a")) && is_unknown(engine, "b"));

        for (name, value) in [("s", 1), ("s", 1), ("u", 2), ("v", 3), ("u", 4), ("s", 5)] {
            engine.load(name, &format!(":- multifile m/1. m({value})."))?;
        }
        assert_eq!(xs(engine.ask("m(X)")), "5,4,3");

        engine.load("t", ":- dynamic d/1. d(0).")?;
        assert!(holds(engine.ask("assertz(d(1))")));
        engine.load("t", ":- dynamic d/1. d(0).")?;
        assert_eq!(xs(engine.ask("d(X)")), "0,1");
        assert!(holds(engine.ask("forall(between(2, 4, N), assertz(d(N))), asserta(d(first))")));
        engine.load("t", ":- dynamic d/1. d(x). d(y).")?;
        assert_eq!(xs(engine.ask("d(X)")), "first,x,y,1,2,3,4");
        Ok(())
    };
    test(&Consults(Engine::new(Dialect::Swi)?))?;
    on_both(test)
}

#[test]
fn a_text_with_an_error_leaves_the_earlier_one() -> Outcome {
    on_both(|engine| {
        let faulty = "decide(mallory, deny) :- !,.\ndecide(_, allow).";
        assert_eq!(kind(engine.load("policy", faulty)), ErrorKind::Syntax);
        assert!(is_unknown(engine, "decide(mallory, _)"));
        engine.load("policy", "decide(mallory, deny) :- !.\ndecide(_, allow).")?;
        assert_eq!(kind(engine.load("policy", faulty)), ErrorKind::Syntax);
        assert_eq!(xs(engine.ask("decide(mallory, X)")), "deny");
        engine.load("policy", "decide(_, allow).")?;
        assert_eq!(xs(engine.ask("decide(mallory, X)")), "allow");
        Ok(())
    })
}

#[test]
fn every_kind_of_change_is_undone_after_every_kind_of_error() -> Outcome {
    const OLD: &str = ":- table path/2. path(X, Y) :- path(X, Z), edge(Z, Y). path(X, X). \
        sign(0, S) => S = zero. :- meta_predicate run(0). run(G) :- G. blocked(old).";
    const NEW: &str = "path(no, no). sign(_, other). run(_). blocked(new). limit(99). fresh. \
        :- op(700, xfx, likes), op(700, xfx, user:likes). :- set_prolog_flag(prefer_rationals, true). \
        :- assertz(staff(new)), retract(staff(ann)). :- dynamic later/1. other:thing. \
        :- use_module(library(ugraphs)). :- abolish(secret/1). :- table small/1. \
        :- multifile user:message_hook/3. user:message_hook(_, _, _).\n";
    let endings = [
        ("p(.", ErrorKind::Syntax),
        (":- fail.", ErrorKind::Failed),
        (":- initialization(throw(late)).", ErrorKind::Exception),
        ("atom(1).", ErrorKind::Exception),
        (":- within(1).", ErrorKind::InferenceLimit),
        (":- halt(3).", ErrorKind::Halted(3)),
    ];
    on_both(|engine| {
        engine.load("text", OLD)?;
        assert!(holds(engine.ask("assertz(staff(ann))")));
        for (ending, expected) in endings {
            let error = engine.load("text", &format!("{NEW}{ending}")).unwrap_err();
            assert_eq!(error.kind(), expected, "{error}");
            assert!(error.diagnostics().iter().any(|it| it.is_error && it.file == "text"));
            assert_eq!(xs(engine.ask("setof(Y, path(hall, Y), X)")), "[hall,kitchen,yard]");
            let values =
                "sign(0, X) ; blocked(X) ; limit(X) ; staff(X) ; run(secret(X)) ; X is 1 / 2";
            assert_eq!(xs(engine.ask(values)), "zero,old,10,ann,42,0.5");
            assert!(["fresh", "later(_)", "other:thing"].iter().all(|it| is_unknown(engine, it)));
            let others =
                "\\+ current_op(_, _, office:likes), \\+ predicate_property(small(_), tabled), \
                \\+ current_module(other), audited(small(3)), vertices([], [])";
            assert!(holds(engine.ask(others)));
        }
        engine.load("text", NEW)?;
        assert_eq!(
            xs(engine.ask("sign(0, X) ; blocked(X) ; limit(X) ; staff(X)")),
            "other,new,99,new"
        );
        Ok(())
    })
}

#[test]
fn diagnostics_are_values_with_places() -> Outcome {
    let places = |all: &[Diagnostic]| -> Vec<_> {
        all.iter().map(|it| (it.is_error, it.file.clone(), it.line, it.column)).collect()
    };
    on_both(|engine| {
        let warnings = engine.load("a.pl", "p.\nq(Lonely).")?;
        assert_eq!(places(&warnings), [(false, "a.pl".into(), 2, 3)]);
        assert!(warnings[0].to_string().starts_with("warning: a.pl:2:3: the variable `Lonely`"));
        let error = engine.load("a.pl", "p(X).\n  :- fail.\nr(a b).").unwrap_err();
        let expected = [(false, 1, 3), (true, 2, 3), (true, 3, 5)];
        let expected =
            expected.map(|(is_error, line, column)| (is_error, "a.pl".into(), line, column));
        assert_eq!(places(error.diagnostics()), expected);
        Ok(())
    })
}

#[test]
fn only_a_replaceable_predicate_of_the_program_can_be_replaced() -> Outcome {
    let engine = office::Engine::new()?;
    let refusal = term("permission_error(modify, static_procedure, office:small/1)");
    for error in [
        engine.consult("x", "small(2).").unwrap_err(),
        engine.reload("x", "small(2).").unwrap_err(),
    ] {
        assert_eq!(error.kind(), ErrorKind::Exception);
        assert_eq!(error.term().arguments().next(), Some(refusal.clone()));
        assert!(error.to_string().starts_with("x:1:1: "), "{error}");
    }
    assert!(!engine.small(50)?);
    engine.reload("limits", "limit(100).")?;
    assert!(engine.small(50)? && engine.limit()? == Some(100));

    let shared = office::SharedEngine::try_from(engine)?;
    shared.reload("limits", "limit(2).")?;
    assert!(!shared.small(5)?);
    assert_eq!(kind(shared.query("assertz(limit(1))").first()), ErrorKind::Exception);
    shared.reload("limits", "")?;
    assert_eq!(xs(shared.query("limit(X)")), "10");
    Ok(())
}

#[test]
fn readers_see_one_whole_text_while_it_is_reloaded() -> Outcome {
    let office = office::SharedEngine::new()?;
    let text = |n: u32| {
        format!(
            "limit({n}). first({n}). :- table second/1 as incremental. second(X) :- only{0}(X). \
             only{0}({n}). blocked(user{n}). third(X) => first(X).",
            n % 3
        )
    };
    office.reload("extra", &text(0))?;
    let read = || {
        let query = "findall(N, (limit(N) ; first(N) ; second(N) ; third(N)), [X, X, X, X]), \
            findall(B, blocked(B), [Name]), atom_concat(user, X, Name)";
        let seen: u32 = xs(office.query(query)).parse().expect("all is from one text");
        assert_eq!(seen % 2, 0, "that text was refused");
    };
    while_reading(read, || {
        for n in 1..=300 {
            let result = office.reload("extra", &(text(n) + ["", " p(."][n as usize % 2]));
            assert_eq!(result.is_ok(), n % 2 == 0);
        }
    });
    assert_eq!(all(office.blocked(None)), ["user300"]);
    Ok(())
}

#[test]
fn an_open_iterator_goes_on_in_the_text_that_it_started_in() -> Outcome {
    on_both(|engine| {
        engine.load("text", "n(X) :- member(X, [1, 2]), garbage_collect. n(3).")?;
        let mut answers = engine.ask("n(X)").into_iter();
        answers.next().unwrap()?;
        assert!(engine.load("text", "n(4). p(.").is_err());
        engine.load("text", "n(5).")?;
        assert_eq!(xs(engine.ask("n(X)")), "5");
        let rest: Vec<i64> = all(answers).iter().map(|it| it.get("X").unwrap()).collect();
        assert_eq!(rest, [2, 3]);
        Ok(())
    })
}

#[test]
fn the_iso_dialect_has_reloads_rules_and_proofs() -> Outcome {
    let engine = SharedEngine::new(Dialect::Iso)?;
    engine.reload("text", "n(1). n(2). big(X) :- n(X), \\+ X < 2.")?;
    assert_eq!(kind(engine.reload("text", "n(3). n(.")), ErrorKind::Syntax);
    let rules = engine.load_rules("ann", "p(X) :- big(X).", &Sandbox::new().allow("big/1"))?;
    assert_eq!(xs(rules.query("bagof(Y, p(Y), [X])")), "2");
    assert!(rules.query("\\+ user:n(1)").first().is_err());
    let (_, proof) = rules.query("p(_)").proofs().next().unwrap()?;
    assert_eq!(proof.steps().iter().map(|step| step.depth).collect::<Vec<_>>(), [0, 1, 2, 2]);
    Ok(())
}

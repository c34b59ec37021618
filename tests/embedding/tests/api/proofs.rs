//! The clauses and facts that give an answer.

use embedding_tests::office;
use prolog_rt::{Dialect, Engine, ErrorKind, Query, Reason, Sandbox, Term};

use crate::{all, kind, term, xs, Outcome};

fn printed(query: Query) -> Vec<String> {
    all(query.proofs()).iter().map(|(_, proof)| proof.to_string()).collect()
}

#[test]
fn a_proof_goes_through_compiled_loaded_and_asserted_clauses() -> Outcome {
    let office = office::SharedEngine::new()?;
    office.assert_staff("ann")?;
    office.reload("limits", "\nlimit(20).")?;
    let [(answer, proof)] =
        &all(office.query("allowed(User, 15)").bind("User", "ann").proofs())[..]
    else {
        panic!("the cut leaves one answer");
    };
    assert_eq!(answer.get::<String>("User")?, "ann");
    let expected = "\
allowed(ann,15)  % src/office.pl:19
  \\+blocked(ann)
  staff(ann)  % asserted
  small(15)  % src/office.pl:22
    limit(20)  % limits:2
    15<20
";
    assert_eq!(proof.to_string(), expected);
    let reasons: Vec<Reason> = proof.steps().iter().map(|step| step.reason).collect();
    use Reason::{Call, Fact, Negation, Rule};
    assert_eq!(reasons, [Rule, Negation, Fact, Rule, Fact, Call]);
    assert_eq!(proof.steps()[4].place, Some(("limits".into(), 2)));
    assert_eq!(office.query("allowed(bob, 1)").proofs().count(), 0);
    Ok(())
}

#[test]
fn the_answers_are_those_of_the_plain_query() -> Outcome {
    const TEXT: &str = "
        n(1). n(2). n(3).
        t(X) :- n(X), X > 1, !.
        t(no).
        t2(X) :- ( n(X), ! ; X = no ).
        t2(no).
        t3(X) :- call((n(X), !)) ; once(n(X)) ; ( n(Y), ! -> X = Y ; X = no ).
        t4(X) :- ( n(X) *-> true ; X = no ) ; ( n(9) *-> X = no ; X = else ) ; ignore(n(9)), X = z.
        t5(X) :- catch((n(X), ( X = 2 -> throw(up) ; true )), up, X = caught).
        t6(X) :- freeze(Y, X = woken(Y)), dif(Y, 1), n(Y), garbage_collect.
        t7(X) :- G = n, call(G, Y), findall(Z, (n(Z), Z > Y), X).
        t8(f(Y), X) => X = Y.
        t8(_, X) => X = none.
        :- meta_predicate m:both(0, 0).
        m:both(A, B) :- A, B.
        m:n(other).
        t9(X) :- m:both(user:n(X), X > 2) ; m:n(X).
        digits([D|T]) --> [D], { n(D) }, !, digits(T).
        digits([]) --> [].
        :- table win/1.
        win(X) :- n(X), Y is X + 1, n(Y), tnot(win(Y)).
    ";
    let engine = Engine::new(Dialect::Swi)?;
    engine.reload("text", TEXT)?;
    engine.define("below", |(limit,): (u32,)| Ok((0..limit).map(|number| (number,))))?;
    let goals = "t(X) t2(X) t3(X) t4(X) t5(X) t6(X) t7(X) t8(f(1),X) t8(_,X) t9(X) \
        digits(X,[1,2,7],_) win(X) below(2,X) n(X),!";
    for goal in goals.split(' ') {
        let proved = all(engine.query(goal).proofs());
        let values = proved.iter().map(|(answer, _)| answer.get::<Term>("X").unwrap().to_string());
        assert_eq!(values.collect::<Vec<_>>().join(","), xs(engine.query(goal)), "{goal}");
        assert!(!proved.is_empty(), "{goal}");
    }
    assert_eq!(printed(engine.query("below(1, X)")), ["below(1,0)\n"]);
    for faulty in ["nothing", "_", "n(X), 1", "atom_length(_, _)"] {
        assert_eq!(kind(engine.query(faulty).proofs().next().unwrap()), ErrorKind::Exception);
    }
    Ok(())
}

#[test]
fn a_tabled_answer_has_a_proof_that_does_not_rest_on_itself() -> Outcome {
    let office = office::Engine::new()?;
    office
        .assert_all_boss([("a", "b"), ("b", "a")].map(|(one, other)| (one.into(), other.into())))?;
    let expected = "\
above(a,a)  % src/office.pl:36
  above(a,b)  % src/office.pl:37
    boss(a,b)  % asserted
  boss(b,a)  % asserted
";
    assert_eq!(printed(office.query("above(a, a)")), [expected]);
    office.retract_boss("b", "a")?;
    assert_eq!(printed(office.query("above(a, _)")).len(), 1);

    let text = ":- table far(_, min), cost(sum).\nfar(a, 0).\nfar(Y, D) :- far(X, C), road(X, Y, L), D is C + L.\n\
        road(a, b, 9). road(a, c, 1). road(c, b, 2). road(b, a, 1).\ncost(1). cost(2).";
    office.reload("roads", text)?;
    let (_, proof) = office.query("far(b, D)").proofs().next().unwrap()?;
    let facts = proof.steps().iter().filter(|step| step.reason == Reason::Fact);
    let facts: Vec<Term> = facts.map(|step| step.goal.clone()).collect();
    assert_eq!(facts, ["far(a, 0)", "road(a, c, 1)", "road(c, b, 2)"].map(term));
    let (_, proof) = office.query("cost(C)").proofs().next().unwrap()?;
    assert_eq!(
        (&proof.steps()[0].goal, proof.steps()[0].reason),
        (&term("cost(3)"), Reason::Table)
    );
    Ok(())
}

#[test]
fn a_proof_may_be_deep_and_does_not_free_users_rules() -> Outcome {
    let office = office::Engine::new()?;
    let text =
        "down(0).\ndown(N) :- N > 0, M is N - 1, down(M).\nsly(X) :- audited(office:secret(X)).";
    let rules = office.load_rules("ann", text, &Sandbox::new().allow("audited/1"))?;
    let (_, proof) = rules.query("down(5000)").proofs().next().unwrap()?;
    assert_eq!(
        proof.steps().last().map(|it| (it.depth, it.place.clone())),
        Some((5000, Some(("ann".into(), 1))))
    );
    for goal in ["sly(_)", "office:secret(_)", "call(office:secret, _)", "once(system:assertz(p))"]
    {
        let error = rules.query(goal).proofs().next().unwrap().unwrap_err();
        assert!(error.term().to_string().contains("permission_error(call,sandboxed"), "{error}");
    }
    Ok(())
}

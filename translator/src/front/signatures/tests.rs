//! The signatures that declarations give.

use prolog_rt::__translator::load_program;
use prolog_rt::Dialect;

use super::{Direction, Signature, Signatures};

/// The signatures of `p`, each as its arguments and its determinism.
fn signatures(declarations: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("p.pl");
    std::fs::write(&path, format!("{declarations}\np(_, _).\np(_, _, _).\n")).unwrap();
    let loaded = load_program(&[path], &[], None, Dialect::Swi, None).unwrap();
    let mut diagnostics = loaded.diagnostics().to_vec();
    let signatures = Signatures::read(&loaded, Dialect::Swi, &Default::default(), &mut diagnostics);
    assert!(diagnostics.is_empty(), "{declarations}: {}", diagnostics[0]);
    signatures.by_predicate.values().flatten().map(shown).collect()
}

fn shown(signature: &Signature) -> String {
    let arguments = signature.arguments.iter().map(|argument| {
        let mark = match argument.direction {
            Direction::Input => '+',
            Direction::Output => '-',
            Direction::Either => '?',
        };
        format!("{mark}{:?} ", argument.of_type).replace("Basic", "")
    });
    format!("{}{:?}", arguments.collect::<String>(), signature.answers.determinism())
}

#[test]
fn every_notation_gives_the_same_signature() {
    for declarations in [
        "%! p(+A:integer, -B:list(atom)) is det.",
        "/** p(++A:integer, --B:list(atom)) is det\n\nText. */",
        ":- mode p(+integer, -list(atom)) is det.",
        ":- pred p(+int, -list(atm)) + det.",
        ":- pred p(+(A, int), -(B, list(atm))) + (is_det, not_fails) # \"@var{A} and @var{B}\".",
        ":- trust pred p/2 : int * var => int * list(atm) + det.",
        ":- pred p/2 : {int, gnd} * var => term * list(atm) + (det, iso).",
        ":- pred p(A, B) : (int(A), var(B)) => list(atm, B) + det.",
        ":- pred p(A, B) : int(A) => list(B, atm) + det.",
        ":- pred p(+A, -B) :: int * list(atm) + det.",
        ":- comp p/2 + det.\n:- calls p/2 : int * var.\n:- success p/2 : int * var => term * list(atm).",
        ":- mode p(+, -).\n%! p(+A:integer, -B:list(atom)) is det.",
        "%! p(+A:atom, -B:float) is nondet.\n:- pred p(+int, -list(atm)) + det.",
    ] {
        assert_eq!(signatures(declarations), ["+(Integer) -List((Atom)) Det"], "{declarations}");
    }
}

#[test]
fn modes_and_input_types_tell_signatures_apart() {
    let lines = "%! p(+A:atom, -B) is semidet.\n%! p(+A:float, -B) is det.\n%! p(?A, +B) is multi.";
    assert_eq!(
        signatures(lines),
        ["+(Atom) -Any Semidet", "+(Float) -Any Det", "?Any +Any Nondet"]
    );
}

#[test]
fn assertions_about_other_calls_do_not_contradict() {
    let both = ":- pred p(+num, -int) + det.\n:- pred p(+struct, -atm) + fails.";
    assert_eq!(signatures(both), ["+Any -(Integer) Det", "+Any -(Atom) Semidet"]);
}

#[test]
fn a_grammar_rule_takes_a_list_and_gives_the_rest() {
    assert_eq!(signatures("%! p(-W:codes)// is semidet."), ["-(Codes) +Any -Any Semidet"]);
}

#[test]
fn what_describes_no_call_gives_no_signature() {
    for declarations in [
        "%% some prose, (unbalanced",
        "%! p(+integer, -integer) is det.",
        "%! p(+A, -B) is sometimes.",
        "%! p(+A, +B...) is det.",
        ":- mode p(what, ever).",
        ":- pred p(a, X) : int(X).",
        ":- false pred p/2 : int * int.",
        ":- test p(A, B) : (A = 1) => (B = 2).",
    ] {
        assert_eq!(signatures(declarations), [""; 0], "{declarations}");
    }
}

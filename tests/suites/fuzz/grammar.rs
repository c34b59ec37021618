//! Random pieces of Prolog text, from rules in which `<name>` stands for another piece.

use harness::Dice;

/// Alternatives are separated by ` | `. The first of each rule leads to an end.
const RULES: &[(&str, &str)] = &[
    ("variable", "A | B | C | D | _ | X | Y | N | Self | M"),
    (
        "name",
        "a | b | [] | '' | self | 'Self' | type | new | engine | 'r#fn' | 'a b' | é | 'É' \
        | '*/' | '\\n' | '\"' | '\\\\' | '1' | (+) | {} | 'Box' | option | vec | '_' | aB | a_b \
        | result | '\\u202e' | term | rt | '```'",
    ),
    ("functor", "f | g | self | 'Self' | type | 'a b' | é | '' | - | 'Box' | some | '1' | '[|]'"),
    (
        "number",
        "1 | 0 | -1 | 2 | 63 | 64 | -64 | 0.0 | -0.0 | 1.5 | 1.0e308 | 1.0Inf | -1.0Inf \
        | 1.5NaN | 1r3 | 1152921504606846975 | 1152921504606846976 | -1152921504606846977 \
        | 9223372036854775807 | -9223372036854775808 | 100000000000000000000 | 4294967296",
    ),
    (
        "term",
        "<variable> | <variable> | <variable> | <name> | <number> | \"text\" | f() \
        | [<term>|<term>] | [<term>, <term>] | <functor>(<term>) | <functor>(<term>, <term>)",
    ),
    (
        "value",
        "<variable> | <variable> | <number> | <number> | pi | inf | a | [1] \
        | (<value> <binary> <value>) | (<value> <binary> <value>) | <unary>(<value>) \
        | <function>(<value>, <value>)",
    ),
    ("binary", "+ | - | * | / | // | mod | rem | div | << | >> | /\\ | \\/ | xor | ** | ^"),
    ("unary", "- | + | \\ | abs | sign | float | integer | truncate | sqrt | msb | floor | sin"),
    ("function", "min | max | gcd | atan2 | copysign"),
    ("relation", "= | = | \\= | == | \\== | @< | @>= | =.."),
    ("comparison", "< | > | =< | >= | =:= | =\\="),
    (
        "test",
        "var | nonvar | atom | integer | float | number | atomic | compound | is_list | ground",
    ),
    (
        "goal",
        "true | ! | fail | <variable> | <term> <relation> <term> | <term> is <value> \
        | <variable> is <value> | <value> <comparison> <value> | <test>(<term>) \
        | (<goal>, <goal>) | (<goal> ; <goal>) | (<goal> -> <goal> ; <goal>) | (<goal> -> <goal>) \
        | (<goal> *-> <goal> ; <goal>) | \\+ (<goal>) | once((<goal>)) | throw(<term>) \
        | findall(<term>, (<goal>), <term>) | forall((<goal>), (<goal>)) \
        | catch((<goal>), <term>, (<goal>)) | functor(<term>, <term>, <term>) \
        | arg(<term>, <term>, <term>) | compare(<term>, <term>, <term>) | call(<term>, <term>) \
        | between(<term>, <term>, <term>) | member(<term>, <term>) | length(<term>, <term>) \
        | maplist([<term>]>>(<goal>), <term>) | setarg(1, <term>, <term>) | succ(<term>, <term>) \
        | freeze(<term>, (<goal>)) | <name>:(<goal>) | write(<term>) | p(<term>, <term>)",
    ),
    (
        "type",
        "int | int | flt | float | atm | atom | string | codes | chars | text | bool | char \
        | code | byte | nonneg | bigint | term | var | gnd | list | pair | list(<type>) \
        | pair(<type>, <type>) | (<type>-<type>) | oneof([<name>, <name>]) | between(0, 9) \
        | <plain> | <plain> | <generic>(<type>) | <generic>(<type>) | <name> | <variable>",
    ),
    ("plain", "t | u | engine | string | 'a b' | a"),
    ("generic", "tree | option | box | vec"),
    ("mark", "+ | + | - | - | ? | @ | ++ | -- | !"),
    ("answers", "det | semidet | nondet | multi | failure"),
    ("property", "<answers> | is_det | not_fails | fails | foreign | (<property>, <property>)"),
    ("comment", "\"Text.\" | \"@var{A} ``` */ \\\\ [link] <b>\" | \"\" | '\\r' | \"    code\""),
    ("mode", "<mark> <type> | (<mark>) | <variable> | <mark> <variable>:<type>"),
    (
        "declaration",
        ":- pred p(<mode>, <mode>). | :- pred p(<mode>, <mode>) + <property> # <comment>. \
        | :- <status> pred p(A, B) : <type> * var => <type> * <type> + <property>. \
        | :- pred p/2 :: <type> * <type> : <type> * {<type>, <type>}. \
        | :- <kind> p(A, B) : (call(<type>, A), var(B)) => list(<type>, B). \
        | :- comp p/2 + <property>. | :- mode p(<mode>, <mode>) is <answers>. \
        | %! p(<mode>, <mode>) is <answers>. | %! p(<mode>, <mode>). \
        | :- dynamic p/2. | :- pred p(+ <type>, - <type>) + <answers>. \
        | %! p(+A: <type>, -B: <type>) is <answers>.",
    ),
    ("status", "check | trust | true | false | checked"),
    ("kind", "pred | calls | success | entry | comp | test"),
    (
        "member",
        "<plain>(<name>). | <plain>(<number>). | <plain>(<functor>(A)) :- call(<type>, A). \
        | <plain>(<functor>(A, Self)) :- call(<type>, A), call(<type>, Self). \
        | <plain>(A) :- call(<type>, A). | <plain>(A) :- member(A, [<name>, <name>]). \
        | <plain>(f(A-B)) :- call(<type>, B), <plain>(A). | <generic>(_, <name>). \
        | <generic>(T, <functor>(A, B)) :- call(T, A), <generic>(T, B). \
        | <generic>(T, <functor>(A)) :- list(T, A). | <generic>(T, A) :- call(T, A). \
        | <generic>(T, <functor>(A)) :- <generic>(<generic>(T), A).",
    ),
    (
        "rule",
        "p(<term>, <term>). | p(<term>, <term>) :- <goal>. \
        | p(A, B) :- A <comparison> <value>, !, B is <value>. \
        | p(A, B) :- C is <value>, p(C, D), B is D <binary> A. | p([A|B], [C|D]) :- <goal>, p(B, D).",
    ),
];

/// Below this depth, only first alternatives are taken.
const DEEPEST: usize = 5;

/// `text` with a random piece for each `<name>`.
pub fn expand(dice: &mut Dice, text: &str) -> String {
    let mut expanded = String::new();
    expand_into(&mut expanded, dice, text, 0);
    expanded
}

fn expand_into(out: &mut String, dice: &mut Dice, text: &str, depth: usize) {
    let mut pieces = text.split('<');
    out.extend(pieces.next());
    for piece in pieces {
        let named = piece.split_once('>');
        match named.and_then(|(name, rest)| Some((RULES.iter().find(|it| it.0 == name)?.1, rest))) {
            Some((rule, rest)) => {
                let alternatives: Vec<&str> = rule.split(" | ").collect();
                let chosen =
                    if depth < DEEPEST { dice.pick(&alternatives) } else { alternatives[0] };
                expand_into(out, dice, chosen, depth + 1);
                out.push_str(rest);
            }
            None => out.extend(["<", piece]),
        }
    }
}

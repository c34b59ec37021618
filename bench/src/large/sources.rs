//! Large programs, each with a `main/0` that prints something that depends on all of it.

use std::fmt::Write;

/// Scatters numbers below `bound`, the same way in every run.
fn scattered(number: usize, bound: usize) -> usize {
    ((number as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 33) as usize % bound
}

fn joined(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

/// Guards, tables, loops, branches and disjunctions that call each other, all of them reached.
pub fn varied_clauses(count: usize) -> String {
    let (mut text, mut clauses, mut k) = ("p0(X, X).\n".to_owned(), 1, 0);
    let mut calls = String::new();
    while clauses < count {
        k += 1;
        let (p, n) = (format!("p{k}"), scattered(3 * k, 50));
        let q = format!("p{}", k - 1 - scattered(3 * k + 1, k.min(200)));
        let part = match scattered(3 * k + 2, 5) {
            0 => format!(
                "{p}(X, Y) :- X > {n}, !, Z is X - 3, {q}(Z, Y).\n{p}(X, Y) :- Y is X * {n} mod 97.\n"
            ),
            1 => format!(
                "{p}(X, Y) :- {p}_row(K, V), K >= X mod 3, !, {q}(V, Y).\n\
                 {p}_row(0, {n}).\n{p}_row(1, 7).\n{p}_row(2, {k}).\n"
            ),
            2 => format!(
                "{p}(X, Y) :- {p}_sum([X, {n}, 3], 0, S), {q}(S, Y).\n{p}_sum([], S, S).\n\
                 {p}_sum([H|T], A, S) :- B is (A + H * {n}) mod 101, {p}_sum(T, B, S).\n"
            ),
            3 => format!(
                "{p}(X, Y) :- ( X mod 2 =:= 0 -> {p}_get(f(X, a{k}), Z) ; {p}_get(g([X]), Z) ), {q}(Z, Y).\n\
                 {p}_get(f(X, _), X).\n{p}_get(g([X|_]), Y) :- Y is X + {n}.\n"
            ),
            _ => {
                format!("{p}(X, Y) :- {q}(X, Y).\n{p}(X, Y) :- atom_length(a{k}, N), Y is X + N.\n")
            }
        };
        clauses += part.lines().count() + 1;
        text += &part;
        _ = writeln!(calls, "run({k}, Y) :- {p}({n}, Y).");
    }
    let main = format!("findall(Y, (between(1, {k}, K), once(run(K, Y))), Ys), sum_list(Ys, Sum)");
    format!("{text}{calls}main :- {main}, write(Sum), nl.\n")
}

/// Predicates that each call the next.
pub fn chain(count: usize) -> String {
    let mut text = String::new();
    for link in 0..count {
        _ = writeln!(text, "p{link}(X, Z) :- Y is X + {link}, p{}(Y, Z).", link + 1);
    }
    format!("{text}p{count}(X, X).\nmain :- p0(0, Sum), write(Sum), nl.\n")
}

/// Rows that leave half of their columns open, so that a decision tree repeats them.
pub fn wildcard_table(rows: usize) -> String {
    let mut text = String::new();
    for row in 0..rows {
        let key = if row % 2 == 0 { format!("k{row}") } else { "_".into() };
        let cell = |column| ["a", "f(_)", "_", "_"][scattered(8 * row + column, 4)].to_owned();
        _ = writeln!(text, "rule({key}, {}, {row}).", joined((0..8).map(cell)));
    }
    format!(
        "{text}main :- findall(Row, rule(k2, {}Row), Rows), write(Rows), nl.\n",
        "a, ".repeat(8)
    )
}

/// `main/0` looks one fact up, and `lookups/0` prints the seconds that a million lookups take,
/// half on the first argument and half on the second.
pub fn facts(count: usize) -> String {
    let mut text = String::new();
    for from in 0..count {
        _ = writeln!(text, "edge({from}, {}, w{}).", scattered(from, count), from % 1000);
    }
    format!(
        "{text}main :- edge(777, To, Weight), write(To-Weight), nl.\n\
         both(N) :- K is N * 7919 mod {count}, edge(K, To, _), edge(_, To, _), !.\n\
         lookups :- both(1), Start is cputime, forall(between(1, 500000, N), both(N)),\n\
         Seconds is cputime - Start, write(Seconds).\n"
    )
}

pub fn long_clause(goals: usize) -> String {
    let body = joined((0..goals).map(|number| format!("next(X{number}, X{})", number + 1)));
    format!("next(X, Y) :- Y is X + 1.\nmain :- X0 = 0, {body}, write(X{goals}), nl.\n")
}

pub fn long_list(length: usize) -> String {
    let items = joined((0..length).map(|number| scattered(number, 1000).to_string()));
    format!("items([{items}]).\nmain :- items(Items), sum_list(Items, Sum), write(Sum), nl.\n")
}

pub fn wide_predicate(arity: usize) -> String {
    let from = |first| joined((1..arity).map(|at| format!("A{}", (at + first) % (arity - 1))));
    let (all, turned) = (from(0), from(1));
    let numbers = joined((1..arity).map(|number| number.to_string()));
    format!(
        "turn(0, {all}) :- !, write([{all}]), nl.\n\
         turn(N, {all}) :- M is N - 1, turn(M, {turned}).\nmain :- turn(1000, {numbers}).\n"
    )
}

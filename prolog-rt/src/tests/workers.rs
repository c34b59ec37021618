//! Workers on real threads. `tests/thread_sanitizer.sh` runs these under ThreadSanitizer.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex, Weak, mpsc};
use std::{io, thread};

use prolog_rt_core::database::Standby;
use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::interpreter::{Pool, Ticket};
use prolog_rt_core::machine::{DEFAULT_STACK_LIMIT, Machine};
use prolog_rt_core::term::{Cell, Functor, known};
use prolog_rt_syntax::{self as syntax, ReadOptions, WriteOptions};

/// A pool on a shared database, without the rest of a `SharedEngine` around it.
struct Worker(Arc<Seat>);

#[derive(Default)]
struct Seat(Mutex<Option<Pool>>);

impl Standby for Seat {
    fn answer_if_idle(&self) {
        if let Ok(mut pool) = self.0.try_lock() {
            pool.iter_mut().for_each(Pool::answer_handshake);
        }
    }
}

impl Worker {
    fn start(make: impl FnOnce(Weak<dyn Standby>) -> io::Result<Pool>) -> io::Result<Worker> {
        let worker = Worker(Arc::default());
        *worker.0.0.lock().unwrap() = Some(make(Arc::<Seat>::downgrade(&worker.0))?);
        Ok(worker)
    }

    fn first(mut pool: Pool) -> Worker {
        let share = |standby| {
            pool.become_worker(standby);
            Ok(pool)
        };
        Worker::start(share).unwrap()
    }

    fn another(&self) -> io::Result<Worker> {
        self.run(|pool| Worker::start(|standby| pool.another_worker(standby)))
    }

    fn run<T>(&self, work: impl FnOnce(&mut Pool) -> T) -> T {
        let mut seat = self.0.0.lock().unwrap();
        let pool = seat.as_mut().unwrap();
        pool.start_turn();
        let result = work(pool);
        pool.end_turn();
        result
    }
}

fn parse(m: &mut Machine, text: &str) -> Cell {
    syntax::parse_term(m, text, &ReadOptions::default()).unwrap().unwrap().term
}

fn show(m: &mut Machine, term: Cell) -> String {
    syntax::term_text(m, term, &WriteOptions::quoted()).unwrap()
}

/// Opens `Template-Goal`, and leaves it open.
fn open(pool: &mut Pool, query: &str) -> Ticket {
    pool.vacate().unwrap();
    let m = pool.machine();
    let [template, goal] = parse(m, query).args_of(known::MINUS).unwrap();
    let call = m.predicate(known::USER, Functor::new(known::CALL, 1));
    pool.open_call(call, &[goal], &[template]);
    pool.occupy()
}

/// The next answer of an open query, which is closed if there is none.
fn next(pool: &mut Pool, ticket: Ticket) -> Option<String> {
    pool.resume(ticket);
    match pool.next_answer() {
        Ok(Some(shown)) => Some(show(pool.machine(), shown.arguments()[0])),
        Ok(None) => {
            assert!(pool.close(|_, closed| closed.is_ok()));
            pool.tidy(false);
            None
        }
        Err(ball) => panic!("{}", show(pool.machine(), ball.0)),
    }
}

/// All the answers to `Template-Goal`, with commas between them.
fn answers(pool: &mut Pool, query: &str) -> String {
    let ticket = open(pool, query);
    std::iter::from_fn(|| next(pool, ticket)).collect::<Vec<_>>().join(",")
}

trait Probe {
    fn ask(&self, query: &str) -> String;

    #[track_caller]
    fn prove(&self, goal: &str) {
        assert_eq!(self.ask(&format!("yes-once(({goal}))")), "yes", "{goal}");
    }

    /// The erased clauses that have not been freed, and the bytes of clauses and of atoms.
    fn holdings(&self) -> [usize; 3];
}

impl Probe for Worker {
    fn ask(&self, query: &str) -> String {
        self.run(|pool| answers(pool, query))
    }

    fn holdings(&self) -> [usize; 3] {
        self.run(|pool| {
            pool.with(|m| {
                [m.database().garbage_count(), m.database().stored_bytes(), m.atoms().bytes()]
            })
        })
    }
}

fn engine(clauses: &[&str]) -> Pool {
    let mut pool =
        Pool::new(crate::catalogue::empty_program(Dialect::Swi), DEFAULT_STACK_LIMIT >> 4).unwrap();
    for clause in clauses {
        assert_eq!(answers(&mut pool, &format!("yes-assertz(({clause}))")), "yes");
    }
    pool
}

/// Every transaction moves money between two of 40 accounts, gives both a long new name, and
/// replaces the rule that says how often that has been done.
const BANK: &[&str] = &[
    "name_for(Round, N, Name) :- format(atom(Name), '~w of ~w~`.t~600|', [Round, N])",
    "open_account(Round, N, Sum) :- name_for(Round, N, Name), \
        assertz(account(N, Name, Round, Sum)), asserta(named(Name, N))",
    "change(Round, N, Amount) :- retract(account(N, Name, _, Old)), retract(named(Name, N)), \
        Sum is Old + Amount, open_account(Round, N, Sum)",
    "count(Round) :- retractall(rounds(_)), assertz((rounds(R) :- R is Round + 0))",
    "start :- forall(between(1, 40, N), open_account(0, N, 100)), assertz(named(_, nobody)), count(0)",
    "transfer(Round) :- From is Round mod 40 + 1, To is (Round * 7 + 3) mod 40 + 1, \
        change(Round, From, -Round), change(Round, To, Round), count(Round)",
    "work(Round) :- Round mod 5 =:= 0, \
        \\+ transaction((change(Round, 1, 1), count(-1), fail)), snapshot(retractall(named(_, _))), fail",
    "work(Round) :- transaction(transfer(Round))",
    "is_sound(N, Name, Round) :- name_for(Round, N, Name), findall(X, named(Name, X), [N, nobody]), \
        account(M, Name, _, _), M == N",
    "audit(Rounds) :- findall(R, rounds(R), [Rounds]), \
        aggregate_all(r(count, sum(S), max(R)), account(_, _, R, S), r(40, 4000, Rounds)), \
        predicate_property(account(_, _, _, _), number_of_clauses(40)), \
        forall((account(N, Name, Round, _), N mod 8 =:= Rounds mod 8), is_sound(N, Name, Round))",
];

#[test]
fn readers_see_whole_transactions_while_clauses_and_atoms_are_reclaimed() {
    const ROUNDS: usize = 6000;
    let writer = Worker::first(engine(BANK));
    writer.prove("start");
    let iterator = writer.another().unwrap();
    let ticket = iterator.run(|pool| open(pool, "(N-S-R)-(account(N, _, _, S), audit(R))"));
    assert_eq!(iterator.run(|pool| next(pool, ticket)).unwrap(), "1-100-0");

    let (is_done, audits) = (AtomicBool::new(false), AtomicUsize::new(0));
    let read = |reader: Worker| {
        let mut last = 0;
        for turn in (0..).take_while(|_| !is_done.load(Relaxed)) {
            // Workers also come and go in the middle of handshakes.
            let passing = (turn % 50 == 49).then(|| reader.another().unwrap());
            let seen = passing.as_ref().unwrap_or(&reader).ask("R-audit(R)");
            let seen: usize = seen.parse().expect("the audit has one answer");
            assert!(seen >= last);
            audits.fetch_add(usize::from(seen > last), Relaxed);
            last = seen;
        }
    };
    thread::scope(|scope| {
        let readers = [(); 3].map(|()| writer.another().unwrap());
        let readers = readers.map(|reader| scope.spawn(|| read(reader)));
        // It ends the readers even if the writer fails.
        let write = scope.spawn(|| {
            for first in (1..=ROUNDS).step_by(100) {
                let before = audits.load(Relaxed);
                writer.prove(&format!("forall(between({first}, {}, R), work(R))", first + 99));
                while audits.load(Relaxed) == before && !readers.iter().any(|it| it.is_finished()) {
                    thread::yield_now();
                }
            }
            readers
        });
        let written = write.join();
        is_done.store(true, Relaxed);
        written.unwrap().into_iter().for_each(|reader| reader.join().unwrap());
    });
    assert!(audits.load(Relaxed) >= ROUNDS / 100);

    // A reader that was not scheduled may have held a handshake up, so a few more are needed.
    writer.prove(&format!("forall(between({}, {}, R), work(R))", ROUNDS + 1, ROUNDS + 2000));
    // 40,000 clauses and 10 MB of atoms have come and gone.
    let [erased, clause_bytes, atom_bytes] = writer.holdings();
    assert!(erased < 4000 && clause_bytes < 1 << 20, "{erased} erased, {clause_bytes} bytes");
    assert!(atom_bytes < 2 << 20, "{atom_bytes} bytes of atoms");

    let rest = iterator.run(|pool| Vec::from_iter(std::iter::from_fn(|| next(pool, ticket))));
    assert_eq!(rest, Vec::from_iter((2..=40).map(|number| format!("{number}-100-0"))));
    assert_eq!(iterator.ask("R-audit(R)"), (ROUNDS + 2000).to_string());
}

#[test]
fn a_reader_does_not_wait_for_an_open_transaction() {
    let writer = Worker::first(engine(&["p(0, zero)"]));
    writer.prove("forall(between(1, 99, N), assertz(p(N, N)))");
    let reader = writer.another().unwrap();
    let ((opened, is_open), (read, has_read)) = (mpsc::channel(), mpsc::channel());
    thread::scope(|scope| {
        scope.spawn(|| {
            writer.run(move |pool| {
                let m = pool.machine();
                let goal = parse(m, "retractall(p(_, _)), assertz(p(new, new)), assertz(q)");
                let outcome = m.in_transaction(goal, true, |m| {
                    let outcome = m.solve_once(goal);
                    opened.send(()).unwrap();
                    // A reader that fails drops its end.
                    _ = has_read.recv();
                    outcome
                });
                assert!(matches!(outcome, Ok(true)));
            });
        });
        let read = read;
        is_open.recv().unwrap();
        // It loads libraries, makes atoms and builds an index.
        reader.prove("forall(between(1, 99, N), (p(K, N), K == N, atom_concat(a, N, _)))");
        reader.prove("aggregate_all(count, p(_, _), 100), list_to_assoc([a-1], _), dif(_, _)");
        reader.prove("\\+ p(new, _), \\+ current_predicate(q/0)");
        read.send(()).unwrap();
    });
    assert_eq!(reader.ask("X-(q, p(X, _))"), "new");
}

#[test]
fn each_clause_is_retracted_by_one_writer() {
    let first = Worker::first(engine(&[
        "take(Me) :- once(retract(job(N))), !, assertz(done(N, Me)), take(Me)",
        "take(_)",
        "step :- transaction((retract(total(N)), M is N + 1, assertz(total(M))))",
        "total(0)",
    ]));
    first.prove("forall(between(1, 1500, N), assertz(job(N)))");
    thread::scope(|scope| {
        for (name, worker) in ["a", "b", "c"].map(|name| (name, first.another().unwrap())) {
            scope.spawn(move || {
                worker.prove(&format!("take({name}), forall(between(1, 300, _), step)"))
            });
        }
    });
    first.prove("\\+ job(_), findall(N, done(N, _), L), msort(L, S), numlist(1, 1500, S)");
    assert_eq!(first.ask("N-total(N)"), "900");
}

#[test]
fn declarations_and_references_reach_other_workers() {
    let one = Worker::first(engine(&["early(1)"]));
    let other = one.another().unwrap();
    other.prove("\\+ catch(late(_), _, fail), early(1)");
    one.prove("dynamic(late/1), multifile(early/1), assertz((m:twice(G) :- G, G))");
    one.prove("meta_predicate(m:twice(0)), m:export(twice/1), import(m:twice/1)");
    one.prove("assertz(early(2), Ref), assertz(reference(Ref)), assertz((sign(0, S) => S = zero))");
    other.prove("\\+ late(_), twice(early(2)), predicate_property(early(_), multifile)");
    other.prove(
        "sign(0, zero), catch(sign(_, _), error(existence_error(matching_rule, _), _), true)",
    );
    other.prove("reference(Ref), clause(early(2), true, Ref), erase(Ref), abolish(m:twice/1)");
    assert_eq!(one.ask("X-early(X)"), "1");
    one.prove("reference(Ref), \\+ clause(_, _, Ref), \\+ catch(twice(true), _, fail)");
    one.prove("set_module(brief:class(temporary)), assertz(brief:p)");
    other.prove("brief:p, '$destroy_module'(brief)");
    one.prove("\\+ current_module(brief), \\+ catch(brief:p, _, fail)");
    one.prove("assertz((where(M) :- context_module(M))), module_transparent(where/1), m:where(m)");
    other.prove("n:where(n), wrap_predicate(early(X), log, W, (W ; X = wrapped))");
    assert_eq!(one.ask("X-early(X)"), "1,wrapped");
    one.another().unwrap().prove("\\+ late(_), early(1), \\+ early(2)");
}

#[test]
fn a_query_from_before_the_sharing_goes_on_in_rules_that_another_worker_erases() {
    let mut pool =
        engine(&["n(1)", "n(2)", "n(3)", "pair(X, Y) :- n(X), atom_concat(made, X, Y), n(_)"]);
    assert_eq!(answers(&mut pool, "x-(between(1, 99, _), pair(_, _), fail)"), "");
    let ticket = open(&mut pool, "Y-(pair(_, Y), once(n(_)))");
    assert_eq!(next(&mut pool, ticket).unwrap(), "made1");
    let first = Worker::first(pool);
    let other = first.another().unwrap();
    other.prove("retractall(pair(_, _)), retractall(n(_))");
    other.prove(
        "forall(between(1, 20000, N), (atom_concat(x, N, A), assertz(t(A)), retract(t(A))))",
    );
    other.prove("garbage_collect_atoms, true, garbage_collect_atoms");
    let rest = first.run(|pool| Vec::from_iter(std::iter::from_fn(|| next(pool, ticket))));
    assert_eq!(rest.join(" "), "made1 made1 made2 made2 made2 made3 made3 made3");
    assert_eq!(first.ask("X-(n(X) ; pair(X, _))"), "");
}

#[test]
fn switches_tables_and_continuations_follow_the_view() {
    let writer = Worker::first(engine(&["later(X) :- shift(ready), edge(a, X)"]));
    let text = ":- dynamic edge/2 as incremental. :- table path/2 as incremental. \
        path(X, Y) :- edge(X, Y). path(X, Y) :- path(X, Z), edge(Z, Y).";
    writer.prove(&format!("open_string(\"{text}\", S), load_files(paths, [stream(S)])"));
    writer.prove("assertz(edge(a, b)), assertz(colour(red))");
    let reader = writer.another().unwrap();
    reader.prove(
        "forall(between(1, 200, _), colour(red)), reset(later(X), ready, K), nb_setval(k, X-K)",
    );
    assert_eq!(reader.ask("Y-path(a, Y)"), "b");
    writer.prove("assertz(edge(b, c)), retract(colour(red)), retractall(later(_))");
    assert_eq!(reader.ask("L-setof(Y, path(a, Y), L)"), "[b,c]");
    reader.prove("\\+ colour(_), forall(between(1, 200, _), \\+ colour(blue))");
    // Far more changes than are listed one by one.
    writer.prove(
        "assertz(colour(blue)), forall(between(1, 9000, N), (assertz(t(N)), retract(t(N))))",
    );
    reader.prove("colour(blue), garbage_collect_atoms, nb_getval(k, X-K), call(K), X == b");
}

#[test]
fn what_a_query_has_kept_goes_when_it_ends() {
    let writer = Worker::first(engine(&[]));
    writer.prove("forall(between(1, 5000, N), assertz(p(N)))");
    let reader = writer.another().unwrap();
    let ticket = reader.run(|pool| open(pool, "N-(member(N, [1, 5000]), p(N))"));
    writer.prove("transaction(retractall(p(_)))");
    let [_, kept, _] = writer.holdings();
    assert_eq!(
        reader.run(|pool| [(); 3].map(|()| next(pool, ticket).unwrap_or_default())),
        ["1", "5000", ""]
    );
    let [_, left, _] = writer.holdings();
    assert!(kept - left > 5000 * 100, "{kept} bytes, and then {left}");
}

#[test]
fn threads_of_prolog_pass_messages_clauses_atoms_and_a_stream() {
    const TEXT: &str = "
        :- dynamic seen/1.
        produce(Queue, Out, Prefix) :-
            forall(between(1, 3000, N),
                   ( format(atom(A), '~w~`-t~300|~d', [Prefix, N]), thread_send_message(Queue, item(N, A)),
                     flag(sent, S, S + 1), put_char(Out, x) )).
        consume(Queue, Out) :-
            forall(between(1, 3000, _),
                   ( thread_get_message(Queue, item(N, A)), atom_concat(Start, N, A), atom_length(Start, 300),
                     assertz(seen(A)), with_mutex(m, once(retract(seen(_)))), put_char(Out, y) )).
        main :-
            message_queue_create(Q, [max_size(20)]),
            with_output_to(string(Text),
                           ( current_output(Out),
                             maplist(thread_create, [produce(Q, Out, a), produce(Q, Out, b), consume(Q, Out)], Ts),
                             consume(Q, Out),
                             maplist(thread_join, Ts) )),
            string_length(Text, 12000), flag(sent, 6000, 0), \\+ seen(_).
    ";
    let engine = crate::Engine::new(Dialect::Swi).unwrap();
    engine.set_limits(crate::Limits::new().threads(3)).unwrap();
    engine.consult("threads", TEXT).unwrap();
    assert!(engine.query("main").first().unwrap().is_some());
}

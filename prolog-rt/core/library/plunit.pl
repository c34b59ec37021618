% Running units of tests.
%
% The loader turns each test between `begin_tests` and `end_tests` into a predicate of the unit's
% module, and announces it with add_test/5. Reports go to standard error.

:- module(plunit,
          [ run_tests/0, run_tests/1, current_test/5, current_test_unit/2, load_test_files/1,
            set_test_options/1, test_report/1
          ]).

:- dynamic unit/4, test/5, result/2, has_finished/1.

% A unit that is loaded again starts afresh.
add_unit(Unit, Module, Place, Options) :-
    retractall(unit(Unit, _, _, _)),
    retractall(test(Unit, _, _, _, _)),
    assertz(unit(Unit, Module, Place, Options)).

add_test(Unit, Name, Place, Options, Goal) :-
    assertz(test(Unit, Name, Place, Options, Goal)).

%!  current_test_unit(?Unit, ?Options) is nondet.
%   Unit is loaded, and has these Options.
current_test_unit(Unit, Options) :-
    unit(Unit, _, _, Options).

%!  current_test(?Unit, ?Name, ?Line, ?Goal, ?Options) is nondet.
%   Unit has the test Name, which is written at Line and runs Goal.
current_test(Unit, Name, Line, Goal, Options) :-
    test(Unit, Name, _:Line, Written, Goal),
    as_list(Written, Given),
    maplist(in_full, Given, Options).

%!  load_test_files(+Options) is det.
%   Loads the `.plt` file beside each source file that has one.
load_test_files(_) :-
    '$load_test_files'.

%!  set_test_options(+Options) is det.
%   Accepts a list of options, none of which changes how tests run.
set_test_options(Options) :-
    '$must_be_list'(Options).

%!  test_report(+Kind) is det.
%   Lists the tests of the last run that are marked `fixme`, which is the only Kind.
test_report(Kind) :-
    must_be(oneof([fixme]), Kind),
    forall(result(fixme(Reason), Subject), report(fixme, Subject, 'is marked: ~w'-[Reason])).

%!  run_tests is semidet.
%!  run_tests(+Selection) is semidet.
%   Runs all tests, or those of a `Unit`, `Unit:Test`, `Unit:Tests` or a list of these. Fails if
%   one of them does.
run_tests :-
    findall(Unit, unit(Unit, _, _, _), Units),
    run_tests(Units).

run_tests(Selection) :-
    as_list(Selection, Parts),
    maplist(selected, Parts, Selected),
    retractall(result(_, _)),
    forall(member(Unit-Names, Selected), run_unit(Unit, Names)),
    summarise,
    (   result(failed, _)
    ->  finish(badly),
        fail
    ;   finish(well)
    ).

finish(How) :-
    (   has_finished(How)
    ->  true
    ;   assertz(has_finished(How))
    ).

% The goal of the `test` command. Finding no test is likelier to be a mistake than a success.
run_tests_as_command :-
    (   \+ test(_, _, _, _, _)
    ->  print_message(error, format('there are no tests between `begin_tests` and `end_tests`', [])),
        finish(badly)
    ;   ignore(run_tests)
    ),
    finish(command).

% What `Engine::run_tests` calls. Failures has a line for each test that has failed.
run_tests_for_host(Passed, Failures) :-
    ignore(run_tests),
    aggregate_all(count, result(passed, _), Passed),
    findall(Text,
            (   result(failed, subject(File:Line, Title)),
                format(string(Text), '~w:~d: ~@', [File, Line, plunit:say(Title)])
            ),
            Failures).

% The `test` command ends with this, so that a halt/0 in the source cannot pass for success.
judge_command :-
    (   has_finished(badly)
    ->  halt(1)
    ;   has_finished(_)
    ->  true
    ;   print_message(error, format('the program halted before its tests had finished', [])),
        halt(1)
    ).

as_list(Term, List) :-
    (   is_list(Term)
    ->  List = Term
    ;   List = [Term]
    ).

selected(Part, Unit-Names) :-
    must_be(nonvar, Part),
    (   Part = Unit:Tests
    ->  as_list(Tests, Names)
    ;   Unit = Part,
        Names = [_]
    ),
    (   unit(Unit, _, _, _)
    ->  true
    ;   existence_error(unit_test, Unit)
    ),
    forall(( member(Name, Names), nonvar(Name), \+ test(Unit, Name, _, _, _) ),
           existence_error(unit_test, Unit:Name)).

run_unit(Unit, Names) :-
    unit(Unit, Module, Place, Options),
    Subject = subject(Place, 'unit ~q'-[Unit]),
    (   wrong_option(unit_option, Options, Problem)
    ->  conclude(failed(Problem), Subject)
    ;   memberchk(blocked(Reason), Options)
    ->  forall(selected_test(Unit, Names, _, _, _, _), assertz(result(blocked, Subject))),
        report(blocked, Subject, 'is blocked: ~w'-[Reason])
    ;   prepared(Module, Options, run_selected(Unit, Names, Module), Verdict),
        (   Verdict = failed(_)
        ->  conclude(Verdict, Subject)
        ;   true
        )
    ).

selected_test(Unit, Names, Name, Place, Options, Goal) :-
    test(Unit, Name, Place, Options, Goal),
    \+ \+ memberchk(Name, Names).

run_selected(Unit, Names, Module, passed) :-
    forall(selected_test(Unit, Names, Name, Place, Written, Goal),
           (   as_list(Written, Given),
               maplist(in_full, Given, Options),
               run_test(subject(Place, 'test ~q:~q'-[Unit, Name]), Module, Options, Goal)
           )).

in_full(Option, Full) :-
    (   compound(Option),
        compound_name_arity(Option, Name, 2),
        memberchk(Name, [=, ==, =:=, =@=, \=, \==, =\=, \=@=, <, >, =<, >=])
    ->  Full = true(Option)
    ;   Option == false
    ->  Full = fail
    ;   Full = Option
    ).

wrong_option(IsOption, Options, 'has an unknown option: ~p'-[Option]) :-
    member(Option, Options),
    (   var(Option)
    ;   \+ call(IsOption, Option)
    ).
wrong_option(_, Options, 'has options that exclude each other: ~p and ~p'-[One, Other]) :-
    append(_, [One|Later], Options),
    expectation(One),
    member(Other, Later),
    expectation(Other),
    One-Other \= true(_)-true(_).

unit_option(blocked(_)).
unit_option(condition(_)).
unit_option(setup(_)).
unit_option(cleanup(_)).
unit_option(sto(_)).
unit_option(concurrent(_)).

test_option(Option) :- unit_option(Option).
test_option(Option) :- expectation(Option).
test_option(true).
test_option(nondet).
test_option(fixme(_)).
test_option(forall(_)).
test_option(timeout(_)).

expectation(true(_)).
expectation(all(_)).
expectation(set(_)).
expectation(fail).
expectation(throws(_)).
expectation(exception(_)).
expectation(error(_)).
expectation(error(_, _)).

run_test(Subject, Module, Options, Goal) :-
    (   wrong_option(test_option, Options, Problem)
    ->  conclude(failed(Problem), Subject)
    ;   memberchk(blocked(Reason), Options)
    ->  assertz(result(blocked, Subject)),
        report(blocked, Subject, 'is blocked: ~w'-[Reason])
    ;   memberchk(sto(finite_trees), Options)
    ->  conclude(skipped, Subject)
    ;   memberchk(forall(Generator), Options)
    ->  term_variables(Generator, Values),
        Subject = subject(Place, Title),
        Instance = subject(Place, '~@ for ~p'-[plunit:say(Title), Values]),
        catch(forall(Module:Generator, run_once(Instance, Module, Options, Goal)), Ball,
              conclude(failed('raised an error in `forall`: ~@'-[plunit:say_ball(Ball)]), Subject))
    ;   run_once(Subject, Module, Options, Goal)
    ).

run_once(Subject, Module, Options, Goal) :-
    prepared(Module, Options, judge(Module, Options, Goal), Verdict),
    (   memberchk(fixme(Reason), Options)
    ->  assertz(result(fixme(Reason), Subject))
    ;   conclude(Verdict, Subject)
    ).

% Calls Work for its verdict if the condition holds, between the setup and the cleanup.
prepared(Module, Options, Work, Verdict) :-
    step(condition, Module, Options, Condition),
    (   Condition == false
    ->  Verdict = skipped
    ;   Condition \== true
    ->  step_verdict(Condition, condition, Verdict)
    ;   step(setup, Module, Options, Setup),
        (   Setup \== true
        ->  step_verdict(Setup, setup, Verdict)
        ;   call(Work, Found),
            step(cleanup, Module, Options, Cleanup),
            (   Cleanup = raised(_),
                Found \= failed(_)
            ->  step_verdict(Cleanup, cleanup, Verdict)
            ;   Verdict = Found
            )
        )
    ).

step(Name, Module, Options, Outcome) :-
    Option =.. [Name, Goal],
    (   memberchk(Option, Options)
    ->  outcome(Module:Goal, Outcome)
    ;   Outcome = true
    ).

step_verdict(false, Name, failed('failed in its ~w'-[Name])).
step_verdict(raised(Ball), Name,
             failed('raised an error in its ~w: ~@'-[Name, plunit:say_ball(Ball)])).

outcome(Goal, Outcome) :-
    (   catch(Goal, Ball, true)
    ->  (   var(Ball)
        ->  Outcome = true
        ;   Outcome = raised(Ball)
        )
    ;   Outcome = false
    ).

judge(Module, Options, Goal, Verdict) :-
    (   member(Expected, Options),
        expectation(Expected)
    ->  true
    ;   Expected = true(true)
    ),
    attempt(Expected, Goal, Attempt, Found),
    ( nb_current('$failed_assertions', Outer) -> true ; Outer = none ),
    nb_setval('$failed_assertions', []),
    (   memberchk(timeout(Seconds), Options),
        Seconds > 0
    ->  outcome(call_with_time_limit(Seconds, Attempt), Outcome)
    ;   outcome(Attempt, Outcome)
    ),
    nb_getval('$failed_assertions', Failed),
    nb_setval('$failed_assertions', Outer),
    (   last(Failed, First)
    ->  Verdict = failed('has an assertion that failed: ~p'-[First])
    ;   verdict(Expected, Outcome, Found, Module, Options, Verdict)
    ).

% Found is the list of all answers, or whether the first was the only one.
attempt(Expected, Goal, Attempt, Found) :-
    (   ( Expected = all(Comparison) ; Expected = set(Comparison) ),
        compound(Comparison)
    ->  arg(1, Comparison, Template),
        Attempt = findall(Template, Goal, Found)
    ;   Attempt = first_answer(Goal, Found)
    ).

first_answer(Goal, Found) :-
    call_cleanup(Goal, Ended = true),
    (   Ended == true
    ->  Found = only
    ;   Found = first
    ).

verdict(Expected, Outcome, _, _, _, Verdict) :-
    expected_ball(Expected, Wanted),
    !,
    (   Outcome = raised(Ball)
    ->  (   subsumes_term(Wanted, Ball)
        ->  Verdict = passed
        ;   Verdict = failed('raised the wrong error~n  expected: ~p~n       got: ~p'-[Wanted, Ball])
        )
    ;   Verdict = failed('raised no error~n  expected: ~p'-[Wanted])
    ).
verdict(_, raised(Ball), _, _, _, failed('raised an error: ~@'-[plunit:say_ball(Ball)])) :- !.
verdict(fail, false, _, _, _, passed) :- !.
verdict(fail, true, _, _, _, failed('succeeded, but should fail'-[])) :- !.
verdict(_, false, _, _, _, failed(failed-[])) :- !.
verdict(true(_), true, Found, Module, Options, Verdict) :-
    !,
    (   member(true(Condition), Options),
        check(Module, Condition, Verdict),
        Verdict \== passed
    ->  true
    ;   Found == first,
        \+ memberchk(nondet, Options)
    ->  Verdict = left_choice
    ;   Verdict = passed
    ).
verdict(Expected, true, Answers, Module, _, Verdict) :-
    Expected =.. [Kind, Comparison],
    (   compound(Comparison),
        Comparison =.. [Relation, _, Wanted],
        is_list(Wanted)
    ->  in_order(Kind, Answers, Got),
        in_order(Kind, Wanted, Listed),
        (   same_length(Got, Listed),
            outcome(maplist(Module:Relation, Got, Listed), true)
        ->  Verdict = passed
        ;   wrong_answer(Relation, Got, Listed, Verdict)
        )
    ;   Verdict = failed('needs `~w(Template == List)`, not ~p'-[Kind, Expected])
    ).

expected_ball(throws(Ball), Ball).
expected_ball(exception(Ball), Ball).
expected_ball(error(Formal), error(Formal, _)).
expected_ball(error(Formal, Context), error(Formal, Context)).

in_order(all, List, List).
in_order(set, List, Set) :- sort(List, Set).

check(Module, Condition, Verdict) :-
    outcome(Module:Condition, Outcome),
    (   Outcome == true
    ->  Verdict = passed
    ;   Outcome \== false
    ->  step_verdict(Outcome, comparison, Verdict)
    ;   in_full(Condition, true(Comparison))
    ->  Comparison =.. [Relation, Got, Wanted],
        wrong_answer(Relation, Got, Wanted, Verdict)
    ;   Verdict = failed('gave an answer for which this is false: ~p'-[Condition])
    ).

wrong_answer(Relation, Got, Wanted, failed(Format-[Relation, Wanted, Got])) :-
    Format = 'gave the wrong answer (compared with ~w)~n  expected: ~p~n       got: ~p'.

conclude(skipped, _) :-
    assertz(result(skipped, none)).
conclude(passed, _) :-
    assertz(result(passed, none)).
conclude(left_choice, Subject) :-
    assertz(result(passed, none)),
    report(warning, Subject, 'succeeded with a choice point left'-[]).
conclude(failed(Problem), Subject) :-
    assertz(result(failed, Subject)),
    report(error, Subject, Problem).

report(Kind, subject(File:Line, Title), Text) :-
    flush_output(user_output),
    format(user_error, '~N~w: ~w:~d: ~@ ~@~n',
           [Kind, File, Line, plunit:say(Title), plunit:say(Text)]).

say(Format-Arguments) :-
    format(Format, Arguments).

say_ball(Ball) :-
    message_to_string(unhandled_exception(Ball), Text),
    write(Text).

summarise :-
    flush_output(user_output),
    aggregate_all(count, result(passed, _), Passed),
    aggregate_all(count, result(failed, _), Failed),
    format(user_error, '~N~d passed, ~d failed', [Passed, Failed]),
    forall(( member(Kind, [blocked, skipped, fixme(_)]),
             aggregate_all(count, result(Kind, _), Count),
             Count > 0,
             functor(Kind, Name, _)
           ),
           format(user_error, ', ~d ~w', [Count, Name])),
    nl(user_error).

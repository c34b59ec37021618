% Facts that last from one run to the next, in a file that has a line for each change.

:- module(persistency,
          [ (persistent)/1, current_persistent_predicate/1, db_attach/2, db_attached/1, db_detach/0,
            db_sync/1, db_sync_all/1, op(1150, fx, persistent)
          ]).

:- meta_predicate current_persistent_predicate(:), db_attach(:, +), db_attached(:), db_sync(:).
:- module_transparent db_detach/0.

:- multifile declared/2, system:term_expansion/2.

% Each has a module first. A file is `seen` with its time and size when it was last read or closed,
% and is `torn` if its last line is unfinished. What is `obsolete` is the count of retracted facts.
:- dynamic attached/4, journal/2, seen/2, torn/1, obsolete/2.

%!  persistent(+Declarations) is det.
%   The directive `:- persistent score(player:atom, points:integer)` makes `score/2` dynamic, and
%   defines `assert_score/2`, `asserta_score/2`, `retract_score/2` and `retractall_score/2`.
persistent(Declarations) :-
    throw(error(context_error(nodirective, persistent(Declarations)), _)).

declarations(Declarations, Module) -->
    { must_be(callable, Declarations) },
    (   { Declarations = (First, Rest) }
    ->  declarations(First, Module),
        declarations(Rest, Module)
    ;   {   Declarations =.. [Name|Fields],
            same_length(Fields, Values),
            length(Fields, Arity),
            Fact =.. [Name|Values],
            foldl(type_check, Fields, Values, Checks, true)
        },
        [(:- dynamic(Name/Arity)), persistency:declared(Module, Fact)],
        update(assert, Module, Fact, Checks),
        update(asserta, Module, Fact, Checks),
        update(retract, Module, Fact, true),
        update(retractall, Module, Fact, true)
    ).

type_check(Field, Value, (must_be(Type, Value), Checks), Checks) :-
    ( nonvar(Field), Field = _:Type -> true ; type_error(name_and_type, Field) ).

update(Action, Module, Fact, Checks) -->
    {   Fact =.. [Name|Values],
        atomic_list_concat([Action, '_', Name], Updater),
        Head =.. [Updater|Values]
    },
    [(Head :- Checks, persistency:change(Action, Module, Fact))].

%!  current_persistent_predicate(:Indicator) is nondet.
%   Indicator is that of a persistent predicate, or of one that changes it.
current_persistent_predicate(Module:Name/Arity) :-
    declared(Module, Fact),
    functor(Fact, Plain, Arity),
    member(Prefix, ['', assert_, retract_, retractall_]),
    atom_concat(Prefix, Plain, Name).

% The line is written first, so that a change which cannot be recorded is not made.
change(assert, Module, Fact) :-
    with_mutex(persistency, ( record_change(Module, assert(Fact)), assertz(Module:Fact) )).
change(asserta, Module, Fact) :-
    with_mutex(persistency, ( record_change(Module, asserta(Fact)), asserta(Module:Fact) )).
change(retract, Module, Fact) :-
    clause(Module:Fact, true, Clause),
    with_mutex(persistency, retract_clause(Module, Fact, Clause)).
change(retractall, Module, Fact) :-
    with_mutex(persistency, retract_all(Module, Fact)).

retract_clause(Module, Fact, Clause) :-
    \+ clause_property(Clause, erased),
    record_change(Module, retract(Fact)),
    erase(Clause),
    add_obsolete(Module, 1).

retract_all(Module, Fact) :-
    aggregate_all(count, Module:Fact, Count),
    (   Count =:= 0
    ->  true
    ;   record_change(Module, retractall(Fact, Count)),
        replay(retractall(Fact, Count), Module)
    ).

add_obsolete(Module, More) :-
    ( retract(obsolete(Module, Old)) -> Count is Old + More ; Count = More ),
    assertz(obsolete(Module, Count)).

record_change(Module, Change) :-
    ( attached(Module, _, Path, Sync) -> true ; existence_error(db_file, Module) ),
    ( journal(Module, Out) -> true ; open_journal(Module, Path, Out) ),
    write_line(Out, Change),
    (   Sync == flush
    ->  flush_output(Out)
    ;   Sync == close
    ->  close_journal(Module)
    ;   true
    ).

write_line(Out, Term) :-
    must_be(acyclic, Term),
    write_term(Out, Term, [quoted(true), module(persistency), fullstop(true), nl(true)]).

open_journal(Module, Path, Out) :-
    sync(reload, Module),
    ( ( torn(Module) ; \+ exists_file(Path) ) -> rewrite(Module, Path) ; true ),
    open(Path, append, Out, [encoding(utf8)]),
    assertz(journal(Module, Out)).

close_journal(Module) :-
    forall(retract(journal(Module, Out)), ( close(Out), note_seen(Module) )).

note_seen(Module) :-
    attached(Module, _, Path, _),
    file_state(Path, State),
    retractall(seen(Module, _)),
    assertz(seen(Module, State)).

file_state(Path, State) :-
    (   exists_file(Path)
    ->  time_file(Path, Time), size_file(Path, Size), State = Time-Size
    ;   State = none
    ).

% The new file takes the place of the old one in one step, so a kill leaves one of them whole.
rewrite(Module, Path) :-
    close_journal(Module),
    atom_concat(Path, '.new', New),
    get_time(Now),
    setup_call_cleanup(
        open(New, write, Out, [encoding(utf8)]),
        (   write_line(Out, created(Now)),
            forall(stored(Module, Fact), write_line(Out, assert(Fact))),
            flush_output(Out)
        ),
        close(Out)),
    rename_file(New, Path),
    retractall(torn(Module)),
    retractall(obsolete(Module, _)),
    note_seen(Module).

stored(Module, Fact) :-
    declared(Module, Fact),
    call(Module:Fact).

%!  db_attach(:File, +Options) is det.
%   Loads the module's facts from File, and records their changes there. After each, the file is
%   flushed, closed with `sync(close)`, or left alone with `sync(none)`.
db_attach(Module:File, Options) :-
    option(sync(Sync), Options, flush),
    must_be(oneof([close, flush, none]), Sync),
    absolute_file_name(File, Path, []),
    with_mutex(persistency, attach(Module, File, Path, Sync)).

attach(Module, File, Path, Sync) :-
    (   retract(attached(Module, Given, Path, _))
    ->  assertz(attached(Module, Given, Path, Sync))
    ;   attached(Module, _, _, _)
    ->  permission_error(attach, db, File)
    ;   assertz(attached(Module, File, Path, Sync)),
        load(Module, Path)
    ).

% A file that cannot be read is detached, so that nothing overwrites it with a part of its facts.
load(Module, Path) :-
    forget_facts(Module),
    note_seen(Module),
    (   exists_file(Path)
    ->  catch(replay_file(Module, Path), Error, ( sync(detach, Module), throw(Error) ))
    ;   true
    ).

forget_facts(Module) :-
    forall(declared(Module, Fact), retractall(Module:Fact)),
    retractall(torn(Module)),
    retractall(obsolete(Module, _)).

replay_file(Module, Path) :-
    ( ends_in_newline(Path) -> true ; assertz(torn(Module)) ),
    setup_call_cleanup(open(Path, read, In), replay_lines(In, Module), close(In)).

ends_in_newline(Path) :-
    \+ size_file(Path, 0),
    setup_call_cleanup(
        open(Path, read, In, [type(binary)]), ( seek(In, -1, eof, _), get_byte(In, 0'\n) ), close(In)).

replay_lines(In, Module) :-
    repeat,
    line_count(In, Before),
    catch(read_term(In, Change, [module(persistency)]), error(syntax_error(Cause), Place),
          unfinished(In, Module, Before, error(syntax_error(Cause), Place), Change)),
    (   Change == end_of_file
    ->  !
    ;   nonvar(Change), replay(Change, Module)
    ->  fail
    ;   line_count(In, Line),
        stream_property(In, file_name(File)),
        throw(error(domain_error(persistent_change, Change), file(File, Line, 0, 0)))
    ).

% Only the last line can be what a kill has cut short.
unfinished(In, Module, Before, Error, end_of_file) :-
    (   torn(Module), at_end_of_stream(In), line_count(In, Line), Line =< Before + 1
    ->  true
    ;   throw(Error)
    ).

replay(created(_), _).
replay(assert(Fact), Module) :- is_declared(Module, Fact), assertz(Module:Fact).
replay(asserta(Fact), Module) :- is_declared(Module, Fact), asserta(Module:Fact).
replay(retract(Fact), Module) :-
    is_declared(Module, Fact),
    ignore(retract(Module:Fact)),
    add_obsolete(Module, 1).
replay(retractall(Fact, Count), Module) :-
    is_declared(Module, Fact),
    retractall(Module:Fact),
    add_obsolete(Module, Count).

is_declared(Module, Fact) :-
    nonvar(Fact),
    \+ \+ declared(Module, Fact).

%!  db_attached(:File) is semidet.
%   The module's facts are in File.
db_attached(Module:File) :-
    attached(Module, File, _, _).

%!  db_detach is det.
%   Closes the file of the calling module, and removes its facts from the database.
db_detach :-
    context_module(Module),
    db_sync(Module:detach).

%!  db_sync(:What) is det.
%!  db_sync_all(+What) is det.
%   For one module or for all: `reload` and `update` read a file that another process has changed,
%   `gc(Percent)` writes it afresh if more of its facts than that are retracted, `gc` is `gc(50)`,
%   and there are `gc(always)`, `close`, `detach` and `nop`. Unbound, it is `reload`, `gc` and `close`.
db_sync(Module:What) :-
    ( var(What) -> Steps = [reload, gc, close] ; Steps = [What] ),
    with_mutex(persistency,
               forall(( member(Step, Steps), attached(Module, _, _, _) ), sync(Step, Module))).
db_sync_all(What) :-
    forall(attached(Module, _, _, _), db_sync(Module:What)).

sync(What, Module) :-
    attached(Module, _, Path, _),
    (   ( What == reload ; What == update )
    ->  (   ( journal(Module, _) ; file_state(Path, State), seen(Module, State) )
        ->  true
        ;   load(Module, Path)
        )
    ;   What == gc
    ->  sync(gc(50), Module)
    ;   What = gc(Percent)
    ->  sync(reload, Module),
        ( is_due(Percent, Module) -> rewrite(Module, Path) ; true )
    ;   What == close
    ->  close_journal(Module)
    ;   What == detach
    ->  close_journal(Module),
        forget_facts(Module),
        retractall(seen(Module, _)),
        retractall(attached(Module, _, _, _))
    ;   true
    ).

is_due(Percent, Module) :-
    (   Percent == always
    ->  true
    ;   obsolete(Module, Obsolete),
        aggregate_all(count, stored(Module, _), Live),
        Obsolete * 100 > Percent * Live
    ).

system:term_expansion((:- persistent(Declarations)), Clauses) :-
    prolog_load_context(module, Module),
    phrase(declarations(Declarations, Module), Clauses).

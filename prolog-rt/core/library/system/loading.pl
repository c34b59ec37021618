% Loading files while a program runs, and what a source can ask about its own loading.

:- module('$loading',
          [ consult/1, ensure_loaded/1, use_module/1, use_module/2, load_files/1, load_files/2,
            use_foreign_library/1, use_foreign_library/2, load_foreign_library/1,
            load_foreign_library/2, expects_dialect/1,
            reexport/1, reexport/2, autoload/1, autoload/2,
            '[|]'/2, (initialization)/1, (initialization)/2, at_halt/1, '$at_halt_last'/1,
            cancel_halt/1, prolog_load_context/2, source_location/2,
            var_property/2
          ]).

:- meta_predicate
    consult(:), ensure_loaded(:), use_module(:), use_module(:, +), load_files(:), load_files(:, +),
    reexport(:), reexport(:, +), autoload(:), autoload(:, +),
    initialization(0), initialization(0, +), at_halt(0), '$at_halt_last'(0).

%!  consult(:Files) is det.
%   Loads a file or a list of them, also if they have been loaded before.
consult(Files) :- '$load'(user, consult(Files)).

%!  '[|]'(+File, +Files) is det.
%   A list as a goal consults its files.
'[|]'(File, Files) :- '$load'(user, consult([File|Files])).

%!  ensure_loaded(:Files) is det.
%   Loads those of the files that have not been loaded.
ensure_loaded(Files) :- '$load'(user, ensure_loaded(Files)).

%!  use_module(:Files) is det.
%!  use_module(:File, +Imports) is det.
%   Loads modules and imports their exports: all, a list of them, or all `except(List)`.
use_module(Files) :- '$load'(user, use_module(Files)).
use_module(File, Imports) :- '$load'(user, use_module(File, Imports)).

%!  reexport(:Files) is det.
%!  reexport(:File, +Imports) is det.
%   As use_module/1,2, and also exports what is imported.
reexport(Files) :- '$load'(user, reexport(Files)).
reexport(File, Imports) :- '$load'(user, reexport(File, Imports)).

%!  autoload(:Files) is det.
%!  autoload(:File, +Imports) is det.
%   The same as use_module/1,2.
autoload(Files) :- '$load'(user, autoload(Files)).
autoload(File, Imports) :- '$load'(user, autoload(File, Imports)).

%!  load_files(:Files) is det.
%!  load_files(:Files, +Options) is det.
%   Loads files, with the options `if/1`, `imports/1`, `reexport/1`, `module/1`, `stream/1`,
%   `must_be_module/1`, `redefine_module/1`, `encoding/1`, `expand/1` and `scope_settings/1`.
load_files(Files) :- '$load'(user, load_files(Files)).
load_files(Files, Options) :- '$load'(user, load_files(Files, Options)).

%!  use_foreign_library(+File) is det.
%!  use_foreign_library(+File, +Entry) is det.
%!  load_foreign_library(+File) is det.
%!  load_foreign_library(+File, +Entry) is det.
%   Raises a permission error, since no foreign library can be loaded. A directive only warns.
use_foreign_library(File) :- permission_error(load, foreign_library, File).
use_foreign_library(File, _) :- use_foreign_library(File).
load_foreign_library(File) :- use_foreign_library(File).
load_foreign_library(File, _) :- use_foreign_library(File).

%!  expects_dialect(+Dialect) is det.
%   Accepts the name of the Prolog that a source was written for, and changes nothing.
expects_dialect(Dialect) :- must_be(atom, Dialect).

%!  initialization(:Goal) is det.
%!  initialization(:Goal, +When) is det.
%   Runs Goal after the file that is being loaded, `now`, or as the program's `main` goal.
initialization(Goal) :- '$initialization'(Goal, after_load).
initialization(Goal, When) :- '$initialization'(Goal, When).

%!  at_halt(:Goal) is det.
%   Runs Goal when the program ends, before the goals that were given earlier. As a directive, it
%   runs Goal after those.
at_halt(Goal) :- '$at_halt'(Goal, first).

'$at_halt_last'(Goal) :- '$at_halt'(Goal, last).

%!  cancel_halt(+Reason) is det.
%   Ends a goal of at_halt/1 and makes halt/1 fail, so that the program goes on. It does so nine
%   times at most.
cancel_halt(Reason) :- throw(cancel_halt(Reason)).

%!  prolog_load_context(?Key, ?Value) is nondet.
%   The `module`, `source`, `file`, `directory`, `dialect`, `stream`, `term_position`, `script`,
%   `variable_names` or `term` of what is being loaded, and `reloading` if that is so. A hook gets
%   the term as it was read.
prolog_load_context(module, Module) :-
    (   '$load_context'(Found, [], [], _)
    ->  Module = Found
    ;   '$current_source_module'(Module)
    ).
prolog_load_context(file, File) :- '$load_context'(_, [], Found, _), File = Found.
prolog_load_context(source, Source) :- '$load_context'(_, Found, [], _), Source = Found.
prolog_load_context(stream, Stream) :- '$source_stream'(Stream).
prolog_load_context(directory, Directory) :-
    '$load_context'(_, [], File, _),
    file_directory_name(File, Directory).
prolog_load_context(dialect, swi) :- '$load_context'(_, [], [], _).
prolog_load_context(term_position, Position) :- '$term_position'(Position).
prolog_load_context(script, IsScript) :-
    '$load_context'(_, [], [], _),
    (   '$is_script'
    ->  IsScript = true
    ;   IsScript = false
    ).
prolog_load_context(variable_names, Names) :- loaded_value('$variable_names', Names).
prolog_load_context(reloading, true) :- '$is_reloading'.
prolog_load_context(term, Term) :- loaded_value('$term', Term).

loaded_value(Key, Value) :-
    '$load_context'(_, [], [], _),
    (   nb_current(Key, Found)
    ->  Value = Found
    ;   Value = []
    ).

%!  source_location(-File, -Line) is semidet.
%   Where the term that is being loaded starts.
source_location(File, Line) :- '$load_context'(_, [], Found, Line), File = Found.

%!  var_property(+Variable, ?Property) is nondet.
%   What `goal_expansion/2` can know of a variable: its `name(Name)`, whether it is `fresh(Boolean)`
%   as nothing before the goal has it, and whether it is a `singleton(Boolean)` in its clause.
var_property(Variable, name(Name)) :-
    nb_current('$variable_names', Names),
    once(( member(Found = Other, Names), Other == Variable )),
    Name = Found.
var_property(Variable, fresh(Fresh)) :-
    (   var(Variable),
        nb_current('$earlier_parts', Parts),
        term_variables(Parts, Earlier),
        \+ is_among(Earlier, Variable)
    ->  Fresh = true
    ;   Fresh = false
    ).
var_property(Variable, singleton(Singleton)) :-
    (   nb_current('$term', Term),
        term_singletons(Term, Singletons),
        is_among(Singletons, Variable)
    ->  Singleton = true
    ;   Singleton = false
    ).

is_among(Variables, Variable) :- member(Other, Variables), Other == Variable, !.

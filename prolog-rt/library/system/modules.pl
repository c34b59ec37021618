% Asking about modules and their files, and changing the calling module.

:- module('$modules',
          [ context_module/1, (@)/2, import/1, module_property/2, source_file/1, source_file/2,
            '$predicate_file'/2
          ]).

:- meta_predicate context_module(:), @(0, +), source_file(:, ?).
:- module_transparent import/1.

%!  context_module(-Module) is det.
%   Module is the one that this goal is called in.
context_module(Qualified) :-
    strip_module(Qualified, Module, Module).

%!  @(:Goal, +Module) is nondet.
%   Calls the predicate that Goal names as if from Module, which its meta-arguments are then in.
@(Goal, Context) :-
    '$in_context'(Goal, Context, Placed),
    call(Placed).

%!  import(+Indicators) is det.
%   Lets the calling module call predicates such as `Module:Name/Arity` without their module.
import(Indicators) :-
    context_module(Module),
    '$load'(Module, import(Indicators)).

%!  module_property(?Module, ?Property) is nondet.
%   Module has a `class(Class)`, `exports(Indicators)`, `file(Path)` or `exported_operators(List)`.
module_property(Module, Property) :-
    (   atom(Module)
    ->  '$module_exports'(Module, Class, Exports),
        current_module(Module)
    ;   current_module(Module),
        '$module_exports'(Module, Class, Exports)
    ),
    findall(Found, file_property(Module, Found), Others),
    (   var(Property)
    ->  member(Property, [class(Class), exports(Exports)|Others])
    ;   memberchk(Property, [class(Class), exports(Exports)|Others])
    ).

file_property(Module, Property) :-
    once(source(File, Module, Operators, _)),
    (   Property = file(File)
    ;   Operators \== [],
        Property = exported_operators(Operators)
    ).

%!  source_file(?File) is nondet.
%   File is the absolute path of a file of the program that has been loaded.
source_file(File) :-
    findall(Path, source(Path, _, _, _), Paths),
    list_to_set(Paths, Files),
    member(File, Files).

%!  source_file(:Head, ?File) is nondet.
%   File has the clauses of the predicate.
source_file(Qualified, File) :-
    strip_module(Qualified, _, Head),
    ( var(Head) -> true ; must_be(callable, Head) ),
    '$predicate_file'(Qualified, File).

'$predicate_file'(Qualified, File) :-
    strip_module(Qualified, Context, Head),
    (   callable(Head), Head \= _:_
    ->  functor(Head, Name, Arity),
        predicate_property(Context:Head, implementation_module(Module)),
        once(( source(Path, _, _, Indicators), memberchk(Module:Name/Arity, Indicators) )),
        File = Path
    ;   source(File, _, _, Indicators),
        member(Module:Name/Arity, Indicators),
        functor(Plain, Name, Arity),
        ( var(Head), Module == Context -> Head = Plain ; Head = Module:Plain )
    ).

source(File, Module, Operators, Indicators) :-
    (   '$loaded_sources'(Sources)
    ;   current_predicate(system:'$translated_sources'/1),
        call(system:'$translated_sources'(Sources))
    ),
    member(source(Name, Module, Operators, Indicators), Sources),
    absolute_file_name(Name, File).

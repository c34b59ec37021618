% Asking about modules and their files, and changing the calling module.

:- module('$modules',
          [ context_module/1, (@)/2, import/1, default_module/2, module_property/2, source_file/1,
            source_file/2, source_file_property/2, '$predicate_file'/2, '$flushed_predicate'/1
          ]).

:- meta_predicate context_module(:), @(0, +), source_file(:, ?), '$flushed_predicate'(:).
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

%!  default_module(+Module, ?Default) is nondet.
%   Default is Module, or one that it inherits from by way of import_module/2.
default_module(Module, Default) :-
    must_be(atom, Module),
    (   var(Default)
    ->  ancestor(Module, Default)
    ;   once(ancestor(Module, Default))
    ).

ancestor(Module, Module).
ancestor(Module, Ancestor) :-
    import_module(Module, Import),
    ancestor(Import, Ancestor).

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
    once(( source(File, Properties), memberchk(module(Module), Properties) )),
    (   Property = file(File)
    ;   memberchk(operators(Operators), Properties),
        Operators \== [],
        Property = exported_operators(Operators)
    ).

%!  source_file(?File) is nondet.
%   File is the absolute path of a file of the program that has been loaded, or the name of a text.
source_file(File) :-
    (   var(File)
    ->  source(File, _)
    ;   once(source(File, _))
    ).

%!  source_file_property(?File, ?Property) is nondet.
%   File has `modified(Time)`, `source(Kind)`, `module(Module)`, `load_count(Count)` or
%   `load_context(Module, user, [])`.
source_file_property(File, Property) :-
    findall(File-Property,
            ( source(File, Properties), member(Kept, Properties), shown_property(Kept, Property) ),
            Pairs),
    member(File-Property, Pairs).

shown_property(Kept, Property) :-
    (   Kept = context(Module)
    ->  Property = load_context(Module, user, [])
    ;   Kept \= operators(_),
        Property = Kept
    ).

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
        '$source_predicates'(Module:Name/Arity, Pairs),
        ( var(File) -> member(File-_, Pairs) ; memberchk(File-_, Pairs) )
    ;   '$source_predicates'(_, Pairs),
        member(File-(Module:Name/Arity), Pairs),
        functor(Plain, Name, Arity),
        ( var(Head), Module == Context -> Head = Plain ; Head = Module:Plain )
    ).

% SWI-Prolog's libraries ask this of a predicate that the file being loaded may have defined.
'$flushed_predicate'(Qualified) :-
    current_predicate(_, Qualified).

source(File, Properties) :-
    '$loaded_sources'(Sources),
    member(source(File, Properties), Sources).

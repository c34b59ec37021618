% Typed settings of a module, which can be changed, saved and loaded.

:- module(settings,
          [ setting/4, setting/2, set_setting/2, set_setting_default/2, restore_setting/1,
            load_settings/1, load_settings/2, save_settings/0, save_settings/1, current_setting/1,
            setting_property/2, list_settings/0, list_settings/1, convert_setting_text/3
          ]).

:- meta_predicate
    setting(:, ?), set_setting(:, +), set_setting_default(:, +), restore_setting(:),
    current_setting(:), setting_property(:, ?).

:- multifile declared/6, system:term_expansion/2.
:- dynamic changed/3, changed_default/3, settings_file/1, is_unsaved/0.

%!  setting(+Name, +Type, +Default, +Comment) is det.
%   The directive declares a setting. Default may be `env(Variable)` or `env(Variable, Otherwise)`.
%   For a number it may also be an expression, with `setting(Name)` in it, and for an atom a sum.
setting(Name, Type, Default, Comment) :-
    throw(error(context_error(nodirective, setting(Name, Type, Default, Comment)), _)).

declaration(Qualified, Type, Default, Comment, Clauses) :-
    prolog_load_context(module, Source),
    strip_module(Source:Qualified, Module, Name),
    must_be(atom, Name),
    atom_string(Remark, Comment),
    ( source_location(File, Line) -> true ; File-Line = user-0 ),
    (   declared(Name, Module, OldType, OldDefault, _, OldFile:_), OldFile \== File
    ->  (   OldType-OldDefault =@= Type-Default
        ->  true
        ;   permission_error(redefine, setting, Module:Name)
        ),
        Clauses = []
    ;   Clauses = [settings:declared(Name, Module, Type, Default, Remark, File:Line)]
    ).

%!  setting(:Name, ?Value) is nondet.
%   The setting Name has Value. With Name given, it must exist.
setting(Module:Name, Value) :-
    ( ground(Module:Name) -> type_of(Module, Name, Type) ; declared(Name, Module, Type, _, _, _) ),
    ( changed(Name, Module, Found) -> true ; default_value(Module, Name, Type, Found) ),
    Value = Found.

type_of(Module, Name, Type) :-
    must_be(atom, Name),
    ( declared(Name, Module, Found, _, _, _) -> Type = Found ; existence_error(setting, Module:Name) ).

default_of(Module, Name, Default) :-
    ( changed_default(Name, Module, Found) -> true ; once(declared(Name, Module, _, Found, _, _)) ),
    Default = Found.

default_value(Module, Name, Type, Value) :-
    default_of(Module, Name, Default),
    evaluated(Default, Module, Type, Value).

evaluated(Default, Module, Type, Value) :-
    (   \+ compound(Default)
    ->  Value = Default
    ;   Default = env(Variable)
    ->  ( getenv(Variable, Text) -> true ; existence_error(environment_variable, Variable) ),
        convert_setting_text(Type, Text, Value)
    ;   Default = env(Variable, Otherwise)
    ->  ( getenv(Variable, Text) -> convert_setting_text(Type, Text, Value) ; Value = Otherwise )
    ;   Default = setting(Other)
    ->  strip_module(Module:Other, Owner, Name),
        setting(Owner:Name, Value)
    ;   is_numeric(Type)
    ->  Default =.. [Function|Operands],
        maplist(operand(Module, number), Operands, Numbers),
        Expression =.. [Function|Numbers],
        number_of_type(Type, Expression, Value)
    ;   Type == atom, Default = Left + Right
    ->  maplist(operand(Module, atom), [Left, Right], Parts),
        atomic_list_concat(Parts, Value)
    ;   Value = Default
    ).

operand(Module, Type, Default, Value) :-
    evaluated(Default, Module, Type, Value).

is_numeric(Type) :-
    memberchk(Type,
              [integer, nonneg, positive_integer, negative_integer, float, number, between(_, _)]).

number_of_type(Type, Expression, Value) :-
    (   Type == float
    ->  Value is float(Expression)
    ;   ( Type == number ; Type = between(_, _) )
    ->  Value is Expression
    ;   Value is round(Expression)
    ).

%!  convert_setting_text(+Type, +Text, -Value) is det.
%   Value is what Text means for a setting of Type. A `list(Type)` has an item on each line.
convert_setting_text(Type, Text, Value) :-
    (   Type == atom
    ->  atom_string(Found, Text)
    ;   Type == string
    ->  atom_string(Text, Found)
    ;   Type == boolean
    ->  downcase_atom(Text, Found)
    ;   Type = list(ItemType)
    ->  split_string(Text, "\n", " \t\r", Lines),
        exclude(==(""), Lines, Items),
        maplist(convert_setting_text(ItemType), Items, Found)
    ;   term_to_atom(Term, Text),
        ( is_numeric(Type) -> number_of_type(Type, Term, Found) ; Found = Term )
    ),
    must_be(Type, Found),
    Value = Found.

%!  set_setting(:Name, +Value) is det.
%!  restore_setting(:Name) is det.
%   Gives a setting a Value of its type, or its default. A change is broadcast as
%   `settings(changed(Module:Name, Old, New))`.
set_setting(Module:Name, Value) :-
    type_of(Module, Name, Type),
    must_be(Type, Value),
    (   default_of(Module, Name, Default), Default == Value
    ->  restore_setting(Module:Name)
    ;   changing(Module, Name, store(Module, Name, Value))
    ).
restore_setting(Module:Name) :-
    changing(Module, Name, retractall(changed(Name, Module, _))).

store(Module, Name, Value) :-
    retractall(changed(Name, Module, _)),
    assertz(changed(Name, Module, Value)).

changing(Module, Name, Change) :-
    must_be(atom, Name),
    setting(Module:Name, Old),
    call(Change),
    setting(Module:Name, New),
    (   Old == New
    ->  true
    ;   ( is_unsaved -> true ; assertz(is_unsaved) ),
        broadcast(settings(changed(Module:Name, Old, New)))
    ).

%!  set_setting_default(:Name, +Default) is det.
%   Replaces the default that was declared.
set_setting_default(Module:Name, Default) :-
    must_be(atom, Name),
    retractall(changed_default(Name, Module, _)),
    assertz(changed_default(Name, Module, Default)).

%!  load_settings(+File) is det.
%!  load_settings(+File, +Options) is det.
%   Takes the values in File, if it exists, and makes it the file of save_settings/0. An unknown
%   setting or a wrong value is reported and passed over. `undefined(load)` keeps unknown ones.
load_settings(File) :-
    load_settings(File, []).
load_settings(File, Options) :-
    (   absolute_file_name(File, Path, [access(read), file_errors(fail)])
    ->  read_file_to_terms(Path, Terms, []),
        forall(member(Term, Terms),
               catch(load_setting(Term, Options), error(Formal, Context),
                     print_message(error, error(Formal, Context))))
    ;   absolute_file_name(File, Path, [])
    ),
    retractall(settings_file(_)),
    assertz(settings_file(Path)).

load_setting(Term, Options) :-
    (   \+ subsumes_term(setting(_:_, _), Term)
    ->  type_error(setting, Term)
    ;   Term = setting(Module:Name, Value),
        (   \+ declared(Name, Module, _, _, _, _), option(undefined(load), Options)
        ->  store(Module, Name, Value)
        ;   set_setting(Module:Name, Value)
        )
    ).

%!  save_settings is det.
%!  save_settings(+File) is semidet.
%   Writes the settings that are not at their defaults. It fails if File cannot be written.
save_settings :-
    (   \+ is_unsaved
    ->  true
    ;   settings_file(File)
    ->  save_settings(File)
    ;   throw(error(context_error(settings, no_default_file), _))
    ).
save_settings(File) :-
    absolute_file_name(File, Path, [access(write), file_errors(fail)]),
    setup_call_cleanup(open(Path, write, Out), write_settings(Out), close(Out)),
    retractall(is_unsaved).

write_settings(Out) :-
    format(Out, '/*  Saved settings~n*/~n', []),
    forall(changed(Name, Module, Value),
           (   nl(Out),
               forall(comment_line(Module, Name, Line), format(Out, '%\t~w~n', [Line])),
               write_term(Out, setting(Module:Name, Value), [quoted(true), spacing(next_argument)]),
               format(Out, '.~n', [])
           )).

comment_line(Module, Name, Line) :-
    once(declared(Name, Module, _, _, Comment, _)),
    split_string(Comment, "\n", "", Lines),
    member(Line, Lines).

%!  current_setting(:Name) is nondet.
%   Name is a setting.
current_setting(Module:Name) :-
    declared(Name, Module, _, _, _, _).

%!  setting_property(:Name, ?Property) is nondet.
%   The setting has a `comment/1`, a `type/1`, a `default/1` and a `source(File:Line)`.
setting_property(Module:Name, Property) :-
    declared(Name, Module, Type, _, Comment, Source),
    default_of(Module, Name, Default),
    Known = [comment(Comment), type(Type), default(Default), source(Source)],
    ( var(Property) -> member(Property, Known) ; memberchk(Property, Known) ).

%!  list_settings is det.
%!  list_settings(?Module) is det.
%   Writes a table of the settings.
list_settings :-
    list_settings(_).
list_settings(Module) :-
    format('~`=t~72|~nName~t~26|Value (*=modified) Comment~n~`=t~72|~n'),
    forall(declared(Name, Module, _, _, Comment, _),
           (   setting(Module:Name, Value),
               ( changed(Name, Module, _) -> Mark = (*) ; Mark = '' ),
               format('~w ~t~26|~q~w ~t~41|~w~n', [Module:Name, Value, Mark, Comment])
           )).

system:term_expansion((:- setting(Name, Type, Default, Comment)), Clauses) :-
    declaration(Name, Type, Default, Comment, Clauses).

% What a program says about itself: its version, its licences, and the predicates that it needs.

:- module('$notices', [version/0, version/1, license/0, license/1, license/2, require/1]).

:- meta_predicate require(:).

:- dynamic banner/1, licensed/2.

%!  version is det.
%   Prints the messages that version/1 has been given.
version :-
    forall(banner(Message), print_message(banner, Message)).

%!  version(+Message) is det.
%   Adds a message to those that version/0 prints.
version(Message) :-
    must_be(nonvar, Message),
    ( banner(Message) -> true ; assertz(banner(Message)) ).

%!  license(+Licence) is det.
%!  license(+Licence, +Component) is det.
%   Notes that Component, or else the file being loaded, is under Licence.
license(Licence) :-
    ( prolog_load_context(source, File) -> true ; File = '<unknown file>' ),
    license(Licence, File).

license(Licence, Component) :-
    must_be(atom, Licence),
    ( licensed(Licence, Component) -> true ; assertz(licensed(Licence, Component)) ).

%!  license is det.
%   Prints the licences that goals have noted.
license :-
    forall(licensed(Licence, Component),
           print_message(informational, format('~w is under the licence ~w', [Component, Licence]))).

%!  require(:Indicators) is det.
%   Loads the libraries that have these predicates, and reports each that none has.
require(Qualified) :-
    strip_module(Qualified, Module, Indicators),
    (   is_list(Indicators)
    ->  forall(member(Indicator, Indicators), require(Module:Indicator))
    ;   nonvar(Indicators),
        Indicators = (First, Rest)
    ->  require(Module:[First, Rest])
    ;   ground(Indicators),
        ( Indicators = _/_ ; Indicators = _//_ )
    ->  pi_head(Module:Indicators, Head),
        (   predicate_property(Head, defined)
        ->  true
        ;   print_message(error, error(existence_error(procedure, Indicators), _))
        )
    ;   '$wrong_type'(predicate_indicator, Indicators)
    ).

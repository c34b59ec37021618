% What a program demands of the Prolog that runs it.

:- module(prolog_versions, [require_prolog_version/2]).

%!  require_prolog_version(+Version, +Features) is semidet.
%   Raises an error unless the flag `version` is at least Version, a text such as `'9.0.4'` or
%   `'8.5.0-71'`, and each of Features is there. A feature is `rational`, `library(Name)`, a flag
%   that is to be true, or `Flag(Value)`. Inside `warning(Feature)` its lack is only a warning.
%   Fails if Version is malformed.
require_prolog_version(Version, Features) :-
    must_be(text, Version),
    must_be(list, Features),
    version_numbers(Version, Required),
    current_prolog_flag(version, Number),
    Major is Number // 10000,
    Minor is Number // 100 mod 100,
    Patch is Number mod 100,
    (   Required @=< [Major, Minor, Patch, 0]
    ->  maplist(require_feature, Features)
    ;   atomic_list_concat([Major, Minor, Patch], '.', Present),
        throw(error(prolog_version(Version, Present), _))
    ).

% After the version may come a count of commits, and a hash that has no order.
version_numbers(Version, Numbers) :-
    split_string(Version, "-", "", [Release|Revision]),
    split_string(Release, ".", "", Parts),
    ( Revision = [Commits|_], Parts = [_, _, _] -> append(Parts, [Commits], All) ; All = Parts ),
    maplist(number_string, Numbers, All).

require_feature(Feature) :-
    must_be(nonvar, Feature),
    (   Feature = warning(Wanted)
    ->  (   has_feature(Wanted)
        ->  true
        ;   print_message(warning, format('The program works best with ~p, which is missing', [Wanted]))
        )
    ;   has_feature(Feature)
    ->  true
    ;   throw(error(prolog_feature(Feature), _))
    ).

has_feature(rational) :-
    !,
    catch(( Half is 1 rdiv 2, rational(Half) ), error(_, _), fail).
has_feature(library(Name)) :-
    !,
    exists_source(library(Name)).
has_feature(Flag) :-
    atom(Flag),
    !,
    current_prolog_flag(Flag, true).
has_feature(Feature) :-
    Feature =.. [Flag, Value],
    current_prolog_flag(Flag, Value).

:- multifile prolog:error_message//1.

prolog:error_message(prolog_version(Required, Present)) -->
    ['The program needs version ~w of SWI-Prolog, and this is like ~w'-[Required, Present]].
prolog:error_message(prolog_feature(Feature)) -->
    ['The program needs ~p, which is missing'-[Feature]].

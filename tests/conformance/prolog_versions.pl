% library(prolog_versions).

:- use_module(library(prolog_versions)).

main :-
    forall(member(Version-Features,
                  [ "9.0.4"-[], '8'-[rational, library(lists)], '8.5.0-71'-[], '99.1'-[], '9.0.10'-[],
                    '9.0.4-3-gabc'-[], x-[], '8.0'-[library(absent)], '8.0'-[absent],
                    '8.0'-[bounded]
                  ]),
           (   catch(( require_prolog_version(Version, Features) -> Result = yes ; Result = no ),
                     error(Result, _), true),
               print(Version-Features-Result), nl
           )).

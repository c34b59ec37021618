% What packages need. The facts come from Rust and may hold cycles, and the tables follow them.

:- module(packages, [needs/2, steps/3, unused/2, depends/2]).

:- table (needs/2, steps(_, _, min), unused/2) as incremental.
:- dynamic depends/2 as incremental.

%!  depends(?Package:atom, ?Dependency:atom) is nondet.

%!  needs(+Package:atom, -Dependency:atom) is nondet.
%   Each direct or indirect dependency, once.
needs(Package, Dependency) :- needs(Package, Other), depends(Other, Dependency).
needs(Package, Dependency) :- depends(Package, Dependency).

%!  steps(+Package:atom, +Dependency:atom, -Count:integer) is semidet.
%   The length of the shortest chain of dependencies.
steps(Package, Dependency, 1) :- depends(Package, Dependency).
steps(Package, Dependency, Count) :-
    steps(Package, Other, Before),
    depends(Other, Dependency),
    Count is Before + 1.

%!  unused(+Root:atom, -Package:atom) is nondet.
%   The other packages, which Root does not need.
unused(Root, Package) :-
    ( depends(Package, _) ; depends(_, Package) ),
    Package \== Root,
    tnot(needs(Root, Package)).

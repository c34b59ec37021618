% Who may do what. The rules are here, and the facts come from Rust.

:- module(policy, [decision/4, member_of/2, inherits/2, grant/3, ban/2]).

:- dynamic member_of/2, inherits/2, grant/3, ban/2.

:- regtype action/1 # "What a user asks to do.".
action(read).
action(write).
action(delete).

:- regtype verdict/1 # "The answer to a request, with its reason.".
verdict(allowed(Role)) :- atm(Role).
verdict(banned).
verdict(no_grant).

%!  member_of(?User:atom, ?Role:atom) is nondet.
%!  inherits(?Role:atom, ?Parent:atom) is nondet.
%!  grant(?Role:atom, ?Action:action, ?Prefix:atom) is nondet.
%!  ban(?User:atom, ?Prefix:atom) is nondet.

%!  decision(+User:atom, +Action:action, +Path:atom, -Verdict:verdict) is det.
%   A ban overrules every grant.
decision(User, _, Path, banned) :-
    ban(User, Prefix),
    is_under(Path, Prefix),
    !.
decision(User, Action, Path, allowed(Role)) :-
    member_of(User, Own),
    includes(Own, Role),
    grant(Role, Action, Prefix),
    is_under(Path, Prefix),
    !.
decision(_, _, _, no_grant).

includes(Role, Role).
includes(Role, Ancestor) :-
    inherits(Role, Parent),
    includes(Parent, Ancestor).

is_under(Path, Prefix) :- sub_atom(Path, 0, _, _, Prefix).

:- module(policy, [role/1, role_of/2]).
:- use_module(defaults).

:- regtype role/1.
role(guest).
role(admin).

:- pred role_of(+atm, -role) + det.
role_of(User, Role) :- ( User == root -> Role = admin ; default_role(Role) ).

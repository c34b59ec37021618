% Raising ISO errors, which library(error) offers too.
%
% It is a file of its own, so that a program which only raises them does not carry the types.

:- module(error_raising,
          [ domain_error/2, existence_error/2, existence_error/3, instantiation_error/1,
            permission_error/3, representation_error/1, resource_error/1, syntax_error/1,
            type_error/2, uninstantiation_error/1
          ]).

%!  type_error(+Type, +Culprit).
%   Raises that error.
type_error(Type, Culprit) :-
    throw(error(type_error(Type, Culprit), _)).

%!  domain_error(+Domain, +Culprit).
%   Raises that error.
domain_error(Domain, Culprit) :-
    throw(error(domain_error(Domain, Culprit), _)).

%!  existence_error(+Kind, +Culprit).
%   Raises that error.
existence_error(Kind, Culprit) :-
    throw(error(existence_error(Kind, Culprit), _)).

%!  existence_error(+Kind, +Culprit, +Collection).
%   Raises that error.
existence_error(Kind, Culprit, Collection) :-
    throw(error(existence_error(Kind, Culprit, Collection), _)).

%!  permission_error(+Action, +Kind, +Culprit).
%   Raises that error.
permission_error(Action, Kind, Culprit) :-
    throw(error(permission_error(Action, Kind, Culprit), _)).

%!  instantiation_error(+Culprit).
%   Raises that error, which does not name Culprit.
instantiation_error(_) :-
    throw(error(instantiation_error, _)).

%!  uninstantiation_error(+Culprit).
%   Raises that error.
uninstantiation_error(Culprit) :-
    throw(error(uninstantiation_error(Culprit), _)).

%!  representation_error(+Limit).
%   Raises that error.
representation_error(Limit) :-
    throw(error(representation_error(Limit), _)).

%!  resource_error(+Resource).
%   Raises that error.
resource_error(Resource) :-
    throw(error(resource_error(Resource), _)).

%!  syntax_error(+Message).
%   Raises that error.
syntax_error(Message) :-
    throw(error(syntax_error(Message), _)).

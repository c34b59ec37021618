% Modules that last for one goal.

:- module(modules, [in_temporary_module/3, current_temporary_module/1]).

:- meta_predicate in_temporary_module(?, 0, 0).

%!  in_temporary_module(?Module, :Setup, :Goal) is nondet.
%   Makes Module, runs Setup once and then Goal as if they were called from it, and removes it with
%   all its predicates when Goal has finished. An unbound Module gets a new name.
in_temporary_module(Module, Setup, Goal) :-
    setup_call_cleanup('$create_temporary_module'(Module),
                       ( @(Setup, Module) -> @(Goal, Module) ),
                       '$destroy_module'(Module)).

%!  current_temporary_module(?Module) is nondet.
%   Module is a temporary module.
current_temporary_module(Module) :-
    module_property(Module, class(temporary)).

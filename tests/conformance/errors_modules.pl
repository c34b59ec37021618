% The errors of modules, packs and the options for loading. SWI-Prolog raises the same.
:- include('iso/error_driver').

add_import_module(_, a, end) raises instantiation_error.
(add_import_module(lower, upper, end), add_import_module(upper, lower, end)) raises
    permission_error(add_import, module, upper).
attach_packs(_) raises instantiation_error.
attach_packs(_, []) raises instantiation_error.
autoload(_) raises instantiation_error.
autoload(_, _) raises instantiation_error.
default_module(_, _) raises instantiation_error.
delete_import_module(_, a) raises instantiation_error.
expects_dialect(_) raises instantiation_error.
import_module(_, _) raises instantiation_error.
pack_attach(nowhere, []) raises domain_error(pack, nowhere).
redefine_system_predicate(_) raises instantiation_error.
reexport(_) raises instantiation_error.
reexport(_, all) raises instantiation_error.
set_module(_) raises instantiation_error.
set_module(colour(red)) raises domain_error(module_property, colour(red)).
set_module(some:class(odd)) raises domain_error(module_class, odd).
style_check(+odd) raises domain_error(style_name, odd).

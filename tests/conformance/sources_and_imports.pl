% Checks import modules, what is local to a file, the options for loading, and unloading.
:- use_module(library(modules)).
:- use_module(loading/shapes).
:- dynamic loads/1.

save(File, Text) :- open(File, write, Stream), write(Stream, Text), close(Stream).
load(Name, Text) :- open_string(Text, Stream), load_files(Name, [stream(Stream)]), close(Stream).
has(Goal, Answer) :- catch(( Goal -> Answer = yes ; Answer = no ), error(existence_error(_, _), _), Answer = undefined).

t(default_chain, Ms) :- findall(M, default_module(fresh, M), Ms).
t(import_order, Ms-X) :-
    assertz(left:side(l)), assertz(right:side(r)),
    add_import_module(both, right, end), add_import_module(both, left, start),
    findall(M, import_module(both, M), Ms), both:side(X).
t(import_deleted, Ms) :- delete_import_module(both, left), findall(M, import_module(both, M), Ms).
t(base_hides_user, A) :- set_module(apart:base(system)), has(apart:loads(_), A).
t(operators_are_inherited, P) :-
    op(200, xfx, right:beside), current_op(P, _, both:beside), \+ current_op(_, _, left:beside).
t(unknown_is_inherited, A-B) :-
    set_module(child:base(right)), set_prolog_flag(right:unknown, fail),
    has(child:nothing, A), has(left:nothing, B).
t(inherited_predicate, X) :-
    assertz(donor:mine(1)), add_import_module(heir, donor, start), heir:mine(X).
t(style_ends_with_its_file, Seen) :-
    save('inner.pl', ":- ( style_check(?(singleton)) -> S = on ; S = off ), assertz(loads(S))."),
    save('outer.pl', ":- style_check(-singleton). :- set_prolog_flag(optimise, true). :- [inner]."),
    consult(outer), consult(inner),
    current_prolog_flag(optimise, false), findall(S, retract(loads(S)), Seen).
t(module_starts_with_default_flags, X) :-
    save('quoting.pl', ":- module(quoting, []). text(\"a\")."),
    setup_call_cleanup(set_prolog_flag(double_quotes, codes), use_module(quoting),
                       set_prolog_flag(double_quotes, string)),
    quoting:text(X).
t(own_files_are_loaded, M) :-
    source_file(shapes:area(_, _), File), source_file_property(File, module(M)),
    ensure_loaded(File), source_file_property(File, load_count(1)).
t(asserted_clauses_survive, Xs) :-
    save('mixed.pl', ":- dynamic mixed/1. mixed(loaded)."),
    consult(mixed), assertz(mixed(asserted)), consult(mixed), findall(X, mixed(X), All), msort(All, Xs).
t(unloaded, [A, B, Xs]) :-
    save('brief.pl', "brief(1)."), consult(brief), has(clause(brief(_), _), A),
    unload_file(brief), unload_file(mixed), has(clause(brief(_), _), B), findall(X, mixed(X), Xs).
t(loaded_after_unloading, A) :- consult(brief), has(clause(brief(_), _), A).
t(tables_follow_a_reload, X-Y) :-
    save('kept.pl', ":- table kept/1. kept(1)."), consult(kept), kept(X),
    save('kept.pl', ":- table kept/1. kept(2)."), consult(kept), kept(Y).
t(exports_follow_a_reload, Exports) :-
    save('offer.pl', ":- module(offer, [old/0]). old."), use_module(offer),
    save('offer.pl', ":- module(offer, [new/0]). new."), consult(offer),
    module_property(offer, exports(Exports)).
t(module_redefined, A) :-
    save('rival.pl', ":- module(offer, [third/0]). third."),
    load_files(rival, [redefine_module(true)]), has(clause(offer:new, _), A).
t(reexported, Exports) :-
    save('front.pl', ":- module(front, []). :- load_files(rival, [if(not_loaded), reexport(true)])."),
    use_module(front), module_property(front, exports(Exports)).
t(encoding, Codes) :-
    open('latin.pl', write, Stream, [encoding(iso_latin_1)]),
    format(Stream, "latin('~c~c').", [195, 169]), close(Stream),
    load_files(latin, [encoding(iso_latin_1)]), latin(Atom), atom_codes(Atom, Codes).
t(wildcards, Xs) :-
    save('part_1.pl', ":- multifile part/1. part(1)."), save('part_2.pl', ":- multifile part/1. part(2)."),
    load_files('part_*.pl', [expand(true)]), findall(X, part(X), Xs).
t(text_replaces_itself, Xs-File) :-
    load(note, "noted(1)."), load(note, "noted(2)."), findall(X, noted(X), Xs), source_file(noted(_), File).
t(temporary_class, Class) :- in_temporary_module(M, true, module_property(M, class(Class))).
t(temporary_name_is_taken, _) :- in_temporary_module(both, true, true).
t(temporary_starts_empty, A-P) :-
    in_temporary_module(short, load(short:rules, ":- op(700, xfx, to). rule."), true),
    in_temporary_module(short, true, ( has(short:rule, A), findall(P0, current_op(P0, _, short:to), P) )).
t(two_files_in_one_module, X-Exports) :-
    save('annex.pl', ":- module(annex, [room/1]). room(1)."),
    save('house.pl', ":- module(house, []). :- load_files(annex, [module(house)])."),
    use_module(house), house:room(X), module_property(house, exports(Exports)).
t(load_hook, X) :-
    assertz((user:prolog_load_file(M:made_up, Options) :- memberchk(if(If), Options), assertz(M:made(If))), Hook),
    ensure_loaded(virtual:made_up), erase(Hook), virtual:made(X).
t(pack, X) :-
    attach_packs, make_directory_path('packs/one/prolog'), save('packs/one/pack.pl', "name(one)."),
    save('packs/one/prolog/packed.pl', ":- module(packed, [packed/1]). packed(yes)."),
    attach_packs(packs), use_module(library(packed)), packed(X).

main :- forall(clause(t(Label, _), _), run(Label)).

run(Label) :-
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    format("~w: ~q~n", [Label, Rs]).

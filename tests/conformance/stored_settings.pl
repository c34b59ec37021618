% Checks settings and persistent facts, and the files that hold them.
:- use_module(library(broadcast)).
:- use_module(library(persistency)).
:- use_module(library(settings)).
:- include(parts/answers).

:- setting(port, integer, 80 + 1, 'The port').
:- setting(name, atom, a + b, "A name").
:- setting(home, atom, env('NO_SUCH_VARIABLE', nowhere), 'From the environment').
:- setting(tags, list(atom), [a], 'Some tags').
:- persistent item(key:atom, value:any).

items(Items) :- findall(K-V, item(K, V), Items).
journal(Changes) :- read_file_to_terms('items.db', [created(_)|Changes], [encoding(utf8)]).

t(N=V) :- setting(N, V).
t(P) :- member(P, [type(_), comment(_)]), setting_property(user:port, P).
t(E) :- member(G, [setting(nope, _), set_setting(port, a), current_setting(port), current_setting(nope)]), raised(G, E).
t(listening) :- listen(settings(Change), show(Change)).
t(P) :- set_setting(port, 90), set_setting(port, 90), set_setting(tags, ['A']), save_settings('saved.db'),
    restore_setting(port), setting(port, P).
t(Terms) :- read_file_to_terms('saved.db', Terms, []).
t(P) :- unlisten(user), load_settings('saved.db'), setting(port, P).
t(V) :- set_setting_default(name, z), setting(name, V).
t(listed) :- list_settings.
t(V) :- member(Type-Text, [integer-'3*4', boolean-true, atom-x, any-'f(x)', boolean-maybe]), convert_setting_text(Type, Text, V).
t(E) :- raised(assert_item(a, 1), E), retractall(item(_, _)).
t(F-J) :- db_attach('items.db', []), db_attached(F), assert_item(a, "x.\n"), assert_item(b, [_, - 1, 1-2]), assert_item(b, (a:-b)),
    assert_item(c, '\u00e9'), retractall_item(b, _), retractall_item(z, _), journal(J).
t(P) :- current_persistent_predicate(P).
t(E) :- raised(db_attach('other.db', []), E).
t(J) :- db_sync(gc), journal(J).
t(K) :- once(retract_item(K, _)).
t(I) :- db_sync(close), save('items.db', 'created(1).\nassert(item(d,1)).\nasserta(item(e,2)).\n'),
    db_detach, db_attach('items.db', [sync(none)]), items(I).
t(I) :- db_sync_all(close), db_detach, items(I).

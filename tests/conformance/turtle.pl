% library(semweb/turtle): the grammar, the options, and the place of an error.

:- use_module(library(semweb/turtle)).

show(Text) :- show(Text, []).
show(Text, Options) :-
    open_string(Text, In),
    catch(( rdf_read_turtle(stream(In), Triples, [base_uri('http://e/a/b'), on_error(error)|Options]),
            forall(member(Triple, Triples), ( print(Triple), nl )),
            print(Options)
          ),
          error(Error, stream(_, Line, _, _)),
          ( functor(Error, Kind, _), print(Kind:Line) )),
    nl.

statement(Triples, _:Line) :- print(Line-Triples), nl.

main :-
    show("@prefix : <x#>. PREFIX a: <../y/>\n:a a:b <>, <#f>, </c>, :a\\-b%20c, :1.x:y, a:, :e.",
         [prefixes(_)]),
    show("@base <http://f/>. <a> a <b>; ; <c> <d>; . BASE <g/> <a> <b> <\\u0041>.", [base_used(_)]),
    show("<a> <b> 1, +01, -1.50, .5, 1e3, 1.5E-2, true, false, 7. # comment"),
    show("<a> <b> 'x'@en-GB, \"y\"^^<t>, '', '\\t\\u0041\\U00000042\\'', '''a\n'b''c''', \"\"\"\"\"\" ."),
    show("_:x <p> [ <q> _:x; <r> [] ], (1 (2) [<a> <b>]), (). [ <a> _:y ]. (<a>) <b> _:y."),
    show("[] <a> _:b.", [anon_prefix(n), error_count(_)]),
    show("<g> { <a> <b> <c> }\n{ <a> <b> <d>. }\nGRAPH <h> { <a> <b> <e>.\n<a> <b> <f> }", [format(trig)]),
    show("<a> <b> <c>.", [graph(g)]),
    maplist(show,
            [ "", "<a> <b> <c>.\n<a> <b> ; .", "<a> x:b <c>.", "<a> <b> <c>", "\n\n<a> <b> 'c",
              "<a> <b> '\\q'.", "<a b> <c> <d>.", "'a' <b> <c>.", "<a> <b> [ <c> <d> .", "<a> <b> (1 ."
            ]),
    open_string("<a> <b> <c>, <d>.\n<e> <f> [ <g> <h> ].", In),
    rdf_process_turtle(stream(In), statement, [base_uri('x:/')]),
    setup_call_cleanup(open('graph.ttl', write, Out), writeln(Out, '<s> <p> <o>.'), close(Out)),
    rdf_read_turtle('graph.ttl', Triples, [base_uri('http://e/')]),
    delete_file('graph.ttl'),
    print(Triples), nl.

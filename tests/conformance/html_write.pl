% library(http/html_write): the text that each form of specification gives.

:- use_module(library(http/html_write)).

:- html_meta boxed(html, ?, ?).

boxed(Content) --> html(div(class(box), Content)).
bold(Text) --> html(b(Text)).
counted(Posted) --> { length(Posted, Count) }, html([Count, ': '|Posted]).

show(Rule) :-
    catch(( phrase(Rule, Tokens),
            with_output_to(string(Text), print_html(Tokens)),
            print(Text)
          ),
          error(Error, _),
          print(Error)),
    nl.

tokens(Rule) :- phrase(Rule, Tokens), print(Tokens), nl.

main :-
    forall(member(Tag, [ a, address, blockquote, body, caption, center, dd, div, dl, dt, form,
                         frameset, h1, h2, h3, h4, h5, iframe, li, ol, option, p, pre, script,
                         select, style, table, td, textarea, th, title, tr, ul ]),
           ( Spec =.. [Tag, x], tokens(html(Spec)) )),
    forall(member(Tag, [area, base, br, col, frame, hr, img, input, link, meta, param]),
           ( Spec =.. [Tag, [id(x)]], tokens(html(Spec)) )),
    maplist(show,
            [ html(['a<>&"', "s<", 1.5, &(amp), &(65), '~w<'-[a]]),
              html(\['<a>', "b", '~w'-[<], \bold(1), 1]),
              html([\bold(x), user:i(y), \boxed(\bold(z)), element(q, [a=b], [c])]),
              html(a([href='a<>&"', b(1), checked, class([x, y]), c=a+b, d='~w&'-[1], h=[]], x)),
              html(a([e=encode('a b&/'), f='/p'+[a=1, b('x y&')], g='/p'+[], xml:lang=en], x)),
              html([h1(a), p(b), ul([li(c), li(d)]), pre(code('e\nf')), hr([])]),
              html(script('a<b')),
              html(script('a</script>')),
              html(_),
              html(a(x=f(y), x)),
              ( html_begin(table(border(1), a=b)), html_quoted(<), html_end(table) ),
              html_quoted_attribute('"<'),
              html([\html_receive(a), \html_post(a, b(x)), \html_post(a, c), \html_post(a, c)]),
              html([\html_post(a, z), \html_post(a, b(x)), p(\html_receive(a, counted))]),
              page([p(x)]),
              page(title(t), [ p(x), \html_post(head, link(rel(z))), \html_post(head, link(rel(a))),
                               \html_root_attribute(lang, en) ])
            ]),
    html_print_length([nl(1), ab, nl(1), nl(2), 12], Length),
    print(Length), nl,
    forall(member(Dialect, [xhtml, html4, html5]),
           ( html_set_options([dialect(Dialect)]),
             show(page(title(t), [br([]), p(x), input([checked]), div([]), span([])]))
           )).

% Writing large terms over several lines.

:- module(pprint, [print_term/2]).

%!  print_term(+Term, +Options) is det.
%   Writes Term, with one argument to a line where it would pass `right_margin(Column)`, by default
%   72. The other options are `output(Stream)`, `left_margin(Column)` and `write_options(List)`.
print_term(Term, Options) :-
    option(output(Out), Options, user_output),
    option(left_margin(Left), Options, 0),
    option(right_margin(Right), Options, 72),
    option(write_options(Style), Options, [portray(true), numbervars(true), quoted(true)]),
    \+ \+ ( copy_term_nat(Term, Copy),
            ( cyclic_term(Copy) -> true ; numbervars(Copy, 0, _, [singletons(true)]) ),
            layout(page(Out, Right, [numbervars(true)|Style]), 1200, Left, Copy)
          ).

layout(Page, Priority, Column, Term) :-
    Page = page(Out, Right, Style),
    Room is max(0, Right - Column),
    (   (   \+ compound(Term)
        ;   is_dict(Term)
        ;   Term = '$VAR'(_)
        ;   cyclic_term(Term)
        ;   write_length(Term, _, [max_length(Room), priority(Priority)|Style])
        )
    ->  write_term(Out, Term, [priority(Priority)|Style])
    ;   is_list(Term)
    ->  write(Out, '[ '),
        Inner is Column + 2,
        items(Term, Page, Inner),
        format(Out, '~n~*c]', [Column, 0'\s])
    ;   Term = Key-Value, atomic(Key), Priority >= 500
    ->  format(Out, '~W - ', [Key, Style]),
        layout(Page, 499, Column, Value)
    ;   compound_name_arguments(Term, Name, Arguments),
        format(string(Opening), '~q(', [Name]),
        write(Out, Opening),
        string_length(Opening, Width),
        Inner is Column + Width,
        items(Arguments, Page, Inner),
        write(Out, ')')
    ).

items([], _, _).
items([Item|Items], Page, Column) :-
    layout(Page, 999, Column, Item),
    arg(1, Page, Out),
    ( Items == [] -> true ; format(Out, ',~n~*c', [Column, 0'\s]) ),
    items(Items, Page, Column).

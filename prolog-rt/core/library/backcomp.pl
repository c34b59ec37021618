% Older names of other predicates.

:- module(backcomp,
          [ 'C'/3, checklist/2, concat/3, flush/0, free_variables/2, hash_term/2, merge/3,
            merge_set/3, proper_list/1, sformat/2, sformat/3, string_to_list/2, sublist/3,
            substring/4, write_ln/1
          ]).

:- meta_predicate checklist(1, +), sublist(1, +, -).

%!  checklist(:Test, +List) is nondet.
%!  concat(?Left, ?Right, ?Atom) is nondet.
%!  flush is det.
%!  free_variables(+Term, -Variables) is det.
%!  hash_term(+Term, -Hash) is det.
%   The same as maplist/2, atom_concat/3, flush_output/0, term_variables/2 and term_hash/2.
checklist(Test, List) :- maplist(Test, List).
concat(Left, Right, Atom) :- atom_concat(Left, Right, Atom).
flush :- flush_output.
free_variables(Term, Variables) :- term_variables(Term, Variables).
hash_term(Term, Hash) :- term_hash(Term, Hash).

%!  merge_set(+Set, +Other, -Union) is det.
%!  proper_list(@Term) is semidet.
%!  string_to_list(?String, ?Codes) is det.
%!  sublist(:Test, +List, -Included) is det.
%!  write_ln(+Term) is det.
%   The same as ord_union/3, is_list/1, string_codes/2, include/3 and writeln/1.
merge_set(Set, Other, Union) :- ord_union(Set, Other, Union).
proper_list(Term) :- is_list(Term).
string_to_list(String, Codes) :- string_codes(String, Codes).
sublist(Test, List, Included) :- include(Test, List, Included).
write_ln(Term) :- writeln(Term).

%!  'C'(?List, ?Head, ?Tail) is semidet.
%   List starts with Head.
'C'([Head|Tail], Head, Tail).

%!  merge(+Sorted, +Other, -Merged) is det.
%   Merged has the elements of two sorted lists, in order.
merge(Sorted, Other, Merged) :-
    append(Sorted, Other, Both),
    msort(Both, Merged).

%!  sformat(-String, +Template) is det.
%!  sformat(-String, +Template, +Arguments) is det.
%   String is what format/2 writes.
sformat(String, Template) :- format(string(String), Template, []).
sformat(String, Template, Arguments) :- format(string(String), Template, Arguments).

%!  substring(+Text, +Start, +Length, -Part) is semidet.
%   Part is the string at Start in Text, counting from 1.
substring(Text, Start, Length, Part) :-
    Before is Start - 1,
    sub_string(Text, Before, Length, _, Part).

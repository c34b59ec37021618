% The classes of character codes, under their names in Quintus Prolog.

:- module(ctypes,
          [ is_alnum/1, is_alpha/1, is_ascii/1, is_cntrl/1, is_csym/1, is_csymf/1, is_digit/1,
            is_graph/1, is_lower/1, is_upper/1, is_period/1, is_print/1, is_punct/1, is_quote/1,
            is_space/1, is_white/1, is_endline/1, is_newline/1, is_digit/3, is_endfile/1,
            is_newpage/1, is_paren/2, to_lower/2, to_upper/2, upper_lower/2
          ]).

%!  is_alnum(?Code) is nondet.
%   Code is a letter or a digit.
is_alnum(Code) :- code_type(Code, alnum).

%!  is_alpha(?Code) is nondet.
%   Code is a letter.
is_alpha(Code) :- code_type(Code, alpha).

%!  is_ascii(?Code) is nondet.
%   Code is below 128.
is_ascii(Code) :- code_type(Code, ascii).

%!  is_cntrl(?Code) is nondet.
%   Code is a control character.
is_cntrl(Code) :- code_type(Code, cntrl).

%!  is_csym(?Code) is nondet.
%   Code is a letter, a digit or `_`.
is_csym(Code) :- code_type(Code, csym).

%!  is_csymf(?Code) is nondet.
%   Code is a letter or `_`.
is_csymf(Code) :- code_type(Code, csymf).

%!  is_digit(?Code) is nondet.
%   Code is a digit.
is_digit(Code) :- code_type(Code, digit).

%!  is_graph(?Code) is nondet.
%   Code is visible.
is_graph(Code) :- code_type(Code, graph).

%!  is_lower(?Code) is nondet.
%   Code is a lower-case letter.
is_lower(Code) :- code_type(Code, lower).

%!  is_upper(?Code) is nondet.
%   Code is an upper-case letter.
is_upper(Code) :- code_type(Code, upper).

%!  is_period(?Code) is nondet.
%   Code is one that ends a sentence.
is_period(Code) :- code_type(Code, period).

%!  is_print(?Code) is nondet.
%   Code is visible.
is_print(Code) :- code_type(Code, graph).

%!  is_punct(?Code) is nondet.
%   Code is visible, and no letter or digit.
is_punct(Code) :- code_type(Code, punct).

%!  is_quote(?Code) is nondet.
%   Code is a quotation mark.
is_quote(Code) :- code_type(Code, quote).

%!  is_space(?Code) is nondet.
%   Code is white space.
is_space(Code) :- code_type(Code, space).

%!  is_white(?Code) is nondet.
%   Code is a space or a tab.
is_white(Code) :- code_type(Code, white).

%!  is_endline(?Code) is nondet.
%   Code is one that ends a line.
is_endline(Code) :- code_type(Code, end_of_line).

%!  is_newline(?Code) is nondet.
%   Code is that of a newline.
is_newline(Code) :- code_type(Code, newline).

%!  is_endfile(?Code) is semidet.
%   Code is -1.
is_endfile(-1).

%!  is_newpage(?Code) is semidet.
%   Code is that of a form feed.
is_newpage(0'\f).

%!  is_paren(?Open, ?Close) is nondet.
%   These are the codes of a pair of brackets.
is_paren(0'(, 0')).
is_paren(0'[, 0']).
is_paren(0'{, 0'}).

%!  is_digit(?Code, +Base, ?Weight) is nondet.
%   Code is a digit in Base, with this Weight.
is_digit(Code, Base, Weight) :-
    (   between(0'0, 0'9, Code),
        Weight is Code - 0'0
    ;   member(First, `aA`),
        Last is First + 25,
        between(First, Last, Code),
        Weight is Code - First + 10
    ),
    Weight < Base.

%!  to_lower(+Code, -Lower) is det.
%   Lower is Code in lower case.
to_lower(Code, Lower) :-
    (   code_type(Code, upper(Other))
    ->  Lower = Other
    ;   Lower = Code
    ).

%!  to_upper(+Code, -Upper) is det.
%   Upper is Code in upper case.
to_upper(Code, Upper) :-
    (   code_type(Code, lower(Other))
    ->  Upper = Other
    ;   Upper = Code
    ).

%!  upper_lower(?Upper, ?Lower) is nondet.
%   These are the two cases of one letter.
upper_lower(Upper, Lower) :-
    (   nonvar(Lower)
    ->  code_type(Lower, lower(Upper))
    ;   code_type(Upper, upper(Lower))
    ).

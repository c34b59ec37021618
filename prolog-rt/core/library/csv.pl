% Comma-separated values.

:- module(csv,
          [ csv//1, csv//2, csv_options/2, csv_read_file/2, csv_read_file/3, csv_read_file_row/3,
            csv_read_row/3, csv_read_stream/3, csv_write_file/2, csv_write_file/3,
            csv_write_stream/3
          ]).

%!  csv(?Rows)// is semidet.
%!  csv(?Rows, +Options)// is semidet.
%   Reads or writes terms such as `row(a, 1)`. The options are `separator(Code)`, `functor(Name)`,
%   `arity(Count)`, `match_arity(Bool)`, `convert(Bool)`, `case(Case)`, `strip(Bool)`,
%   `ignore_quotes(Bool)`, and `skip_header(Start)` for the comments and empty lines at the top.
csv(Rows) -->
    csv(Rows, []).
csv(Rows, Options) -->
    { csv_options(Style, Options) },
    (   { ground(Rows) }
    ->  written_rows(Rows, Style)
    ;   ( { option(skip_header(Start), Options) } -> { atom_codes(Start, Lead) }, header(Lead) ; [] ),
        rows(Rows, Style)
    ).

header(Lead) -->
    (   ( foldl(literal, Lead), bare(_, none), end_of_row ; blanks(true, none), line_end )
    ->  ( \+ [_] -> [] ; header(Lead) )
    ;   []
    ).

literal(Code) --> [Code].

%!  csv_options(-Style, +Options) is det.
%   Style stands for the options of csv//2 in csv_read_row/3.
csv_options(style(Separator, Quote, Strip, Convert, Case, Name, Arity, Match), Options) :-
    option(separator(Separator), Options, 0',),
    ( option(ignore_quotes(true), Options) -> Quote = none ; Quote = 0'" ),
    option(strip(Strip), Options, false),
    option(convert(Convert), Options, true),
    option(case(Case), Options, preserve),
    option(functor(Name), Options, row),
    option(arity(Arity), Options, _),
    option(match_arity(Match), Options, true).

%!  csv_read_file(+File, -Rows) is semidet.
%!  csv_read_file(+File, -Rows, +Options) is semidet.
%!  csv_read_stream(+Stream, -Rows, +Options) is semidet.
%   Reads all rows, with the options of csv//2 and open/4. A `.tsv` file is separated by tabs.
%   A quote out of place, or a row of another length, is an error that names its line.
csv_read_file(File, Rows) :-
    csv_read_file(File, Rows, []).
csv_read_file(File, Rows, Options) :-
    with_file(File, read, Options, Stream, All, csv_read_stream(Stream, Rows, All)).
csv_read_stream(Stream, Rows, Options) :-
    csv_options(Style, Options),
    skip_preamble(Stream, Options),
    remaining_rows(Stream, Style, Read),
    Rows = Read.

remaining_rows(Stream, Style, Rows) :-
    csv_read_row(Stream, Row, Style),
    ( Row == end_of_file -> Rows = [] ; Rows = [Row|Rest], remaining_rows(Stream, Style, Rest) ).

skip_preamble(Stream, Options) :-
    ( peek_code(Stream, 0xFEFF) -> get_code(Stream, _) ; true ),
    forall(option(skip_header(Start), Options), skip_header(Stream, Start)).

skip_header(Stream, Start) :-
    atom_length(Start, Length),
    peek_string(Stream, Length, Next),
    (   Next \== "", ( atom_string(Start, Next) ; peek_code(Stream, Code), memberchk(Code, `\r\n`) )
    ->  next_line(Stream, _),
        skip_header(Stream, Start)
    ;   true
    ).

%!  csv_read_file_row(+File, -Row, +Options) is nondet.
%   Row is each row in turn. The option `line(Number)` counts them.
csv_read_file_row(File, Row, Options) :-
    with_file(File, read, Options, Stream, All, each_row(Stream, Row, All)).

each_row(Stream, Row, Options) :-
    csv_options(Style, Options),
    skip_preamble(Stream, Options),
    between(1, inf, Number),
    ( csv_read_row(Stream, Next, Style), Next \== end_of_file -> true ; !, fail ),
    option(line(Number), Options, Number),
    Row = Next.

%!  csv_read_row(+Stream, -Row, +Style) is semidet.
%   Row is the next row, or `end_of_file`.
csv_read_row(Stream, Row, Style) :-
    (   at_end_of_stream(Stream)
    ->  Row = end_of_file
    ;   line_count(Stream, Line),
        character_count(Stream, Offset),
        next_line(Stream, Codes),
        row(Read, Style, stream(Stream, Line, 0, Offset), Codes, _),
        Row = Read
    ).

% Codes has the ending too, which may be a carriage return alone.
next_line(Stream, Codes) :-
    read_string(Stream, "\r\n", "", End, Text),
    (   End == 0'\r, peek_code(Stream, 0'\n)
    ->  get_code(Stream, _),
        Ending = `\r\n`
    ;   ( End < 0 -> Ending = [] ; Ending = [End] )
    ),
    string_codes(Text, Start),
    append(Start, Ending, Codes).

%!  csv_write_file(+File, +Rows) is det.
%!  csv_write_file(+File, +Rows, +Options) is det.
%!  csv_write_stream(+Stream, +Rows, +Options) is det.
%   Writes rows, each ended by a carriage return and a newline.
csv_write_file(File, Rows) :-
    csv_write_file(File, Rows, []).
csv_write_file(File, Rows, Options) :-
    with_file(File, write, Options, Stream, All, csv_write_stream(Stream, Rows, All)).
csv_write_stream(Stream, Rows, Options) :-
    must_be(list, Rows),
    csv_options(Style, Options),
    forall(member(Row, Rows),
           ( written_rows([Row], Style, Codes, []), format(Stream, '~s', [Codes]) )).

with_file(File, Mode, Options, Stream, All, Goal) :-
    (   file_name_extension(_, tsv, File)
    ->  append(Options, [separator(0'\t)], All)
    ;   All = Options
    ),
    setup_call_cleanup(open(File, Mode, Stream, Options), Goal, close(Stream)).

rows(Rows, Style) -->
    (   \+ [_]
    ->  { Rows = [] }
    ;   row(Row, Style, _),
        { Rows = [Row|Rest] },
        rows(Rest, Style)
    ).

% Place is where the row starts in its stream. It is unbound if the list is all there is.
row(Row, Style, Place) -->
    fields(Values, Style, Place),
    {   Style = style(_, _, _, _, _, Name, Arity, Match),
        length(Values, Count),
        (   ( Arity = Count ; Match == false )
        ->  true
        ;   throw(error(domain_error(row_arity(Arity), Count), Place))
        ),
        Row =.. [Name|Values]
    }.

fields([Value|Values], Style, Place) -->
    { Style = style(Separator, Quote, Strip, Convert, Case, _, _, _) },
    blanks(Strip, Separator),
    (   [Quote]
    ->  quoted(Codes, Place),
        blanks(Strip, Separator)
    ;   bare(Padded, Separator),
        { Strip == true -> split_string(Padded, "", " \t", [Text]), string_codes(Text, Codes)
        ; Codes = Padded
        }
    ),
    { value(Codes, Convert, Case, Value) },
    (   [Separator]
    ->  fields(Values, Style, Place)
    ;   end_of_row
    ->  { Values = [] }
    ;   { malformed(text_after_closing_quote, Place) }
    ).

% As a grammar it fails instead.
malformed(Cause, Place) :-
    nonvar(Place),
    throw(error(syntax_error(Cause), Place)).

blanks(Strip, Separator) -->
    (   { Strip == true }, [Code], { Code \== Separator, code_type(Code, white) }
    ->  blanks(Strip, Separator)
    ;   []
    ).

quoted(Codes, Place) -->
    (   [Code]
    ->  (   ( { Code \== 0'" } ; `"` )
        ->  { Codes = [Code|Rest] },
            quoted(Rest, Place)
        ;   { Codes = [] }
        )
    ;   further_line(Place),
        quoted(Codes, Place)
    ).

further_line(Place, [], Codes) :-
    nonvar(Place),
    arg(1, Place, Stream),
    ( at_end_of_stream(Stream) -> malformed(quote_is_not_closed, Place) ; next_line(Stream, Codes) ).

bare(Codes, Separator) -->
    (   [Code], { Code \== Separator, Code \== 0'\n, Code \== 0'\r }
    ->  { Codes = [Code|Rest] },
        bare(Rest, Separator)
    ;   { Codes = [] }
    ).

end_of_row --> ( line_end ; \+ [_] ), !.

line_end --> ( `\r\n` ; `\n` ; `\r` ), !.

value(Codes, Convert, Case, Value) :-
    ( Convert == true -> name(Plain, Codes) ; atom_codes(Plain, Codes) ),
    (   atom(Plain), Case == down
    ->  downcase_atom(Plain, Value)
    ;   atom(Plain), Case == up
    ->  upcase_atom(Plain, Value)
    ;   Value = Plain
    ).

written_rows([], _) --> [].
written_rows([Row|Rows], Style) -->
    { Row =.. [_|Values], arg(1, Style, Separator) },
    written_fields(Values, Separator),
    `\r\n`,
    written_rows(Rows, Style).

written_fields([], _) --> [].
written_fields([Value|Values], Separator) -->
    { must_be(atomic, Value), atom_codes(Value, Codes) },
    % A reader would take this character for a byte-order mark.
    (   { Codes = [0xFEFF|_] ; member(Code, [Separator|`"\r\n`]), memberchk(Code, Codes) }
    ->  `"`, foldl(escaped, Codes), `"`
    ;   foldl(escaped, Codes)
    ),
    ( { Values == [] } -> [] ; [Separator], written_fields(Values, Separator) ).

escaped(Code) --> ( { Code == 0'" } -> `""` ; [Code] ).

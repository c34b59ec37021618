% Checks opening, reading, writing and positioning of streams.
:- encoding(utf8).

case(in("aé", (peek_char(s, _),get_char(s, _),peek_code(s, _),get_code(s, _),get_char(s, _),get_code(s, _)))).
case(in("ab", (set_input(s),get_char(_),peek_char(_),peek_code(_),get_code(_),at_end_of_stream))).
case(in("ab", at_end_of_stream(s))).
case(in("ab", get_char(s, foo))).
case(in("ab", get_byte(s, _))).
case(in(" \n abcd", (get(s, _),get0(s, _),skip(s, 0'c),get_char(s, _)))).
case(in("aéb", (peek_string(s, 2, _),peek_string(s, 9, _),get_char(s, _)))).
case(in("a\r\n\nb\rc", (read_line_to_string(s, _),read_line_to_string(s, _),read_line_to_string(s, _),read_line_to_string(s, _)))).
case(in("a\r\nb", (read_line_to_codes(s, _),read_line_to_codes(s, _),read_line_to_codes(s, _)))).
case(in("a\nb", (read_line_to_codes(s, _, _),read_line_to_codes(s, _, _),read_line_to_codes(s, _, _)))).
case(in("ab", read_stream_to_codes(s, _))).
case(in("ab", read_stream_to_codes(s, _, _))).
case(in("abc", (read_string(s, 0, _),read_string(s, 2, _),read_string(s, _, _),read_string(s, 2, _)))).
case(in("abc", read_string(s, -1, _))).
case(in(", a ,,b", (read_string(s, ",", ", ", _, _),read_string(s, ",", " ", _, _),read_string(s, ",", " ", _, _)))).
case(in("a\n\tbc", (read_string(s, 4, _),line_count(s, _),line_position(s, _),character_count(s, _)))).
case(in("abc", with_output_to(atom(_), (copy_stream_data(s, current_output, 1),write(-),copy_stream_data(s, current_output))))).
case(written([], (put_char(s, é),put_code(s, 97),nl(s),tab(s, 1+1),flush_output(s)), _)).
case(written([type(binary)], (put_byte(s, 0),put_byte(s, 255),byte_count(s, _)), _)).
case(written([encoding(iso_latin_1)], write(s, é), _)).
case(written([encoding(utf8),bom(true)], write(s, é), _)).
case(written([encoding(utf16le),bom(true)], write(s, 'a😀'), _)).
case(written([encoding(utf16be)], write(s, é), _)).
case(written([newline(dos)], nl(s), _)).
case(written([encoding(ascii)], (set_stream(s, representation_errors(xml)),write(s, λ)), _)).
case(written([encoding(ascii)], raises(write(s, λ), _), _)).
case(written([], put_byte(s, 1), _)).
case(written([], get_char(s, _), _)).
case(written([], (write(s, abc),seek(s, 1, bof, _),write(s, x)), _)).
case(stored([0xEF,0xBB,0xBF,0xC3,0xA9], [], (get_code(s, _),stream_property(s, bom(_))))).
case(stored([0xFF,0xFE,97,0,0x3D,0xD8,0,0xDE], [], (read_stream_to_codes(s, _),stream_property(s, encoding(_))))).
case(stored([0xEF,0xBB,0xBF], [bom(false)], get_code(s, _))).
case(stored([0xE9], [encoding(iso_latin_1)], get_char(s, _))).
case(stored([1,255], [type(binary)], (peek_byte(s, _),get_byte(s, _),get_byte(s, _),get_byte(s, _)))).
case(stored([97], [], get_byte(s, _))).
case(stored([97,13,10], [newline(dos)], read_stream_to_codes(s, _))).
case(stored([], [eof_action(error)], (get_char(s, _),raises(get_char(s, _), _)))).
case(stored([97], [], (stream_property(s, end_of_stream(_)),get_char(s, _),get_char(s, _),stream_property(s, end_of_stream(_))))).
case(stored([97,10,98], [], (get_char(s, _),stream_property(s, position(P)),read_string(s, _, _),set_stream_position(s, P),get_char(s, _),line_count(s, _),stream_position_data(byte_count, P, _)))).
case(stored([97,98,99], [], (get_char(s, _),seek(s, 1, current, _),get_char(s, _),seek(s, -2, eof, _),get_char(s, _)))).
case(stored([], [], seek(s, -2, bof, _))).
case(stored([], [], seek(s, 0, foo, _))).
case(stored([], [], set_stream_position(s, foo))).
case(stored([], [], (stream_property(s, mode(_)),stream_property(s, input),stream_property(s, type(_)),stream_property(s, eof_action(_)),stream_property(s, reposition(_))))).
case(stored([], [], open('data.tmp', read, _, [alias(s)]))).
case(stored([], [], (is_stream(s),\+is_stream(t)))).
case(reopened(append, _)).
case(reopened(update, _)).
case(edinburgh(_)).
case(closed_stream(_)).
case(null_stream(_)).
case((seeing(_), telling(_))).
case(see('missing.tmp')).
case(open(_, read, _)).
case(open(f(x), read, _)).
case(open('data.tmp', 1, _)).
case(open('data.tmp', foo, _)).
case(open('data.tmp', read, s)).
case(open('data.tmp', read, _, [_])).
case(open('data.tmp', read, _, foo)).
case(open('data.tmp', read, _, [type(foo)])).
case(open('data.tmp', read, _, [eof_action(foo)])).
case(open('data.tmp', read, _, [encoding(foo)])).
case(open('data.tmp', read, _, [bom(foo)])).
case(open('missing.tmp', read, _)).
case(open('missing/file', write, _)).
case(open_string(1, _)).
case(close(_)).
case(close(foo)).
case(close(1)).
case(close(user_output, [force(a)])).
case((close(user_output), write(open))).
case(current_output(user_output)).
case(current_input(user_output)).
case(current_output(foo)).
case(set_input(user_output)).
case(set_output(user_input)).
case(flush_output(user_input)).
case((put_char(a), put_code(98), put(99), tab(-1), tab(2), ttyflush, flush_output)).
case(put_char(ab)).
case(put_char(_)).
case(put_byte(256)).
case(nl(_)).
case(tab(1.0)).
case(stream_property(user_error, alias(_))).
case(stream_property(foo, _)).
case(stream_property(_, foo)).
case(set_stream(user_output, foo(a))).
case(set_stream(user_output, foo)).

% Runs Goal while the alias s reads Text.
in(Text, Goal) :-
    setup_call_cleanup(( open_string(Text, Stream), set_stream(Stream, alias(s)) ), once(Goal), close(Stream)).

using(Mode, Options, Goal) :-
    setup_call_cleanup(open('data.tmp', Mode, Stream, [alias(s)|Options]), once(Goal), close(Stream)).

% Bytes is what Goal writes to the alias s.
written(Options, Goal, Bytes) :-
    using(write, Options, Goal),
    read_file_to_codes('data.tmp', Bytes, [type(binary)]).

% Runs Goal while the alias s reads a file of Bytes.
stored(Bytes, Options, Goal) :-
    using(write, [type(binary)], maplist(put_byte(s), Bytes)),
    using(read, Options, Goal).

% For errors that hold a stream, which has no portable text.
raises(Goal, Name) :- catch(Goal, error(Formal, _), functor(Formal, Name, _)).

reopened(Mode, Text) :-
    using(write, [], write(s, abc)),
    using(Mode, [], write(s, x)),
    read_file_to_string('data.tmp', Text, []).

edinburgh([First, Second, Rest, After]) :-
    tell('data.tmp'), write(ab), told,
    append('data.tmp'), write(c), told,
    see('data.tmp'), get_char(First), see(user), see('data.tmp'), get_char(Second),
    read_string(current_input, _, Rest), seen, seeing(After).

closed_stream(Name) :- open_string("a", Stream), close(Stream), raises(get_char(Stream, _), Name).

null_stream(Count) :-
    open_null_stream(Stream), write(Stream, abc), character_count(Stream, Count), close(Stream).

% Each line shows a goal, then its variables in every answer, or the error.
main :-
    case(Goal),
    show(Goal), write(': '),
    term_variables(Goal, Variables),
    catch(findall(Variables, Goal, Answers), error(Formal, _), Answers = error(Formal)),
    show(Answers), nl,
    fail.
main.

show(Term) :- \+ \+ ( numbervars(Term, 0, _), writeq(Term) ).

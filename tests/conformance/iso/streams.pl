% Checks the stream, character and byte built-ins of ISO 13211-1 (8.11 to 8.13) and their errors.

case(text((get_char(s, _),peek_char(s, _),peek_code(s, _),get_code(s, _),at_end_of_stream(s),get_char(s, _)))).
case(text((set_input(s),get_char(_),get_code(_),peek_code(_)))).
case(text(get_char(s, 1))).
case(text(peek_char(s, ab))).
case(text(get_code(s, p))).
case(text(peek_code(s, -2))).
case(text(get_byte(s, _))).
case(text(put_char(s, a))).
case(text(flush_output(s))).
case(text(set_output(s))).
case(text(open('data.tmp', read, _, [alias(s)]))).
case(past_end(error, _)).
case(past_end(eof_code, _)).
case(binary((peek_byte(s, _),get_byte(s, _),get_byte(s, _),get_byte(s, _)))).
case(binary(get_byte(s, 256))).
case(binary(peek_byte(s, a))).
case(binary(get_char(s, _))).
case(binary(peek_code(s, _))).
case(output([type(binary)], put_byte(s, 256))).
case(output([type(binary)], put_byte(s, _))).
case(output([type(binary)], put_char(s, a))).
case(output([type(binary)], nl(s))).
case(output([], put_byte(s, 1))).
case(output([], get_char(s, _))).
case(repositioned(_)).
case(properties(_)).
case(put_char(1)).
case(put_char(_)).
case(put_char(_, a)).
case(put_code(a)).
case(put_code(-1)).
case(nl(user_input)).
case(get_char(foo, _)).
case(get_char(1, _)).
case(current_input(foo)).
case(current_output(user_output)).
case(set_input(_)).
case(stream_property(foo, _)).
case(stream_property(_, foo)).
case(set_stream_position(user_input, foo)).
case(set_stream_position(user_input, _)).
case(open(_, read, _)).
case(open(f, _, _)).
case(open(f, 1, _)).
case(open(f, red, _)).
case(open(f, read, s)).
case(open(f(x), read, _)).
case(open(f, read, _, _)).
case(open(f, read, _, [_])).
case(open(f, read, _, foo)).
case(open(f, read, _, [bar])).
case(open(f, read, _, [type(foo)])).
case(open(f, read, _, [eof_action(_)])).
case(open(missing, read, _)).
case(open('.', write, _)).
case(close(_)).
case(close(foo)).
case(close(user_output, [_])).
case(close(user_output, [foo])).
case(close(user_output, [force(maybe)])).

using(Mode, Options, Goal) :-
    open('data.tmp', Mode, Stream, [alias(s)|Options]),
    catch(( call(Goal) -> Result = true ; Result = fail ), Ball, Result = throw(Ball)),
    close(Stream),
    call(Result).

output(Options, Goal) :- using(write, Options, Goal).
input(Options, Goal) :- output([], write(s, ab)), using(read, Options, Goal).
text(Goal) :- input([], Goal).
binary(Goal) :- input([type(binary)], Goal).

past_end(Action, Result) :-
    input([eof_action(Action)],
          ( get_char(s, _), get_char(s, _), get_char(s, end_of_file),
            catch(get_char(s, Result), error(permission_error(input, Result, _), _), true) )).

repositioned(Char) :-
    input([reposition(true)],
          ( get_char(s, _), stream_property(Stream, alias(s)), stream_property(Stream, position(Place)),
            get_char(s, _), set_stream_position(s, Place), get_char(s, Char) )).

properties([Mode, Type, Action, End]) :-
    input([eof_action(reset)],
          ( stream_property(Stream, alias(s)), stream_property(Stream, input),
            stream_property(Stream, mode(Mode)), stream_property(Stream, type(Type)),
            stream_property(Stream, eof_action(Action)), stream_property(Stream, end_of_stream(End)) )).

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

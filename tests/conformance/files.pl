% Checks file names, files, the environment, dates and the command line.

case((file_base_name('/a/b/', _), file_base_name(/, _), file_base_name('', _), file_base_name("a", _))).
case((file_directory_name('/a/b/', _), file_directory_name(/, _), file_directory_name(a, _), file_directory_name('/a', _))).
case((file_name_extension(_, _, 'a.b/c'), file_name_extension(_, _, 'a.b.c'), file_name_extension(_, '.pl', 'a.pl'))).
case((file_name_extension(a, pl, _), file_name_extension('a.pl', pl, _), file_name_extension(a, '', _))).
case(file_name_extension(_, _, _)).
case((directory_file_path(a, b, _), directory_file_path('a/', b, _), directory_file_path(a, '/b', _))).
case((directory_file_path(_, _, 'a/b'), directory_file_path(a, _, 'a/b/c'))).
case((is_absolute_file_name('/a'), \+is_absolute_file_name(a))).
case(prolog_to_os_filename('a/b', _)).
case(absolute_file_name('/a/../b/./c', _)).
case(absolute_file_name(a/b, _, [relative_to('/missing/file.pl')])).
case(absolute_file_name('/zz', _, [extensions([a,b]),solutions(all)])).
case(absolute_file_name(missing, _, [access(read)])).
case(absolute_file_name(missing, _, [access(read),file_errors(fail)])).
case((make_directory(box), make_directory_path('box/a/b'), exists_directory('box/a/b'), \+exists_file(box))).
case((save('box/one.txt', 'f(X, X). g.\n'), exists_file('box/one.txt'), size_file('box/one.txt', _))).
case((access_file('box/one.txt', read), access_file('box/new', write), \+access_file('box/new', exist))).
case(same_file('box/one.txt', 'box/a/../one.txt')).
case(found('box/one', [extensions([pl,txt]),access(read)], _)).
case(found(stuff(one), [extensions([txt]),access(read)], _)).
case(changed_lately('box/one.txt')).
case(read_file_to_string('box/one.txt', _, [])).
case(read_file_to_codes('box/one.txt', _, [tail(_)])).
case(read_file_to_terms('box/one.txt', _, [])).
case(read_file_to_string(missing, _, [])).
case(phrase_from_file((`f(`,rest(_)), 'box/one.txt')).
case(phrase_from_file(`g`, 'box/one.txt')).
case((rename_file('box/one.txt', 'box/two.txt'), listed(box, _))).
case(inside(box, (exists_file('two.txt'),shell('test -f two.txt')))).
case(delete_directory(box)).
case(make_directory(box)).
case((delete_file('box/two.txt'), maplist(delete_directory, ['box/a/b','box/a',box]), \+exists_directory(box))).
case(delete_file(missing)).
case(delete_directory(missing)).
case(rename_file(missing, other)).
case(size_file(missing, _)).
case(time_file(missing, _)).
case(directory_files(missing, _)).
case(inside(missing, true)).
case(exists_file(_)).
case(exists_file(f(x))).
case(temporary(_, _)).
case((setenv(prolog_test, 1), getenv(prolog_test, _), shell('exit $prolog_test', _))).
case((unsetenv(prolog_test), getenv(prolog_test, _))).
case(shell('exit 3')).
case((write(first), flush_output, shell('printf second'))).
case((sleep(0.001), sleep(-1))).
case(sleep(a)).
case(stamp_date_time(951782400.5, _, 'UTC')).
case(stamp_date_time(-1, _, -3600)).
case((date_time_stamp(date(2000,14,1,0,0,0,0,-,-), _), date_time_stamp(date(1969,12,31), _))).
case(format_time(atom(_), '%a %A %b %B|%c|%C %d %D %e %F %g %G %H %I %j', date(2010,1,3,13,4,5.0,0,-,-))).
case(format_time(atom(_), '%k %l %m %M %p %P %r %R %S %T %u %U %V %w %W %y %Y %%', date(2008,12,29,0,4,5.0,0,-,-))).
case(format_time(atom(_), '%T.%3f %z %:z', date(2000,1,2,3,4,5.25,-3600,-,-), posix)).
case(format_time(atom(_), '%q', 0)).
case(format_time(atom(_), '%F', foo)).
case(argv_options([x,'-v','-n','3',y], _, _)).
case(argv_options(['-vn3','--out-file',z,'--no-verbose','--count=4',--,'-v'], _, _)).
case(argv_options(['--count',a], _, _, [on_error(error)])).
case(argv_options(['--bad'], _, _, [on_error(error)])).
case(argv_options(['-n'], _, _, [on_error(error)])).

opt_type(v, verbose, boolean).
opt_type(verbose, verbose, boolean).
opt_type(n, count, nonneg).
opt_type(count, count, nonneg).
opt_type(out_file, out, atom).

:- multifile file_search_path/2.
file_search_path(stuff, box).

save(File, Text) :- open(File, write, Stream), write(Stream, Text), close(Stream).

found(Spec, Options, Base) :- absolute_file_name(Spec, Path, Options), file_base_name(Path, Base).

changed_lately(File) :- time_file(File, Then), get_time(Now), abs(Now - Then) < 3600.

listed(Directory, Sorted) :- directory_files(Directory, Names), msort(Names, Sorted).

inside(Directory, Goal) :-
    setup_call_cleanup(working_directory(Old, Directory), Goal, working_directory(_, Old)).

temporary(Extension, Text) :-
    tmp_file(a, One), tmp_file(a, Other), One \== Other, \+ exists_file(One),
    tmp_file_stream(File, Stream, [extension(txt)]), write(Stream, kept), close(Stream),
    file_name_extension(_, Extension, File), read_file_to_string(File, Text, []).

rest(Count, Codes, []) :- length(Codes, Count).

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

% The errors of files, processes and time. SWI-Prolog raises the same.
:- include('iso/error_driver').

absolute_file_name(nofile, _, [access(read)]) raises existence_error(source_sink, nofile).
absolute_file_name(_, _) raises instantiation_error.
absolute_file_name(_, _, []) raises instantiation_error.
absolute_file_name(f(x), _, []) raises existence_error(source_sink, f(x)).
absolute_file_name(x, _, _) raises instantiation_error.
access_file('in.txt', other) raises domain_error(io_mode, other).
access_file(_, read) raises instantiation_error.
access_file(-1, read) raises type_error(text, -1).
access_file('in.txt', _) raises instantiation_error.
access_file('in.txt', foo) raises domain_error(io_mode, foo).
access_file('in.txt', -1) raises type_error(atom, -1).
date_time_stamp(date(a, 1, 1), _) raises type_error(integer, a).
date_time_stamp(_, _) raises instantiation_error.
delete_directory('in.txt') raises existence_error(directory, 'in.txt').
delete_directory(_) raises instantiation_error.
delete_directory(foo) raises existence_error(directory, foo).
delete_directory(-1) raises type_error(text, -1).
delete_file(_) raises instantiation_error.
delete_file(foo) raises existence_error(file, foo).
delete_file(-1) raises type_error(text, -1).
directory_file_path(a, -1, _) raises type_error(text, -1).
directory_file_path(a, [a|_], _) raises instantiation_error.
directory_files(_, _) raises instantiation_error.
directory_files(foo, _) raises existence_error(file, foo).
directory_files(-1, _) raises type_error(text, -1).
exists_directory(_) raises instantiation_error.
exists_directory(-1) raises type_error(text, -1).
exists_file(_) raises instantiation_error.
exists_file(-1) raises type_error(text, -1).
expand_file_name(_, _) raises instantiation_error.
expand_file_name(f(x), _) raises type_error(text, f(x)).
file_base_name(_, _) raises instantiation_error.
file_base_name(f(x), _) raises type_error(text, f(x)).
file_directory_name(_, _) raises instantiation_error.
file_directory_name(f(x), _) raises type_error(text, f(x)).
file_name_extension(_, b, _) raises instantiation_error.
file_name_extension(f(x), b, _) raises type_error(text, f(x)).
file_name_extension(a, _, _) raises instantiation_error.
file_name_extension(a, f(x), _) raises type_error(text, f(x)).
file_name_extension(_, _, _) raises instantiation_error.
file_name_extension(_, _, f(x)) raises type_error(text, f(x)).
format_time(_, '%Y', 0) raises instantiation_error.
format_time(foo, '%Y', 0) raises existence_error(stream, foo).
format_time(f(x), '%Y', 0) raises type_error(output, f(x)).
format_time(atom(_), _, 0) raises instantiation_error.
format_time(atom(_), -1, 0) raises type_error(text, -1).
format_time(atom(_), '%Y', _) raises instantiation_error.
format_time(atom(_), '%Y', foo) raises type_error(time, foo).
format_time(_, '%Y', 0, posix) raises instantiation_error.
format_time(foo, '%Y', 0, posix) raises existence_error(stream, foo).
format_time(f(x), '%Y', 0, posix) raises type_error(output, f(x)).
format_time(atom(_), _, 0, posix) raises instantiation_error.
format_time(atom(_), -1, 0, posix) raises type_error(text, -1).
format_time(atom(_), '%Y', _, posix) raises instantiation_error.
format_time(atom(_), '%Y', foo, posix) raises type_error(time, foo).
format_time(atom(_), '%Y', 0, _) raises instantiation_error.
format_time(atom(_), '%Y', 0, foo) raises domain_error(locale, foo).
format_time(atom(_), '%Y', 0, -1) raises type_error(atom, -1).
getenv(_, _) raises instantiation_error.
getenv(f(x), _) raises type_error(text, f(x)).
is_absolute_file_name(_) raises instantiation_error.
is_absolute_file_name(-1) raises type_error(text, -1).
make_directory('.') raises existence_error(directory, '.').
make_directory(_) raises instantiation_error.
make_directory(-1) raises type_error(text, -1).
make_directory_path('in.txt/below') raises existence_error(directory, 'in.txt').
make_directory_path(_) raises instantiation_error.
make_directory_path(-1) raises type_error(text, -1).
rename_file(_, x) raises instantiation_error.
rename_file(foo, x) raises existence_error(file, foo).
rename_file(-1, x) raises type_error(text, -1).
rename_file(nofile, _) raises instantiation_error.
rename_file(nofile, foo) raises existence_error(file, nofile).
rename_file(nofile, -1) raises type_error(text, -1).
same_file(_, y) raises instantiation_error.
same_file(-1, y) raises type_error(text, -1).
same_file(x, _) raises instantiation_error.
same_file(x, -1) raises type_error(text, -1).
setenv(_, y) raises instantiation_error.
setenv(f(x), y) raises type_error(text, f(x)).
setenv(x, _) raises instantiation_error.
setenv(x, f(x)) raises type_error(text, f(x)).
shell(_) raises instantiation_error.
shell(f(x)) raises type_error(text, f(x)).
shell(_, _) raises instantiation_error.
shell(f(x), _) raises type_error(text, f(x)).
size_file(_, _) raises instantiation_error.
size_file(foo, _) raises existence_error(file, foo).
size_file(-1, _) raises type_error(text, -1).
sleep(_) raises instantiation_error.
sleep(foo) raises type_error(float, foo).
stamp_date_time(0, _, other) raises domain_error(timezone, other).
stamp_date_time(_, _, 0) raises instantiation_error.
stamp_date_time(foo, _, 0) raises type_error(float, foo).
stamp_date_time(0, _, foo) raises domain_error(timezone, foo).
stamp_date_time(0, _, 1.5) raises type_error(integer, 1.5).
time_file(_, _) raises instantiation_error.
time_file(foo, _) raises existence_error(file, foo).
time_file(-1, _) raises type_error(text, -1).
tmp_file(_, _) raises instantiation_error.
tmp_file(f(x), _) raises type_error(text, f(x)).
tmp_file_stream(_, _, _) raises instantiation_error.
unsetenv(_) raises instantiation_error.
unsetenv(f(x)) raises type_error(text, f(x)).
working_directory(_, _) raises instantiation_error.
working_directory(_, foo) raises existence_error(directory, foo).
working_directory(_, -1) raises type_error(text, -1).

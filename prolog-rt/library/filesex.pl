% Copying files, and walking folders.

:- module(filesex, [copy_file/2, directory_member/3]).

%!  copy_file(+File, +Target) is det.
%   Copies File to the file Target, or into the directory Target.
copy_file(File, Target) :-
    (   exists_directory(Target)
    ->  file_base_name(File, Name),
        directory_file_path(Target, Name, Copy)
    ;   Copy = Target
    ),
    ( same_file(File, Copy) -> permission_error(overwrite, source_sink, Copy) ; true ),
    setup_call_cleanup(
        open(File, read, In, [type(binary)]),
        setup_call_cleanup(
            open(Copy, write, Out, [type(binary)]), copy_stream_data(In, Out), close(Out)),
        close(In)).

%!  directory_member(+Directory, -Path, +Options) is nondet.
%   Path is in Directory. The options are `recursive(Bool)`, `extensions(List)`, `matches(Pattern)`
%   and `hidden(Bool)`.
directory_member(Directory, Path, Options) :-
    directory_files(Directory, Names),
    member(Name, Names),
    \+ memberchk(Name, ['.', '..']),
    \+ ( option(hidden(false), Options), sub_atom(Name, 0, _, _, '.') ),
    directory_file_path(Directory, Name, Entry),
    (   forall(option(extensions(Extensions), Options),
               ( file_name_extension(_, Extension, Name), memberchk(Extension, Extensions) )),
        forall(option(matches(Pattern), Options), wildcard_match(Pattern, Name)),
        Path = Entry
    ;   option(recursive(true), Options),
        exists_directory(Entry),
        directory_member(Entry, Path, Options)
    ).

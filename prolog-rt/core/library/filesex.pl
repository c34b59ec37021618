% Copying files, and walking folders.

:- module(filesex,
          [ copy_file/2, copy_directory/2, delete_directory_and_contents/1,
            delete_directory_contents/1, directory_member/3, relative_file_name/3
          ]).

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

%!  copy_directory(+From, +To) is det.
%   Copies all that is in and below From into To, which is made if need be.
copy_directory(From, To) :-
    make_directory_path(To),
    forall(directory_member(From, Path, []),
           (   file_base_name(Path, Name),
               directory_file_path(To, Name, Copy),
               ( exists_directory(Path) -> copy_directory(Path, Copy) ; copy_file(Path, Copy) )
           )).

%!  delete_directory_and_contents(+Directory) is det.
%!  delete_directory_contents(+Directory) is det.
%   Deletes all that is in and below Directory, with or without Directory itself. A symbolic link is
%   deleted, not followed.
delete_directory_and_contents(Directory) :-
    % This succeeds for a link, and refuses a real directory.
    (   exists_directory(Directory), catch(delete_file(Directory), error(_, _), fail)
    ->  true
    ;   delete_directory_contents(Directory),
        delete_directory(Directory)
    ).

delete_directory_contents(Directory) :-
    forall(directory_member(Directory, Path, []),
           ( exists_directory(Path) -> delete_directory_and_contents(Path) ; delete_file(Path) )).

%!  relative_file_name(?Path, +Start, ?Relative) is det.
%   Relative leads to Path from the directory of the file Start, or from Start if it ends in `/`.
relative_file_name(Path, Start, Relative) :-
    absolute_file_name(Start, From),
    path_segments(From, Segments),
    once(append(Folders, [_], Segments)),
    (   nonvar(Path)
    ->  absolute_file_name(Path, To),
        path_segments(To, Target),
        steps(Folders, Target, Steps),
        atomic_list_concat(Steps, /, Relative)
    ;   is_absolute_file_name(Relative)
    ->  Path = Relative
    ;   append(Folders, [Relative], Parts),
        atomic_list_concat(Parts, /, Joined),
        absolute_file_name(Joined, Path)
    ).

path_segments(Path, Segments) :-
    atomic_list_concat(Segments, /, Path).

steps([Same|Folders], [Same|Target], Steps) :-
    !,
    steps(Folders, Target, Steps).
steps(Folders, Target, Steps) :-
    findall('..', member(_, Folders), Up),
    append(Up, Target, Steps).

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

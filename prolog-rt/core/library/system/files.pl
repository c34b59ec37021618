% Finding files by name.

:- module('$files',
          [ absolute_file_name/2,
            absolute_file_name/3,
            directory_file_path/3,
            expand_file_search_path/2,
            make_directory_path/1,
            tmp_file_stream/3,
            prolog_to_os_filename/2
          ]).

%! absolute_file_name(+Spec, -Absolute) is det.
%  Absolute is the path of Spec from the root.
absolute_file_name(Spec, Absolute) :-
    absolute_file_name(Spec, Absolute, []).

%! absolute_file_name(+Spec, -Absolute, +Options) is nondet.
%  Absolute is the first path for Spec that meets Options: `extensions(List)`, `file_type(Type)`,
%  `access(Mode)`, `relative_to(Path)`, `solutions(all)` and `file_errors(fail)`. A Spec such as
%  `data(File)` is looked up in user:file_search_path/2. While a file is loaded, a relative name
%  is first taken to be beside it.
absolute_file_name(Spec, Options, Absolute) :-
    is_list(Options),
    var(Absolute),
    !,
    absolute_file_name(Spec, Absolute, Options).
absolute_file_name(Spec, Absolute, Options) :-
    must_be(list, Options),
    findall(Path, acceptable_path(Spec, Options, Path), Found),
    list_to_set(Found, Paths),
    (   Paths == []
    ->  \+ memberchk(file_errors(fail), Options),
        throw(error(existence_error(source_sink, Spec), context(absolute_file_name/3, _)))
    ;   memberchk(solutions(all), Options)
    ->  member(Absolute, Paths)
    ;   Paths = [Absolute|_]
    ).

acceptable_path(Spec, Options, Path) :-
    expand_file_search_path(Spec, Name),
    start_directory(Options, Directory),
    '$absolute_path'(Directory, Name, Base),
    extensions(Options, Extensions),
    member(Extension, Extensions),
    file_name_extension(Base, Extension, Path),
    forall(member(access(Mode), Options), access_file(Path, Mode)),
    (   memberchk(file_type(directory), Options)
    ->  exists_directory(Path)
    ;   memberchk(access(Mode), Options), Mode \== none
    ->  \+ exists_directory(Path)
    ;   true
    ).

start_directory(Options, Directory) :-
    working_directory(Working, ''),
    (   memberchk(relative_to(Place), Options)
    ->  '$absolute_path'(Working, Place, Path),
        ( exists_directory(Path) -> Directory = Path ; file_directory_name(Path, Directory) )
    ;   prolog_load_context(directory, Directory)
    ;   Directory = Working
    ).

%! expand_file_search_path(+Spec, -Name) is nondet.
%  Name is a file name that Spec may stand for, whether or not there is such a file.
expand_file_search_path(Spec, Name) :-
    '$search_names'(Spec, Names),
    member(Name, Names).

extensions(Options, Extensions) :-
    (   memberchk(extensions(Extensions), Options)
    ->  true
    ;   memberchk(file_type(Type), Options), memberchk(Type, [prolog, source])
    ->  Extensions = [pl, prolog, '']
    ;   Extensions = ['']
    ).

%! directory_file_path(?Directory, ?File, ?Path) is semidet.
%  Path is File in Directory.
directory_file_path(Directory, File, Path) :-
    (   var(Directory)
    ->  (   var(File)
        ->  file_directory_name(Path, Directory),
            file_base_name(Path, File)
        ;   atomic_list_concat([/, File], Suffix),
            atom_concat(Directory, Suffix, Path)
        )
    ;   nonvar(File), ( is_absolute_file_name(File) ; Directory == '.' ; Directory == '' )
    ->  Path = File
    ;   (   sub_string(Directory, _, _, 0, /)
        ->  atomic_list_concat([Directory], Prefix)
        ;   atomic_list_concat([Directory, /], Prefix)
        ),
        (   var(File)
        ->  atom_concat(Prefix, File, Path)
        ;   atomic_list_concat([Prefix, File], Path)
        )
    ).

%! make_directory_path(+Directory) is det.
%  Creates Directory and those above it, unless they exist.
make_directory_path(Directory) :-
    (   exists_directory(Directory)
    ->  true
    ;   file_directory_name(Directory, Parent),
        ( Parent == Directory -> true ; make_directory_path(Parent) ),
        ( exists_directory(Directory) -> true ; make_directory(Directory) )
    ).

%! tmp_file_stream(+Encoding, -File, -Stream) is det.
%! tmp_file_stream(-File, -Stream, +Options) is det.
%  Creates a temporary File and opens it for writing. The options are `encoding(Encoding)` and
%  `extension(Extension)`; the encoding `binary` gives a binary stream.
tmp_file_stream(Encoding, File, Stream) :-
    atom(Encoding),
    !,
    tmp_file_stream(File, Stream, [encoding(Encoding)]).
tmp_file_stream(File, Stream, Options) :-
    must_be(list, Options),
    ( memberchk(extension(Extension), Options) -> true ; Extension = '' ),
    '$tmp_file_stream'(Extension, File, Stream),
    (   memberchk(encoding(binary), Options)
    ->  set_stream(Stream, type(binary))
    ;   memberchk(encoding(Encoding), Options)
    ->  set_stream(Stream, encoding(Encoding))
    ;   true
    ).

%! prolog_to_os_filename(?PrologPath, ?SystemPath) is det.
%  The two are the same path: the system takes the slashes that Prolog uses.
prolog_to_os_filename(Path, Path).

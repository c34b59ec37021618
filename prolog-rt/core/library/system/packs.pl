% Adding the libraries of packs to the search path.

:- module('$packs', [attach_packs/0, attach_packs/1, attach_packs/2, pack_attach/2]).

%!  attach_packs is det.
%!  attach_packs(+Directory) is det.
%!  attach_packs(+Directory, +Options) is det.
%   Attaches each pack in Directory, or in the folders of the alias `pack`, as pack_attach/2 does.
attach_packs :-
    forall(expand_file_search_path(pack('.'), Directory), attach_packs(Directory)).

attach_packs(Directory) :-
    attach_packs(Directory, []).

attach_packs(Spec, Options) :-
    must_be(list, Options),
    forall(( folder(Spec, Directory),
             directory_files(Directory, Names),
             member(Name, Names),
             \+ memberchk(Name, ['.', '..']),
             directory_file_path(Directory, Name, Pack),
             pack_library(Pack, Library)
           ),
           attach(Library, Options)).

%!  pack_attach(+Directory, +Options) is det.
%   Lets `library(File)` find the files of the pack in Directory: after the other folders, or with
%   `search(first)` before them.
pack_attach(Spec, Options) :-
    must_be(list, Options),
    (   folder(Spec, Pack), pack_library(Pack, Library)
    ->  attach(Library, Options)
    ;   domain_error(pack, Spec)
    ).

folder(Spec, Directory) :-
    absolute_file_name(Spec, Directory, [file_type(directory), file_errors(fail)]).

pack_library(Pack, Library) :-
    directory_file_path(Pack, prolog, Library),
    exists_directory(Library).

attach(Library, Options) :-
    (   clause(user:file_search_path(library, Library), true)
    ->  true
    ;   memberchk(search(first), Options)
    ->  asserta(user:file_search_path(library, Library))
    ;   assertz(user:file_search_path(library, Library))
    ).

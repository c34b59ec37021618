loaded(yes).
:- dynamic seen/1.
:- source_location(File, Line), file_base_name(File, Name), assertz(seen(Name:Line)).

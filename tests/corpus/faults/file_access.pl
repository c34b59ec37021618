% What access_file/2 and same_file/2 say agrees with what happens, whoever runs this.
main :-
    shell('mkdir -p shut open; touch plain open/inner; chmod 000 plain; chmod 555 shut; ln -sf open/inner link; ln -sf open folder'),
    forall(member(File-Mode, [plain-read, plain-append, 'shut/new'-write, 'open/new'-write, 'none/new'-write, 'plain/new'-write]),
           agrees(File, Mode)),
    forall(member(File-Mode, [plain-execute, open-search, none-exist, none-none, link-exist]),
           show(access_file(File, Mode))),
    forall(member(One-Other, [link-'open/inner', 'folder/inner'-link, folder-'open/.', plain-link, none-none, none-other]),
           show(same_file(One, Other))),
    shell('chmod 755 shut; rm -rf shut open plain link folder').

agrees(File, Mode) :-
    answer(access_file(File, Mode), Said),
    answer(absolute_file_name(File, _, [access(Mode), file_errors(fail)]), Found),
    answer(catch(( open(File, Mode, Stream), close(Stream) ), _, fail), Did),
    ( Said-Found == Did-Did -> Verdict = agrees ; Verdict = disagrees ),
    format("~w ~w: ~w~n", [File, Mode, Verdict]).

show(Goal) :- answer(Goal, Answer), format("~q: ~w~n", [Goal, Answer]).

answer(Goal, Answer) :- ( Goal -> Answer = yes ; Answer = no ).

% Checks that unifying terms whose parts are shared takes no exponential time to translate.
same(X0, Y0) :-
    X1=f(X0,X0), Y1=f(Y0,Y0), X2=f(X1,X1), Y2=f(Y1,Y1), X3=f(X2,X2), Y3=f(Y2,Y2), X4=f(X3,X3),
    Y4=f(Y3,Y3), X5=f(X4,X4), Y5=f(Y4,Y4), X6=f(X5,X5), Y6=f(Y5,Y5), X7=f(X6,X6), Y7=f(Y6,Y6),
    X8=f(X7,X7), Y8=f(Y7,Y7), X9=f(X8,X8), Y9=f(Y8,Y8), X10=f(X9,X9), Y10=f(Y9,Y9),
    X11=f(X10,X10), Y11=f(Y10,Y10), X12=f(X11,X11), Y12=f(Y11,Y11), X13=f(X12,X12),
    Y13=f(Y12,Y12), X14=f(X13,X13), Y14=f(Y13,Y13), X15=f(X14,X14), Y15=f(Y14,Y14),
    X16=f(X15,X15), Y16=f(Y15,Y15), X17=f(X16,X16), Y17=f(Y16,Y16), X18=f(X17,X17),
    Y18=f(Y17,Y17), X19=f(X18,X18), Y19=f(Y18,Y18), X20=f(X19,X19), Y20=f(Y19,Y19),
    X21=f(X20,X20), Y21=f(Y20,Y20), X22=f(X21,X21), Y22=f(Y21,Y21), X23=f(X22,X22),
    Y23=f(Y22,Y22), X24=f(X23,X23), Y24=f(Y23,Y23), X25=f(X24,X24), Y25=f(Y24,Y24),
    X26=f(X25,X25), Y26=f(Y25,Y25), X27=f(X26,X26), Y27=f(Y26,Y26), X28=f(X27,X27),
    Y28=f(Y27,Y27), X29=f(X28,X28), Y29=f(Y28,Y28), X30=f(X29,X29), Y30=f(Y29,Y29),
    X31=f(X30,X30), Y31=f(Y30,Y30), X32=f(X31,X31), Y32=f(Y31,Y31), X33=f(X32,X32),
    Y33=f(Y32,Y32), X34=f(X33,X33), Y34=f(Y33,Y33), X35=f(X34,X34), Y35=f(Y34,Y34),
    X36=f(X35,X35), Y36=f(Y35,Y35), X37=f(X36,X36), Y37=f(Y36,Y36), X38=f(X37,X37),
    Y38=f(Y37,Y37), X39=f(X38,X38), Y39=f(Y38,Y38), X40=f(X39,X39), Y40=f(Y39,Y39),
    X40 = Y40.

main :- same(a, Y), write(Y), nl.

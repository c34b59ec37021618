% Constraints over integers. The solver is in Rust; this file has the search, the constraints that
% are made of others, and the residual goals.

:- module(clpfd, [
    op(760, yfx, #<==>), op(750, xfy, #==>), op(750, yfx, #<==), op(740, yfx, #\/),
    op(730, yfx, #\), op(720, yfx, #/\), op(710, fy, #\),
    op(700, xfx, #>), op(700, xfx, #<), op(700, xfx, #>=), op(700, xfx, #=<), op(700, xfx, #=),
    op(700, xfx, #\=), op(700, xfx, in), op(700, xfx, ins), op(450, xfx, ..),
    '#='/2, '#\\='/2, '#<'/2, '#=<'/2, '#>'/2, '#>='/2, 'in'/2, 'ins'/2,
    '#<==>'/2, '#==>'/2, '#<=='/2, '#\\/'/2, '#/\\'/2, '#\\'/1, '#\\'/2,
    all_different/1, all_distinct/1, sum/3, scalar_product/4, element/3, tuples_in/2,
    global_cardinality/2, global_cardinality/3, circuit/1, cumulative/1, cumulative/2,
    serialized/2, disjoint2/1, automaton/3, chain/2, lex_chain/1, zcompare/3, transpose/2,
    indomain/1, label/1, labeling/2,
    fd_var/1, fd_inf/2, fd_sup/2, fd_size/2, fd_dom/2, fd_degree/2
]).

%!  #=(?Left, ?Right) is semidet.
%   Two integer expressions are equal. The other five relations compare them likewise.
Left #= Right :- '$fd_equal'(Left, Right).
Left #\= Right :- '$fd_unequal'(Left, Right).
Left #< Right :- '$fd_less'(Left, Right).
Left #=< Right :- '$fd_at_most'(Left, Right).
Left #> Right :- '$fd_less'(Right, Left).
Left #>= Right :- '$fd_at_most'(Right, Left).

%!  in(?Variable, +Domain) is semidet.
%!  ins(+Variables, +Domain) is semidet.
%   Domain is an integer, `Low..High` where the ends may be `inf` and `sup`, or `One \/ Other`.
Variable in Domain :- '$fd_ins'([Variable], Domain).
Variables ins Domain :- '$fd_ins'(Variables, Domain).

%!  #<==>(?Left, ?Right) is semidet.
%   The connectives join relations, `in/2`, other connectives and the truth values 0 and 1.
Left #<==> Right :- '$fd_formula'(Left #<==> Right).
Left #==> Right :- '$fd_formula'(Left #==> Right).
Left #<== Right :- '$fd_formula'(Left #<== Right).
Left #\/ Right :- '$fd_formula'(Left #\/ Right).
Left #/\ Right :- '$fd_formula'(Left #/\ Right).
Left #\ Right :- '$fd_formula'(Left #\ Right).
#\ Formula :- '$fd_formula'(#\ Formula).

%!  all_different(+Variables) is semidet.
%!  all_distinct(+Variables) is semidet.
%   No two are equal. all_distinct/1 also removes every value that is in no solution of its own.
all_different(Variables) :- '$fd_global'(all_different, Variables).
all_distinct(Variables) :- '$fd_global'(all_distinct, Variables).

%!  sum(+Variables, +Relation, ?Expression) is semidet.
%!  scalar_product(+Factors, +Variables, +Relation, ?Expression) is semidet.
%   The sum of Variables, each times its factor, stands in Relation to Expression.
sum(Variables, Relation, Expression) :-
    '$fd_sum'(Variables, Relation, Expression).
scalar_product(Factors, Variables, Relation, Expression) :-
    '$fd_scalar_product'(Factors, Variables, Relation, Expression).

%!  element(?Index, +Items, ?Value) is semidet.
%   Value is the item at Index, counted from 1.
element(Index, Items, Value) :- '$fd_global'(element, [Index, Value|Items]).

%!  tuples_in(+Tuples, +Rows) is semidet.
%   Each tuple is one of Rows, which are lists of integers.
tuples_in(Tuples, Rows) :- '$fd_tuples'(Tuples, Rows).

%!  circuit(+Successors) is semidet.
%   Going from each position to its successor makes one cycle through all of them.
circuit(Successors) :-
    '$fd_global'(circuit, Successors),
    all_distinct(Successors).

%!  global_cardinality(+Variables, +Pairs) is semidet.
%!  global_cardinality(+Variables, +Pairs, +Options) is semidet.
%   Each variable is a key of Pairs, and each `Key-Count` says how many have that key. With the
%   option `cost(Cost, Matrix)`, Cost sums the entry for each variable's row and key's column.
global_cardinality(Variables, Pairs) :-
    must_be(list(pair), Pairs),
    pairs_keys_values(Pairs, Keys, Counts),
    must_be(list(integer), Keys),
    (   is_set(Keys)
    ->  true
    ;   domain_error(gcc_unique_key_pairs, Pairs)
    ),
    foldl(add_key, Keys, 1..0, Domain),
    Variables ins Domain,
    length(Variables, Length),
    maplist(occurrences(Variables), Keys, Counts),
    sum(Counts, #=, Length).

global_cardinality(Variables, Pairs, Options) :-
    must_be(list, Options),
    global_cardinality(Variables, Pairs),
    (   memberchk(cost(Cost, Matrix), Options)
    ->  pairs_keys(Pairs, Keys),
        maplist(key_cost(Keys), Variables, Matrix, Costs),
        sum(Costs, #=, Cost)
    ;   true
    ).

add_key(Key, Domain, Domain \/ Key).

occurrences(Variables, Key, Count) :- '$fd_global'(count, [Count, Key|Variables]).

key_cost(Keys, Variable, Row, Cost) :-
    transpose([Keys, Row], Table),
    tuples_in([[Variable, Cost]], Table).

%!  cumulative(+Tasks) is semidet.
%!  cumulative(+Tasks, +Options) is semidet.
%   At no time do the running `task(Start, Duration, End, Use, Name)` together use more than the
%   option `limit(Limit)`, which is 1 by default.
cumulative(Tasks) :- cumulative(Tasks, []).

cumulative(Tasks, Options) :-
    must_be(list, Tasks),
    must_be(list, Options),
    (   Options == []
    ->  Limit = 1
    ;   Options = [limit(Limit)]
    ->  true
    ;   domain_error(cumulative_options_empty_or_limit, Options)
    ),
    task_parts(Tasks, Parts),
    '$fd_global'(cumulative, [Limit|Parts]).

task_parts([], []).
task_parts([Task|Tasks], [Start, Duration, Use|Parts]) :-
    (   Task = task(Start, Duration, End, Use, _)
    ->  true
    ;   type_error(task, Task)
    ),
    Duration in 1..sup,
    Use in 0..sup,
    sum([Start, Duration], #=, End),
    task_parts(Tasks, Parts).

%!  serialized(+Starts, +Durations) is semidet.
%   No two of the tasks overlap.
serialized(Starts, Durations) :-
    must_be(list(integer), Durations),
    pairs_keys_values(Tasks, Starts, Durations),
    each_pair(Tasks, one_after_other).

one_after_other(Start-Duration, Other-Length) :-
    Start + Duration #=< Other #\/ Other + Length #=< Start.

%!  disjoint2(+Rectangles) is semidet.
%   No two overlap. Each is a term with the arguments X, Width, Y and Height.
disjoint2(Rectangles) :-
    must_be(list, Rectangles),
    each_pair(Rectangles, side_by_side).

side_by_side(One, Other) :-
    One =.. [_, X, Width, Y, Height],
    Other =.. [_, U, Breadth, V, Depth],
    X + Width #=< U #\/ U + Breadth #=< X #\/ Y + Height #=< V #\/ V + Depth #=< Y.

each_pair([], _).
each_pair([First|Others], Constraint) :-
    maplist(call(Constraint, First), Others),
    each_pair(Others, Constraint).

%!  automaton(+Sequence, +Nodes, +Arcs) is semidet.
%   Sequence spells a path of `arc(From, Integer, To)` from a `source(Node)` to a `sink(Node)`.
automaton(Sequence, Nodes, Arcs) :-
    maplist(must_be(list), [Sequence, Nodes, Arcs]),
    findall(Node, ( member(arc(From, _, To), Arcs), member(Node, [From, To])
                  ; member(End, Nodes), arg(1, End, Node) ), Mentioned),
    sort(Mentioned, Names),
    findall([Here, Symbol, There],
            ( member(arc(From, Symbol, To), Arcs), nth0(Here, Names, From), nth0(There, Names, To) ),
            Moves),
    foldl(move, Sequence, Steps, First, Last),
    tuples_in(Steps, Moves),
    findall([Number], ( member(source(Node), Nodes), nth0(Number, Names, Node) ), Sources),
    tuples_in([[First]], Sources),
    findall([Number], ( member(sink(Node), Nodes), nth0(Number, Names, Node) ), Sinks),
    tuples_in([[Last]], Sinks).

move(Symbol, [Here, Symbol, There], Here, There).

%!  chain(+Variables, +Relation) is semidet.
%   Each variable stands in Relation, which is not `#\=`, to the next.
chain(Variables, Relation) :-
    must_be(list, Variables),
    must_be(nonvar, Relation),
    (   memberchk(Relation, [#=, #=<, #>=, #<, #>])
    ->  Variables ins inf..sup,
        neighbours(Variables, related(Relation))
    ;   domain_error(chain_relation, Relation)
    ).

related(Relation, Left, Right) :- sum([Left], Relation, Right).

neighbours([], _).
neighbours([First|Others], Constraint) :-
    (   Others = [Second|_]
    ->  call(Constraint, First, Second),
        neighbours(Others, Constraint)
    ;   true
    ).

%!  lex_chain(+Lists) is semidet.
%   The lists are in lexicographic order. Neighbours may be equal.
lex_chain(Lists) :-
    must_be(list, Lists),
    maplist(are_integers, Lists),
    neighbours(Lists, lex_ordered).

are_integers(Variables) :- Variables ins inf..sup.

lex_ordered(Lower, Higher) :- foldl(lex_position, Lower, Higher, 1, 1).

% The lists are in order from a position on if it is less there, or equal and in order afterwards.
lex_position(Low, High, InOrder, Afterwards) :-
    Afterwards in 0..1,
    Low #< High + Afterwards #<==> InOrder.

%!  zcompare(?Order, ?Left, ?Right) is semidet.
%   compare/3 for integers that need not be known yet.
zcompare(Order, Left, Right) :-
    (   integer(Left), integer(Right), var(Order)
    ->  compare(Order, Left, Right)
    ;   [Left, Right] ins inf..sup,
        (   nonvar(Order)
        ->  ordered(Order, Left, Right)
        ;   Left #< Right #<==> Less,
            Left #= Right #<==> Equal,
            Left #> Right #<==> Greater,
            freeze(Less, order_if(Less, <, Order)),
            freeze(Equal, order_if(Equal, =, Order)),
            freeze(Greater, order_if(Greater, >, Order)),
            freeze(Order, ordered(Order, Left, Right))
        )
    ).

ordered(<, Left, Right) :- Left #< Right.
ordered(=, Left, Right) :- Left #= Right.
ordered(>, Left, Right) :- Left #> Right.

order_if(0, _, _).
order_if(1, Order, Order).

%!  transpose(+Rows, ?Columns) is semidet.
%   Columns are the columns of Rows, which are lists of one length.
transpose(Rows, Columns) :-
    must_be(list(list), Rows),
    (   Rows = [First|_]
    ->  columns(First, Rows, Columns)
    ;   Columns = []
    ).

columns([], Rows, []) :-
    maplist(==([]), Rows).
columns([_|More], Rows, [Column|Columns]) :-
    first_column(Rows, Column, Rests),
    columns(More, Rests, Columns).

first_column([], [], []).
first_column([[First|Rest]|Rows], [First|Column], [Rest|Rests]) :-
    first_column(Rows, Column, Rests).

%!  indomain(?Variable) is nondet.
%!  label(+Variables) is nondet.
%   labeling/2 without options.
indomain(Variable) :- label([Variable]).

label(Variables) :-
    '$fd_finite'(Variables, Open),
    search(Open, 0, 0, step, none).

%!  labeling(+Options, +Variables) is nondet.
%   Gives each variable each of its values in turn. Options choose the variable (`leftmost`, `ff`,
%   `ffc`, `min`, `max`), the order (`up`, `down`) and the branching (`step`, `enum`, `bisect`).
%   With `min(Expression)` or `max(Expression)`, the best solutions come first.
labeling(Options, Variables) :-
    must_be(list, Options),
    '$fd_finite'(Variables, Open),
    Strategy = strategy(Selection, Order, Branching),
    read_options(Options, Options, Strategy, Costs),
    default(Selection, 0),
    default(Order, 0),
    default(Branching, step),
    best_first(Costs, Open, Strategy).

default(Setting, Default) :-
    (   var(Setting)
    ->  Setting = Default
    ;   true
    ).

read_options([], _, _, []).
read_options([Option|Options], All, Strategy, Costs) :-
    (   var(Option)
    ->  instantiation_error(Option)
    ;   Option = min(Cost)
    ->  Costs = [Cost|More]
    ;   Option = max(Gain)
    ->  Costs = [-Gain|More]
    ;   setting(Option, Position, Value)
    ->  Costs = More,
        arg(Position, Strategy, Setting),
        (   var(Setting)
        ->  Setting = Value
        ;   Setting == Value
        ->  domain_error(nonrepeating_labeling_options, All)
        ;   domain_error(consistent_labeling_options, All)
        )
    ;   domain_error(labeling_option, Option)
    ),
    read_options(Options, All, Strategy, More).

setting(leftmost, 1, 0).
setting(ff, 1, 1).
setting(ffc, 1, 2).
setting(min, 1, 3).
setting(max, 1, 4).
setting(up, 2, 0).
setting(down, 2, 1).
setting(step, 3, step).
setting(enum, 3, enum).
setting(bisect, 3, bisect).

best_first([], Variables, strategy(Selection, Order, Branching)) :-
    search(Variables, Selection, Order, Branching, none).
best_first([Expression|Expressions], Variables, Strategy) :-
    '$fd_equal'(Cost, Expression),
    least_cost(Cost, Variables, Strategy, Least),
    (   '$fd_equal'(Cost, Least),
        best_first(Expressions, Variables, Strategy)
    ;   '$fd_less'(Least, Cost),
        best_first([Cost|Expressions], Variables, Strategy)
    ).

% Branch and bound, in one tree: each solution is recorded, and bounds the branches after it.
least_cost(Cost, Variables, strategy(Selection, Order, Branching), Least) :-
    Record = Cost-none,
    (   search(Variables, Selection, Order, Branching, Record),
        must_be(integer, Cost),
        arg(2, Record, Best),
        ( Best == none -> true ; Cost < Best ),
        '$nb_setarg'(2, Record, Cost),
        fail
    ;   arg(2, Record, Least),
        Least \== none
    ).

search(Variables, Selection, Order, Branching, Record) :-
    (   '$fd_select'(Selection, Variables, Variable, Rest)
    ->  branch(Branching, Order, Variable, Record),
        search(Rest, Selection, Order, Branching, Record)
    ;   true
    ).

branch(step, Order, Variable, Record) :-
    '$fd_split'(Order, Variable, Low, High),
    (   '$fd_enter'(Variable, Low, High)
    ;   '$fd_avoid'(Variable, Low, High, Record)
    ).
branch(enum, Order, Variable, Record) :-
    branch(step, Order, Variable, Record),
    (   var(Variable)
    ->  branch(enum, Order, Variable, Record)
    ;   true
    ).
branch(bisect, Order, Variable, Record) :-
    Halving is Order + 2,
    branch(step, Halving, Variable, Record).

%!  fd_var(@Term) is semidet.
%   Term is a constrained variable.
fd_var(Term) :- get_attr(Term, clpfd, _).

%!  fd_inf(+Variable, -Least) is det.
%!  fd_sup(+Variable, -Greatest) is det.
%!  fd_size(+Variable, -Size) is det.
%!  fd_dom(+Variable, -Domain) is det.
%!  fd_degree(+Variable, -Constraints) is det.
%   What is known of Variable now. What is infinite is `inf` or `sup`.
fd_inf(Variable, Least) :- '$fd_extent'(Variable, Least, _, _).
fd_sup(Variable, Greatest) :- '$fd_extent'(Variable, _, Greatest, _).
fd_size(Variable, Size) :- '$fd_extent'(Variable, _, _, Size).
fd_dom(Variable, Domain) :- '$fd_domain'(Variable, Domain).
fd_degree(Variable, Constraints) :- '$fd_degree'(Variable, Constraints).

attr_unify_hook(State, Other) :- '$fd_unified'(State, Other).

attribute_goals(Variable) -->
    { fd_dom(Variable, Domain) },
    (   { Domain == inf..sup, \+ get_attr(Variable, clpfd, '$fd'(_, _, _, [], [], [], _)) }
    ->  []
    ;   [clpfd:(Variable in Domain)]
    ),
    { '$fd_withdraw'(Variable, Constraints) },
    residuals(Constraints, Constraints).

residuals([], _) --> [].
residuals([Name-Arguments|Constraints], All) -->
    (   { posted_with(Name, Stronger), member(Stronger-Same, All), Same == Arguments }
    ->  []
    ;   { once(residual(Name, Arguments, Goal)) },
        [clpfd:Goal]
    ),
    residuals(Constraints, All).

posted_with(all_different, all_distinct).
posted_with(all_distinct, circuit).

residual(Name, [Truth, Constant|Terms], Goal) :-
    memberchk(Name, [#=, #\=, #=<]),
    sides(Terms, Constant, Total, Plus, Minus),
    relation(Name, Plus, Minus, Total, Relation),
    reified(Truth, Relation, Goal).
residual(differs, [Variable, Other, Offset], Goal) :-
    relation(#\=, [Variable], [Other], Offset, Goal).
residual(is, [Truth, Variable, Value], Goal) :-
    reified(Truth, Variable #= Value, Goal).
residual(in, [Truth, Variable, Domain], Goal) :-
    reified(Truth, Variable in Domain, Goal).
residual(element, [Index, Value|Items], element(Index, Items, Value)).
residual(count, [Count, Key|Variables], occurrences(Variables, Key, Count)).
residual(tuples_in, [Rows|Tuple], tuples_in([Tuple], Lists)) :-
    findall(List, ( member(Row, Rows), compound_name_arguments(Row, _, List) ), Lists).
residual(cumulative, [Limit|Parts], cumulative(Tasks, [limit(Limit)])) :-
    parts_tasks(Parts, Tasks).
residual(Name, Variables, Goal) :-
    memberchk(Name, [all_different, all_distinct, circuit]),
    Goal =.. [Name, Variables].
residual(Name, [Result, Operand, _], Result #= Function) :-
    memberchk(Name, [abs, msb, lsb, popcount]),
    Function =.. [Name, Operand].
residual(Name, [Result|Operands], Goal) :-
    Function =.. [Name|Operands],
    (   memberchk(Name, [min, max])
    ->  Goal = (Result #= Function)
    ;   Goal = (Function #= Result)
    ).

reified(Truth, Relation, Goal) :-
    (   Truth == 1
    ->  Goal = Relation
    ;   Goal = (Relation #<==> Truth)
    ).

parts_tasks([], []).
parts_tasks([Start, Duration, Use|Parts], [task(Start, Duration, _, Use, _)|Tasks]) :-
    parts_tasks(Parts, Tasks).

% Sorts the terms of a sum by their signs, and adds those that are known to its constant.
sides([], Total, Total, [], []).
sides([Factor, Variable|Terms], Constant, Total, Plus, Minus) :-
    (   integer(Variable)
    ->  Known is Constant + Factor * Variable,
        sides(Terms, Known, Total, Plus, Minus)
    ;   Size is abs(Factor),
        ( Size =:= 1 -> Term = Variable ; Term = Size * Variable ),
        ( Factor > 0 -> Plus-Minus = [Term|More]-Less ; Plus-Minus = More-[Term|Less] ),
        sides(Terms, Constant, Total, More, Less)
    ).

% Writes that the sum of Plus, less that of Minus, plus Constant stands in a relation to zero.
relation(Name, Plus, Minus, Constant, Goal) :-
    Moved is -Constant,
    (   Name == (#=<), Constant =:= 0, Plus = [Low], Minus = [High]
    ->  Goal = (High #>= Low)
    ;   (   Name == (#=), Plus = [Only], var(Only), Minus \== [], Moved >= 0
        ->  total(Minus, Moved, Left),
            Right = Only
        ;   ( Plus == [] ; Name == (#=), Minus \== [], Constant > 0 )
        ->  total(Plus, Constant, Left),
            total(Minus, 0, Right)
        ;   total(Plus, 0, Left),
            total(Minus, Moved, Right)
        ),
        Goal =.. [Name, Left, Right]
    ).

total([], Constant, Constant).
total([First|Terms], Constant, Total) :-
    foldl(add_term, Terms, First, Sum),
    (   Constant =:= 0
    ->  Total = Sum
    ;   Total = Sum + Constant
    ).

add_term(Term, Sum, Sum + Term).

% Directed graphs as ordered lists of Vertex-Neighbours, where Neighbours is an ordered set.

:- module(ugraphs,
          [ add_edges/3, add_vertices/3, complement/2, compose/3, connect_ugraph/3, del_edges/3,
            del_vertices/3, edges/2, neighbors/3, neighbours/3, reachable/3, top_sort/2,
            top_sort/3, transitive_closure/2, transpose_ugraph/2, ugraph_union/3, vertices/2,
            vertices_edges_to_ugraph/3
          ]).

%!  vertices_edges_to_ugraph(+Vertices, +Edges, -Graph) is det.
%   Graph has the From-To edges, their ends, and Vertices.
vertices_edges_to_ugraph(Vertices, Edges, Graph) :-
    sort(Edges, Sorted),
    pairs_keys_values(Sorted, Starts, Ends),
    append([Starts, Ends, Vertices], Mentioned),
    sort(Mentioned, All),
    gather(All, Sorted, Graph).

gather([], _, []).
gather([Vertex|Vertices], Edges, [Vertex-Neighbours|Graph]) :-
    '$same_key'(Edges, Vertex, Neighbours, Rest),
    gather(Vertices, Rest, Graph).

%!  vertices(+Graph, -Vertices) is det.
%   Vertices is the ordered set of vertices.
vertices(Graph, Vertices) :-
    pairs_keys(Graph, Vertices).

%!  edges(+Graph, -Edges) is det.
%   Edges is the ordered set of From-To edges.
edges([], []).
edges([Vertex-Neighbours|Graph], Edges) :-
    edges_from(Neighbours, Vertex, Edges, Rest),
    edges(Graph, Rest).

edges_from([], _, Edges, Edges).
edges_from([To|Neighbours], From, [From-To|Edges], Rest) :-
    edges_from(Neighbours, From, Edges, Rest).

%!  add_vertices(+Graph, +Vertices, -Larger) is det.
%   Larger is Graph with Vertices.
add_vertices(Graph, Vertices, Larger) :-
    vertices_edges_to_ugraph(Vertices, [], Added),
    ugraph_union(Graph, Added, Larger).

%!  add_edges(+Graph, +Edges, -Larger) is det.
%   Larger is Graph with Edges and their ends.
add_edges(Graph, Edges, Larger) :-
    vertices_edges_to_ugraph([], Edges, Added),
    ugraph_union(Graph, Added, Larger).

%!  del_vertices(+Graph, +Vertices, -Smaller) is det.
%   Smaller is Graph without Vertices and their edges.
del_vertices(Graph, Vertices, Smaller) :-
    sort(Vertices, Removed),
    without_vertices(Graph, Removed, Smaller).

without_vertices([], _, []).
without_vertices([Vertex-Neighbours|Graph], Removed, Smaller) :-
    (   ord_memberchk(Vertex, Removed)
    ->  Smaller = Rest
    ;   ord_subtract(Neighbours, Removed, Kept),
        Smaller = [Vertex-Kept|Rest]
    ),
    without_vertices(Graph, Removed, Rest).

%!  del_edges(+Graph, +Edges, -Smaller) is det.
%   Smaller is Graph without Edges. Every vertex stays.
del_edges(Graph, Edges, Smaller) :-
    sort(Edges, Removed),
    edges(Graph, All),
    ord_subtract(All, Removed, Kept),
    vertices(Graph, Vertices),
    gather(Vertices, Kept, Smaller).

%!  ugraph_union(+Graph, +Other, -Union) is det.
%   Union has the vertices and the edges of both.
ugraph_union([], Union, Union).
ugraph_union([Entry|Graph], Other, Union) :-
    union_from(Other, Entry, Graph, Union).

union_from([], Entry, Graph, [Entry|Graph]).
union_from([Y-OfY|Other], X-OfX, Graph, Union) :-
    compare(Order, X, Y),
    (   Order == (<)
    ->  Union = [X-OfX|Rest],
        union_from(Graph, Y-OfY, Other, Rest)
    ;   Order == (>)
    ->  Union = [Y-OfY|Rest],
        union_from(Other, X-OfX, Graph, Rest)
    ;   ord_union(OfX, OfY, Neighbours),
        Union = [X-Neighbours|Rest],
        ugraph_union(Graph, Other, Rest)
    ).

%!  neighbours(+Vertex, +Graph, -Neighbours) is semidet.
%   Graph has Vertex, with edges to Neighbours.
neighbours(Vertex, [Here-Found|Graph], Neighbours) :-
    (   Here == Vertex
    ->  Neighbours = Found
    ;   neighbours(Vertex, Graph, Neighbours)
    ).

%!  neighbors(+Vertex, +Graph, -Neighbours) is semidet.
%   The same as neighbours/3.
neighbors(Vertex, Graph, Neighbours) :-
    neighbours(Vertex, Graph, Neighbours).

%!  transpose_ugraph(+Graph, -Transposed) is det.
%   Transposed has the edges of Graph turned round.
transpose_ugraph(Graph, Transposed) :-
    edges(Graph, Edges),
    transpose_pairs(Edges, Turned),
    vertices(Graph, Vertices),
    vertices_edges_to_ugraph(Vertices, Turned, Transposed).

%!  complement(+Graph, -Complement) is det.
%   Complement has the edges between different vertices that Graph lacks.
complement(Graph, Complement) :-
    vertices(Graph, Vertices),
    maplist(unconnected(Vertices), Graph, Complement).

unconnected(Vertices, Vertex-Neighbours, Vertex-Others) :-
    ord_add_element(Neighbours, Vertex, Excluded),
    ord_subtract(Vertices, Excluded, Others).

%!  compose(+First, +Second, -Composed) is det.
%   Composed has an edge for each edge of First that is followed by one of Second.
compose(First, Second, Composed) :-
    vertices(Second, Vertices),
    add_vertices(First, Vertices, Widened),
    ord_list_to_assoc(Second, Index),
    maplist(one_step_on(Index), Widened, Composed).

one_step_on(Index, Vertex-Neighbours, Vertex-Further) :-
    convlist(neighbours_in(Index), Neighbours, Sets),
    ord_union(Sets, Further).

neighbours_in(Index, Vertex, Neighbours) :-
    get_assoc(Vertex, Index, Neighbours).

%!  reachable(+Vertex, +Graph, -Vertices) is semidet.
%   Vertices is the ordered set of those that a path from Vertex reaches, Vertex included.
reachable(Vertex, Graph, Vertices) :-
    ord_list_to_assoc(Graph, Index),
    reach([Vertex], Index, t, Vertices).

reach([], _, Seen, Vertices) :-
    assoc_to_keys(Seen, Vertices).
reach([Vertex|Agenda], Index, Seen, Vertices) :-
    (   get_assoc(Vertex, Seen, _)
    ->  reach(Agenda, Index, Seen, Vertices)
    ;   get_assoc(Vertex, Index, Neighbours),
        put_assoc(Vertex, Seen, true, More),
        append(Neighbours, Agenda, Longer),
        reach(Longer, Index, More, Vertices)
    ).

%!  transitive_closure(+Graph, -Closure) is det.
%   Closure has an edge for each path of Graph that has at least one.
transitive_closure(Graph, Closure) :-
    edges(Graph, Edges),
    add_edges(Graph, Edges, WithEveryEnd),
    ord_list_to_assoc(WithEveryEnd, Index),
    maplist(descendants(Index), Graph, Closure).

descendants(Index, Vertex-Neighbours, Vertex-Descendants) :-
    reach(Neighbours, Index, t, Descendants).

%!  top_sort(+Graph, -Sorted) is semidet.
%   Sorted has each vertex before its neighbours. It fails if Graph has a cycle.
top_sort(Graph, Sorted) :-
    transpose_ugraph(Graph, Transposed),
    maplist(in_degree, Transposed, Degrees),
    convlist(source, Degrees, Sources),
    ord_list_to_assoc(Degrees, Waiting),
    ord_list_to_assoc(Graph, Index),
    emit(Sources, Index, Waiting, Order),
    same_length(Order, Graph),
    Sorted = Order.

%!  top_sort(+Graph, ?Tail, -Sorted) is semidet.
%   As top_sort/2, with Sorted ending in Tail.
top_sort(Graph, Tail, Sorted) :-
    top_sort(Graph, Order),
    append(Order, Tail, Sorted).

in_degree(Vertex-Predecessors, Vertex-Degree) :-
    length(Predecessors, Degree).

source(Vertex-0, Vertex).

emit([], _, _, []).
emit([Vertex|Ready], Index, Waiting, [Vertex|Order]) :-
    get_assoc(Vertex, Index, Neighbours),
    foldl(release, Neighbours, Ready-Waiting, MoreReady-StillWaiting),
    emit(MoreReady, Index, StillWaiting, Order).

release(Vertex, Ready-Waiting, MoreReady-StillWaiting) :-
    get_assoc(Vertex, Waiting, Degree),
    Left is Degree - 1,
    put_assoc(Vertex, Waiting, Left, StillWaiting),
    (   Left =:= 0
    ->  MoreReady = [Vertex|Ready]
    ;   MoreReady = Ready
    ).

%!  connect_ugraph(+Graph, -Start, -Connected) is det.
%   Connected is Graph with a new first vertex, Start, that has an edge to every other.
connect_ugraph([], 0, []).
connect_ugraph([First-Neighbours|Graph], Start, [Start-Vertices, First-Neighbours|Graph]) :-
    vertices([First-Neighbours|Graph], Vertices),
    (   number(First)
    ->  Start is First - 1
    ;   Start = 0
    ).

:- module(algt_circles,
          [ circles/3                   % +Root, +Edges, -Circles
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(assoc), []).
:- use_module(library(pairs), []).

/** <module> Which goals depend on each other
*/

%!  circles(+Root, +Edges:list(pair), -Circles:list(pair)) is det.
%
%   Circles has a Vertex-Leader for each vertex that the From-To Edges lead to from Root. Two have one Leader if
%   each leads to the other. This is Kosaraju's algorithm for strongly connected components.

circles(Root, Edges, Circles) :-
    pairs:transpose_pairs(Edges, Reversed),
    neighbours(Edges, Onward),
    neighbours(Reversed, Back),
    assoc:empty_assoc(Unseen),
    visited(Onward, Root, Root, Unseen-[], _-LatestFirst),
    foldl(gathered(Back), LatestFirst, Unseen-[], Leaders-_),
    assoc:assoc_to_list(Leaders, Circles).

neighbours(Edges, Graph) :-
    sort(Edges, Sorted),
    pairs:group_pairs_by_key(Sorted, Grouped),
    assoc:list_to_assoc(Grouped, Graph).

gathered(Back, Vertex, State0, State) :-
    visited(Back, Vertex, Vertex, State0, State).

% Gives each new vertex that Vertex leads to the Leader, and lists it once all beyond it are done.
visited(Graph, Leader, Vertex, Seen0-Done0, State) :-
    (   assoc:get_assoc(Vertex, Seen0, _)
    ->  State = Seen0-Done0
    ;   assoc:put_assoc(Vertex, Seen0, Leader, Seen1),
        (   assoc:get_assoc(Vertex, Graph, Next)
        ->  foldl(visited(Graph, Leader), Next, Seen1-Done0, Seen-Done)
        ;   Seen-Done = Seen1-Done0
        ),
        State = Seen-[Vertex|Done]
    ).

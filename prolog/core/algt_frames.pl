:- module(algt_frames,
          [ subtree_at/3,               % +Tree, -Path, -Subtree
            plugged_at/4                % +Path, ?Tree, ?New, -Filled
          ]).
:- use_module(algt_spec).

/** <module> Taking a tree apart at a path, by the spec's table frame/5
*/

%!  subtree_at(+Tree, -Path:list, -Subtree) is nondet.
%
%   True when Subtree is a proper subtree of Tree, at Path: left to right, children first. A name at the
%   place where it binds is none.

subtree_at(Tree, [Index|Path], Subtree) :-
    frame(Tree, Index, Child, _, _),
    (   subtree_at(Child, Path, Subtree)
    ;   Path = [],
        Subtree = Child
    ).

%!  plugged_at(+Path:list, ?Tree, ?New, -Filled) is semidet.
%
%   True when Filled is Tree with New at Path. Tree is known along that.

plugged_at([], _, New, New).
plugged_at([Index|Path], Tree, New, Filled) :-
    once(frame(Tree, Index, Child, Inner, Filled)),
    plugged_at(Path, Child, New, Inner).

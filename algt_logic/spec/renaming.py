"""Trees up to the names that they bind. Nothing here recurses, as programs may be very deep."""

from __future__ import annotations

from ..grammar.trees import HOLE, Tree
from .typed import Spec

_BINDS = Tree(HOLE)


def nameless(spec: Spec, tree: Tree) -> Tree:
    """A tree that is equal for two trees just when they differ at most in the names that they bind.

    Each use of a bound name becomes the depth of its binder, as a hole.
    """
    if not spec.binders:
        return tree
    depths: dict[Tree, list[int]] = {}
    depth, done = 0, list[Tree]()
    # A tree to visit; a name that comes into scope or leaves it; or a tree whose children are done.
    pending: list[tuple[str, Tree]] = [("visit", tree)]
    while pending:
        action, item = pending.pop()
        if action == "enter":
            depth += 1
            depths.setdefault(item, []).append(depth)
        elif action == "leave":
            depth -= 1
            depths[item].pop()
        elif action == "build":
            done[-len(item.children) :] = [Tree(item.constructor, tuple(done[-len(item.children) :]))]
        elif not item.children:
            done.append(Tree(HOLE, value=depths[item][-1]) if depths.get(item) else item)
        else:
            pending.append(("build", item))
            bindings, open_slots = spec.binders.get(item.constructor, ()), spec.open_slots(item.constructor)
            for index, child in reversed(list(enumerate(item.children))):
                names = [item.children[binding.name] for binding in bindings if index in binding.scopes]
                pending += [("leave", name) for name in names]
                pending.append(("visit", child if index in open_slots else _BINDS))
                pending += [("enter", name) for name in reversed(names)]
    return done[0]

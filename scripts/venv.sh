# shellcheck shell=sh disable=SC2154,SC3013
# Where the virtual environment is, and which set-up steps it has had. Expects $root, the checkout.

venv=${ALGT_LOGIC_VENV:-$root/.venv}

# A stamp names the checkout that it was made for, because a virtual environment cannot be moved.
is_current() {
    [ -x "$venv/bin/python" ] &&
        [ -x "$venv/bin/algt-logic" ] &&
        [ -f "$venv/$1.stamp" ] &&
        [ ! "$root/pyproject.toml" -nt "$venv/$1.stamp" ] &&
        is_for_this_checkout "$1"
}

is_for_this_checkout() {
    IFS='' read -r stamped_root <"$venv/$1.stamp" && [ "$stamped_root" -ef "$root" ]
}

stamp() {
    printf '%s\n' "$root" >"$venv/$1.stamp"
}

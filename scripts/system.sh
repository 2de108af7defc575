# shellcheck shell=sh
# Messages, locks and system packages, for the set-up and CI scripts.

say() {
    printf 'algt-logic: %s\n' "$*" >&2
}

have() {
    command -v "$1" >/dev/null
}

# Wait for the lock on descriptor 9. The kernel drops it with the process, so it is never stale.
take_lock() {
    if have flock; then
        flock 9
    else
        python3 -c 'import fcntl; fcntl.flock(9, fcntl.LOCK_EX)'
    fi
}

package_manager() {
    for candidate in apt-get dnf pacman zypper brew; do
        if have "$candidate"; then
            echo "$candidate"
            return
        fi
    done
}

# packages_for swipl|python|compiler: the names that this system gives to a need.
packages_for() {
    case $(package_manager):$1 in
        apt-get:swipl) echo swi-prolog-nox ;;
        apt-get:python) echo python3 python3-venv ;;
        apt-get:compiler) echo gcc libc6-dev python3-dev ;;
        dnf:swipl) echo pl ;;
        dnf:compiler | zypper:compiler) echo gcc python3-devel ;;
        zypper:swipl) echo swipl ;;
        pacman:python | brew:python) echo python ;;
        *:swipl) echo swi-prolog ;;
        *:python) echo python3 ;;
        *:compiler) echo gcc ;;
    esac
}

install_command() {
    case $(package_manager) in
        apt-get) echo "apt-get install -y --no-install-recommends $*" ;;
        dnf) echo "dnf install -y $*" ;;
        pacman) echo "pacman -S --needed --noconfirm $*" ;;
        zypper) echo "zypper --non-interactive install $*" ;;
        brew) echo "brew install $*" ;;
    esac
}

# install_packages WHAT PACKAGES: say so and install them, or print the command and fail.
install_packages() {
    install=$(install_command "$2")
    if [ -z "$install" ]; then
        say "$1 is missing, and no known package manager is here. Please install: $2"
        return 1
    fi
    sudo=''
    if [ "$(id -u)" != 0 ] && [ "$(package_manager)" != brew ]; then
        sudo='sudo '
    fi
    if [ -z "$sudo" ] || have sudo; then
        say "$1 is missing; installing it with: $sudo$install"
        if [ "$(package_manager)" = apt-get ]; then
            # A new machine has no package lists. One unreachable source need not stop the install.
            $sudo apt-get update -qq >&2 || true
        fi
        # shellcheck disable=SC2086
        $sudo env DEBIAN_FRONTEND=noninteractive $install >&2 && return
    fi
    say "could not install $1. Please run: $sudo$install"
    return 1
}

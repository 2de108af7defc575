# shellcheck shell=bash disable=SC2154
# A Debian 13 root, whose SWI-Prolog is new enough for janus-swi. Expects $root and scripts/system.sh.
#
# Every mount is made in a private mount namespace. From outside it the chroot holds only empty
# mount points, so removing the chroot cannot reach the checkout, even after a crash or during a run.

chroot_home=${ALGT_LOGIC_CHROOT_HOME:-/var/cache/algt-logic}
chroot_dir=$chroot_home/trixie
chroot_packages=swi-prolog-nox,python3-venv,python3-dev,gcc,libc6-dev,ca-certificates,git,procps

privately() {
    unshare --mount --propagation private "$@"
}

debian_mirror() {
    # shellcheck disable=SC2016
    apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p
}

chroot_is_complete() {
    [ "$(cat "$chroot_dir/.complete" 2>/dev/null)" = "$chroot_packages" ]
}

build_chroot() {
    have debootstrap || install_packages debootstrap debootstrap
    [ -n "$(debian_mirror)" ] || apt-get update -qq
    local mirror proxy=${http_proxy-}
    mirror=$(debian_mirror)
    [ -n "$mirror" ] || { say "apt has no Debian mirror to take Debian 13 from"; return 1; }
    eval "$(apt-config shell proxy Acquire::http::Proxy)"

    if findmnt --raw --noheadings --output TARGET | grep -F "$chroot_dir"; then
        say "something is mounted in $chroot_dir; unmount it first"
        return 1
    fi
    rm -rf --one-file-system "$chroot_dir"
    say "making a Debian 13 root in $chroot_dir; this takes a minute or two"
    privately env ${proxy:+"http_proxy=$proxy"} \
        debootstrap --variant=minbase --include="$chroot_packages" trixie "$chroot_dir" "$mirror" \
        >"$chroot_dir.log" 2>&1 || { tail "$chroot_dir.log"; return 1; }
    echo "$chroot_packages" >"$chroot_dir/.complete"
}

ensure_chroot() (
    exec </dev/null >&2
    case $(realpath -m "$chroot_dir")/ in "$root"/*) say "the chroot must be outside the checkout"; exit 1 ;; esac
    case $root/ in "$(realpath -m "$chroot_dir")"/*) say "the checkout must be outside the chroot"; exit 1 ;; esac
    mkdir -p "$chroot_home"
    exec 9>"$chroot_dir.lock"
    take_lock
    chroot_is_complete || build_chroot
)

# Hand on how the host's pip reaches its index, but not the settings that name the host's own folders.
export_pip_settings() {
    local config section name value
    config=$("$1" -m pip config list)
    unset "${!PIP_@}"
    for section in global install :env:; do
        for name in index-url trusted-host proxy cert default-timeout; do
            value=$(sed -n "s/^$section\.$name='\(.*\)'\$/\1/p" <<<"$config")
            name=${name//-/_}
            [ -z "$value" ] || export "PIP_${name^^}=${value//\\n/ }"
        done
    done
}

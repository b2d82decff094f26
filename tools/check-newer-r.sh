#!/usr/bin/env bash
# Builds and checks the working tree from source on the R of Debian 13 (R 4.5), in a chroot.
# Run it as root on Debian, with Rust on the PATH: sudo -E env "PATH=$PATH" tools/check-newer-r.sh
#
# Usage: tools/check-newer-r.sh [system] [compile] [check]
#   system   makes the chroot from this machine's Debian mirror, and installs what the checks need
#   compile  builds the Rust against the chroot's R
#   check    runs R CMD build and R CMD check --as-cran, regenerates the help, builds the site
# Without a stage it runs all three. The chroot (about 4 GB) and its Rust build stay in
# DRIVERSCORE_CHROOT (default /var/tmp/driverscore-trixie) for the next run.
set -euo pipefail
suite=trixie
root=$(cd "$(dirname "$0")/.." && pwd)
jail=$(realpath -m "${DRIVERSCORE_CHROOT:-/var/tmp/driverscore-$suite}")
data=$(cd "$root" && realpath -m "${DRIVERSCORE_DATA:-../shared/data}")
export PATH="$PATH:$HOME/.cargo/bin:/usr/sbin"

refuse() { echo "$1" >&2 && exit 2; }

(($# > 0)) || set -- system compile check
for stage; do
  [[ $stage =~ ^(system|compile|check)$ ]] || refuse "Usage: $0 [system] [compile] [check]"
done
((EUID == 0)) || refuse "A chroot needs root. Run: sudo -E env \"PATH=\$PATH\" $0"
# The marker keeps a mistyped folder from being taken for the chroot.
marker=$jail/.driverscore-chroot
if [[ ! -e $marker && -n $(ls -A "$jail" 2>/dev/null) ]]; then
  refuse "$jail holds other files. Name a new or empty folder in DRIVERSCORE_CHROOT."
fi

# The mounts live in a namespace of their own, so they end with this script however it ends, and
# deleting the chroot can never reach through them.
if [[ -z ${DRIVERSCORE_UNSHARED:-} ]]; then
  mkdir -p "$jail" && touch "$marker"
  DRIVERSCORE_UNSHARED=true exec flock "$marker" unshare --mount --propagation private "$0" "$@"
fi

bootstrap() {
  local mirror
  mirror=$(debian_mirror)
  [[ -n $mirror ]] || { apt-get update -qq && mirror=$(debian_mirror); }
  [[ -n $mirror ]] || refuse "apt knows no Debian mirror on this machine."
  echo "Making a chroot of Debian $suite in $jail"
  # debootstrap does not read apt's settings.
  eval "$(apt-config shell http_proxy Acquire::http::Proxy https_proxy Acquire::https::Proxy)"
  export http_proxy https_proxy
  debootstrap --variant=minbase --include=ca-certificates "$suite" "$jail" "$mirror" >/dev/null
  touch "$jail/.bootstrapped"
}

debian_mirror() {
  # shellcheck disable=SC2016
  apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p
}

lend() { mkdir -p "$jail$2" && mount --bind -o "${3:-ro}" "$1" "$jail$2"; }

mount_host() {
  mount -t proc proc "$jail/proc"
  mount --rbind /dev "$jail/dev"
  lend "$root" /source
  lend "$(rustc --print sysroot)" /opt/rust
  # The host's cargo fetches the crates, with its own settings. The chroot's builds offline.
  cargo fetch --locked --quiet --manifest-path "$root/src/rust/Cargo.toml"
  local cargo_home=${CARGO_HOME:-$HOME/.cargo}
  lend "$cargo_home/registry" /opt/cargo/registry rw
  find "$cargo_home" -maxdepth 1 -name 'config*' -exec cp {} "$jail/opt/cargo" \;
  [[ ! -d $data ]] || lend "$data" /data
}

# Runs a command with no network but loopback, so that no check depends on another host.
offline() { unshare --net sh -c 'ip link set lo up && exec "$@"' sh "$@"; }

# Runs a script in the chroot, with none of the host's environment. Only apt goes --online.
inside() {
  local network=offline
  if [[ $1 == --online ]]; then network=command && shift; fi
  "$network" chroot "$jail" env -i HOME=/root LANG=C.UTF-8 TZ=UTC \
    PATH=/opt/rust/bin:/usr/sbin:/usr/bin \
    CARGO_HOME=/opt/cargo CARGO_NET_OFFLINE=true CARGO_TARGET_DIR=/opt/target \
    DRIVERSCORE_DATA=/data NOT_CRAN=true OPENBLAS_NUM_THREADS=1 bash -euo pipefail -c "$1"
}

# A copy with the files' times, by which cargo knows what it has built already.
copy_source() {
  rm -rf "$jail/check" && mkdir -p "$jail/check/driverscore"
  git -C "$root" -c safe.directory="$root" ls-files -z --cached --others --exclude-standard |
    tar -C "$root" --null --files-from=- --ignore-failed-read -c |
    tar -C "$jail/check/driverscore" -x
}

stage_system() {
  cp -L /etc/resolv.conf /etc/hosts "$jail/etc"
  apt-config dump --no-empty | grep -E '^Acquire::(https?::|Check-|Retries)' \
    >"$jail/etc/apt/apt.conf.d/99host" || true
  cp -rL /usr/local/share/ca-certificates "$jail/usr/local/share"
  echo force-unsafe-io >"$jail/etc/dpkg/dpkg.cfg.d/unsafe-io"
  # Packages must not start their services.
  install -m 755 <(printf '#!/bin/sh\nexit 101\n') "$jail/usr/sbin/policy-rc.d"
  inside --online 'update-ca-certificates >/dev/null 2>&1
    /source/tools/setup.sh --tests && apt-get clean'
}

stage_compile() {
  copy_source
  inside 'cd /check/driverscore/src && R CMD cargo build --lib --release --locked \
    --manifest-path=rust/Cargo.toml'
}

stage_check() {
  copy_source
  echo "The logs will be in $jail/check/driverscore.Rcheck"
  inside 'R --version | sed -n 1p
    /check/driverscore/tools/test.sh --work /check check generated site'
}

"$root/tools/setup.sh" --chroot
[[ -e $jail/.bootstrapped ]] || bootstrap
mount_host
for stage; do
  echo "== $stage"
  "stage_$stage"
done

#!/usr/bin/env bash
# Runs every check and test, and closes with the counts. It leaves the checkout as it was.
# Tests on real cohorts run if DRIVERSCORE_DATA (default ../shared/data) holds them.
#
# Usage: tools/test.sh [--quick] [--work FOLDER] [STEP...]
#   --quick  only the Rust and R tests, with the build kept in ~/.cache/driverscore
#   --work   keeps the build, the logs and the site in FOLDER
#   STEP     only these steps. Those that need the installed package follow `check` or `install`.
set -uo pipefail
all_steps=(rustfmt cargo_check clippy rust configure check generated layers lintr suggests site demo report)
quick_steps=(rust install testthat)

steps=() work=
while (($# > 0)); do
  case $1 in
    --quick)
      steps+=("${quick_steps[@]}")
      work=${work:-${XDG_CACHE_HOME:-$HOME/.cache}/driverscore}
      ;;
    --work) work=$(realpath -m "${2:?needs a folder}") && shift ;;
    *)
      known=$(printf '%s\n' "${all_steps[@]}" "${quick_steps[@]}" | awk '!seen[$0]++')
      grep -qxF -- "$1" <<<"$known" || { echo "No step $1. The steps are:" $known >&2 && exit 2; }
      steps+=("$1")
      ;;
  esac
  shift
done
((${#steps[@]} > 0)) || steps=("${all_steps[@]}")

cd "$(dirname "$0")/.."
root=$PWD
export PATH="$PATH:$HOME/.cargo/bin"
# Elsewhere than on Debian and its kin, contributors install the packages themselves.
if command -v apt-get >/dev/null; then tools/setup.sh --tests || exit 1; fi

if [[ -z $work ]]; then
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
fi
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$work/target}
DRIVERSCORE_DATA=$(realpath -m "${DRIVERSCORE_DATA:-../shared/data}")
export DRIVERSCORE_DATA NOT_CRAN=true LANG=C.UTF-8
# R CMD check installs the package here, and so does the step `install`.
library=$work/driverscore.Rcheck
mkdir -p "$library" || exit 1
passed=0 failed=0 skipped=0

# Adds up the numbers that a Perl pattern finds on standard input.
total() { grep -oP "$1" | awk '{ sum += $1 } END { print sum + 0 }'; }

# Adds the counts in testthat's log, and fails if it has none.
count_r_tests() {
  local counts
  counts=$(cat "$@" | grep '^\[ FAIL' | tail -n 1)
  [[ -n $counts ]] || return 1
  echo "R tests: $counts"
  passed=$((passed + $(total '(?<=PASS )\d+' <<<"$counts")))
  failed=$((failed + $(total '(?<=FAIL )\d+' <<<"$counts")))
  skipped=$((skipped + $(total '(?<=SKIP )\d+' <<<"$counts")))
}

in_rust() { (cd src/rust && "$@"); }

with_package() {
  [[ -d $library/driverscore ]] || { echo "The step check or install must pass first." && return 1; }
  R_LIBS=$library${R_LIBS:+:$R_LIBS} "$@"
}

# A fresh copy of these paths. It keeps their times, by which cargo knows what it has built.
copy_to() {
  rm -rf "$1" && mkdir -p "$1" &&
    tar -c --exclude=src/rust/target --exclude='*.o' --exclude='*.so' "${@:2}" | tar -x -C "$1"
}

step_rustfmt() { in_rust cargo fmt --all --check; }

step_cargo_check() { in_rust cargo check --release --locked --quiet --workspace; }

step_clippy() {
  in_rust cargo clippy --release --locked --quiet --workspace --all-targets -- -D warnings
}

step_rust() {
  in_rust cargo test --release --locked --quiet -p driverscore-core | tee "$work/cargo.log"
  local status=$?
  passed=$((passed + $(total '\d+(?= passed;)' <"$work/cargo.log")))
  failed=$((failed + $(total '\d+(?= failed;)' <"$work/cargo.log")))
  return $status
}

step_configure() { Rscript tools/check-configure.R; }

step_check() {
  rm -rf "$library" "$work"/driverscore_*.tar.gz
  (cd "$work" && R CMD build "$root") || return 1
  # An empty repository stands in for CRAN, whose list of packages the check would fetch.
  mkdir -p "$work/cran/src/contrib" && touch "$work/cran/src/contrib/PACKAGES"
  echo "options(repos = c(CRAN = 'file://$work/cran'))" >"$work/Rprofile"
  # The next two settings turn off the other checks that need the internet. The last keeps a busy
  # machine from failing an example by its time.
  (cd "$work" && R_PROFILE_USER=$work/Rprofile \
    _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
    _R_CHECK_EXAMPLE_TIMING_THRESHOLD_=3600 R CMD check --as-cran --no-manual driverscore_*.tar.gz)
  local status=$?
  count_r_tests "$library"/tests/testthat.Rout* || return 1
  ((status == 0)) && Rscript tools/check-notes.R "$library/00check.log"
}

step_install() {
  # A failed install must not leave an older package to be tested.
  rm -rf "$library/driverscore" "$library"/00LOCK*
  copy_to "$work/source" DESCRIPTION NAMESPACE R inst man src configure tools/config.R &&
    R CMD INSTALL --no-byte-compile --library="$library" "$work/source" >"$work/install.log" 2>&1 ||
    { cat "$work/install.log" && return 1; }
}

# Two files at a time, each in a process of its own. R CMD check runs them one after another.
step_testthat() {
  copy_to "$work/testthat" DESCRIPTION tests || return 1
  (cd "$work/testthat/tests" &&
    TESTTHAT_PARALLEL=true TESTTHAT_CPUS=${TESTTHAT_CPUS:-2} OPENBLAS_NUM_THREADS=1 \
      with_package Rscript testthat.R) 2>&1 | tee "$work/testthat.log"
  local status=$?
  count_r_tests "$work/testthat.log" && return $status
}

step_generated() {
  local copy=$work/document path
  copy_to "$copy" DESCRIPTION NAMESPACE R inst man src tools || return 1
  cp "$library/driverscore/libs/driverscore.so" "$copy/src" || return 1
  # Without the old pages, one whose source is gone shows up as a difference.
  rm -f "$copy"/man/*.Rd
  (cd "$copy" && Rscript tools/document.R && Rscript tools/authors.R) >"$work/document.log" 2>&1 ||
    { cat "$work/document.log" && return 1; }
  for path in R/extendr-wrappers.R inst/AUTHORS; do
    diff "$path" "$copy/$path" || return 1
  done
  if [[ $(roxygen_version .) == "$(roxygen_version "$copy")" ]]; then
    diff NAMESPACE "$copy/NAMESPACE" && diff -r man "$copy/man"
  else
    echo "The help is from roxygen2 $(roxygen_version .), and this is $(roxygen_version "$copy")," \
      "whose layout may differ: comparing only the exports and the list of pages."
    diff <(exports_and_pages .) <(exports_and_pages "$copy")
  fi
}

roxygen_version() { sed -nE 's,^(RoxygenNote|Config/roxygen2/version): *,,p' "$1/DESCRIPTION"; }

exports_and_pages() { grep -E '^(export|S3method)' "$1/NAMESPACE" | sort && ls "$1/man"; }

step_layers() { Rscript tools/check-layers.R; }

step_lintr() { with_package Rscript tools/lint.R; }

step_suggests() { with_package Rscript tools/check-without-suggests.R; }

step_site() { rm -rf "$work/site" && with_package Rscript tools/site.R "$work/site"; }

step_report() {
  with_package Rscript tools/check-report.R | tee "$work/report.log"
  local status=$?
  passed=$((passed + $(total '\d+(?= passed,)' <"$work/report.log")))
  failed=$((failed + $(total '(?<=passed, )\d+' <"$work/report.log")))
  return $status
}

step_demo() { with_package Rscript tools/demo.R "$work/report.html"; }

for step in "${steps[@]}"; do
  echo "== $step"
  if "step_$step"; then passed=$((passed + 1)); else failed=$((failed + 1)) && echo "FAILED: $step"; fi
done

((skipped == 0)) || echo "$skipped skipped: see the reasons in the R tests"
echo "$passed passed, $failed failed"
((failed == 0))

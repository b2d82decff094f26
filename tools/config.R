# Run by `configure`: checks the Rust toolchain and writes src/Makevars (or src/Makevars.win).

requirements <- read.dcf("DESCRIPTION", "SystemRequirements")[1, 1]
oldest <- sub(".*rustc \\(>= ([0-9.]+)\\).*", "\\1", requirements)
# configure.win says so, which lets tools/check-configure.R try this branch on any system.
is_windows <- "--windows" %in% commandArgs(trailingOnly = TRUE)
is_linux <- !is_windows && Sys.info()[["sysname"]] == "Linux"
windows_target <- "x86_64-pc-windows-gnu"

# rustup installs here, and R started from a desktop may not have it on its PATH.
home <- Sys.getenv(if (is_windows) "USERPROFILE" else "HOME")
cargo_home <- Sys.getenv("CARGO_HOME")
rustup_bin <- file.path(c(cargo_home[nzchar(cargo_home)], file.path(home, ".cargo")), "bin")
Sys.setenv(PATH = paste(c(Sys.getenv("PATH"), rustup_bin), collapse = .Platform$path.sep))

refuse <- function(problem) {
  message(
    "\n", problem, "\n",
    "driverscore needs Rust ", oldest, " or later (cargo and rustc) to build.\n",
    "Install it with rustup, from <https://www.rust-lang.org/tools/install>, or update it with\n",
    "`rustup update stable`. The Rust of Debian 12 and of Ubuntu 24.04 is too old.\n"
  )
  quit(status = 1)
}

for (tool in c("cargo", "rustc")) {
  if (!nzchar(Sys.which(tool))) {
    refuse(paste0("`", tool, "` was not found on the PATH."))
  }
  reply <- suppressWarnings(system2(tool, "--version", stdout = TRUE))[1]
  version <- regmatches(reply, regexpr("[0-9]+[.][0-9]+[.][0-9]+", reply))
  if (length(version) == 0) {
    refuse(paste0("`", tool, " --version` failed."))
  }
  if (numeric_version(version) < oldest) {
    refuse(paste0("Found ", reply, ", which is too old."))
  }
  message("Using ", reply)
}

# rustup's default on Windows builds for Microsoft's linker, but R links with that of Rtools.
if (is_windows) {
  query <- c("--print", "target-libdir", "--target", windows_target)
  libraries <- suppressWarnings(system2("rustc", query, stdout = TRUE))
  if (length(list.files(libraries, "^libstd-")) == 0) {
    message(
      "\nRust's target ", windows_target, " is not installed, and R on Windows needs it.\n",
      "Add it with `rustup target add ", windows_target, "`, and install driverscore again.\n"
    )
    quit(status = 1)
  }
}

# A path as make passes it to the shell, between double quotes.
for_make <- function(path) {
  if (is_windows) path <- chartr("\\", "/", path)
  gsub("$", "\\$$", path, fixed = TRUE)
}

# A release tarball brings its crates, and then builds offline and leaves ~/.cargo alone.
is_vendored <- file.exists("src/rust/vendor.tar.xz")
unpack <- paste(
  "tar xf rust/vendor.tar.xz && mkdir -p .cargo &&",
  "cp rust/vendor-config.toml .cargo/config.toml"
)
# Developers keep their build between installs by setting CARGO_TARGET_DIR.
kept_target <- Sys.getenv("CARGO_TARGET_DIR")
values <- c(
  CARGO_BIN = for_make(dirname(Sys.which("cargo"))),
  RUSTC_BIN = for_make(dirname(Sys.which("rustc"))),
  TARGET = windows_target,
  TARGET_DIR = if (nzchar(kept_target)) for_make(kept_target) else "./rust/target",
  UNPACK_VENDOR = if (is_vendored) unpack else "true",
  CARGO_HOME = if (is_vendored) "CARGO_HOME=\"`pwd`/.cargo\"" else "",
  OFFLINE = if (is_vendored) "--offline" else "",
  # Dropping unused code keeps the library small, and free of calls that R forbids.
  LINK_FLAGS = if (is_linux) "-Wl,--gc-sections,--exclude-libs,ALL" else ""
)

makevars <- if (is_windows) "src/Makevars.win" else "src/Makevars"
lines <- readLines(paste0(makevars, ".in"))
for (name in names(values)) {
  lines <- gsub(paste0("@", name, "@"), values[[name]], lines, fixed = TRUE)
}
connection <- file(makevars, "wb")
writeLines(lines, connection)
close(connection)

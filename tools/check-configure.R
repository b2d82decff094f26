# Runs tools/config.R and the Makevars that it writes, for Unix and for Windows, with stand-ins for
# cargo, rustc and cygpath. This shows what the build would run; only Windows can link it.

library(testthat)
local_edition(3)
root <- getwd()

write_tool <- function(folder, name, ...) {
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  writeLines(c("#!/bin/sh", ...), file.path(folder, name))
  Sys.chmod(file.path(folder, name), "755")
}

# A copy of the build's files, and a user whose Rust is in their home but not on the PATH.
local_machine <- function(version = "1.99.0", has_target = TRUE, frame = parent.frame()) {
  withr::local_dir(withr::local_tempdir(.local_envir = frame), .local_envir = frame)
  dir.create("src")
  file.copy(file.path(root, "DESCRIPTION"), ".")
  file.copy(Sys.glob(file.path(root, "src", "Makevars*.in")), "src")
  home <- file.path(getwd(), "Ann O'Neil $1")
  bin <- file.path(home, ".cargo", "bin")
  write_tool(bin, "cargo", paste("echo cargo", version, '"$@"'), "rustc --version")
  write_tool(bin, "rustc", sprintf('[ "$1" = --version ] && echo rustc %s || echo std', version))
  if (has_target) write_tool("std", "libstd-0.rlib")
  write_tool("path", "cygpath", 'echo "$2"')
  programs <- c("sh", "make", "mkdir", "touch", "true", "rm", "sed", "uname", "which")
  file.symlink(Sys.which(programs), "path")
  withr::local_envvar(
    HOME = home, USERPROFILE = home, PATH = file.path(getwd(), "path"), CARGO_HOME = NA,
    CARGO_TARGET_DIR = NA, .local_envir = frame
  )
}

run <- function(command, ...) {
  output <- suppressWarnings(system2(command, shQuote(c(...)), stdout = TRUE, stderr = TRUE))
  paste(c(output, if (is.null(attr(output, "status"))) "succeeded" else "failed"), collapse = "\n")
}

configure <- function(...) {
  run(file.path(R.home("bin"), "Rscript"), file.path(root, "tools", "config.R"), ...)
}

make <- function(makevars) run("make", "--silent", "-C", "src", "-f", makevars, "rust")

test_that("make finds the Rust that configure found", {
  local_machine()
  expect_match(configure(), "succeeded")
  expect_match(make("Makevars"), "cargo 1.99.0 build.*rustc 1.99.0.*succeeded")
  expect_match(configure("--windows"), "succeeded")
  expect_match(make("Makevars.win"), "build.*--target=x86_64-pc-windows-gnu.*rustc.*succeeded")
  expect_false(any(grepl("@[A-Z_]+@", readLines("src/Makevars.win"))))
})

test_that("backslashes in a Windows folder do not reach the shell", {
  local_machine()
  withr::local_envvar(CARGO_TARGET_DIR = "C:\\builds\\rust")
  configure("--windows")
  expect_match(make("Makevars.win"), "--target-dir C:/builds/rust", fixed = TRUE)
})

test_that("Windows without the GNU target is told how to add it", {
  local_machine(has_target = FALSE)
  expect_match(configure("--windows"), "rustup target add x86_64-pc-windows-gnu.*failed")
  expect_false(file.exists("src/Makevars.win"))
  expect_match(configure(), "succeeded")
})

test_that("an old or absent Rust is refused", {
  local_machine(version = "1.63.0")
  expect_match(configure("--windows"), "1.63.0.*too old.*failed")
  withr::local_envvar(USERPROFILE = getwd())
  expect_match(configure("--windows"), "`cargo` was not found.*failed")
})

# The one way into Rust. The core returns its failures as values, and they are worded here.

# `routine` is a wrapper from extendr-wrappers.R. `steps` is the length of the progress bar, if any.
call_core <- function(routine, input, threads, steps = NULL, call = rlang::caller_env()) {
  force(input)
  frame <- environment()
  bar <- if (!is.null(steps)) {
    cli::cli_progress_bar("Fitting", total = steps, auto_terminate = FALSE)
  }
  caught <- NULL
  watch <- function(done) {
    caught <<- tryCatch(
      allowInterrupts({
        if (!is.null(bar)) cli::cli_progress_update(set = done, id = bar, .envir = frame)
        # This is where R notices Ctrl-C and time limits.
        Sys.sleep(0)
        NULL
      }),
      interrupt = identity,
      error = identity
    )
    is.null(caught)
  }
  session <- list(threads = min(threads, most_threads), watch = watch)
  # Outside `watch`, an interrupt would jump over Rust's frames.
  reply <- suspendInterrupts(routine(input, session))
  if (inherits(caught, "error")) {
    stop(caught)
  }
  if (!is.null(reply$failure)) {
    raise_core_failure(reply$failure, reply$detail, call)
  }
  reply$value
}

# For work that has no driver_control(). CRAN allows checks no more.
default_threads <- 2
# More threads than this find no work.
most_threads <- 32

raise_core_failure <- function(failure, detail, call) {
  if (failure == "interrupted") {
    rlang::interrupt()
  }
  message <- switch(failure,
    interrupted = "The computation was interrupted.",
    memory = c(
      "There is not enough memory: the next step needs {ceiling(detail / 1e6)} MB more.",
      i = "Raise {.arg min_mutated}, use fewer genes or threads, or allow R more memory."
    ),
    threads = c(
      "The system could not start {detail} thread{?s}.",
      i = "Ask for fewer in {.fn driver_control}, or allow R more memory and processes."
    ),
    candidates = c(
      "Least-squares weights need more samples than candidate mutations.",
      x = "One gene has {detail} candidates.",
      i = "Use {.code weights = \"auto\"} or {.code \"marginal\"}, or raise {.arg min_mutated}."
    ),
    not_finite = c(
      "The computation left the range of floating-point numbers.",
      i = "Look for extreme values in the expression, the covariates or the model."
    ),
    panic = c(
      "The Rust core failed: {detail}",
      i = "This is a bug in driverscore. Please report it to {utils::maintainer('driverscore')}."
    )
  )
  raise_error(message, failure, call = call)
}

# The fields by which the core reads a sparse 0/1 matrix.
carrier_fields <- function(mutations) {
  list(carriers = mutations@i, carrier_starts = mutations@p)
}

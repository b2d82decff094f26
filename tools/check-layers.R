# Fails if a file of R/ calls a layer above its own, or if files of the layers call each other in a
# circle. It first checks itself on a planted fault of each kind.
#
#   Rscript tools/check-layers.R [folder]

# From the bottom up. Every other file stands above them all.
layers <- c(
  "shared helpers" = "^(conditions|check-arguments|limits|formats|columns|core|extendr-wrappers).R",
  "1, identifiers" = "^ids-",
  "2, tables to data" = "^(table|data)-",
  "3, ways in" = "^(file|object|read)-",
  "3, alignment" = "^align-"
)

is_assignment <- function(code) {
  is.call(code) && identical(code[[1]], quote(`<-`))
}

# The names that `code` takes from outside itself: functions and constants alike.
used_names <- function(code) {
  codetools::findGlobals(as.function(list(code), envir = baseenv()))
}

# One row for each name that a file takes from another.
calls_between <- function(sources) {
  defined <- lapply(sources, function(code) {
    vapply(Filter(is_assignment, code), function(x) as.character(x[[2]])[1], character(1))
  })
  home <- stats::setNames(rep(names(defined), lengths(defined)), unlist(defined))
  calls <- do.call(rbind, Map(function(file, code) {
    name <- intersect(unlist(lapply(code, used_names)), names(home))
    data.frame(from = rep(file, length(name)), name = name, to = unname(home[name]))
  }, names(sources), sources))
  calls[calls$from != calls$to, ]
}

layer_of <- function(files) {
  vapply(files, function(file) which(c(vapply(layers, grepl, NA, file), TRUE))[1], integer(1))
}

# What is left once the calls that start or end a chain are taken away, again and again.
circular <- function(calls) {
  inner <- calls$to %in% calls$from & calls$from %in% calls$to
  if (all(inner)) calls else circular(calls[inner, ])
}

faults <- function(sources) {
  calls <- calls_between(sources)
  from <- layer_of(calls$from)
  to <- layer_of(calls$to)
  says <- function(calls) sprintf("%s uses %s from %s", calls$from, calls$name, calls$to)
  c(
    sprintf("%s, which is above its layer (%s).", says(calls), names(layers)[from])[from < to],
    sprintf("%s, in a circle.", says(circular(calls[from == to & from <= length(layers), ])))
  )
}

planted <- function(...) {
  faults(lapply(list(...), function(text) as.list(parse(text = text))))
}

stopifnot(
  "a call downwards must pass" =
    length(planted("ids-a.R" = "a <- function(b) b", "read-b.R" = "b <- function() a()")) == 0,
  "a call upwards must fail" =
    length(planted("ids-a.R" = "a <- function() b()", "table-b.R" = "b <- function() 1")) == 1,
  "a constant from outside the layers must fail" =
    length(planted("align-a.R" = "a <- function(x = b) x", "fit.R" = "b <- 1")) == 1,
  "a circle must fail" =
    length(planted("read-a.R" = "a <- function() b()", "file-b.R" = "b <- function() a()")) == 2
)

folder <- c(commandArgs(trailingOnly = TRUE), "R")[1]
files <- list.files(folder, "[.]R$")
empty <- names(layers)[!seq_along(layers) %in% layer_of(files)]
sources <- lapply(stats::setNames(file.path(folder, files), files), function(path) {
  as.list(parse(path, keep.source = FALSE, encoding = "UTF-8"))
})
found <- c(sprintf("No file is in the layer \"%s\".", empty), faults(sources))
if (length(found) > 0) {
  writeLines(found, stderr())
  quit(status = 1)
}
cat(sum(layer_of(files) <= length(layers)), "files in layers; none calls upwards or in a circle.\n")

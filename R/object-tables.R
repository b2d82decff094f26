# Every reader takes a data frame in place of a file. Both ways give a `table` and its `origin`.

number_table <- function(path, call, decimal = NULL, sheet = NULL) {
  check_decimal(decimal, call)
  if (is.data.frame(path)) {
    return(list(table = path, origin = c(argument_origin("path", call), decimal = decimal)))
  }
  file <- open_text(path, call, sheet)
  read_number_table(file, decimal)
}

text_table <- function(path, call, decimal = NULL, sheet = NULL, arg = "path") {
  check_decimal(decimal, call)
  read <- if (is.data.frame(path) || is_s4(path, "DataFrame")) {
    table <- as_plain_table(path, arg, call)
    origin <- argument_origin(arg, call)
    if (length(table) == 0 || any(lengths(table) != nrow(table))) {
      refuse_input(origin, "file_format", "It must have columns, each with one value a row.")
    }
    row_names <- if (length(own_row_names(table)) > 0) stats::setNames(list(rownames(table)), "")
    list(table = list2DF(c(row_names, table)), origin = origin)
  } else {
    read_text_table(path, call, sheet)
  }
  read$origin$decimal <- decimal
  read
}

check_decimal <- function(decimal, call) {
  if (!is.null(decimal)) match_choice(decimal, c(".", ","), call = call)
}

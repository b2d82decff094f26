# Makes the lines of an irregular table regular, or says which line cannot be made so.

# Returns a block for each header that the file has: the `header` and its `lines`.
mend_lines <- function(file, lines, skip, pad) {
  number <- which(seq_along(lines) > file$at + skip)
  rows <- join_quoted_lines(list(text = lines[number], number = number), file)
  rows$text <- hide_separators(rows$text, file$sep)
  rows <- take_rows(rows, is_content(rows$text) | is_row_with_hash(rows$text, file))
  is_header <- rows$text %in% hide_separators(lines[file$at][!isTRUE(file$is_headless)], file$sep)
  if (has_sample_and_gene(file$header)) {
    # MAFs from different sources differ in their columns.
    is_header <- is_header | grepl("(?i)tumor_sample_barcode", rows$text, perl = TRUE)
  }
  further <- split_fields(rows$text[is_header], file$sep)
  headers <- c(list(file$header), lapply(further, function(x) c(if (file$is_short) "", x)))
  block <- cumsum(is_header)[!is_header] + 1
  rows <- take_rows(rows, !is_header)
  rows$width <- lengths(headers)[block]
  # A header's own trailing separators ask nothing of the rows.
  rows$needed <- vapply(headers, function(x) max(1L, which(nzchar(x))), integer(1))[block]
  # Joined files mostly share one header, and are then read in one go.
  distinct <- unique(headers)
  kind <- factor(match(headers, distinct)[block], seq_along(distinct))
  Map(list, header = distinct, lines = unname(split(fit_to_width(file, rows, pad), kind)))
}

# A quoted field may hold line ends. Lines are joined only if that gives exactly one row, so a
# stray quote never swallows the rows that follow it.
join_quoted_lines <- function(rows, file) {
  width <- length(file$header)
  quoted <- which(grepl("\"", rows$text, fixed = TRUE))
  odd <- quoted[count_of_character(rows$text[quoted], "\"") %% 2 == 1]
  joined <- logical(length(rows$text))
  for (k in seq_along(odd)[-1]) {
    span <- odd[k - 1]:odd[k]
    if (joined[span[1]] || length(span) > 50) {
      next
    }
    whole <- paste(rows$text[span], collapse = " ")
    counts <- count_fields(c(whole, rows$text[range(span)]), file$sep)
    if (counts[1] == width && any(counts[-1] != width)) {
      rows$text[span[1]] <- whole
      joined[span[-1]] <- TRUE
    }
  }
  take_rows(rows, !joined)
}

# "#12" can be an ID. A comment does not fill the row.
is_row_with_hash <- function(lines, file) {
  hashed <- is_comment(lines)
  fields <- split_fields(lines[hashed], file$sep)
  hashed[hashed] <- vapply(fields, function(x) {
    length(x) == length(file$header) && any(nzchar(x[-1])) && !grepl("\\s", x[1])
  }, logical(1))
  hashed
}

fit_to_width <- function(file, rows, pad) {
  lines <- rows$text
  width <- rows$width
  count <- trimmed <- count_of_character(lines, file$sep) + 1L
  long <- which(count > width)
  lines[long] <- sub(sprintf("[%s ]+$", file$sep), "", lines[long])
  trimmed[long] <- count_of_character(lines[long], file$sep) + 1L
  short <- which(count < rows$needed)
  last <- length(lines)
  # Editors strip trailing tabs from many rows; truncation shortens only the last.
  if (last %in% short && (length(short) == 1 || count[last] < min(count[-last]))) {
    problem <- "Its last row, line {rows$number[last]}, has {count[last]} of {width[last]} fields."
    mend <- "The file seems to be truncated: download or save it again. Remove a footnote."
    refuse_input(file, "truncated", problem, mend)
  }
  k <- min(which(trimmed > width), if (!pad) short, Inf)
  if (is.finite(k)) {
    problem <- "Line {rows$number[k]} has {trimmed[k]} field{?s}, but the header has {width[k]}."
    mend <- "Look there for a lost or extra separator, a stray quote or an unquoted decimal comma."
    refuse_input(file, "ragged", problem, mend)
  }
  note_names("Took the last fields of %s as empty (line %s).", rows$number[short], "short row")
  paste0(lines, strrep(file$sep, width - trimmed))
}

# Judges a table by its first lines: the separator, and which line is the header.

# Adds `sep`, `at` (the header's line), `header` (with "" over a column of row names), `is_short`
# (if the file lacks that "") and the first `rows` to an open file.
find_layout <- function(file, known = c(symbol_headers, gene_id_headers, sample_headers, "id",
                                        "name")) {
  note_doubts(file)
  content <- which(is_content(file$head))
  if (length(content) == 0) {
    refuse_input(file, "empty", "It holds comments only.", "Download or save it again.")
  }
  file$sep <- sniff_separator(file$head[content])
  fields <- split_fields(file$head, file$sep)
  file$at <- find_header_line(fields, content, is_comment(file$head), known)
  header <- fields[[file$at]]
  file$rows <- fields[content[content > file$at]]
  # write.table() leaves out the header of the row names. A trailing separator is another matter.
  file$is_short <- all(lengths(file$rows) == length(header) + 1) &&
    any(nzchar(vapply(file$rows, utils::tail, character(1), 1)))
  file$header <- c(if (file$is_short) "", sub("^#\\s*", "", header[1]), header[-1])
  file
}

# The separator that splits most lines into equally many fields. Commas come after tabs and
# semicolons, because they are also found within the fields of such files.
sniff_separator <- function(lines) {
  separators <- c("\t", ";", ",", " ")
  if (all(grepl("\t", lines, fixed = TRUE))) {
    return("\t")
  }
  agreement <- vapply(separators, function(sep) {
    counts <- count_fields(lines, sep)
    if (any(counts > 1)) (max(tabulate(counts[counts > 1])) + sum(counts > 1)) / 2 else 0
  }, double(1))
  good <- agreement >= 0.7 * max(agreement[1:3]) & agreement > 0
  # A title may hold a comma, even above a table that is laid out with spaces.
  good[1:3] <- good[1:3] & agreement[1:3] >= agreement[4] / 3
  if (good[2] && good[3] && agreement[3] > agreement[2] + 0.5) {
    good[2] <- FALSE
  }
  c(separators[good], "\t")[1]
}

# Swaps the separators within quoted fields for a character that text does not hold. A quote
# anywhere but around a field is only a character.
hide_separators <- function(lines, sep) {
  if (sep == " ") {
    lines <- gsub(" +", " ", trimws(lines))
  }
  quoted <- which(grepl("\"", lines, fixed = TRUE))
  # Fields without a separator are skipped, and most quoted fields are such.
  harmless <- "(?:^|(?<=%1$s))\"[^\"%1$s]*+\"(?=%1$s|$)(*SKIP)(*FAIL)"
  pattern <- sprintf(paste0(harmless, "|(?:^|(?<=%1$s)) *\"(?:[^\"]++|\"\")*+\" *(?=%1$s|$)"), sep)
  quoted <- quoted[grepl(pattern, lines[quoted], perl = TRUE)]
  if (length(quoted) > 0) {
    found <- gregexpr(pattern, lines[quoted], perl = TRUE)
    hidden <- lapply(regmatches(lines[quoted], found), chartr, old = sep, new = "\037")
    regmatches(lines[quoted], found) <- hidden
  }
  lines
}

count_fields <- function(lines, sep) {
  count_of_character(hide_separators(lines, sep), sep) + 1L
}

split_fields <- function(lines, sep) {
  fields <- strsplit(paste0(hide_separators(lines, sep), sep, recycle0 = TRUE), sep, fixed = TRUE)
  text <- clean_text(gsub("\037", sep, unlist(fields), fixed = TRUE))
  unname(split(text, rep(seq_along(fields), lengths(fields))))
}

# The first line that fills the table's width; titles above it do not.
find_header_line <- function(fields, content, comments, known) {
  # One sample's values under an empty corner cell.
  if (identical(nzchar(fields[[content[1]]]), c(FALSE, TRUE))) {
    return(content[1])
  }
  filled <- vapply(fields, function(x) sum(nzchar(x)), integer(1))
  is_known <- function(k, among = 200) any(header_key(utils::head(fields[[k]], among)) %in% known)
  width <- stats::median(filled[content])
  wide <- content[filled[content] >= min(2, width) & filled[content] >= width / 2]
  at <- wide[1]
  if (is_known(at) && filled[at] >= width - 1) {
    return(at)
  }
  # A title with commas in it can be nearly as wide as the header that follows.
  is_better <- function(k) {
    if (filled[k] > filled[at]) {
      is_known(k) || heads_numbers(fields[[k]], fields[wide[wide > k]])
    } else {
      filled[k] == filled[at] && is_known(k, 1)
    }
  }
  commented <- intersect(at - 1, which(comments & lengths(fields) == length(fields[[at]])))
  c(Filter(is_better, utils::head(wide[-1], 3)), Filter(is_known, commented), at)[1]
}

# Is this a line of words, with a column of numbers below it?
heads_numbers <- function(line, rows) {
  rows <- rows[lengths(rows) == length(line)]
  if (length(rows) == 0 || any(is_any_number(line) | line %in% missing_words[-1])) {
    return(FALSE)
  }
  any(Reduce(`&`, lapply(rows, is_any_number)) & nzchar(line))
}

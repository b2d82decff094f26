# Pairs the samples of the mutations with those of the expression. A pairing is a list:
#   samples      the IDs of the cohort, in the order of the expression
#   x_to, y_to   for each row of the mutations and of the expression, its place in `samples` or NA
#   dropped, notes

pair_samples <- function(inputs, one_per_patient, call) {
  x_ids <- rownames(inputs$mutations)
  y_ids <- rownames(inputs$expression)
  if (is.null(x_ids) || is.null(y_ids)) {
    return(pair_by_position(inputs, call))
  }
  links <- if (is.null(inputs$patients)) {
    link_by_name(x_ids, y_ids, one_per_patient)
  } else {
    link_by_sample_map(x_ids, y_ids, inputs$patients, one_per_patient)
  }
  used <- is.na(links$reason)
  if (!any(used)) {
    refuse_no_overlap(x_ids, y_ids, "`mutations`", "`expression`", "sample", call)
  }
  samples <- unique(y_ids[used])
  keys <- links$y_key[match(samples, y_ids)]
  pairing <- list(samples = samples, x_to = match(links$x_key, keys), y_to = match(y_ids, samples))
  c(pairing, describe_pairing(pairing, links, x_ids, y_ids))
}

pair_by_position <- function(inputs, call) {
  x <- inputs$mutations
  y <- inputs$expression
  if (nrow(x) != nrow(y)) {
    raise_error(
      c(
        "Without sample names, {.arg mutations} and {.arg expression} must have the same samples
         in their rows.",
        x = "{.arg mutations} has {nrow(x)} row{?s} and {.arg expression} has {nrow(y)}.",
        i = "Give both their sample names, or use {.fn t} on one that has genes in rows."
      ),
      "sample_count",
      call = call
    )
  }
  ids <- if (is.null(rownames(y))) rownames(x) else rownames(y)
  pairing <- pair_with_itself(ids, nrow(x))
  if (!is.null(ids) && nrow(x) > 1) {
    unnamed <- if (is.null(rownames(y))) "`expression`" else "`mutations`"
    note <- sprintf("Matched samples by position, as %s has no sample names.", unnamed)
    pairing$notes <- c(note, pairing$notes)
  }
  pairing
}

pair_with_itself <- function(ids, n) {
  if (is.null(ids)) {
    ids <- as.character(seq_len(n))
  }
  samples <- unique(ids[!is_blank(ids)])
  to <- match(ids, samples)
  list(
    samples = samples,
    x_to = to,
    y_to = to,
    dropped = dropped_rows("sample", ids[is.na(to)], "no sample ID"),
    notes = c(
      repeated_samples_note(ids[!is.na(to) & duplicated(to)]),
      if (anyNA(to)) sprintf("Left out %s with no ID.", count_of(sum(is.na(to)), "sample"))
    )
  )
}

# Links give each row a key that it shares with its partners, and each row of the expression the
# reason why it is left out (NA if it is used).
link_by_name <- function(x_ids, y_ids, one_per_patient) {
  exact <- y_ids %in% x_ids & !is_blank(y_ids)
  if (!all(exact) && any(startsWith(y_ids[!exact], "TCGA-"), na.rm = TRUE)) {
    found <- match_barcodes(y_ids, x_ids[!is_blank(x_ids)])
    # A further sample of a patient who is matched already is no reason to cut barcodes.
    patients <- barcode_at(y_ids, "patient")
    if (!all(patients[!is.na(found)] %in% patients[exact])) {
      return(link_by_barcode(x_ids, y_ids, found, one_per_patient))
    }
  }
  reason <- rep(NA_character_, length(y_ids))
  reason[!exact] <- "no mutation data"
  how <- if (one_per_patient) shared_patients_note(unique(y_ids[exact]))
  list(x_key = x_ids, y_key = y_ids, reason = reason, how = how)
}

# IDs that agree exactly are all kept: the user has chosen them.
shared_patients_note <- function(ids) {
  patients <- barcode_at(ids[startsWith(ids, "TCGA-")], "patient")
  shared <- unique(patients[duplicated(patients)])
  if (length(shared) > 0) {
    sprintf(
      "Kept several samples of %s (%s); the model takes them as independent.",
      count_of(length(shared), "patient"), some_of(shared)
    )
  }
}

link_by_barcode <- function(x_ids, y_ids, found, one_per_patient) {
  group <- if (one_per_patient) barcode_at(y_ids, "patient") else found
  rank <- tumour_rank(y_ids)
  reason <- reasons_for_leaving_out(y_ids, found, group, rank)
  how <- paste0(barcode_note(y_ids, found), ", primary tumours first.")
  later <- is.na(reason) & pmax(rank, tumour_rank(found)) > 2
  # A few treated recurrences do not belong among primary tumours, but some cohorts (melanoma)
  # are mostly metastases.
  if (one_per_patient && sum(later) < sum(is.na(reason)) / 2) {
    reason[later] <- "not a primary tumour"
  } else if (any(later)) {
    kept <- count_of(sum(later), "recurrence or metastasis", "recurrences or metastases")
    how <- c(how, sprintf("Kept %s (%s).", kept, some_of(y_ids[later])))
  }
  list(x_key = barcode_at(x_ids, "sample"), y_key = found, reason = reason, how = how)
}

link_by_sample_map <- function(x_ids, y_ids, patients, one_per_patient) {
  x_patient <- unname(patients$mutations[x_ids])
  y_patient <- unname(patients$expression[y_ids])
  if (all(is_barcode(c(x_ids, y_ids))) || all(y_ids[y_patient %in% x_patient] %in% x_ids)) {
    return(link_by_name(x_ids, y_ids, one_per_patient))
  }
  found <- y_patient
  found[!found %in% x_patient] <- NA
  list(
    x_key = x_patient,
    y_key = found,
    reason = reasons_for_leaving_out(y_ids, found, y_patient, tumour_rank(y_ids)),
    how = "Matched samples by patient, through the sample map."
  )
}

# One ID is kept from each group: the best type of tumour, then the ID that sorts last (for TCGA,
# the latest plate). Neither depends on the order of the rows.
reasons_for_leaving_out <- function(ids, found, group, rank) {
  reason <- rep("another sample of this patient was used", length(ids))
  reason[is.na(found)] <- "no mutation data"
  reason[is.infinite(rank)] <- "not a tumour"
  best_first <- order(rank, ids, decreasing = c(FALSE, TRUE), method = "radix")
  best_first <- best_first[(!is.na(found) & is.finite(rank))[best_first]]
  reason[ids %in% ids[best_first[!duplicated(group[best_first])]]] <- NA
  reason
}

describe_pairing <- function(pairing, links, x_ids, y_ids) {
  x_out <- is.na(pairing$x_to)
  y_out <- is.na(pairing$y_to)
  # A sample that both sides have is listed once, under its ID in the expression.
  x_only <- x_out & (is_blank(links$x_key) | !links$x_key %in% links$y_key)
  reasons <- c(rep("no expression data", sum(x_only)), links$reason[y_out])
  dropped <- dropped_rows("sample", c(x_ids[x_only], y_ids[y_out]), reasons)
  repeated <- pairing$samples[unique(c(
    pairing$x_to[!x_out & duplicated(pairing$x_to)], pairing$y_to[!y_out & duplicated(pairing$y_to)]
  ))]
  notes <- c(
    links$how,
    if (length(reasons) > 0) matched_note(length(pairing$samples), reasons),
    repeated_samples_note(repeated),
    if (any(x_only) && any(y_out)) near_miss_note(x_ids[x_only], y_ids[y_out])
  )
  list(dropped = dropped, notes = notes)
}

matched_note <- function(n, reasons) {
  counts <- c(table(factor(reasons, unique(reasons))))
  sprintf("Matched %s; left out %s.", count_of(n, "sample"), counts_by_reason(counts))
}

repeated_samples_note <- function(repeated) {
  repeated <- unique(repeated)
  if (length(repeated) > 0) {
    sprintf(
      "Merged the repeats of %s (%s): expression is their mean, and a mutation in any counts.",
      count_of(length(repeated), "sample"), some_of(repeated)
    )
  }
}

near_miss_note <- function(x_ids, y_ids) {
  y_ids <- y_ids[!y_ids %in% x_ids & !is_blank(y_ids)]
  partner <- match(header_key(y_ids), header_key(x_ids), incomparables = "")
  near <- which(!is.na(partner))
  if (length(near) > 0) {
    sprintf(
      "%s would match but for letter case or punctuation, such as \"%s\" and \"%s\".",
      count_of(length(near), "more sample"), x_ids[partner[near[1]]], y_ids[near[1]]
    )
  }
}

# The kind of variant behind each mutation that is ranked.

# A patient with several variants in a gene gets the first of their kinds.
ranked_kinds <- c("recurrent", "truncating", "other", "non-coding", "copy number")

# The mutations of `patients`: carried_mutations(), with their `kind` (NA without a variant) and the
# number of `others` in the `cohort` who have a variant at the same position.
described_mutations <- function(patients, cohort) {
  carried <- carried_mutations(patients$mutations)
  carried$kind <- rep(NA_character_, nrow(carried))
  carried$others <- integer(nrow(carried))
  variants <- patients$variants
  if (!is.null(variants)) {
    kind <- class_kinds(variants, names(cohort$events))
    others <- (kind == "other") * others_at_position(variants, cohort$variants)
    kind[others > 0] <- "recurrent"
    best <- order(match(kind, ranked_kinds), -others)
    rows <- match(variants$sample, rownames(patients$mutations))
    at <- best[match(paste(carried$row, carried$gene), paste(rows, variants$gene)[best])]
    carried$kind <- kind[at]
    carried$others <- replace(others[at], is.na(at), 0L)
  }
  carried$kind[carried$gene %in% own_events(cohort)] <- "copy number"
  carried
}

class_kinds <- function(variants, events) {
  class <- variants$class
  is_standard <- class %in% names(class_synonyms)
  kind <- rep("other", length(class))
  kind[is_standard & !class %in% c(nonsilent_classes(), "In_Frame")] <- "non-coding"
  kind[variant_kinds(class) == "truncating"] <- "truncating"
  replace(kind, variants$gene %in% events & !is_standard & !is.na(class), "copy number")
}

others_at_position <- function(variants, reference) {
  if (is.null(reference)) {
    return(integer(nrow(variants)))
  }
  reference <- take_rows(reference, class_kinds(reference, NULL) == "other")
  site <- function(x) replace(paste(x$position, x$gene), is.na(x$position), NA)
  hits <- distinct_pairs(site(reference), reference$sample)
  names(hits) <- c("site", "sample")
  sites <- site(variants)
  carriers <- c(tabulate(match(hits$site, hits$site), nrow(hits)), 0L)
  is_own <- paste(sites, variants$sample) %in% paste(hits$site, hits$sample)
  carriers[match(sites, hits$site, nrow(hits) + 1L)] - is_own
}

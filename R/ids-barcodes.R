# TCGA barcodes. In TCGA-02-0003-01A-11R-1490-08, 12 characters name the patient and 15 the sample,
# whose last two digits are its type: 01 to 09 for tumours, 10 to 19 for normal tissue. Then come
# the vial (A), the portion (11), the analyte (R) and the plate (1490).

is_barcode <- function(ids) {
  pattern <- "^TCGA-[0-9A-Z]{2}-[0-9A-Z]{4}(-[0-9]{2}([A-Z]|[A-Z]?-.*)?)?$"
  grepl(pattern, ids, perl = TRUE, useBytes = TRUE)
}

# Barcodes cut to a level; other IDs stay whole.
barcode_at <- function(ids, level) {
  cut <- is_barcode(ids)
  ids[cut] <- substr(ids[cut], 1, c(patient = 12, sample = 15)[[level]])
  ids
}

# 1 for a primary tumour, 2 for an ID that does not tell, more for other tumours, Inf for the rest.
tumour_rank <- function(ids) {
  type <- rep(NA_integer_, length(ids))
  typed <- is_barcode(ids) & nchar(ids, "bytes") >= 15
  type[typed] <- as.integer(substr(ids[typed], 14, 15))
  rank <- ifelse(type < 10 | type == 40, 2 + type, Inf)
  rank[type %in% c(1, 3, 9)] <- 1
  rank[!typed] <- 2
  rank
}

# Orders RNA aliquots, the best first: by type of tumour; the vial of the `dna`, or else the
# earliest, as later ones are often fixed tissue; the better extraction; then the latest plate.
order_aliquots <- function(ids, dna) {
  part <- function(first, last) ifelse(is_barcode(ids), substr(valid_text(ids), first, last), "")
  is_dna_vial <- nchar(part(1, 16)) == 16 & part(1, 16) %in% substr(dna[is_barcode(dna)], 1, 16)
  order(
    tumour_rank(ids), !is_dna_vial, part(14, 16), match(part(20, 20), c("H", "R", "T")),
    part(22, 25), ids,
    decreasing = rep(c(FALSE, TRUE), c(4, 2)), method = "radix"
  )
}

# For each of `wanted`, the sample-level ID among `offered` that stands for it, or NA. Patient
# level is used only where one side says no more, so a recurrence never meets a primary tumour.
match_barcodes <- function(wanted, offered) {
  offered <- unique(barcode_at(offered, "sample"))
  offered <- offered[order(tumour_rank(offered), offered, method = "radix")]
  found <- offered[match(barcode_at(wanted, "sample"), offered, incomparables = NA)]
  open <- is.na(found) & is_barcode(wanted)
  found[open] <- offered[match(barcode_at(wanted[open], "patient"), offered)]
  open <- is.na(found) & is_barcode(wanted)
  tumours <- offered[is.finite(tumour_rank(offered))]
  found[open] <- tumours[match(wanted[open], barcode_at(tumours, "patient"))]
  found
}

barcode_level <- function(wanted, found) {
  shortest <- min(nchar(c(wanted[!is.na(found)], found[!is.na(found)]), "bytes"))
  if (shortest < 15) "patient level (12 characters)" else "sample level (15 characters)"
}

# The `rows` of `offered` that stand for `wanted`: those that agree exactly, and then those whose
# barcodes do, at the `level` given. Rows with equal `keys` are of one sample.
match_ids <- function(wanted, offered) {
  rows <- match(wanted, offered, incomparables = NA)
  open <- which(is.na(rows))
  if (length(open) > 0 && any(startsWith(offered, "TCGA-"), na.rm = TRUE)) {
    found <- match_barcodes(wanted[open], offered)
    if (!all(is.na(found))) {
      keys <- barcode_at(offered, "sample")
      rows[open] <- match(found, keys, incomparables = NA)
      return(list(rows = rows, keys = keys, level = barcode_level(wanted[open], found)))
    }
  }
  list(rows = rows, keys = offered)
}

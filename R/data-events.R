# Copy-number events, as a mutation matrix and a cohort carry them.

# The gene behind each mutation column.
event_genes <- function(events, columns) {
  is_event <- columns %in% names(events)
  replace(columns, is_event, vapply(events[columns[is_event]], `[[`, "", "gene"))
}

# The largest inputs that the package takes. They keep indices within 32 bits, and turn a mistake
# such as fitting every variant into an error at once. ?fit_drivers states them.

size_limits <- list(
  samples = list(most = 1e6, what = "samples", mend = "Split the cohort."),
  genes = list(most = 2.5e5, what = "expression genes", mend = "Summarise probes by gene."),
  mutations = list(most = 1e4, what = "mutated genes", mend = "Raise `min_mutated`."),
  kernel = list(
    most = 2e4, what = "samples or else expression genes", mend = "Keep the more variable genes."
  ),
  pairs = list(
    most = 5e8, what = "pairs of genes", mend = "Use fewer genes; in a fit, raise `min_mutated`."
  )
)

check_size <- function(size, kind, call) {
  limit <- size_limits[[kind]]
  if (size > limit$most) {
    raise_error(
      c(
        "There can be at most {count_of(limit$most, limit$what, limit$what)}.",
        x = "There are {count_of(size, limit$what, limit$what)}.",
        i = "{limit$mend}"
      ),
      "too_large",
      call = call
    )
  }
}

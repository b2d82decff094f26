# Fails if the log of R CMD check has any finding but a new submission or the installed size.

findings <- tools::check_packages_in_dir_details(logs = commandArgs(trailingOnly = TRUE)[1])
is_expected <- function(check, status, output) {
  lines <- strsplit(output, "\n")[[1]]
  is_new <- all(grepl("^(Maintainer: .*|New submission|)$", lines))
  status %in% c("OK", "INFO") || (check == "CRAN incoming feasibility" && is_new) ||
    (check == "installed package size" && status == "NOTE")
}
expected <- as.logical(Map(is_expected, findings$Check, findings$Status, findings$Output))
if (!all(expected)) {
  print(findings[!expected, ])
  quit(status = 1)
}

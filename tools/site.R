# Builds the pkgdown site without a network, and fails if its index lacks a topic or an article.
# Usage: Rscript tools/site.R [folder]. The package must be installed.
#
# The result is a check and a preview. It has no search, icons or example output, and formulas stay
# in TeX. To publish the whole site, use pkgdown::build_site().

folder <- c(commandArgs(trailingOnly = TRUE), "docs")[1]
dir.create(folder, showWarnings = FALSE, recursive = TRUE)
options(pkgdown.internet = FALSE)

# These ask other hosts, and no option turns them off: downlit for the addresses of other packages'
# help, and pkgdown 2.1 for scripts and for its link to CRAN.
silence <- function(package, name, value = NULL) {
  if (exists(name, asNamespace(package), inherits = FALSE)) {
    utils::assignInNamespace(name, function(...) value, package)
  }
}
silence("downlit", "remote_metadata_slow")
silence("downlit", "CRAN_urls", data.frame(Package = character(), URL = character()))
silence("pkgdown", "external_dependencies", list())
silence("pkgdown", "cran_link")

site <- pkgdown::as_pkgdown(".", override = list(destination = normalizePath(folder)))
invisible(utils::capture.output(suppressMessages(
  pkgdown::build_site(site, examples = FALSE, preview = FALSE, new_process = FALSE, install = FALSE)
)))

# The pages would fetch scripts and icons when opened. pkgdown.js, the search and the table of
# contents need those scripts.
remote <- paste(
  "//script[contains(@src, '://') or contains(@src, 'pkgdown.js')]",
  "//link[@rel = 'stylesheet' and contains(@href, '://')]", "//form[@role = 'search']",
  "//nav[@id = 'toc']",
  sep = " | "
)
pages <- list.files(folder, "[.]html$", recursive = TRUE, full.names = TRUE)
for (path in pages) {
  page <- xml2::read_html(path)
  xml2::xml_remove(xml2::xml_find_all(page, remote))
  xml2::write_html(page, path, options = "as_html")
}
cat("Built", length(pages), "pages in", folder, "\n")

name: Driver mutation report
description: >
  The findings, the calls, a section for each gene, the patients, survival and a methods paragraph
  for a fit or signatures from driverscore.
create_dir: false

template:
  bootstrap: 5
  includes:
    # pandoc gives a wide table's columns equal widths, whatever they hold.
    in_header: "<style>col { width: auto !important; }</style>"

news:
  cran_dates: false

reference:
  - title: Read your data
    contents:
      - starts_with("read_")
      - nonsilent_classes
      - mutation_variants
      - gene_network
      - network_distances
      - translate_genes
      - add_copy_number
  - title: Call drivers
    contents:
      - fit_signatures
      - driver_signatures-methods
      - call_drivers
      - driver_activity
      - predict.driver_signatures
      - driver_pathways
  - title: Fit the paper's model
    contents:
      - fit_drivers
      - driver_control
      - driver_fit-methods
      - update.driver_model
      - driver_model
      - strip_fit
  - title: Score and rank
    contents:
      - mutation_scores
      - predict.driver_model
      - rank_drivers
  - title: Survival
    contents:
      - score_groups
      - score_survival
      - starts_with("augment.")
      - mutation_types
  - title: Check against chance
    contents:
      - calibrate_drivers
      - bootstrap_drivers
  - title: Figures and the report
    contents:
      - starts_with("plot.")
      - driver_report
  - title: Example data
    contents:
      - simulate_cohort
      - driverscore_example

articles:
  - title: Articles
    navbar: ~
    contents:
      - driverscore
      - your-own-data
      - real-study
      - metabric-style-study
      - signatures
      - method
      - validation

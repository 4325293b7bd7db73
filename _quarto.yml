# The site. nbs/_quarto.yml is a link to this file, and the paths below are relative to nbs/.
# Build it with `make docs`, which first lets nbdev prepare the notebooks.
project:
  type: website
  output-dir: _docs

execute:
  enabled: false # the pages show the outputs stored in the notebooks

format:
  html:
    theme: cosmo
    toc: true
    html-math-method: mathjax
    code-copy: true
    code-overflow: wrap
    grid:
      body-width: 1080px # room for a line of 110 characters

website:
  title: "markov_test"
  description: "Test whether a time series is Markov, and find how many past steps it needs"
  search: true
  page-navigation: true
  page-footer: "After [Zhou, Shi, Li and Yao (2023)](https://doi.org/10.1093/jrsssb/qkad064). Apache-2.0."
  sidebar:
    style: docked
    search: true
    collapse-level: 2
    contents:
      - index.ipynb
      - section: "Guide"
        contents:
          - guide/01_first_test.ipynb
          - guide/02_your_file.ipynb
          - guide/03_order.ipynb
          - guide/04_kinds.ipynb
          - guide/05_trajectories.ipynb
          - guide/06_results.ipynb
          - guide/07_studies.ipynb
          - guide/08_reference.ipynb
      - section: "Method"
        contents:
          - section: "The idea"
            contents:
              - method/01_markov_property.ipynb
              - method/02_windows.ipynb
              - method/03_characteristic_functions.ipynb
          - section: "Learning the generators"
            contents:
              - method/04_network.ipynb
              - method/05_training.ipynb
              - method/06_generators.ipynb
              - method/07_encoding.ipynb
              - method/08_problem.ipynb
              - method/09_density.ipynb
              - method/10_approximation.ipynb
          - section: "The paper's test"
            contents:
              - method/11_settings.ipynb
              - method/12_characteristic.ipynb
              - method/13_algorithm.ipynb
              - method/14_bias.ipynb
              - method/15_size.ipynb
              - method/16_power.ipynb
          - section: "Two baselines"
            contents:
              - method/17_forest.ipynb
              - method/18_local_polynomial.ipynb
          - section: "The adaptive test"
            contents:
              - method/20_scaling.ipynb
              - method/21_terms.ipynb
              - method/22_residuals.ipynb
              - method/23_targets.ipynb
              - method/24_scores.ipynb
              - method/25_features.ipynb
              - method/26_projection.ipynb
              - method/27_families.ipynb
              - method/28_combination.ipynb
              - method/29_adaptive.ipynb
          - section: "From a test to an order"
            contents:
              - method/30_pipeline.ipynb
              - method/31_surrogates.ipynb
              - method/32_order.ipynb
      - section: "Studies"
        contents:
          - studies/01_trust.ipynb
          - studies/02_table_1.ipynb
          - studies/03_double_robustness.ipynb
          - studies/04_sensitivity.ipynb
          - studies/05_density_error.ipynb
          - studies/06_temperature.ipynb
          - studies/07_pm25.ipynb
          - studies/08_diabetes.ipynb
          - studies/09_speed.ipynb
          - studies/10_heavy_tails.ipynb
          - studies/11_power_gap.ipynb
      - section: "Tools"
        contents:
          - section: "Foundations"
            contents:
              - tools/00_package.ipynb
              - tools/01_errors.ipynb
              - tools/02_table.ipynb
              - tools/03_outcome.ipynb
              - tools/04_backend.ipynb
          - section: "Preparing data"
            contents:
              - tools/10_limits.ipynb
              - tools/11_gather.ipynb
              - tools/12_dates.ipynb
              - tools/13_timeline.ipynb
              - tools/14_kinds.ipynb
              - tools/15_clocks.ipynb
              - tools/16_redundant.ipynb
              - tools/17_layout.ipynb
              - tools/18_prepare.ipynb
              - tools/19_seasons.ipynb
          - section: "Files and data sets"
            contents:
              - tools/20_downloads.ipynb
              - tools/21_datasets.ipynb
              - tools/22_file_bytes.ipynb
              - tools/23_file_numbers.ipynb
              - tools/24_file_dates.ipynb
              - tools/25_file_separator.ipynb
              - tools/26_file_grid.ipynb
              - tools/27_file_header.ipynb
              - tools/28_file_columns.ipynb
              - tools/29_reading.ipynb
          - section: "Results and the two calls"
            contents:
              - tools/30_style.ipynb
              - tools/31_text.ipynb
              - tools/32_records.ipynb
              - tools/33_storage.ipynb
              - tools/34_summary.ipynb
              - tools/35_plots.ipynb
              - tools/36_report.ipynb
              - tools/37_results.ipynb
              - tools/40_stationarity.ipynb
              - tools/41_api.ipynb
          - section: "Simulation and studies"
            contents:
              - tools/50_progress.ipynb
              - tools/51_recursion.ipynb
              - tools/52_simulate.ipynb
              - tools/53_cases_null.ipynb
              - tools/54_cases_memory.ipynb
              - tools/55_cases_kinds.ipynb
              - tools/56_cases_shapes.ipynb
              - tools/57_cases.ipynb
              - tools/60_workers.ipynb
              - tools/61_peers.ipynb
              - tools/62_labels.ipynb
              - tools/63_journal.ipynb
              - tools/64_study.ipynb
              - tools/65_rates.ipynb
              - tools/66_study_cli.ipynb
              - tools/67_by_group.ipynb
              - tools/68_checking.ipynb
          - section: "The command line"
            contents:
              - tools/90_flags.ipynb
              - tools/91_terminal.ipynb
              - tools/92_cli.ipynb
              - tools/93_main.ipynb
      - bibliography.ipynb

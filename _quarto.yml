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
      - section: "The book"
        contents:
          - section: "The idea"
            contents:
              - book/01_markov_property.ipynb
              - book/02_windows.ipynb
              - book/03_characteristic_functions.ipynb
          - section: "Learning the generators"
            contents:
              - book/04_network.ipynb
              - book/05_training.ipynb
              - book/06_generators.ipynb
              - book/07_encoding.ipynb
              - book/08_problem.ipynb
              - book/09_density.ipynb
              - book/10_approximation.ipynb
          - section: "The paper's test"
            contents:
              - book/11_settings.ipynb
              - book/12_characteristic.ipynb
              - book/13_learner.ipynb
              - book/14_algorithm.ipynb
              - book/15_bias.ipynb
              - book/16_size.ipynb
              - book/17_power.ipynb
          - section: "Two baselines"
            contents:
              - book/18_forest.ipynb
              - book/19_local_polynomial.ipynb
          - section: "The adaptive test"
            contents:
              - book/20_scaling.ipynb
              - book/21_terms.ipynb
              - book/22_residuals.ipynb
              - book/23_targets.ipynb
              - book/24_scores.ipynb
              - book/25_features.ipynb
              - book/26_projection.ipynb
              - book/27_families.ipynb
              - book/28_combination.ipynb
              - book/29_adaptive.ipynb
          - section: "From a test to an order"
            contents:
              - book/30_pipeline.ipynb
              - book/31_surrogates.ipynb
              - book/32_order.ipynb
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
      - section: "Source"
        contents:
          - source/package.ipynb
          - source/moved.ipynb
          - section: "base"
            contents:
              - source/base/errors.ipynb
              - source/base/limits.ipynb
              - source/base/style.ipynb
              - source/base/wording.ipynb
              - source/base/progress.ipynb
              - source/base/workers.ipynb
          - section: "files"
            contents:
              - source/files/decoding.ipynb
              - source/files/numbers.ipynb
              - source/files/dates.ipynb
              - source/files/separator.ipynb
              - source/files/grid.ipynb
              - source/files/header.ipynb
              - source/files/columns.ipynb
              - source/files/reading.ipynb
          - section: "examples"
            contents:
              - source/examples/downloads.ipynb
              - source/examples/datasets.ipynb
              - source/examples/models.ipynb
              - source/examples/simulate.ipynb
          - section: "data"
            contents:
              - source/data/table.ipynb
              - source/data/gather.ipynb
              - source/data/dates.ipynb
              - source/data/timeline.ipynb
              - source/data/kinds.ipynb
              - source/data/clocks.ipynb
              - source/data/redundant.ipynb
              - source/data/layout.ipynb
              - source/data/prepare.ipynb
              - source/data/seasons.ipynb
              - source/data/stationarity.ipynb
          - section: "generators"
            contents:
              - source/generators/backend.ipynb
          - section: "methods"
            contents:
              - source/methods/outcome.ipynb
          - section: "results"
            contents:
              - source/results/findings.ipynb
              - source/results/storage.ipynb
              - source/results/summary.ipynb
              - source/results/plots.ipynb
              - source/results/report.ipynb
              - source/results/result.ipynb
              - source/results/rates.ipynb
          - section: "questions"
            contents:
              - source/questions/order.ipynb
              - source/questions/by_group.ipynb
              - source/questions/self_check.ipynb
          - section: "cases"
            contents:
              - source/cases/nulls.ipynb
              - source/cases/memory.ipynb
              - source/cases/kinds.ipynb
              - source/cases/shapes.ipynb
              - source/cases/catalogue.ipynb
              - source/cases/peers.ipynb
          - section: "study"
            contents:
              - source/study/naming.ipynb
              - source/study/journal.ipynb
              - source/study/replications.ipynb
          - section: "cli"
            contents:
              - source/cli/study_command.ipynb
              - source/cli/flags.ipynb
              - source/cli/terminal.ipynb
              - source/cli/command.ipynb
              - source/cli/main.ipynb
      - bibliography.ipynb

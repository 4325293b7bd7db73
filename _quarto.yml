# The site. nbs/_quarto.yml is a link to this file, and the paths below are relative to nbs/.
# Build it with `make docs` or `nbdev-docs`, which first prepare the notebooks in _proc/.
project:
  type: website
  output-dir: _docs

execute:
  enabled: false # the pages show the outputs stored in the notebooks

filters: [site/readme.lua]

format:
  html:
    theme: [cosmo, site/theme.scss]
    toc: true
    filters: [site/offline.lua, site/fold.lua]
    code-copy: true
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
          - section: "Start"
            contents:
              - guide/01_first_test.ipynb
              - guide/02_your_file.ipynb
              - guide/03_order.ipynb
              - guide/04_results.ipynb
          - section: "Other kinds of data"
            contents:
              - guide/05_kinds.ipynb
              - guide/06_trajectories.ipynb
              - guide/07_states.ipynb
              - guide/08_event_histories.ipynb
          - section: "Further questions"
            contents:
              - guide/09_memory.ipynb
              - guide/10_lag_time.ipynb
              - guide/11_homogeneity.ipynb
              - guide/12_studies.ipynb
          - section: "Worked cases"
            contents:
              - guide/13_decisions.ipynb
              - guide/14_returns.ipynb
          - guide/15_reference.ipynb
      - section: "The book"
        contents:
          - book/00_reading.ipynb
          - section: "The question"
            contents:
              - book/01_markov_property.ipynb
              - book/02_from_scratch.ipynb
              - book/03_characteristic_functions.ipynb
              - book/04_windows.ipynb
          - section: "Learning a conditional law"
            contents:
              - book/05_mixtures.ipynb
              - book/06_approximation.ipynb
              - book/07_learner.ipynb
          - section: "The paper's test"
            contents:
              - book/08_algorithm.ipynb
              - book/09_bias.ipynb
              - book/10_size.ipynb
              - book/11_power.ipynb
              - book/12_forest.ipynb
              - book/13_local_polynomial.ipynb
          - section: "The default test"
            contents:
              - book/14_default_from_scratch.ipynb
              - book/15_scores.ipynb
              - book/16_misfit.ipynb
              - book/17_terms.ipynb
              - book/18_engine.ipynb
              - book/19_verdict.ipynb
          - section: "States and events"
            contents:
              - book/20_chain.ipynb
              - book/21_state_residuals.ipynb
              - book/22_state_terms.ipynb
              - book/23_state_test.ipynb
              - book/24_event_histories.ipynb
          - section: "Further questions"
            contents:
              - book/25_order.ipynb
              - book/26_bits.ipynb
              - book/27_forecasters.ipynb
              - book/28_step.ipynb
              - book/29_homogeneity.ipynb
          - notation.ipynb
      - section: "Studies"
        contents:
          - section: "Our methods"
            contents:
              - studies/01_trust.ipynb
              - studies/14_parts.ipynb
              - studies/12_chains.ipynb
              - studies/15_event_histories.ipynb
              - studies/13_questions.ipynb
              - studies/09_speed.ipynb
          - section: "The paper's method"
            contents:
              - studies/02_table_1.ipynb
              - studies/03_double_robustness.ipynb
              - studies/04_sensitivity.ipynb
              - studies/05_density_error.ipynb
              - studies/10_heavy_tails.ipynb
              - studies/11_power_gap.ipynb
          - section: "Applications"
            contents:
              - studies/06_temperature.ipynb
              - studies/07_pm25.ipynb
              - studies/08_diabetes.ipynb
      - section: "Source" # for looking things up, so its pages need no order
        contents: "source/**/*.ipynb"
      - bibliography.ipynb

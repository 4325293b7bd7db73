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
    # Pages follow their file names. The `**` keeps Quarto from adding a level for the folder.
    # Quarto stops at a pattern that matches no notebook.
    contents:
      - index.ipynb
      - section: "Guide"
        contents:
          - auto: "guide/**/0[1-79]_*.ipynb"
          - auto: "guide/**/1[02-4]_*.ipynb"
          - guide/08_reference.ipynb
      - section: "Worked cases"
        contents: "guide/**/1[156]_*.ipynb"
      - section: "The book"
        contents: "book/*.ipynb"
      - notation.ipynb
      - section: "Studies"
        contents: "studies/*.ipynb"
      - section: "Source"
        contents: "source/**/*.ipynb"
      - bibliography.ipynb

site_name: apwen_sym
site_description: Hankel determinants and apwenian sequences
use_directory_urls: false
strict: true

# docs/tools/site_hooks.py makes index.md from the README, and api.md from the docstrings.
nav:
  - Home: index.md
  - Start here:
      - background.md
      - tutorial.md
      - recipes.md
  - Input:
      - guide/sequences.md
      - input.md
      - formulas.md
  - Sequences:
      - deciding.md
      - christol.md
      - guessing.md
      - series.md
  - Determinants:
      - determinants.md
      - patterns.md
      - pattern-certificate.md
      - walls.md
      - exponents.md
      - pictures.md
  - Counting and searching:
      - counting.md
      - searching.md
      - search-recipe.md
      - search-formulas.md
      - long-searches.md
      - search-certificate.md
      - words.md
      - census.md
  - Proofs:
      - Checked statements: lemmas.md
      - checks.md
      - proofs.md
      - coq.md
      - conjecture.md
      - Its certificate: certificate.md
      - bases.md
  - Look up:
      - reference.md
      - api.md
      - benchmarks.md
      - architecture.md

exclude_docs: |
  tools/*.py
  __pycache__/

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [navigation.sections, navigation.footer, search.highlight]

extra_css: [tools/site.css]
hooks: [docs/tools/site_hooks.py]
watch: [README.md, apwen_sym]

markdown_extensions:
  - tables
  - toc:
      permalink: true
      toc_depth: 3
      # The anchors that GitHub makes, so that one link serves in both places.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}
  - pymdownx.arithmatex:
      generic: true
      inline_syntax: [dollar]
      block_syntax: [dollar]
      tex_inline_wrap: ["", ""]
      tex_block_wrap: ["", ""]
  - pymdownx.escapeall
  - pymdownx.highlight
  - pymdownx.superfences:
      custom_fences:
        # The theme fetches Mermaid for a page with such a graph. Offline, the source shows.
        - name: mermaid
          class: mermaid
          format: !!python/name:pymdownx.superfences.fence_code_format

plugins:
  - search:
      separator: '[\s\-_.,:()]+'
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            extensions: ["docs/tools/site_hooks.py:PlainDocstrings"]
            docstring_style: null
            filters: ["!^_"]
            heading_level: 3
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_root_full_path: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
            signature_crossrefs: true

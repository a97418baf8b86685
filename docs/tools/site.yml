# Zensical's settings. build_site.py adds the navigation, from the table in the README.
site_name: apwen_sym
site_description: Hankel determinants and apwenian sequences
use_directory_urls: false
exclude_docs: |
  tools/*.py
  tools/*.yml
  __pycache__/

theme:
  font: false
  features: [navigation.sections, navigation.footer, search.highlight]

extra_css: [tools/site.css]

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
  - pymdownx.superfences

plugins:
  - search:
      separator: '[\s\-_.,:()]+'
  - mkdocstrings:
      handlers:
        python:
          options:
            extensions: ["docs/tools/build_site.py:PlainDocstrings"]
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

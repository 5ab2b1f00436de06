# `mkdocs build` writes the manual to build/manual. It needs no network, and neither does the result.
site_name: Carillon
site_dir: build/manual
strict: true
use_directory_urls: false  # So that the site also works from a disk, with no server.

theme:
  name: material
  font: false  # The theme would fetch its fonts from another host.
  features: [navigation.sections]
extra_css: [assets/manual.css]

markdown_extensions:
  - toc:
      permalink: true
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }  # As git hosts do.
  - pymdownx.superfences
  - pymdownx.arithmatex: { generic: true }
hooks:
  - scripts/manual/typeset.py

nav:
  - Overview: index.md
  - Gallery: gallery.md
  - Tutorials:
      - tutorials/first-modes.md
      - tutorials/ringdown.md
      - tutorials/new-theory.md
  - How-to guides:
      - how-to/install.md
      - how-to/sweeps.md
      - how-to/clusters.md
      - how-to/python.md
      - how-to/fields.md
      - how-to/check.md
      - how-to/failures.md
      - how-to/testing.md
  - Reference:
      - reference/glossary.md
      - reference/input.md
      - reference/theory-file.md
      - reference/output.md
      - reference/files.md
      - reference/diagnostics.md
      - reference/scalar_coupled.md
      - reference/higher_curvature.md
      - reference/einstein_maxwell_dilaton.md
      - reference/massive_fields.md
      - reference/kerr_de_sitter.md
      - reference/python.md
      - reference/qnm.md
      - reference/sdk.md
      - reference/interfaces.md
      - reference/library.md
      - reference/accuracy.md
      - reference/shifts.md
      - reference/performance.md
  - Explanation:
      - explanation/method.md
      - explanation/sweeps.md
      - explanation/paper.md
      - explanation/architecture.md

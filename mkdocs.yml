site_name: Carillon
site_dir: build/manual
strict: true

nav:
  - index.md
  - Tutorials:
      - tutorials/new-theory.md
  - How-to guides:
      - how-to/install.md
      - how-to/sweeps.md
      - how-to/clusters.md
      - how-to/python.md
      - how-to/fields.md
      - how-to/check.md
      - how-to/testing.md
  - Reference:
      - reference/input.md
      - reference/output.md
      - reference/files.md
      - reference/diagnostics.md
      - reference/scalar_coupled.md
      - reference/sdk.md
      - reference/interfaces.md
      - reference/library.md
      - reference/accuracy.md
      - reference/shifts.md
      - reference/performance.md
  - Explanation:
      - explanation/method.md
      - explanation/paper.md
      - explanation/architecture.md

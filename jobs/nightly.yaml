# For a schedule or a nightly CI job: the known counts, then timings to compare with the night before.
name: nightly
concurrency: 1
include:
  - regression.yaml
  - timing.yaml

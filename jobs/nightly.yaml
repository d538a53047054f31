# For a schedule or a nightly CI job: problems with known counts, then timed cases to compare with the night before.
name: nightly
concurrency: 1
include:
  - regression.yaml
  - timing.yaml

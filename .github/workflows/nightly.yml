name: nightly
on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:
permissions:
  contents: read
jobs:
  search:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    env:
      # New for each run, and the same for all of its shards.
      PROPCHECK_SEED: ${{ github.run_id }}
    steps:
      - uses: actions/checkout@v5
      - run: ci/nightly ${{ matrix.shard }}/4 20s
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: shard-${{ matrix.shard }}
          path: build/reports
          retention-days: 90
  sanitize:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - run: ci/sanitize --long

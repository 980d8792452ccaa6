name: gate
on:
  pull_request:
  push:
    branches: [main]
permissions:
  contents: read
jobs:
  gate:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    env:
      PROPCHECK_SEED: "2020"
    steps:
      - uses: actions/checkout@v5
      - run: ci/gate
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: reports
          path: build/reports

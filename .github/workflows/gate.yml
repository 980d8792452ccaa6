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
    # Ubuntu has Chromium only as a snap.
    container: { image: "debian:12", options: --init }
    timeout-minutes: 45
    env:
      PROPCHECK_SEED: "2020"
    steps:
      - run: apt-get update && apt-get install -y ca-certificates git && git config --system safe.directory '*'
      - uses: actions/checkout@v5
      - run: ci/gate
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: reports
          path: build/reports

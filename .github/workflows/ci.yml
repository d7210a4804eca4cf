name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    env:
      # Ubuntu's own Chromium is a snap, and the runner has this already.
      CHROMIUM: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v4
        with:
          # The API is compared with an earlier commit's.
          fetch-depth: 0
      - uses: dtolnay/rust-toolchain@master
        with:
          # A newer clippy may have more to say.
          toolchain: "1.95"
          components: clippy, rustfmt
      - uses: taiki-e/install-action@v2
        with:
          tool: cargo-semver-checks
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/run

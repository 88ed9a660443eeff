name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  check:
    name: Node ${{ matrix.node }}
    runs-on: ubuntu-latest
    # Debian, because Ubuntu's chromium is a snap. The init reaps the processes that tests kill.
    container:
      image: node:${{ matrix.node }}-bookworm
      options: --init --shm-size=1g
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        node: [20, 22, 24, 26]
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
          # The last release is built from history.
          fetch-depth: 0
      # The runner's user owns the checkout, and the container's is another.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run

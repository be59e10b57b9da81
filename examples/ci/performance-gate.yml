# A GitHub Actions gate for a fork of Ettore: copy it to .github/workflows/.
# Both commits are measured in turn on one runner, so the runner's own speed cancels.
name: Performance
on: pull_request
permissions:
  contents: read
jobs:
  gate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 25
          cache: maven
      - run: ci/install
      - run: ci/compare-commits ${{ github.event.pull_request.base.sha }}

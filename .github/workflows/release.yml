# While changesets are pending, keeps a pull request open that turns them into versions and
# changelogs. Once that is merged, tags each new version and gives its GitHub release the tarballs.
# It publishes nothing to npm.
name: Release

on:
  workflow_run:
    workflows: [CI]
    types: [completed]
    branches: [main]

permissions:
  contents: write
  pull-requests: write

concurrency: release

jobs:
  release:
    # Only a push that has passed CI, and that is still the head of main.
    if: >-
      github.event.workflow_run.conclusion == 'success' &&
      github.event.workflow_run.event == 'push' &&
      github.event.workflow_run.head_sha == github.sha
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - id: changesets
        uses: changesets/action@v1
        with:
          version: npm run release:version
          publish: npm run release
          title: Version the packages
          commit: Version the packages
        env:
          GITHUB_TOKEN: ${{ github.token }}
      - name: Attach the tarballs
        if: steps.changesets.outputs.published == 'true'
        env:
          GH_TOKEN: ${{ github.token }}
          RELEASED: ${{ steps.changesets.outputs.publishedPackages }}
        # All of them, since a package installs only beside those that it depends on.
        run: |
          jq -r '.[] | "\(.name)@\(.version)"' <<< "$RELEASED" | while read -r tag; do
            gh release upload "$tag" tarballs/*.tgz
          done

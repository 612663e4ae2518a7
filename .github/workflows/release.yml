# Publishes the executables and the npm tarball as a GitHub release when a tag such as v3.0.0 is pushed.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: write

jobs:
  release:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - name: Check that the tag is the package's version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: bash .ci/run
      - run: scripts/release
      - run: scripts/check-release
      - name: Add the npm tarball
        run: |
          npm pack --pack-destination dist/release
          cd dist/release && sha256sum ./*.tgz >>SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --generate-notes dist/release/*
        env:
          GH_TOKEN: ${{ github.token }}

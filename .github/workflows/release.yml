# Publishes a GitHub release when a tag such as v3.0.0 is pushed. Bun makes machine code only for the platform that it
# runs on, so each executable is built, and tried, on a runner of its own kind.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  check:
    uses: ./.github/workflows/ci.yml

  # The WebAssembly, the npm tarball and the editor extension are the same everywhere.
  portable:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 20
      - name: Check that the tag is the package's version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: npm ci
      - run: mkdir -p dist/release && npm pack --pack-destination dist/release && npm run vsix -- dist/release
      - uses: actions/upload-artifact@v7
        with:
          name: core
          path: build/out
      - uses: actions/upload-artifact@v7
        with:
          name: release-portable
          path: dist/release

  executable:
    needs: portable
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x64, runner: ubuntu-24.04 }
          - { platform: linux-arm64, runner: ubuntu-24.04-arm }
          - { platform: linux-x64-musl, runner: ubuntu-24.04, image: "node:20-alpine" }
          - { platform: linux-arm64-musl, runner: ubuntu-24.04-arm, image: "node:20-alpine" }
          - { platform: macos-x64, runner: macos-15-intel }
          - { platform: macos-arm64, runner: macos-15 }
          - { platform: windows-x64, runner: windows-2025 }
    runs-on: ${{ matrix.runner }}
    env:
      CONJURE_SKIP_PACKAGE: "1"
      BUILD: >-
        npm ci &&
        npx --no -- bun build/release.ts ${{ matrix.platform }} &&
        sh scripts/smoke-test dist/release/conjure-${{ matrix.platform }}
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 20
      - uses: actions/download-artifact@v8
        with:
          name: core
          path: build/out
      - name: Build and smoke-test
        if: ${{ !matrix.image }}
        run: eval "$BUILD"
      - name: Build and smoke-test on musl
        if: ${{ matrix.image }}
        run: docker run --rm -e CONJURE_SKIP_PACKAGE -v "$PWD:/conjure" -w /conjure ${{ matrix.image }} sh -c "$BUILD"
      - name: Verify the signature, since macOS kills an executable whose signature is broken
        if: ${{ runner.os == 'macOS' }}
        run: codesign --verify --strict --verbose=2 dist/release/conjure-${{ matrix.platform }}
      - uses: actions/upload-artifact@v7
        with:
          name: release-${{ matrix.platform }}
          path: dist/release/conjure-*
      - if: ${{ matrix.platform == 'linux-x64' }}
        uses: actions/upload-artifact@v7
        with:
          name: release-notices
          path: |
            dist/release/LICENSE
            dist/release/THIRD-PARTY-NOTICES.txt

  publish:
    needs: [check, executable]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          pattern: release-*
          merge-multiple: true
      - run: sums=$(sha256sum -- *) && echo "$sums" >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --generate-notes ./*
        env:
          GH_TOKEN: ${{ github.token }}

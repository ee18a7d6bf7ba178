name: CI

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  # The README's two commands, with only the SDK. Tests that need other programs are skipped where those are missing.
  readme:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 45
    steps:
      - run: apt-get update -qq && apt-get install -qq ca-certificates curl git libicu72
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: dotnet run -c Release --project lib/Spillover.Cli -- run
      - run: dotnet test -c Release
      - uses: actions/upload-artifact@v4
        with:
          name: book
          path: out

  # Everything: Jupyter, Chromium, XPPAUT and the packages. Debian, because Ubuntu's Chromium is a snap.
  full:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 90
    steps:
      - run: apt-get update -qq && apt-get install -qq ca-certificates curl git libicu72
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run

# Our scripts for Postman, Bruno and Hoppscotch rely on those tools' internals, so a new version can break them.
name: Newest tools

on:
  schedule:
    - cron: "17 5 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    container:
      image: rust:1.95-bookworm
      options: --init --shm-size=2g
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: ./.github/actions/setup
      - run: npm run update:tools
      - run: npm test -- tests/postman
      - run: npm run test:hosts
        if: ${{ !cancelled() }}

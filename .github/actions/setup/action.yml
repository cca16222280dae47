name: Set up
description: Adds Node and the cached Rust tools to a Rust container. Our npm scripts install everything else.

runs:
  using: composite
  steps:
    - uses: actions/setup-node@v7
      with:
        node-version: 20
        package-manager-cache: false
    - uses: actions/cache@v5
      with:
        path: /root/.cache/px-hmac
        key: tools-${{ hashFiles('Cargo.lock', 'build-tools/Cargo.lock', 'scripts/setup/rust.mjs') }}
    # The container runs as root, but the runner's user owns the checkout and the default HOME.
    # Git and Firefox both refuse to work in another user's folder.
    - shell: bash
      run: |
        git config --system --add safe.directory "$GITHUB_WORKSPACE"
        echo HOME=/root >> "$GITHUB_ENV"

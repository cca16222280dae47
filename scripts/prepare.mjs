// npm runs this before it packs the package, and when it installs the package from a git URL.

// npm 10 runs `prepare` for `npm pack --ignore-scripts` too. The tests use that command to pack the last build.
if (process.env.npm_config_ignore_scripts !== 'true') await import('./build.mjs');

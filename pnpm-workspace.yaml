packages:
  - packages/*
  - apps/*
  - scripts
onlyBuiltDependencies:
  - esbuild
# Overrides .npmrc, which is meant for npm alone.
loglevel: info
# koffi ships prebuilt, so its install script has nothing to do.
ignoredBuiltDependencies:
  - koffi
  - msgpackr-extract
# cvxjs, a peer in the benchmarks, names two of its own folders as dependencies, which pnpm looks for in ours.
overrides:
  "cvxjs>clarabel-wasm": "-"
  "cvxjs>clarabel-wasm-nodejs": "-"

packages:
  - packages/*
  - apps/*
  - scripts
onlyBuiltDependencies:
  - esbuild
# Overrides .npmrc, which is meant for npm alone.
loglevel: info

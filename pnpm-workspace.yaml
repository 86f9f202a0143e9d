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

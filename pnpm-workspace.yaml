packages:
  - packages/*
  - apps/*
  - scripts
onlyBuiltDependencies:
  - esbuild

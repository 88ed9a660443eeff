packages:
  - packages/*
  - examples/*
  - integration
  - bench
  - docs

engineStrict: true

onlyBuiltDependencies:
  - better-sqlite3

# These ship their binaries, so a first install needs no compiler.
ignoredBuiltDependencies:
  - classic-level
  - esbuild
  - msgpackr-extract

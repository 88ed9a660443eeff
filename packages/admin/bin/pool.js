#!/usr/bin/env node
// A package manager links only a file that exists, and in a fresh checkout dist/ does not yet.
import '../dist/cli/main.js'

#!/usr/bin/env node
// The cache serves only what is loaded after it is on. Before Node 22.8 there is none, and the tool runs without it.
require('node:module').enableCompileCache?.()
require('./dist/main.cjs')

#!/usr/bin/env node
// On the next tick, so that this file is in no stack trace that a user sees.
process.nextTick(require("../dist/shell/main").main, process.argv.slice(2));

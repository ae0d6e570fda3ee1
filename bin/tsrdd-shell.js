#!/usr/bin/env node
require("node:module").enableCompileCache?.();
require("../dist/shell/main").main(process.argv.slice(2));

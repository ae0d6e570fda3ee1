#!/usr/bin/env node
require("../dist/shell/main").main(process.argv.slice(2));

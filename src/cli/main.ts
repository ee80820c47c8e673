#!/usr/bin/env node
// The commands run from a bundle of program.ts, since loading their hundreds of modules one by one takes most of a second.
await import(new URL("../bundle/program.js", import.meta.url).href);

#!/usr/bin/env node
import { isBuilt, loadCachedCli } from './cached-cli.js';

// A checkout that was installed with --ignore-scripts has not been built yet.
if (!isBuilt()) await import('./build.js');
const args = process.argv.slice(2);
const { main } = ['run', 'check'].includes(args[0]) ? loadCachedCli() : await import('../dist/cli.js');
process.exitCode = await main(args);

// Most of a small `run` or `check` would go on V8 compiling spsc itself. So those two start from one classic script, for
// which the build keeps V8's compiled code. Another release of Node.js ignores that code, and compiles the script.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
// Importing these would load every part of them.
const { existsSync, readFileSync } = require('node:fs');
const { Script } = require('node:vm');

export const SCRIPT = new URL('../dist/cached-cli.js', import.meta.url);
export const CACHE = new URL('../dist/cached-cli.bin', import.meta.url);

export const isBuilt = () => existsSync(SCRIPT);

export function loadCachedCli() {
  const cachedData = existsSync(CACHE) ? readFileSync(CACHE) : undefined;
  const script = new Script(readFileSync(SCRIPT, 'latin1'), { filename: SCRIPT.href, cachedData });
  return { script, main: script.runInThisContext()(require, SCRIPT.href, {}).main };
}

// Bundles the compiler and the runtime into dist/, since Node.js 20 cannot load TypeScript.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build, transformSync } from 'esbuild';
import { CACHE, loadCachedCli, SCRIPT } from './cached-cli.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const { code } = transformSync(readFileSync(`${root}compiler/link/constants.ts`), { loader: 'ts' });
const { withConstants } = await import(`data:text/javascript,${encodeURIComponent(code)}`);

const common = {
  write: false,
  absWorkingDir: root,
  outdir: 'dist',
  bundle: true,
  format: 'esm',
  // The builds of packages for Node.js would bring in `require` and threads of their own.
  platform: 'browser',
  target: 'node20',
  external: ['node:*', 'acorn', 'acorn-walk', 'esbuild', 'eslint-scope', 'ts-morph', 'typescript'],
  logLevel: 'warning',
};
const forBrowsers = await build({ ...common, entryPoints: { 'browser-runtime': 'runtime/browser.ts' } });
const { outputFiles } = await build({
  ...common,
  entryPoints: {
    cli: 'compiler/cli/main.ts',
    'helper-thread': 'compiler/cli/helper-thread.ts',
    runtime: 'runtime/index.ts',
    library: 'compiler/library.ts',
  },
  splitting: true,
});
// Only other subcommands load parts of the compiler late. Bundled, those would make every module lazy, and its constants slow.
const withoutLateParts = {
  name: 'without-late-parts',
  setup: ({ onResolve }) =>
    onResolve({ filter: /./ }, ({ kind }) => (kind === 'dynamic-import' ? { external: true } : undefined)),
};
const classic = await build({
  ...common,
  entryPoints: ['compiler/cli/main.ts'],
  format: 'cjs',
  plugins: [withoutLateParts],
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'scriptUrl' },
});
rmSync(`${root}dist`, { recursive: true, force: true });
mkdirSync(`${root}dist`);
for (const { path, text } of [...outputFiles, ...forBrowsers.outputFiles]) writeFileSync(path, withConstants(text));

const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
const body = withConstants(classic.outputFiles[0].text).replace(/[\x80-\uffff]/g, escaped);
writeFileSync(SCRIPT, `(function (require, scriptUrl, module) {\n${body}\nreturn module.exports;\n})`);

// V8 compiles a function at its first call, so the code is kept after a usual job.
const { script, main } = loadCachedCli();
const [syntax, report] = ['job.sps', 'job.txt'].map((name) => `${root}dist/${name}`);
writeFileSync(
  syntax,
  `DATA LIST LIST /age score.
BEGIN DATA
31 2
58 4
END DATA.
VARIABLE LABELS age 'Age'.
RECODE age (LO THRU 40=1) (ELSE=2) INTO group.
IF (score > 0) root = SQRT(score).
FREQUENCIES group.
`,
);
await main(['run', syntax, '-o', report]);
writeFileSync(CACHE, script.createCachedData());
for (const path of [syntax, report]) rmSync(path);

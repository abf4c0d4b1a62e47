// Compiles and runs syntax in this process, which is far quicker than starting the command line for each test.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { compile, readSyntax } from '../../compiler/compile.ts';
import { load } from '../../compiler/link/load.ts';
import { Job } from '../../runtime/engine/job.ts';
import { nodeHost } from '../../runtime/host/node/node-host.ts';
import { Workspace } from '../../runtime/kernels/workspace.ts';
import { csvRenderer } from '../../runtime/output/renderers/csv.ts';
import { jsonItem } from '../../runtime/output/renderers/json.ts';
import { routedListener } from '../../runtime/output/routing.ts';
import { inlineHelpers } from './inline-helpers.js';
import { resultRows } from './tables.js';

/** A folder that lasts for the current test. */
export function scratchFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'spsc-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

async function within(folder, work) {
  const before = process.cwd();
  process.chdir(folder);
  try {
    return await work();
  } finally {
    process.chdir(before);
  }
}

/** Works as on a machine without WebAssembly. */
export async function withoutKernels(work) {
  const { create } = Workspace;
  Workspace.create = () => undefined;
  try {
    return await work();
  } finally {
    Workspace.create = create;
  }
}

export function compileFile(folder, name, options = {}) {
  const compileOptions = { host: nodeHost([], folder), ...options };
  return within(folder, () => compile(readSyntax(name, compileOptions), compileOptions));
}

/** Runs a compiled program. `tables` is its CSV output, `rows` the same split into cells, and `items` its JSON items. */
export function runCompiled(folder, { diagnostics, program }, options = {}) {
  return within(folder, async () => {
    const messages = diagnostics.filter(({ severity }) => !program || severity !== 'error');
    const results = [];
    const terminal = { result: (result) => results.push(result), message() {} };
    const listener = routedListener([terminal], [], (message) => messages.push(message));
    const threads = options.helpers && {
      limit: options.helpers,
      isEager: true,
      launch: inlineHelpers(program, options.tally),
    };
    const job = program && new Job(load(program), nodeHost(), listener, { ...options, threads });
    const succeeded = await job?.run();
    const csv = csvRenderer({});
    const tables = results.map((result) => csv.result(result)).join('');
    return { status: succeeded ? 0 : 1, messages, tables, rows: resultRows(tables), items: results.map(jsonItem) };
  });
}

export async function runFile(folder, name, options = {}) {
  return runCompiled(folder, await compileFile(folder, name, { runsHere: true, ...options }), options);
}

/** Runs syntax as `job.sps`, in `options.folder` or in a new folder that holds `options.files`. */
export async function run(syntax, options = {}) {
  const folder = options.folder ?? scratchFolder(options.files);
  writeFileSync(join(folder, 'job.sps'), syntax);
  return { ...(await runFile(folder, 'job.sps', options)), folder };
}

/** Compiles syntax as `job.sps`, like `spsc build`. */
export function compileSyntax(syntax, options = {}) {
  return compileFile(scratchFolder({ ...options.files, 'job.sps': syntax }), 'job.sps', options);
}

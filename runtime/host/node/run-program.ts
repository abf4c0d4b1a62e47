import { availableParallelism } from 'node:os';
import { Files } from '../../engine/files.ts';
import { Job, type JobOptions } from '../../engine/job.ts';
import type { Listener } from '../../engine/journal.ts';
import type { Program } from '../../engine/plan.ts';
import { type FinalSave, withFinalSave } from '../../files/final-save.ts';
import type { Message } from '../../messages/message.ts';
import { REPORT_FORMATS, Report } from '../../output/report.ts';
import { routedListener } from '../../output/routing.ts';
import type { Manifest } from '../manifest.ts';
import type { RunOptions } from '../run-options.ts';
import { givenFile } from './given-files.ts';
import { nodeHost } from './node-host.ts';
import { eraseStatus, guardedAgainstSignals, writeError, writeMessage, writeOutput } from './process.ts';
import { progressLine } from './progress.ts';
import { ProvenanceRecorder } from './provenance.ts';
import { helperLauncher, startCrew } from './threads.ts';

export type DescribedProgram = Program & Manifest;

/** How a program was started. */
export interface Launch {
  /** The command's name, for messages. */
  readonly name: string;
  readonly args: readonly string[];
  /** The module that helper threads start from, and the program's code if that module does not hold it. */
  readonly url: string;
  readonly code?: unknown;
  /** The script's text, and the compiler's warnings, for `--provenance`. */
  text(): Uint8Array | string;
  readonly warnings?: readonly Message[];
}

export interface HelperPayload {
  readonly save: FinalSave | undefined;
  readonly code: unknown;
}

/** More threads than this need more memory than they are likely to repay. */
const DEFAULT_MAX_THREADS = 4;
const MAX_THREADS = 64;
/** A thread is of use after about this many times as long as the process took to get here. Machines differ threefold. */
const THREAD_START_FACTOR = 3;
const MAX_THREAD_START_TIME = 300;

function threadsFor({ threadCount, save }: RunOptions, { url, code }: Launch): NonNullable<JobOptions['threads']> {
  const payload: HelperPayload = { code, save: save && { ...save, file: { path: save.file.path } } };
  const count = Math.min(threadCount ?? Math.min(availableParallelism(), DEFAULT_MAX_THREADS), MAX_THREADS);
  const startTime = Math.min(THREAD_START_FACTOR * performance.now(), MAX_THREAD_START_TIME);
  return { limit: count - 1, startTime, launch: helperLauncher(url, payload) };
}

async function newRecorder({ warnings = [] }: Launch): Promise<ProvenanceRecorder> {
  // Loaded only here, so that other runs do not pay for it.
  const { createHash } = await import('node:crypto');
  const recorder = new ProvenanceRecorder(() => createHash('sha256'));
  recorder.messages.push(...warnings);
  return recorder;
}

/** Runs a program against the real file system and terminal, and returns the exit status. */
export async function runProgram(program: DescribedProgram, options: RunOptions, launch: Launch): Promise<number> {
  const { save, provenance } = options;
  const { name, args } = launch;
  const reportFiles = new Files(nodeHost());
  // Saved data has standard output to itself.
  const writeReport = save?.file.path === '-' || provenance === '-' ? writeError : writeOutput;
  try {
    const record = provenance === undefined ? undefined : reportFiles.create(givenFile(provenance));
    const recorder = record && (await newRecorder(launch));
    reportFiles.watcher = recorder;
    const outputs = options.reports.map(({ path }) => (path === '-' ? undefined : reportFiles.create(path)));
    const reports = options.reports.map(
      (request, k) =>
        new Report(
          REPORT_FORMATS[request.format].create(request.options, reportFiles.host, program.name),
          outputs[k]?.write ?? writeReport,
        ),
    );
    const routed = routedListener(
      reports.filter((_, k) => !outputs[k]),
      reports.filter((_, k) => outputs[k]),
      writeMessage,
    );
    const listener: Listener = {
      result: routed.result,
      message(message, routing) {
        recorder?.messages.push(message);
        routed.message(message, routing);
      },
    };
    const whole = withFinalSave(program, save);
    const threads = threadsFor(options, launch);
    const host = {
      ...nodeHost(options.paths, '.', threads.limit),
      showProgress: progressLine(),
      startCrew: threads.limit > 0 ? () => startCrew(launch.url, threads.limit) : undefined,
    };
    const job = new Job(recorder?.watching(whole) ?? whole, host, listener, { ...options, threads });
    job.files.watcher = recorder;
    const { seed } = job.random;
    const cleanUp = (): void => {
      job.files.release();
      reportFiles.release();
    };
    const status = (await guardedAgainstSignals(name, () => job.run(), cleanUp)) ? 0 : 1;
    for (const { file } of status === 0 ? job.unusedInputs : []) {
      const text = `the input \`${file.path}\` was not used`;
      const hint = 'to replace a file that the syntax opens, use `--path`';
      listener.message({ severity: 'warning', text, location: { file: name }, hint }, 'terminal');
    }
    for (const report of reports) report.end();
    for (const output of outputs) output?.commit();
    if (recorder) record?.write(Buffer.from(recorder.text(program, launch.text(), { args, seed, status })));
    record?.commit();
    return status;
  } finally {
    eraseStatus();
    reportFiles.release();
  }
}

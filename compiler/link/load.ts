import { compileFunction } from 'node:vm';
import type { DescribedProgram } from '../../runtime/host/node/run-program.ts';
import * as runtime from '../../runtime/index.ts';
import type { EmittedProgram } from '../emit/module.ts';

/** Links generated code against the runtime that is already loaded, to run it without making a script. */
export function load({ info, imports, body }: EmittedProgram): DescribedProgram {
  const describe = compileFunction(`'use strict';\n${body}`, [...imports, 'job'], { filename: `${info.name}.js` });
  return { ...info, describe: (job) => describe(...imports.map((name) => Reflect.get(runtime, name)), job) };
}

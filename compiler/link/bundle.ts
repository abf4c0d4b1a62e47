import { withConstants } from './constants.ts';
import { PROGRAM_NAME, RUNTIME_MARK } from './layout.ts';
import { licenceComments } from './licences.ts';
import { packageRoot } from './package-root.ts';
import { typeset } from './typeset.ts';
import { withUsedKernels } from './used-kernels.ts';

export interface BundleOptions {
  readonly target: string;
  readonly minify: boolean;
}

export const LANGUAGE = { target: 'es2022', charset: 'utf8', logLevel: 'silent' } as const;

let latest: { key: string; text: Promise<string> } | undefined;

/** The second half of a script: the runtime's exports that are named and all that they need, and the licences. */
export function bundleRuntime(imports: readonly string[], options: BundleOptions): Promise<string> {
  // An audit with `--source` asks for the same one several times.
  const key = JSON.stringify([imports, options.target, options.minify]);
  if (latest?.key !== key) latest = { key, text: bundle(imports, options) };
  return latest.text;
}

async function bundle(imports: readonly string[], { target, minify }: BundleOptions): Promise<string> {
  const { build, transform } = await import('esbuild');
  const root = packageRoot();
  const names = `{ ${imports.join(', ')} }`;
  const { outputFiles, metafile } = await build({
    ...LANGUAGE,
    // V8 reads ASCII source sooner, and no character of it is invisible.
    charset: 'ascii',
    stdin: {
      contents: `import ${names} from './runtime/${target === 'browser' ? 'browser' : 'index'}.ts';
        const program = ${PROGRAM_NAME}(manifest, ${names});
        export const { run } = program;
        export default program;`,
      resolveDir: root,
      sourcefile: 'start.js',
    },
    absWorkingDir: root,
    bundle: true,
    write: false,
    metafile: true,
    format: 'esm',
    // The builds of packages for Node.js would bring in `require` and threads of their own.
    platform: 'browser',
    external: ['node:*'],
    legalComments: 'none',
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
  });
  const code = withUsedKernels(withConstants(outputFiles[0].text));
  const text = minify ? (await transform(code, { ...LANGUAGE, minify, format: 'esm' })).code : typeset(code);
  const files = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(
    ([, { bytesInOutput }]) => bytesInOutput > 0,
  );
  const licences = licenceComments(
    root,
    files.map(([file]) => file),
  );
  return `${RUNTIME_MARK}\n\n${text}\n${licences}`;
}

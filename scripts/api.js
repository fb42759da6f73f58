// Rolls the public declarations of dist/ up into one text, and compares that with docs/api.d.ts.
// It also compiles the programs of each release against them. With --write, docs/api.d.ts is brought up to date.

import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const REPORT = 'docs/api.d.ts';
const HEADING = '// All that a program can reach from weft3d. `npm run api -- --write` makes this file.\n\n';
/** With its comment. No program can use one, and they change whenever a class is reworked. */
const PRIVATE_MEMBER = /^( *\/\*\*(?:(?!\*\/)[\s\S])*\*\/\n)? *private (?!constructor).*;\n/gm;

/** The declarations come in the order of their names, so the text does not depend on the files that hold them. */
function rollUp(scratch) {
  const file = join(scratch, 'rolled-up.d.ts');
  const quiet = { default: { logLevel: 'none' } };
  const config = ExtractorConfig.prepare({
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: resolve('dist/index.d.ts'),
      compiler: {
        overrideTsconfig: {
          compilerOptions: { target: 'es2023', module: 'nodenext', strict: true, types: ['node'], skipLibCheck: true },
          files: ['dist/index.d.ts'],
        },
      },
      dtsRollup: { enabled: true, untrimmedFilePath: file },
      tsdocMetadata: { enabled: false },
      newlineKind: 'lf',
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: quiet,
        tsdocMessageReporting: quiet,
      },
    },
    packageJsonFullPath: resolve('package.json'),
  });
  const messageCallback = (message) => {
    if (message.logLevel !== 'error') message.handled = true;
  };
  if (!Extractor.invoke(config, { messageCallback }).succeeded) throw new Error('the declarations cannot be rolled up');
  return HEADING + readFileSync(file, 'utf8').replace(PRIVATE_MEMBER, '');
}

function isReportCurrent(scratch) {
  const text = rollUp(scratch);
  if (process.argv.includes('--write')) writeFileSync(REPORT, text);
  if (readFileSync(REPORT, 'utf8') === text) return true;
  const built = join(scratch, 'api.d.ts');
  writeFileSync(built, text);
  spawnSync('git', ['--no-pager', 'diff', '--no-index', REPORT, built], { stdio: 'inherit' });
  console.error(`The public declarations differ from ${REPORT}. If that is meant, run "npm run api -- --write".`);
  return false;
}

function doReleasedProgramsCompile() {
  const words = ['node_modules/typescript/bin/tsc', '--project', 'test/released'];
  if (spawnSync(process.execPath, words, { stdio: 'inherit' }).status === 0) return true;
  console.error('A program that compiled against an earlier release no longer does.');
  return false;
}

if (!existsSync('dist/index.d.ts')) throw new Error('there is no dist/; run "npm run build" first');
const scratch = mkdtempSync(join(tmpdir(), 'weft3d-api-'));
try {
  const isKept = [isReportCurrent(scratch), doReleasedProgramsCompile()].every(Boolean);
  if (isKept) console.log(`The public declarations are those of ${REPORT}, and released programs compile.`);
  process.exitCode = isKept ? 0 : 1;
} finally {
  rmSync(scratch, { recursive: true });
}

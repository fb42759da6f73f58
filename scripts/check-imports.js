// Fails if a folder of src/ imports from one that it may not, or if files import each other in a circle.
// Imports of types count too. The table is the one in docs/architecture.md.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';

/** A folder may import from those that come before it. */
const FOLDERS = [
  'tensor',
  'parallel',
  'kernels',
  'linear',
  'mesh',
  'space',
  'materials',
  'model',
  'terms',
  'problem',
  'procedures',
  'results',
  'fracture',
  'formats',
  'store',
  'simulation',
  'run',
  'decks',
  'cli',
  'viewer',
];
/** The viewer runs in a browser, which has none of the rest. */
const TYPES_ONLY = new Set(['viewer']);
const IMPORT = /(?:(?:import|export)( type)?[^;']*?from |import ?\(?)'(\.[^']*)'/g;

const root = process.argv[2] ?? 'src';
const files = readdirSync(root, { recursive: true }).filter((file) => file.endsWith('.ts'));
const imports = new Map(
  files.map((file) => [
    file,
    [...readFileSync(join(root, file), 'utf8').matchAll(IMPORT)].map(([, isType, target]) => ({
      target: join(dirname(file), target).replace(/(\.js)?$/, '.ts'),
      isType: Boolean(isType),
    })),
  ]),
);

function findUpwardImports(file) {
  const from = file.split(sep)[0];
  if (!FOLDERS.includes(from)) return [`${file}: the folder ${from} is not in the table`];
  return imports.get(file).flatMap(({ target, isType }) => {
    const to = target.split(sep)[0];
    if (to === from) return [];
    if (!FOLDERS.slice(0, FOLDERS.indexOf(from)).includes(to)) return [`${file}: ${from} may not import ${to}`];
    return TYPES_ONLY.has(from) && !isType ? [`${file}: ${from} may import only types from ${to}`] : [];
  });
}

/** A search in depth meets a circle when it comes to a file that is still on its path. */
function findCircles() {
  const [done, path, circles] = [new Set(), [], []];
  const visit = (file) => {
    if (path.includes(file))
      circles.push(`a circle of imports: ${[...path.slice(path.indexOf(file)), file].join(' → ')}`);
    if (path.includes(file) || done.has(file)) return;
    path.push(file);
    for (const { target } of imports.get(file) ?? []) visit(target);
    done.add(path.pop());
  };
  for (const file of files) visit(file);
  return circles;
}

const faults = [...files.filter((file) => file !== 'index.ts').flatMap(findUpwardImports), ...findCircles()];
console.log(faults.join('\n') || 'Imports run one way.');
process.exitCode = faults.length > 0 ? 1 : 0;

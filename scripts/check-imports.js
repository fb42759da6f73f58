// Fails if a folder of src/ imports from one that it may not. The table is the one in docs/architecture.md.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';

const belowEngine = ['tensor', 'parallel', 'kernels', 'linear', 'materials', 'elements', 'model'];
const allowed = {
  tensor: [],
  parallel: [],
  kernels: ['parallel'],
  linear: ['kernels', 'parallel'],
  materials: ['tensor', 'kernels'],
  elements: ['tensor', 'kernels'],
  model: ['materials', 'elements'],
  engine: belowEngine,
  analysis: [...belowEngine, 'engine'],
  results: [...belowEngine, 'engine'],
  fracture: [...belowEngine, 'engine', 'analysis', 'results'],
  formats: ['model', 'results'],
  language: ['model'],
  job: [...belowEngine, 'engine', 'analysis', 'results', 'fracture', 'formats', 'language'],
  cli: ['job', 'formats'],
  viewer: ['formats'],
};
const typesOnly = new Set(['language', 'viewer']);

const root = resolve(process.argv[2] ?? 'src');
const folderOf = (file) => relative(root, file).split(sep)[0];
const faults = [];
for (const name of readdirSync(root, { recursive: true }).filter((file) => file.endsWith('.ts'))) {
  if (name === 'index.ts') continue;
  const file = join(root, name);
  const from = folderOf(file);
  if (!allowed[from]) faults.push(`${name}: the folder ${from} is not in the table`);
  const imports = /(?:(?:import|export)( type)?[^;']*?from |import ?\(?)'(\.[^']*)'/g;
  for (const [, isType, target] of readFileSync(file, 'utf8').matchAll(imports)) {
    const to = folderOf(resolve(dirname(file), target));
    if (to === from) continue;
    if (!allowed[from]?.includes(to)) faults.push(`${name}: ${from} may not import ${to}`);
    else if (typesOnly.has(from) && !isType) faults.push(`${name}: ${from} may import only types from ${to}`);
  }
}
console.log(faults.join('\n') || 'Imports run one way.');
process.exitCode = faults.length > 0 ? 1 : 0;

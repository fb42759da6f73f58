import type { MaterialModel } from '../declaration.js';
import { importModule } from '../import-module.js';
import { findMaterialModel } from '../registry.js';
import { adaptMaterial } from './adapter.js';
import type { PluginDefinition } from './interface.js';

/** A loaded plug-in module. */
export interface Plugin {
  readonly url: string;
  /** @internal */
  readonly definition: PluginDefinition;
  /** @internal */
  readonly models: readonly MaterialModel[];
}

/** Like Node's own cache of modules, this holds code and no state of any analysis. */
const loaded = new Map<string, Plugin>();

function findFault(definition: PluginDefinition | undefined): string | undefined {
  const known = ['materials', 'nodalLoads', 'initialStress'];
  if (typeof definition !== 'object' || !definition || Object.keys(definition).length === 0)
    return `its default export must be an object with ${known.join(', or ')}`;
  const unknown = Object.keys(definition).find((key) => !known.includes(key));
  if (unknown) return `its default export has "${unknown}", which is none of ${known.join(', ')}`;
  if (!Array.isArray(definition.materials ?? [])) return 'materials must be an array';
  for (const { name, kind, create, parameters = {}, state = {} } of definition.materials ?? []) {
    if (!/^[a-z_]\w*$/i.test(name ?? '') || typeof create !== 'function')
      return 'each material needs a name of letters and digits, and a function create';
    if (findMaterialModel(name.toLowerCase())) return `${name} is a built-in model`;
    if (kind && kind !== 'strain increment' && kind !== 'deformation gradient')
      return `the kind of ${name} must be "strain increment" or "deformation gradient"`;
    if (!Object.values(parameters).every(Number.isFinite))
      return `each parameter of ${name} needs a number as its default`;
    if (!Object.values(state).every((size) => Number.isInteger(size) && size > 0))
      return `each state variable of ${name} needs a size from 1 up`;
  }
  return undefined;
}

/** Runs the module, once per thread. */
export async function importPlugin(url: string): Promise<Plugin> {
  const definition = ((await importModule(url)) as { default: PluginDefinition }).default;
  const fault = findFault(definition);
  if (fault) throw new Error(fault);
  const plugin = loaded.get(url) ?? { url, definition, models: (definition.materials ?? []).map(adaptMaterial) };
  loaded.set(url, plugin);
  return plugin;
}

export function findPluginModel(url: string, name: string): MaterialModel | undefined {
  return loaded.get(url)?.models.find((model) => model.name === name);
}

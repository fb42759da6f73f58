import { importModule } from '../../kernels/import-module.js';
import { findMaterialModel } from '../registry.js';
import { adaptMaterial } from './adapter.js';
import type { PluginDefinition } from './interface.js';
import { loadedPlugins, type Plugin } from './loaded.js';

function findFault(definition: PluginDefinition | undefined): string | undefined {
  const known = ['materials', 'hardeningLaws', 'nodalLoads', 'initialStress'];
  if (typeof definition !== 'object' || !definition || Object.keys(definition).length === 0)
    return `its default export must be an object with ${known.join(', or ')}`;
  const unknown = Object.keys(definition).find((key) => !known.includes(key));
  if (unknown) return `its default export has "${unknown}", which is none of ${known.join(', ')}`;
  if (!Array.isArray(definition.materials ?? [])) return 'materials must be an array';
  for (const {
    name,
    kind,
    create,
    parameters = {},
    state = {},
    hasUnsymmetricTangent = false,
  } of definition.materials ?? []) {
    if (!/^[a-z_]\w*$/i.test(name ?? '') || typeof create !== 'function')
      return 'each material needs a name of letters and digits, and a function create';
    if (findMaterialModel(name.toLowerCase())) return `${name} is a built-in model`;
    if (kind && kind !== 'strain increment' && kind !== 'deformation gradient')
      return `the kind of ${name} must be "strain increment" or "deformation gradient"`;
    if (typeof hasUnsymmetricTangent !== 'boolean') return `hasUnsymmetricTangent of ${name} must be true or false`;
    if (!Object.values(parameters).every(Number.isFinite))
      return `each parameter of ${name} needs a number as its default`;
    if (!Object.values(state).every((size) => Number.isInteger(size) && size > 0))
      return `each state variable of ${name} needs a size from 1 up`;
  }
  if (!Array.isArray(definition.hardeningLaws ?? [])) return 'hardeningLaws must be an array';
  for (const { name, create, statePerSystem = 0 } of definition.hardeningLaws ?? []) {
    if (!/^(?!(voce|voche|mts)$)[a-z_]\w*$/i.test(name ?? '') || typeof create !== 'function')
      return 'each hardening law needs a name of its own, and a function create';
    if (!Number.isInteger(statePerSystem) || statePerSystem < 0)
      return `statePerSystem of ${name} must be a whole number`;
  }
  return undefined;
}

/** Imports and checks a plug-in module. Each thread must do so for itself. */
export async function importPlugin(url: string): Promise<Plugin> {
  const definition = ((await importModule(url)) as { default: PluginDefinition }).default;
  const fault = findFault(definition);
  if (fault) throw new Error(fault);
  const plugin = loadedPlugins.get(url) ?? { url, definition, models: (definition.materials ?? []).map(adaptMaterial) };
  loadedPlugins.set(url, plugin);
  return plugin;
}

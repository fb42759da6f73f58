import type { MaterialModel } from '../core/declaration.js';
import type { PluginDefinition, PluginHardening } from './interface.js';

/** A loaded plug-in module. */
export interface Plugin {
  readonly url: string;
  /** @internal */
  readonly definition: PluginDefinition;
  /** @internal */
  readonly models: readonly MaterialModel[];
}

/** The loaded plug-ins by URL. Like Node's own cache of modules, this holds code and no state of any analysis. */
export const loadedPlugins = new Map<string, Plugin>();

export function findPluginModel(url: string, name: string): MaterialModel | undefined {
  return loadedPlugins.get(url)?.models.find((model) => model.name === name);
}

export function findHardeningLaw(url: string, name: string): PluginHardening | undefined {
  return loadedPlugins.get(url)?.definition.hardeningLaws?.find((law) => law.name.toLowerCase() === name);
}

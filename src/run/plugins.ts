import { accessSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { accessing, FileError } from '../formats/files.js';
import type { Plugin } from '../materials/plugins/loaded.js';
import { importPlugin } from '../materials/plugins/plugin.js';

/** Runs a JavaScript module that adds materials or user routines. Nothing else ever runs one. */
export async function loadPlugin(file: string): Promise<Plugin> {
  accessing('read', file, () => accessSync(file));
  try {
    return await importPlugin(pathToFileURL(file).href);
  } catch (error) {
    throw new FileError(`cannot load the plug-in ${file}: ${(error as Error).message ?? error}`);
  }
}

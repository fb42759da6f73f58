import { createRequire } from 'node:module';

/**
 * Does what `import()` does. The bundled program starts from a code cache, where `import()` does not work, so the build
 * adds a small module that calls it.
 */
export function importModule(url: string): Promise<unknown> {
  // Going through the package root finds that module from src/, from dist/ and from the bundle alike.
  return createRequire(import.meta.url)('../../dist/cli/import.js')(url);
}

import { createRequire } from 'node:module';

/** `import()`. The bundled program starts from a code cache, which cannot do that itself; so the build adds a helper. */
export function importModule(url: string): Promise<unknown> {
  // Going through the package root finds it from src/, from dist/ and from the bundle alike.
  return createRequire(import.meta.url)('../../dist/cli/import.js')(url);
}

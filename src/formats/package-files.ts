import { fileURLToPath } from 'node:url';

/** The path of a file that is installed with weft3d. The root is two folders up from src/, dist/ and the bundle alike. */
export const packageFile = (name: string): string => fileURLToPath(new URL(`../../${name}`, import.meta.url));

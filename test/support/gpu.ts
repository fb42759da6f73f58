import { existsSync } from 'node:fs';
import { listAdapters } from '../../src/run/gpu.js';

const SWIFTSHADER = '/usr/lib/chromium/vk_swiftshader_icd.json';

async function findAdapter() {
  if (existsSync(SWIFTSHADER)) process.env.VK_ICD_FILENAMES ??= SWIFTSHADER;
  try {
    return (await listAdapters())[0];
  } catch (error) {
    if (process.env.WEFT3D_REQUIRE_TOOLS) throw error;
    process.stderr.write(`The GPU tests are skipped: ${(error as Error).message}\n`);
    return undefined;
  }
}

/** Nothing on a machine without one. */
export const adapter = await findAdapter();

import { meshGrid, numberTable, warp3dLists, warp3dMesh } from '../formats/converted-mesh.js';
import { FileError, writeWhole } from '../formats/files.js';
import { Model } from '../model/model.js';
import { typeOf } from '../model/sections.js';
import { JobFiles } from './job-files.js';
import { loadMesh, type MeshFileOptions } from './mesh-files.js';

/** Writes a mesh file as VTU, or under any other ending as a mesh of WARP3D. Returns the notes for the user. */
export function convertMesh(
  source: string,
  target: string,
  options: MeshFileOptions,
  warn: (message: string) => void,
): string[] {
  const [model, files] = [new Model(), new JobFiles()];
  const { mesh } = model;
  const { notes, warnings } = loadMesh(model, files, files.resolve(source), options);
  for (const warning of warnings) warn(warning);
  const counts = `${mesh.nodeCount} nodes and ${mesh.elementCount} elements (${mesh.data.source?.typeNames.join(', ')})`;
  if (files.inputs.holds(files.resolve(target)))
    throw new FileError(`${target} is part of the mesh; give the result another name`);
  if (/\.vtu$/i.test(target)) {
    writeWhole(target, meshGrid(mesh));
    return [...notes, `wrote ${target} with ${counts}`];
  }
  writeWhole(target, warp3dMesh(mesh));
  for (const type of mesh.data.source?.typeNames ?? []) {
    const { asBrick } = typeOf({ type });
    if (asBrick)
      warn(
        `WARP3D has no ${type}, so it is written as ${asBrick.type}; to keep it, read the original with "mesh from file"`,
      );
  }
  for (const rule of new Set(Array.from(mesh.elementNumbers, (_, index) => mesh.fileRuleAt(index))))
    if (rule)
      warn(`a mesh of WARP3D holds no integration rules; give the list "order_${rule}" the option "order ${rule}"`);
  for (const { name, written } of warp3dLists(mesh))
    if (name !== written) notes.push(`the set "${name}" is the list "${written}"`);
  if (mesh.data.source?.orientations.length)
    notes.push('a mesh of WARP3D holds no orientations; read the original with "mesh from file"');
  if (mesh.nodes.hasGaps || mesh.elements.hasGaps) {
    const table = `${target.replace(/\.[^./\\]*$/, '')}_numbers.csv`;
    writeWhole(files.outputPath(table), numberTable(mesh));
    notes.push(`WARP3D takes no gaps in its numbers, so they are new; ${table} has the old ones`);
  }
  return [...notes, `wrote ${target} with ${counts}`];
}

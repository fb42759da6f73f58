import { meshGrid, numberTable, warp3dLists, warp3dMesh } from '../formats/converted-mesh.js';
import { FileError, writeWhole } from '../formats/files.js';
import { Model } from '../model/model.js';
import { JobFiles } from './job-files.js';
import { loadMesh, type MeshFileOptions } from './mesh-files.js';

/** Writes a mesh file as VTU, or under any other ending as a mesh of WARP3D. Returns what the user should be told. */
export function convertMesh(source: string, target: string, options: MeshFileOptions): string[] {
  const [model, files] = [new Model(), new JobFiles()];
  const { mesh } = model;
  const notes = loadMesh(model, files, files.resolve(source), options);
  const counts = `${mesh.nodeCount} nodes and ${mesh.elementCount} elements (${mesh.data.source?.typeNames.join(', ')})`;
  if (files.inputs.holds(files.resolve(target)))
    throw new FileError(`${target} is part of the mesh; give the result another name`);
  if (/\.vtu$/i.test(target)) {
    writeWhole(target, meshGrid(mesh));
    return [...notes, `wrote ${target} with ${counts}`];
  }
  writeWhole(target, warp3dMesh(mesh));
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

// A restart file: a magic number, the version, the length of a JSON description, the description, the arrays that it
// lists, and the SHA-256 of all that. All versions of the format share this container; see docs/restart-format.md.

import { constants } from 'node:buffer';
import { createHash } from 'node:crypto';
import { fstatSync, readSync, statSync } from 'node:fs';
import { accessing, type Content, FileError, withFile, writeWhole } from '../formats/files.js';
import { sortedRecord } from '../formats/json.js';

const MAGIC = 'WEFT3DRS';
const PREFIX_SIZE = 16;
const CHECKSUM_SIZE = 32;
const DEEPEST = 32;
/** One read or write takes at most 2 GiB. */
const PIECE_SIZE = 1 << 28;

const ARRAY_TYPES = { float64: Float64Array, float32: Float32Array, int32: Int32Array, uint8: Uint8Array };
type ArrayType = keyof typeof ARRAY_TYPES;
type TypedArray = Float64Array | Float32Array | Int32Array | Uint8Array;

export interface Container {
  readonly version: number;
  readonly contents: unknown;
}

interface ArrayEntry {
  readonly name: string;
  readonly type: ArrayType;
  readonly length: number;
}

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

const isPlainNumber = (value: unknown): boolean => Number.isFinite(value) && !Object.is(value, -0);

/** The numbers that JSON cannot hold. */
const SPECIAL_NUMBERS: readonly unknown[] = ['-0', 'NaN', 'Infinity', '-Infinity'];

function mapValues(tree: object, change: (value: unknown, key: string) => unknown): unknown {
  if (Array.isArray(tree)) return tree.map((value, index) => change(value, String(index)));
  return Object.fromEntries(Object.entries(sortedRecord(tree)).map(([key, value]) => [key, change(value, key)]));
}

/** Moves each typed array to `arrays`, under its path in the tree. */
function pack(tree: unknown, path: string, arrays: Map<string, TypedArray>): unknown {
  if (typeof tree === 'number' && !isPlainNumber(tree)) return { $number: tree === 0 ? '-0' : String(tree) };
  if (!isObject(tree)) return tree;
  if (Array.isArray(tree) && tree.every(isPlainNumber)) return tree;
  if (!ArrayBuffer.isView(tree)) return mapValues(tree, (value, key) => pack(value, `${path}/${key}`, arrays));
  arrays.set(path, tree as unknown as TypedArray);
  return { $array: path };
}

/** Puts each array in its place, and takes it out of `arrays`. */
function unpack(file: string, tree: unknown, arrays: Map<string, TypedArray>, depth = 0): unknown {
  if (!isObject(tree)) return tree;
  if (depth > DEEPEST) throw damaged(file, 'its description is nested too deeply');
  if (SPECIAL_NUMBERS.includes(tree.$number)) return Number(tree.$number);
  if (typeof tree.$array !== 'string') return mapValues(tree, (value) => unpack(file, value, arrays, depth + 1));
  const array = arrays.get(tree.$array);
  if (!array) throw damaged(file, `it lacks the array ${tree.$array}`);
  arrays.delete(tree.$array);
  return array;
}

function* piecesOf(array: TypedArray): Generator<Uint8Array> {
  for (let start = 0; start < array.byteLength; start += PIECE_SIZE)
    yield new Uint8Array(array.buffer, array.byteOffset + start, Math.min(PIECE_SIZE, array.byteLength - start));
}

function* encode(version: number, tree: object): Content {
  const arrays = new Map<string, TypedArray>();
  const contents = pack(tree, '', arrays);
  const entries = [...arrays].map(([name, array]): ArrayEntry => {
    const type = (Object.keys(ARRAY_TYPES) as ArrayType[]).find(
      (each) => array instanceof ARRAY_TYPES[each],
    ) as ArrayType;
    return { name, type, length: array.length };
  });
  const description = Buffer.from(JSON.stringify({ arrays: entries, contents }));
  const prefix = Buffer.alloc(PREFIX_SIZE, MAGIC);
  prefix.writeUInt32LE(version, 8);
  prefix.writeUInt32LE(description.length, 12);
  const hash = createHash('sha256');
  for (const array of [prefix, description, ...arrays.values()]) {
    for (const piece of piecesOf(array)) {
      hash.update(piece);
      yield piece;
    }
  }
  yield hash.digest();
}

/** `contents` is a tree of JSON values and typed arrays. */
export function writeContainer(file: string, version: number, contents: object): void {
  writeWhole(file, encode(version, contents), true);
}

export const damaged = (file: string, why: string): FileError =>
  new FileError(`the restart file ${file} is damaged: ${why}`);

function decode(file: string, descriptor: number, newestVersion: number): Container {
  const hash = createHash('sha256');
  let remaining = fstatSync(descriptor).size;
  function read(type: ArrayType, length: number): TypedArray {
    const size = length * ARRAY_TYPES[type]?.BYTES_PER_ELEMENT;
    if (!(Number.isInteger(length) && size >= 0 && size <= remaining))
      throw damaged(file, 'it is shorter than it says');
    remaining -= size;
    const array = new ARRAY_TYPES[type](length);
    for (const piece of piecesOf(array)) {
      for (let done = 0, count = 1; done < piece.length && count > 0; done += count)
        count = readSync(descriptor, piece, done, piece.length - done, null);
      hash.update(piece);
    }
    return array;
  }
  const readBytes = (length: number): Buffer => Buffer.from(read('uint8', length).buffer);

  const prefix = readBytes(Math.min(PREFIX_SIZE, remaining));
  if (prefix.toString('latin1', 0, 8) !== MAGIC)
    throw new FileError(`${file} is not a restart file of weft3d; those of WARP3D cannot be read`);
  if (prefix.length < PREFIX_SIZE) throw damaged(file, 'it is shorter than it says');
  const version = prefix.readUInt32LE(8);
  if (version > newestVersion)
    throw new FileError(
      `${file} has format version ${version}, and this weft3d reads up to ${newestVersion}; upgrade weft3d`,
    );
  if (version === 0 || prefix.readUInt32LE(12) > constants.MAX_STRING_LENGTH)
    throw damaged(file, 'its first bytes cannot be right');
  const json = readBytes(prefix.readUInt32LE(12)).toString();
  let description: { arrays: ArrayEntry[]; contents: unknown };
  let arrays: Map<string, TypedArray>;
  try {
    description = JSON.parse(json);
    arrays = new Map(description.arrays.map(({ name, type, length }) => [name, read(type, length)]));
  } catch (error) {
    throw error instanceof SyntaxError || error instanceof TypeError
      ? damaged(file, 'its description cannot be read')
      : error;
  }
  const expected = hash.copy().digest();
  if (!expected.equals(readBytes(CHECKSUM_SIZE)) || remaining > 0) throw damaged(file, 'its checksum does not match');
  if (arrays.size < description.arrays.length) throw damaged(file, 'two of its arrays have one name');
  const contents = unpack(file, description.contents, arrays);
  for (const name of arrays.keys()) throw damaged(file, `nothing in it claims the array ${name}`);
  return { version, contents };
}

/** Throws a `FileError` for a file that is damaged, or whose version is beyond the newest one that the caller reads. */
export function readContainer(file: string, newestVersion: number): Container {
  return accessing('read', file, () => {
    if (!statSync(file).isFile()) throw new FileError(`cannot read ${file}: it is not a plain file`);
    return withFile(file, 'r', (descriptor) => decode(file, descriptor, newestVersion));
  });
}

// Seeded damage to text, to bytes and to the tree of a restart file.

/** Mulberry32. */
export function randomFrom(seed) {
  let state = seed;
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), 1 | state);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (count) => Math.floor(next() * count);
  return { next, below, pick: (list) => list[below(list.length)] };
}

const NUMBERS =
  '0 -0 1 -1 2 3 7 0.5 -0.5 0.4999999 1e-9 1e-300 5e-324 1e9 1e30 1e154 1e308 -1e308 1e999 100000 9999999 2147483648 99999999999999999999 NaN Infinity 1,5 1-99999999 1.5.2'.split(
    ' ',
  );
const WORDS = [...',$\'"=-*@\t\0é', 'all', 'constructor', '__proto__', '"x"', "''", 'by', 'to', 'on', 'off', "'fgm'"];
const NUMBER = /(?<![\w.])-?\d+\.?\d*(?:e[+-]?\d+)?(?![\w.])/gi;

function replaceOne(text, pattern, random, change) {
  const found = random.pick([...text.matchAll(pattern)]);
  return found ? text.slice(0, found.index) + change(found[0]) + text.slice(found.index + found[0].length) : text;
}

const LINE = /^.*\n/gm;

/** `others` lend their lines and words. */
export function mutateText(text, random, others) {
  const borrowed = (pattern) => random.pick(random.pick(others).match(pattern) ?? ['']);
  const wildNumber = () => replaceOne(text, NUMBER, random, () => random.pick(NUMBERS));
  const nearNumber = () =>
    replaceOne(text, NUMBER, random, (old) => random.pick([-old, 10 * old, old / 10, 1000 * old, +old + 1, old - 1]));
  return random.pick([
    wildNumber,
    wildNumber,
    wildNumber,
    nearNumber,
    nearNumber,
    () => replaceOne(text, /\S+/g, random, () => random.pick(['', random.pick(WORDS), borrowed(/\S+/g)])),
    () => replaceOne(text, /\S+/g, random, (old) => `${old} ${borrowed(/\S+/g)}`),
    () => replaceOne(text, /\b[a-z]\w+/gi, random, () => borrowed(/\b[a-z]\w+/gi)),
    () => replaceOne(text, LINE, random, (old) => random.pick(['', old + old, old.trimEnd()])),
    () => replaceOne(text, LINE, random, (old) => old + borrowed(LINE)),
    () => replaceOne(text, /^\S.*\n/gm, random, (old) => borrowed(/^\S.*\n(?: .*\n)*/gm) + old),
    () => replaceOne(text, /^\S.*\n/gm, random, (old) => random.pick(text.match(/^\S.*\n(?: .*\n)*/gm)) + old),
    () => replaceOne(text, /^\S.*\n(?: .*\n)*/gm, random, () => ''),
    () => mutateBytes(Buffer.from(text, 'latin1'), random).toString('latin1'),
  ])();
}

export function mutateBytes(bytes, random) {
  const at = random.below(bytes.length);
  const put = (values) =>
    Buffer.concat([bytes.subarray(0, at), Buffer.from(values), bytes.subarray(at + values.length)]);
  return random.pick([
    () => put([bytes[at] ^ (1 << random.below(8))]),
    () => put([random.below(20)]),
    () =>
      put(
        random.pick([
          [255, 255, 255, 255],
          [255, 255, 255, 127],
          [0, 0, 0, 0],
          [0xf0, 0x7f],
        ]),
      ),
    () => bytes.subarray(0, at),
    () => Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + 1 + random.below(16))]),
    () => Buffer.concat([bytes.subarray(0, at), bytes.subarray(Math.max(0, at - 1 - random.below(16)))]),
  ])();
}

function* places(tree, path = '') {
  for (const [key, value] of Object.entries(tree)) {
    yield { owner: tree, key, kind: `${path}/${Array.isArray(tree) ? '#' : key}` };
    if (value && typeof value === 'object' && !ArrayBuffer.isView(value))
      yield* places(value, `${path}/${Array.isArray(tree) ? '#' : key}`);
  }
}

/** Changes one value in place. Each kind of value is as likely as any other, however many there are of it. */
export function mutateTree(tree, random) {
  const all = [...places(tree)];
  const kind = random.pick([...new Set(all.map((place) => place.kind))]);
  const { owner, key } = random.pick(all.filter((place) => place.kind === kind));
  const old = owner[key];
  const number = () => Number(random.pick(NUMBERS));
  const alike = () => {
    if (typeof old === 'number') return random.pick([number(), old + 1, -old]);
    if (typeof old === 'boolean') return !old;
    if (!ArrayBuffer.isView(old) && !Array.isArray(old)) return random.pick(['', 'x', 'constructor', {}]);
    if (old.length === 0 || random.below(3) === 0)
      return Array.isArray(old) ? random.pick([old.slice(1), [...old, old[0]]]) : old.slice(1);
    return old.with(random.below(old.length), number());
  };
  owner[key] = random.below(4) > 0 ? alike() : random.pick([undefined, null, 'x', 1, [], {}, true, new Int32Array(2)]);
  return `${kind} = ${String(JSON.stringify(owner[key])).slice(0, 80)}`;
}

// The punch benchmark: a flat, frictionless punch indents a quarter of a steel block of n³ unequal bricks.

const [YOUNG, POISSON, YIELD_STRESS, TANGENT_MODULUS, TRAVEL_PER_STEP] = [200000, 0.3, 400, 2000, -0.001];

/** Moves points along one axis, except on its two end faces. */
const wavy = (along, second, third) =>
  along + 0.03 * Math.sin(Math.PI * along) * Math.sin(3 * second + 1) * Math.sin(Math.PI * third);

export function punchMesh(n) {
  const side = n + 1;
  const mesh = { nodes: [], bricks: [], left: [], front: [], bottom: [], pressed: [] };
  for (let node = 1; node <= side ** 3; node++) {
    const [i, j, k] = [1, side, side ** 2].map((stride) => Math.floor((node - 1) / stride) % side);
    const [x, y, z] = [i / n, j / n, k / n];
    mesh.nodes.push([node, ...[wavy(x, y, z), wavy(y, x, z), wavy(z, x + y, 0.5)].map((value) => value.toFixed(9))]);
    const belongs = { left: i === 0, front: j === 0, bottom: k === 0, pressed: k === n && Math.max(x, y) <= 0.25 };
    for (const set in belongs) if (belongs[set]) mesh[set].push(node);
    const face = [node, node + 1, node + 1 + side, node + side];
    if (Math.max(i, j, k) < n)
      mesh.bricks.push([mesh.bricks.length + 1, ...face, ...face.map((corner) => corner + side ** 2)]);
  }
  return mesh;
}

const table = (rows, separator) => rows.map((row) => row.join(separator)).join('\n');

/** Returns the lines of a deck that define the steel and a mesh of it. */
export function meshLines({ nodes, bricks }, tangentModulus = TANGENT_MODULUS) {
  return `material steel
  properties bilinear e ${YOUNG} nu ${POISSON} yld_pt ${YIELD_STRESS} tan_e ${tangentModulus}
number of nodes ${nodes.length} elements ${bricks.length}
elements
  all type l3disop nonlinear material steel
coordinates
${table(nodes, ' ')}
incidences
${table(bricks, ' ')}`;
}

export function punchDeck(n, steps = 5) {
  const mesh = punchMesh(n);
  return `*echo off
structure punch
${meshLines(mesh)}
list "pressed" ${mesh.pressed.join(' ')}
constraints
  plane x=0 symmetry
  plane y=0 symmetry
  plane z=0 symmetry
  "pressed" w ${TRAVEL_PER_STEP}
loading indent
  nonlinear
    steps 1-${steps} constraints 1.0
nonlinear analysis parameters
  minimum iterations 1
  maximum iterations 20
  convergence test norm residual tolerance 0.01
  adaptive on
compute displacements for loading indent step ${steps}
output totals only reactions nodes "pressed"
output flat text nodal displacements
stop
`;
}

/** The same model in the format of Abaqus and CalculiX. */
export function punchForCalculix(n, steps = 5) {
  const mesh = punchMesh(n);
  const plasticModulus = 1 / (1 / TANGENT_MODULUS - 1 / YOUNG);
  return [
    `*NODE\n${table(mesh.nodes, ',')}`,
    `*ELEMENT,TYPE=C3D8,ELSET=BLOCK\n${table(mesh.bricks, ',')}`,
    ...['left', 'front', 'bottom', 'pressed'].map((set) => `*NSET,NSET=${set}\n${mesh[set].join(',\n')}`),
    `*MATERIAL,NAME=STEEL\n*ELASTIC\n${YOUNG},${POISSON}`,
    `*PLASTIC\n${YIELD_STRESS},0\n${(YIELD_STRESS + 10 * plasticModulus).toFixed(3)},10`,
    '*SOLID SECTION,ELSET=BLOCK,MATERIAL=STEEL',
    '*BOUNDARY\nleft,1,1\nfront,2,2\nbottom,3,3',
    `*STEP,NLGEOM,INC=1000\n*STATIC\n1,${steps},0.01,1`,
    `*BOUNDARY\npressed,3,3,${(TRAVEL_PER_STEP * steps).toFixed(6)}`,
    '*NODE PRINT,NSET=pressed,TOTALS=ONLY\nRF\n*END STEP\n',
  ].join('\n');
}

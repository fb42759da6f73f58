// The polycrystal benchmark: a cube of n³ bricks of fcc copper with Voce hardening, pulled by 0.1 % in each of 20 steps.

/** The orientations with which WARP3D was timed come from Lehmer's generator with this seed. */
function anglesFile(elementCount, grains) {
  let state = 2014;
  const [draws, lines] = [[0, 0, 0], []];
  for (let row = 0; row < elementCount * grains; row++) {
    for (const k of draws.keys()) {
      state = (48271 * state) % (2 ** 31 - 1);
      draws[k] = state / (2 ** 31 - 1);
    }
    const turns = [draws[0], Math.acos(1 - 2 * draws[1]) / (2 * Math.PI), draws[2]];
    lines.push(`${1 + Math.floor(row / grains)} ${turns.map((turn) => (360 * turn).toFixed(3)).join(' ')}\n`);
  }
  return lines.join('');
}

/** The deck, and the file that it reads. */
export function polycrystalFiles(n, grains) {
  const side = n + 1;
  const [coordinates, incidences] = [[], []];
  for (let node = 1; node <= side ** 3; node++) {
    const place = [1, side, side ** 2].map((stride) => Math.floor((node - 1) / stride) % side);
    coordinates.push(`${node} ${place.map((index) => (index / n).toFixed(9)).join(' ')}`);
    const face = [0, 1, side + 1, side].map((offset) => node + offset);
    if (!place.includes(n))
      incidences.push([incidences.length + 1, ...face, ...face.map((each) => each + side ** 2)].join(' '));
  }
  const deck = `*echo off
structure copper
crystal 1
  properties slip_type fcc elastic_type cubic e 66700 nu 0.42 mu 75400,
    hardening voce harden_n 20 theta_0 180 tau_y 60 tau_v 130
material grains
  properties cp n_crystals ${grains} crystal_type 1 orientation_input file filename 'angles'
number of nodes ${side ** 3} elements ${n ** 3}
elements
  all type l3disop nonlinear material grains
coordinates
${coordinates.join('\n')}
incidences
${incidences.join('\n')}
list "pulled" x 1
constraints
  plane x=0 symmetry
  plane y=0 symmetry
  plane z=0 symmetry
  "pulled" u 0.001
loading tension
  nonlinear
    steps 1-20 constraints 1.0
nonlinear analysis parameters
  minimum iterations 1
  maximum iterations 20
  convergence test norm residual tolerance 0.01
  line search on
  adaptive on
compute displacements for loading tension step 20
output totals only reactions nodes "pulled"
`;
  return { deck, files: { angles: anglesFile(n ** 3, grains) } };
}

// A steel block of n³ unequal bricks between two grips, which stretch it, twist it and turn it as a whole. Every point
// flows and rotates in every step, so no element's matrix stays the same.

import { meshLines, punchMesh } from './punch.js';

const TANGENT_MODULUS = 10000;
const STRETCH_PER_STEP = 0.01;
/**
 * The angles in radians by which the lower and the upper grip turn about the block's axis in one step. Larger ones cut
 * the steps of a fine mesh, since a step's first guess is straight and its error falls into the layers at the grips.
 */
const TURNS_PER_STEP = [0.025, 0.04];

/** Returns where a point of a grip lies after some steps. The grips narrow as the block does, at constant volume. */
function gripPosition([x, y, z], step) {
  const stretch = 1 + STRETCH_PER_STEP * step;
  const angle = step * TURNS_PER_STEP[Math.round(z)];
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)].map((value) => value / Math.sqrt(stretch));
  return [cosine * (x - 0.5) - sine * (y - 0.5), sine * (x - 0.5) + cosine * (y - 0.5), stretch * z];
}

/** The deck has 3 (n + 1)³ unknowns. */
export function twistedBlockDeck(n, steps = 8) {
  const mesh = punchMesh(n);
  const face = (n + 1) ** 2;
  const gripped = [...mesh.nodes.slice(0, face), ...mesh.nodes.slice(-face)];
  const stepLines = (step) => {
    const moves = gripped.map(([node, ...point]) => {
      const [before, after] = [step - 1, step].map((when) => gripPosition(point.map(Number), when));
      return `  ${node} ${['u', 'v', 'w'].map((name, k) => `${name} ${(after[k] - before[k]).toFixed(9)}`).join(' ')}`;
    });
    return `constraints\n${moves.join('\n')}\ncompute displacements for loading twist step ${step}`;
  };
  return `*echo off
structure block
${meshLines(mesh, TANGENT_MODULUS)}
list "grip" ${mesh.nodes.length - face + 1}-${mesh.nodes.length}
loading twist
  nonlinear
    steps 1-${steps} constraints 1.0
nonlinear analysis parameters
  minimum iterations 1
  maximum iterations 20
  convergence test norm residual tolerance 0.01
  adaptive on
${Array.from({ length: steps }, (_, k) => stepLines(k + 1)).join('\n')}
output totals only reactions nodes "grip"
output flat text nodal displacements
stop
`;
}

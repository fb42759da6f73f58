import { timeWeft3d } from './processes.js';
import { punchDeck } from './punch.js';

const ROUNDS = 3;

/** The punch's steel in a model that takes the plastic modulus in place of tan_e. */
function withModel(deck, model) {
  return deck.replace(/bilinear e (\S+) (.*) tan_e (\S+)/, (_, young, rest, tangent) => {
    return `${model} e ${young} ${rest} plastic_modulus ${(young * tangent) / (young - tangent)}`;
  });
}

function printRows(n, models, rounds) {
  const decks = [punchDeck(n), ...models.map((model) => withModel(punchDeck(n), model))];
  const runs = Array.from({ length: rounds }, () => decks.map((deck) => timeWeft3d(deck, ['--threads', '1'])));
  const medians = decks.map((_, k) => runs.map((round) => round[k]).sort((a, b) => a.seconds - b.seconds)[rounds >> 1]);
  for (const [k, { seconds, elements, newton, reaction }] of medians.entries()) {
    const cells = [
      seconds.toFixed(1),
      elements.toFixed(1),
      newton,
      reaction.toFixed(3),
      (seconds / medians[0].seconds).toFixed(2),
    ];
    console.log(`| punch ${n} | \`${models[k - 1] ?? 'bilinear'}\` | ${cells.join(' | ')} |`);
  }
}

export function printMaterialTimes() {
  console.log(
    '\n| Model | Material | Seconds | Elements | Newton | Reaction | Over `bilinear` |\n|---|---|--:|--:|--:|--:|--:|',
  );
  printRows(24, ['log_mises'], ROUNDS);
  const others = ['lode_plasticity', 'log_mises isotropic_share 0.5', 'midpoint_mises', 'corotational_plasticity'];
  printRows(16, [...others, 'rate_potential', 'log_hill', 'mandel_plasticity', 'variational_plasticity'], 1);
}

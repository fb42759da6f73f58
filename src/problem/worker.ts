// The script of the worker threads.

import { workerData } from 'node:worker_threads';
import { linearTasks } from '../linear/tasks.js';
import { importPlugin } from '../materials/plugins/plugin.js';
import { serve, type WorkerSetup } from '../parallel/serve.js';
import { blockPass } from '../terms/elements/block-pass.js';
import { grainPreparation } from '../terms/polycrystal/grain-evaluator.js';
import { grainPass } from '../terms/polycrystal/grain-pass.js';

Promise.all((workerData as WorkerSetup).modules.map(importPlugin)).then(() =>
  serve([blockPass, grainPreparation, grainPass, ...linearTasks]),
);

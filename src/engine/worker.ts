// The script of the engine's worker threads.

import { workerData } from 'node:worker_threads';
import { linearTasks } from '../linear/tasks.js';
import { importPlugin } from '../materials/plugins/plugin.js';
import { serve, type WorkerSetup } from '../parallel/serve.js';
import { blockEvaluation } from './block-evaluator.js';
import { grainPass } from './grain-pass.js';

Promise.all((workerData as WorkerSetup).modules.map(importPlugin)).then(() =>
  serve([blockEvaluation, grainPass, ...linearTasks]),
);

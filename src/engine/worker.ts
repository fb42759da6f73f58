// The script of the engine's worker threads.

import { linearTasks } from '../linear/tasks.js';
import { serve } from '../parallel/serve.js';
import { blockEvaluation } from './block-evaluator.js';

serve([blockEvaluation, ...linearTasks]);

/** @module-tag slow */

import { testPrograms } from './programs.js';

testPrograms('slow');

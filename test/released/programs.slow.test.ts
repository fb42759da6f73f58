import { testPrograms } from './programs.js';

testPrograms('slow');

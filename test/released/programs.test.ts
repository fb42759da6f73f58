import { testPrograms } from './programs.js';

testPrograms('quick');

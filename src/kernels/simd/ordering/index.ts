export { dissect, divide, prepareMesh, stackBytes, vertexCount } from './dissection';
export { reserve, rewind, stackTop, useStack } from './memory';
export { findSupernodes } from './supernodes';

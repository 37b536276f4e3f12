// The hot loops, in AssemblyScript. scripts/build-wasm.js compiles them to WebAssembly, and to JavaScript for where that
// is unavailable. Each address is a byte offset into a memory that src/linalg/machine/ manages.
export { loadColumns, locateEchelon, startEchelon, takePivots } from './echelon/eliminate';
export { findPanels, growTree, layOutPanels, locateAnalysis, permuteTriangle } from './factor/analysis';
export { absoluteProduct, comparisonNorm, underflowError } from './factor/bounds';
export { factor, factorSpace, replacedPivots } from './factor/factor';
export { loadEntries, locateFactor, readPivots } from './factor/layout';
export { solve } from './factor/solve';
export { eliminateByDegree } from './ordering/minimum-degree';
export { locateOrdering, orderAsBand, startOrdering } from './ordering/order';
export {
  addPrecise,
  addProduct,
  addRounded,
  addSizes,
  addTransposedProduct,
  addTransposedSizes,
  locateMatrix,
  scatterPrecise,
  scatterRounded,
} from './products';
export { findResidual, locateRelaxation, relax, startRelaxation } from './relaxation';
export { dot, largest, squaredDistance } from './vectors';

// Each call must fail to compile, with an error that names the missing key.
import { solve } from 'qpbound';

solve({ F: [[1]], g: [1] });
const lasso = { H: [[1]], v: [3], l1: 1 };
solve(lasso);

import { testExactLimits } from './exact-limits.js';

testExactLimits(3000, 200);

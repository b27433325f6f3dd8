import { testExactLimits } from './exact-limits.js';

testExactLimits(250, 15);

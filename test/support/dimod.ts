/** A model as dimod's `to_serializable` gives it: 1.5 + a − 2b + 0.25t + 0.5ab − 3bt, where t is the tuple ("x", 1). */
export const dimodModel = (changes = {}) => ({
  type: 'BinaryQuadraticModel',
  version: { bqm_schema: '3.0.0' },
  use_bytes: false,
  index_type: 'int32',
  bias_type: 'float64',
  num_variables: 3,
  num_interactions: 2,
  variable_labels: ['a', 'b', ['x', 1]],
  variable_type: 'BINARY',
  offset: 1.5,
  info: {},
  linear_biases: [1, -2, 0.25],
  quadratic_biases: [0.5, -3],
  quadratic_head: [0, 1],
  quadratic_tail: [1, 2],
  ...changes,
});
